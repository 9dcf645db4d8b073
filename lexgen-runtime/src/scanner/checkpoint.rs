//! Saving where a scanner stands, and going back there.

use core::{fmt, ptr};

use super::{Cursor, Lexer, Origin, Pending, Scanner};
use crate::text::{Counted, LineCache};

/// A place that a scanner can [`rewind`](Scanner::rewind) to.
pub struct Checkpoint<'s, T: Lexer<'s>>(Scanner<'s, T>);

/// One text, with all that a scanner knows about offsets in it.
pub(crate) struct Input<'s, S: ?Sized> {
    pub(crate) source: &'s S,
    pub(crate) origin: Origin,
    pub(crate) last_counted: Counted,
}

/// What it takes to undo actions, but for their changes to the extras.
pub(crate) struct Mark<'s, S: ?Sized> {
    pub(super) cursor: Cursor<'s, S>,
    /// `None` in the outermost source, which the scanner has until it pushes another.
    pub(super) input: Option<Input<'s, S>>,
    pub(super) queue_len: usize,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Saves the cursor, the modes, the queued tokens and the extras.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'s, T>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Goes back, or forward, to a checkpoint, and to the text that it was made in.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// let start = lex.checkpoint();
    /// assert_eq!(lex.by_ref().count(), 2);
    /// lex.rewind(start);
    /// assert_eq!(lex.count(), 2);
    /// ```
    #[inline]
    pub fn rewind(&mut self, checkpoint: Checkpoint<'s, T>) {
        let Checkpoint(mut saved) = checkpoint;
        if ptr::eq(saved.source, self.source) && saved.origin() == self.origin() {
            // The saved count of lines may be far behind, and would be made up for again each time.
            saved.lines = LineCache::new(self.lines.get_unshared());
        }
        *self = saved;
    }

    #[inline(always)]
    pub(crate) fn mark(&mut self) -> Mark<'s, T::Source> {
        if self.cursor.rare.is_some() {
            return self.mark_with_rare();
        }
        Mark {
            cursor: Cursor::at(self.place()),
            input: None,
            queue_len: self.queue_len(),
        }
    }

    #[cold]
    fn mark_with_rare(&mut self) -> Mark<'s, T::Source> {
        self.cursor.shed_rare();
        let input = self.outermost_input().map(|_| self.current_input());
        Mark {
            cursor: self.cursor.clone(),
            input,
            queue_len: self.queue_len(),
        }
    }

    /// Goes to a mark, and leaves the queue and what is held alone.
    pub(super) fn move_to(&mut self, mark: Mark<'s, T::Source>) {
        if let Some(input) = mark.input.or_else(|| self.outermost_input()) {
            self.set_input(input);
        }
        self.cursor = mark.cursor;
    }

    /// Undoes all that has happened since `mark`, at which nothing was peeked.
    pub(crate) fn undo(&mut self, mark: Mark<'s, T::Source>) {
        self.pending = Pending::Work;
        self.truncate_queue(mark.queue_len);
        self.move_to(mark);
    }

    pub(super) fn current_input(&self) -> Input<'s, T::Source> {
        Input {
            source: self.source,
            origin: self.origin(),
            last_counted: self.last_counted(),
        }
    }

    pub(super) fn set_input(&mut self, input: Input<'s, T::Source>) {
        if self.has_input(&input) {
            return;
        }
        self.source = input.source;
        self.lines = LineCache::new(input.last_counted);
        if input.origin != Origin::START || self.workspace.is_some() {
            let workspace = self.workspace_mut();
            workspace.origin = input.origin;
            workspace.forget_text();
        }
    }

    pub(super) fn has_input(&self, input: &Input<'s, T::Source>) -> bool {
        ptr::eq(input.source, self.source) && input.origin == self.origin()
    }
}

impl<'s, T: Lexer<'s, Extras: Clone, Error: Clone> + Clone> Clone for Scanner<'s, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.has_pending() || self.cursor.rare.is_some() || self.workspace.is_some() {
            return self.clone_with_rare_state();
        }
        let counted = self.lines.get().unwrap_or(Counted::START);
        Self {
            extras: self.extras.clone(),
            source: self.source,
            cursor: Cursor::at(self.place()),
            lines: LineCache::new(counted),
            pending: Pending::Nothing,
            workspace: None,
        }
    }
}

impl<'s, T: Lexer<'s, Extras: Clone, Error: Clone> + Clone> Scanner<'s, T> {
    #[inline(never)]
    fn clone_with_rare_state(&self) -> Self {
        let mut clone = Self {
            extras: self.extras.clone(),
            source: self.source,
            cursor: self.cursor.clone(),
            lines: LineCache::new(self.last_counted()),
            pending: self.pending.clone(),
            workspace: self
                .workspace
                .as_ref()
                .and_then(|workspace| workspace.for_clone()),
        };
        if let Some(workspace) = self.workspace.as_ref().filter(|own| !own.queue.is_empty()) {
            clone.workspace_mut().queue.clone_from(&workspace.queue);
        }
        clone
    }
}

impl<S: ?Sized> Clone for Input<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Input<'_, S> {}

impl<'s, T: Lexer<'s>> Clone for Checkpoint<'s, T>
where
    Scanner<'s, T>: Clone,
{
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lexer<'s>> fmt::Debug for Checkpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Checkpoint").field(&self.0.span()).finish()
    }
}
