//! Brings the pieces up to date after an edit.
//!
//! Lexing starts again at the first piece that has looked at the changed bytes. It stops where it
//! meets the start of an old piece in the same state, whatever the stack of modes is. Then it goes on
//! with the next piece that is affected: by the bytes, by its offset, or by a mode on the stack.

use alloc::vec::Vec;
use core::ops::Range;

use super::Keepable;
use super::piece::Piece;
use super::recorder::Recorder;
use super::stack::Comparison;
use super::tree::{Found, Tree};
use crate::cursor::{ModeWords, Watch};
use crate::error::Span;
use crate::text::Source;

/// How far before a token an anchor can look: one character.
const LOOK_BEHIND: usize = 4;

/// The bytes from `start` to `old_end` have become those from `start` to `new_end`.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) start: usize,
    pub(super) old_end: usize,
    pub(super) new_end: usize,
}

pub(super) struct Mender<'s, T: Keepable> {
    /// It has the stack of modes that the new text gives before the piece `next`.
    recorder: Recorder<'s, T>,
    text_len: usize,
    /// The pieces before this one are up to date.
    next: usize,
    /// The stack of modes that the old text gave there.
    old_stack: ModeWords,
    /// This is `None` once the pieces' lengths add up to offsets in the new text.
    edit_ahead: Option<Edit>,
}

impl<'s, T: Keepable> Mender<'s, T> {
    pub(super) fn new(tree: &Tree<T>, text: &'s T::Text, edit: Edit, watch: &'s Watch) -> Self {
        let extras = tree.first().setting.state.extras.clone();
        Self {
            recorder: Recorder::new(text, extras, watch),
            text_len: text.raw().len(),
            next: 0,
            old_stack: ModeWords::default(),
            edit_ahead: Some(edit),
        }
    }

    /// Returns the tokens and the bytes from the first piece that it has lexed to the last.
    pub(super) fn mend(mut self, tree: &mut Tree<T>) -> (Range<usize>, Span) {
        let mut changed = None;
        while let Some(affected) = self.find_affected(tree) {
            let before = affected.before;
            self.move_to(tree, &affected);
            let (pieces, replaced_end) = self.lex_again(tree, &affected);
            let (tokens, bytes) = changed.get_or_insert((before.tokens..0, before.bytes..0));
            let new_tokens: usize = pieces.iter().map(|piece| piece.sum().tokens).sum();
            tokens.end = before.tokens + new_tokens;
            bytes.end = self
                .recorder
                .next_start()
                .map_or(self.text_len, |(offset, _)| offset);
            self.next = before.pieces + pieces.len();
            tree.replace(before.pieces..replaced_end, pieces);
        }
        changed.expect("the last piece stands for all the rest, so every edit affects one")
    }

    /// The first piece from `next` on that has looked at something which has changed.
    fn find_affected<'t>(&self, tree: &'t Tree<T>) -> Option<Found<'t, T>> {
        let stack = self.recorder.stack();
        let mut stacks = Comparison::new(stack, &self.old_stack);
        tree.find(|before, part| {
            if before.pieces + part.pieces <= self.next {
                return false;
            }
            let sees_edit = match self.edit_ahead {
                Some(edit) => before.bytes.saturating_add(part.reach) > edit.start,
                None => part.looks_back,
            };
            // The sum of a part that starts before `next` hides what it sees of its own pushes.
            let is_cut = before.pieces < self.next;
            // The stack is empty at the start of the text, so all that is on it was pushed before.
            let seen_from_next =
                (stack.len() + part.stack.seen).saturating_sub(before.stack.pushed);
            sees_edit || is_cut || !stacks.agrees_to(seen_from_next)
        })
    }

    /// Passes over the pieces up to `affected`. They do the same to both stacks.
    fn move_to(&mut self, tree: &Tree<T>, affected: &Found<'_, T>) {
        let change = tree.stack_change(self.next..affected.before.pieces);
        let mut stack = self.recorder.stack().clone();
        change.apply(&mut stack);
        change.apply(&mut self.old_stack);
        self.recorder
            .restart(affected.before.bytes, affected.piece(), stack);
    }

    /// Lexes in place of `first` and on, until an old piece fits again. Returns the new pieces, and
    /// the index of that old one.
    fn lex_again<'t>(&mut self, tree: &'t Tree<T>, first: &Found<'t, T>) -> (Vec<Piece<T>>, usize) {
        let mut old = (first.before.pieces..)
            .zip(tree.iter_from(first))
            .peekable();
        old.next();
        first.piece().change_stack(&mut self.old_stack);
        let mut pieces = Vec::new();
        while let Some(piece) = self.recorder.next() {
            pieces.push(piece);
            let Some((offset, state)) = self.recorder.next_start() else {
                break;
            };
            let Some((old_offset, edit_left)) = self.in_old_text(offset) else {
                continue;
            };
            while let Some((_, (_, passed))) = old.next_if(|(_, (start, _))| *start < old_offset) {
                passed.change_stack(&mut self.old_stack);
            }
            if let Some((index, _)) = old
                .peek()
                .filter(|(_, (start, own))| *start == old_offset && own.setting.state == *state)
            {
                self.edit_ahead = edit_left;
                return (pieces, *index);
            }
        }
        self.edit_ahead = None;
        (pieces, tree.sum().pieces)
    }

    /// Where an old piece would have to start to fit at `offset`, and the edit if it is still ahead
    /// then. None can fit in or just after the edit.
    fn in_old_text(&self, offset: usize) -> Option<(usize, Option<Edit>)> {
        let Some(edit) = self.edit_ahead else {
            return Some((offset, None));
        };
        if offset < edit.start {
            return Some((offset, Some(edit)));
        }
        let look_behind = if self.recorder.has_anchors() {
            LOOK_BEHIND
        } else {
            0
        };
        if offset < edit.new_end + look_behind {
            return None;
        }
        let old_offset = offset - edit.new_end + edit.old_end;
        // The start of the text is special, since a byte-order mark is skipped there.
        (offset > 0 && old_offset > 0).then_some((old_offset, None))
    }
}
