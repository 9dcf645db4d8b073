//! Runs a watched scanner, and cuts what it gives into pieces.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::TypeId;
use core::ops::ControlFlow::Break;

use super::piece::{Lexed, Piece, Setting, Snapshot};
use super::stack::{StackChange, StackUse};
use super::{Item, Keepable};
use crate::cursor::{ModeWords, Watch};
use crate::error::Error;
use crate::scanner::{Lexer, Scanner};
use crate::storage::Arc;
use crate::tables::BYTE_ORDER_MARK;

/// How many settings are kept at hand, for new pieces to share.
const RECENT_SETTINGS: usize = 8;

/// One scanner serves a whole edit, so that what it learns about failed scans keeps that linear.
pub(super) struct Recorder<'s, T: Keepable> {
    scanner: Scanner<'s, T>,
    watch: &'s Watch,
    /// The state at the start of the next piece. It is `None` after the last.
    state: Option<Snapshot<T::State>>,
    /// The stack of modes there.
    stack: ModeWords,
    /// The one that was used last comes first.
    recent: Vec<Arc<Setting<T::State>>>,
    lexed: Lexed<T>,
}

impl<'s, T: Keepable> Recorder<'s, T> {
    pub(super) fn new(text: &'s T::Text, extras: T::State, watch: &'s Watch) -> Self {
        let mut scanner = Scanner::<T>::with_extras(text, extras);
        scanner.cursor.set_watch(watch);
        scanner.cursor.inherit_modes(ModeWords::default());
        let lexed = Lexed {
            start: 0,
            items: Vec::new(),
            len: 0,
            reach: 0,
            looks_back: false,
        };
        let mut recorder = Self {
            scanner,
            watch,
            state: None,
            stack: ModeWords::default(),
            recent: Vec::new(),
            lexed,
        };
        recorder.state = Some(recorder.snapshot());
        recorder
    }

    /// Makes the next piece start at `offset`, in the state in which `old` did. The scanner must be
    /// between two pieces.
    pub(super) fn restart(&mut self, offset: usize, old: &Piece<T>, stack: ModeWords) {
        let (scanner, state) = (&mut self.scanner, &old.setting.state);
        scanner.cursor.restart(offset, state.renumbering);
        scanner.cursor.place.mode = state.mode;
        scanner.cursor.inherit_modes(stack.clone());
        scanner.extras = state.extras.clone();
        (self.state, self.stack) = (Some(state.clone()), stack);
        self.remember(old.setting.clone());
    }

    /// The offset and the state at which the next piece starts, if there is one.
    pub(super) fn next_start(&self) -> Option<(usize, &Snapshot<T::State>)> {
        Some((self.scanner.cursor.place.end, self.state.as_ref()?))
    }

    /// The stack of modes with which it starts.
    pub(super) fn stack(&self) -> &ModeWords {
        &self.stack
    }

    pub(super) fn has_anchors(&self) -> bool {
        <T as Lexer<'s>>::tables(&self.scanner.extras).anchored
    }

    /// Lexes up to the next place at which the scanner can start anew. Tells whether there is one.
    fn lex_piece(&mut self) -> bool {
        while let Some(item_and_mode) = self.lex_item() {
            self.lexed.items.push(item_and_mode);
            // Offsets in another text do not move with the piece.
            self.lexed.looks_back |= !self.scanner.cursor.has_one_text();
            if self.can_start_anew() {
                return true;
            }
        }
        false
    }

    /// The scanner's `next`, taken in steps so as to see the mode in which the item is matched.
    fn lex_item(&mut self) -> Option<(Item<T>, u16)> {
        let mut has_entered = false;
        loop {
            let mode = self.scanner.cursor.place.mode;
            let step = self.scanner.step(&mut has_entered);
            if let Break(outcome) = self.scanner.take_step(step) {
                <T as Lexer<'s>>::before_leaving();
                return Some(((outcome?, self.scanner.cursor.span()), mode));
            }
        }
    }

    fn can_start_anew(&self) -> bool {
        // Code that runs at each call for a token can see the last one.
        let sees_last_token = <T as Lexer<'s>>::ON_ENTRY.is_some();
        let cursor = &self.scanner.cursor;
        cursor.can_start_anew() && cursor.place.end > self.lexed.start && !sees_last_token
    }

    fn snapshot(&self) -> Snapshot<T::State> {
        Snapshot {
            mode: self.scanner.cursor.place.mode,
            extras: self.scanner.extras.clone(),
            renumbering: self.scanner.cursor.renumbering(),
        }
    }

    /// Whether the piece's only item is the one error that was made, so that its offsets can be
    /// moved. Any other token, or the extras, could hold a copy of them.
    fn error_can_move(&self, errors_made: usize, state: &Snapshot<T::State>) -> bool {
        let is_default = TypeId::of::<T::Failure>() == TypeId::of::<Error>();
        let is_only_item = errors_made == 1 && matches!(self.lexed.items[..], [((Err(_), _), _)]);
        is_default && is_only_item && self.scanner.extras == state.extras
    }

    /// What the piece did with the stack of modes. The next one inherits what it leaves there.
    fn hand_on_stack(&mut self, lowest_mode_seen: usize) -> Option<StackUse> {
        let Scanner { cursor, extras, .. } = &mut self.scanner;
        // What `morph` does to a stack depends on all of it.
        let (kept, lowest_seen) = match cursor.inherited_mode_count() {
            Some(kept) => (kept, lowest_mode_seen),
            None => (0, 0),
        };
        let seen = (self.stack.len() + 1).saturating_sub(lowest_seen);
        let mut change = StackChange {
            popped: self.stack.len() - kept,
            ..StackChange::default()
        };
        while let Some(word) = cursor.take_own_mode(<T as Lexer<'s>>::tables(extras)) {
            change.pushed.push_front(word);
        }
        if seen == 0 && change.pushed.is_empty() {
            return None;
        }
        change.apply(&mut self.stack);
        cursor.inherit_modes(self.stack.clone());
        Some(StackUse { seen, change })
    }

    /// The setting of the piece, which is that of a recent one if they are equal.
    fn setting(
        &mut self,
        state: &Snapshot<T::State>,
        stack: Option<StackUse>,
    ) -> Arc<Setting<T::State>> {
        let token_mode = self
            .lexed
            .items
            .last()
            .map_or(state.mode, |(_, mode)| *mode);
        let equal = self.recent.iter().position(|own| {
            own.token_mode == token_mode
                && own.stack.as_deref() == stack.as_ref()
                && own.state == *state
        });
        match equal {
            Some(0) => {}
            Some(index) => self.recent[..=index].rotate_right(1),
            None => self.remember(Arc::new(Setting {
                state: state.clone(),
                token_mode,
                stack: stack.map(Box::new),
            })),
        }
        self.recent[0].clone()
    }

    fn remember(&mut self, setting: Arc<Setting<T::State>>) {
        self.recent.truncate(RECENT_SETTINGS - 1);
        self.recent.insert(0, setting);
    }
}

impl<T: Keepable> Iterator for Recorder<'_, T> {
    type Item = Piece<T>;

    fn next(&mut self) -> Option<Piece<T>> {
        let (state, start) = (self.state.take()?, self.scanner.cursor.place.end);
        self.lexed.start = start;
        self.lexed.looks_back = false;
        let goes_on = self.lex_piece();
        let observed = self.watch.take();
        let errors_made = observed.errors_made;
        let holds_offsets = errors_made > 0 && !self.error_can_move(errors_made, &state);
        self.lexed.looks_back |= observed.looked_back || holds_offsets;
        let stack = self.hand_on_stack(observed.lowest_mode_seen);
        let setting = self.setting(&state, stack);
        if goes_on {
            let end = self.scanner.cursor.place.end;
            let mark_len = if start == 0 { BYTE_ORDER_MARK.len() } else { 0 };
            self.lexed.len = end - start;
            self.lexed.reach = observed.reach.max(end).max(mark_len) - start;
            let is_same = self.scanner.extras == state.extras
                && self.scanner.cursor.place.mode == state.mode
                && self.scanner.cursor.renumbering() == state.renumbering;
            self.state = Some(if is_same { state } else { self.snapshot() });
        } else {
            // The last piece stands for all the rest, so that every edit affects some piece.
            self.lexed.len = usize::MAX / 2;
            self.lexed.reach = usize::MAX;
        }
        Some(Piece::new(setting, &mut self.lexed))
    }
}
