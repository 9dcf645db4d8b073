//! Runs a watched scanner, and cuts what it gives into pieces.

use alloc::vec::Vec;
use core::any::TypeId;

use super::Keepable;
use super::piece::{Lexed, Piece, Snapshot};
use crate::cursor::Watch;
use crate::error::Error;
use crate::scanner::{Lexer, Scanner};
use crate::storage::Arc;
use crate::tables::BYTE_ORDER_MARK;

/// One scanner serves a whole edit, so that what it learns about failed scans keeps that linear.
pub(super) struct Recorder<'s, T: Keepable> {
    scanner: Scanner<'s, T>,
    watch: &'s Watch,
    /// The state at the start of the next piece. It is `None` after the last.
    state: Option<Arc<Snapshot<T::State>>>,
    lexed: Lexed<T>,
}

impl<'s, T: Keepable> Recorder<'s, T> {
    pub(super) fn new(text: &'s T::Text, extras: T::State, watch: &'s Watch) -> Self {
        let mut scanner = Scanner::<T>::with_extras(text, extras);
        scanner.cursor.set_watch(watch);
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
            lexed,
        };
        recorder.state = Some(Arc::new(recorder.snapshot()));
        recorder
    }

    /// Makes the next piece start at `offset`. The scanner must be between two pieces.
    pub(super) fn restart(&mut self, offset: usize, state: &Arc<Snapshot<T::State>>) {
        let scanner = &mut self.scanner;
        scanner.cursor.restart(offset, state.renumbering);
        scanner.cursor.set_modes(state.modes.clone());
        scanner.extras = state.extras.clone();
        self.state = Some(state.clone());
    }

    /// The offset and the state at which the next piece starts, if there is one.
    pub(super) fn next_start(&self) -> Option<(usize, &Snapshot<T::State>)> {
        Some((self.scanner.cursor.place.end, self.state.as_deref()?))
    }

    pub(super) fn has_anchors(&self) -> bool {
        <T as Lexer<'s>>::tables(&self.scanner.extras).anchored
    }

    /// Lexes up to the next place at which the scanner can start anew. Tells whether there is one.
    fn lex_piece(&mut self) -> bool {
        while let Some(result) = self.scanner.next() {
            self.lexed.items.push((result, self.scanner.cursor.span()));
            // Offsets in another text do not move with the piece.
            self.lexed.looks_back |= !self.scanner.cursor.has_one_text();
            if self.can_start_anew() {
                return true;
            }
        }
        false
    }

    fn can_start_anew(&self) -> bool {
        // Code that runs at each call for a token can see the last one.
        let sees_last_token = <T as Lexer<'s>>::ON_ENTRY.is_some();
        let cursor = &self.scanner.cursor;
        cursor.can_start_anew() && cursor.place.end > self.lexed.start && !sees_last_token
    }

    fn snapshot(&self) -> Snapshot<T::State> {
        Snapshot {
            modes: self.scanner.cursor.modes(),
            extras: self.scanner.extras.clone(),
            renumbering: self.scanner.cursor.renumbering(),
        }
    }

    /// Whether the piece's only item is the one error that was made, so that its offsets can be
    /// moved. Any other token, or the extras, could hold a copy of them.
    fn error_can_move(&self, errors_made: usize, state: &Snapshot<T::State>) -> bool {
        let is_default = TypeId::of::<T::Failure>() == TypeId::of::<Error>();
        let is_only_item = errors_made == 1 && matches!(self.lexed.items[..], [(Err(_), _)]);
        is_default && is_only_item && self.scanner.extras == state.extras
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
        if goes_on {
            let end = self.scanner.cursor.place.end;
            let mark_len = if start == 0 { BYTE_ORDER_MARK.len() } else { 0 };
            self.lexed.len = end - start;
            self.lexed.reach = observed.reach.max(end).max(mark_len) - start;
            let is_same = self.scanner.extras == state.extras
                && self.scanner.cursor.modes() == state.modes
                && self.scanner.cursor.renumbering() == state.renumbering;
            self.state = Some(if is_same {
                state.clone()
            } else {
                Arc::new(self.snapshot())
            });
        } else {
            // The last piece stands for all the rest, so that every edit affects some piece.
            self.lexed.len = usize::MAX / 2;
            self.lexed.reach = usize::MAX;
        }
        Some(Piece::new(state, &mut self.lexed))
    }
}
