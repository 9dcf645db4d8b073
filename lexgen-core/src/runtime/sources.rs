//! The stack of sources, for include files and for text that an action puts back.

use super::cursor::Input;
use super::error::ErrorKind;
use super::scanner::{Lexer, Scanner};
use super::source::Source;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Reads `source` next, then goes on after the current token: flex's `yypush_buffer_state`.
    ///
    /// Spans and positions refer to the source that a token is in, and no token crosses from one
    /// source into another. The end-of-input rule fires at the end of each.
    pub fn push_source(&mut self, source: &'s T::Source) {
        self.push_input(Input::new(source, true));
    }

    /// Leaves the rest of a pushed source unread: flex's `yypop_buffer_state`. Returns `false`,
    /// and does nothing, in the outermost source.
    pub fn pop_source(&mut self) -> bool {
        if self.source_depth() == 0 {
            return false;
        }
        self.interrupt();
        self.ask_attention();
        if core::mem::replace(&mut self.cursor.switching, true) {
            self.cursor.waiting.pop_last();
        }
        true
    }

    /// How many pushed sources are open.
    pub fn source_depth(&self) -> usize {
        self.cursor.waiting.len() - usize::from(self.cursor.switching)
    }

    /// Reads `text` next: flex's `unput`. If the current token ends with `text`, it just gets
    /// shorter. Other text is read as a source of its own, with no end-of-input rule.
    pub fn unput(&mut self, text: &'s T::Source) {
        let token = self.slice().raw();
        if !self.cursor.switching && token.ends_with(text.raw()) {
            self.less(token.len() - text.raw().len());
        } else {
            self.push_input(Input {
                announces_end: false,
                ..Input::new(text, true)
            });
        }
    }

    /// The switch waits for the next token, so that the current one keeps its span and text.
    fn push_input(&mut self, input: Input<'s, T::Source>) {
        self.interrupt();
        self.ask_attention();
        let cursor = &mut self.cursor;
        cursor.switching =
            cursor.switching || cursor.waiting.push((cursor.input.clone(), cursor.end));
        if !(cursor.switching && cursor.waiting.push((input, 0))) {
            self.raise(ErrorKind::Overflow);
        }
    }

    pub(super) fn switch_source(&mut self) {
        if !core::mem::take(&mut self.cursor.switching) {
            return;
        }
        let Some((input, at)) = self.cursor.waiting.pop_last() else {
            return;
        };
        let cursor = &mut self.cursor;
        (cursor.input, cursor.start, cursor.end) = (input, at, at);
        (cursor.kept_from, cursor.last_end_rule) = (None, None);
        self.forget_text();
    }
}
