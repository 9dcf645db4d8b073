//! The rare state that is not saved with a cursor.

use super::watch::Watch;
use super::{Lexer, Scanner};
use crate::error::ErrorKind;
use crate::matching::Memo;
use crate::matching::longest_match::Search;
use crate::storage::{Lazy, List};
use crate::stream::Link;
use crate::text::{Counted, LineCache};

/// It borrows nothing but what tokens do, so a stream without `unsafe` can keep it between calls.
pub(crate) struct Workspace<T, E> {
    /// The tokens that actions have queued. They are results so that `peek` can lend them.
    pub(crate) queue: List<Result<T, E>>,
    /// How many tokens have left the queue.
    pub(crate) dequeued: usize,
    /// The kind and reach of the error that is being made, while its callback peeks.
    pub(crate) failure: Option<(ErrorKind, usize)>,
    pub(crate) origin: Origin,
    pub(crate) link: Option<Link>,
    pub(crate) watch: Option<Watch>,
    // The rest is learnt about the present text, and can be dropped at any time.
    pub(crate) memo: Memo,
    /// A search that ran out of input, and where in the whole input it started.
    pub(crate) paused: Option<(usize, Search)>,
    /// A stretch of unmatched text that ran out of input.
    pub(crate) stretch: Option<Stretch>,
    /// The last end of a token that was counted. With `more`, the start can lie far behind it.
    pub(crate) end_lines: LineCache,
}

#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    /// Where in the whole input it starts.
    pub(crate) start: usize,
    pub(crate) len: usize,
    pub(crate) mode: u16,
}

/// Where a scanner's text lies in the whole input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Origin {
    /// What is added to each span.
    pub(crate) offset: usize,
    /// The earliest place in the text at which a token can start.
    pub(crate) first: Counted,
}

impl Origin {
    pub(crate) const START: Self = Self {
        offset: 0,
        first: Counted::START,
    };
}

impl<T, E> Workspace<T, E> {
    /// What a clone or a morph needs of this one: its place in its input, and who watches.
    #[cold]
    pub(crate) fn for_clone<U, F>(&self) -> Lazy<Workspace<U, F>> {
        let mut lazy = Lazy::<Workspace<U, F>>::None;
        if self.link.is_some() || self.watch.is_some() || self.origin != Origin::START {
            let workspace = lazy.get_or_insert_default();
            workspace.origin = self.origin;
            workspace.link.clone_from(&self.link);
            workspace.watch.clone_from(&self.watch);
        }
        lazy
    }

    /// Drops what was learnt about a text that is no longer the present one.
    pub(crate) fn forget_text(&mut self) {
        self.memo = Memo::default();
        self.paused = None;
        self.stretch = None;
        self.end_lines = LineCache::default();
    }
}

impl<T, E> Default for Workspace<T, E> {
    fn default() -> Self {
        Self {
            queue: List::default(),
            dequeued: 0,
            failure: None,
            origin: Origin::START,
            link: None,
            watch: None,
            memo: Memo::default(),
            paused: None,
            stretch: None,
            end_lines: LineCache::default(),
        }
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    pub(crate) fn workspace_mut(&mut self) -> &mut Workspace<T, T::Error> {
        self.workspace.get_or_insert_default()
    }

    pub(crate) fn origin(&self) -> Origin {
        self.workspace
            .as_ref()
            .map_or(Origin::START, |workspace| workspace.origin)
    }

    pub(crate) fn link(&self) -> Option<&Link> {
        self.workspace.as_ref()?.link.as_ref()
    }

    #[inline]
    pub(crate) fn queue_len(&self) -> usize {
        self.workspace
            .as_ref()
            .map_or(0, |workspace| workspace.queue.len())
    }

    pub(crate) fn truncate_queue(&mut self, len: usize) {
        if let Some(workspace) = &mut self.workspace {
            workspace.queue.truncate(len);
        }
    }
}
