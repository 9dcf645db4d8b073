//! A stretch of text from one place at which the scanner can start anew to the next.
//!
//! Nearly always it is some skipped text and one token. It is longer where the scanner has more to
//! remember between tokens than its state: a queue, text kept by `more`, another source.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use super::stack::{StackSum, StackUse};
use super::tree::Sum;
use super::{Item, Keepable};
use crate::cursor::ModeWords;
use crate::error::Error;
use crate::storage::Arc;
use crate::text::Renumbering;

#[derive(Clone)]
pub(super) struct Piece<T: Keepable> {
    pub(super) setting: Arc<Setting<T::State>>,
    contents: Contents<T>,
}

/// The part of a piece that many others have too. They share it, to save memory.
pub(super) struct Setting<X> {
    /// The state at its start.
    pub(super) state: Snapshot<X>,
    /// The mode in which its last token was matched. Skipped text can change the mode before that.
    pub(super) token_mode: u16,
    /// `None` if it leaves the stack of modes alone.
    pub(super) stack: Option<Box<StackUse>>,
}

/// All that a scanner knows between two pieces, but for the stack of modes.
#[derive(Clone, PartialEq)]
pub(super) struct Snapshot<X> {
    pub(super) mode: u16,
    pub(super) renumbering: Renumbering,
    pub(super) extras: X,
}

#[derive(Clone)]
enum Contents<T: Keepable> {
    /// One token at the end of the piece. This small form is only to save memory.
    Plain {
        token: T,
        token_len: u32,
        len: u32,
        reach: u32,
    },
    Any(Box<Lexed<T>>),
}

/// What lexing a piece gave.
#[derive(Clone)]
pub(super) struct Lexed<T: Keepable> {
    /// Where the piece started then. The offsets in `items` have moved as much as that has since.
    pub(super) start: usize,
    /// Each item, and the mode in which it was matched.
    pub(super) items: Vec<(Item<T>, u16)>,
    pub(super) len: usize,
    /// How many bytes from its start on it has looked at.
    pub(super) reach: usize,
    /// Whether any change before it can change it.
    pub(super) looks_back: bool,
}

impl<T: Keepable> Piece<T> {
    /// Empties `lexed.items`, so that the list can serve again.
    pub(super) fn new(setting: Arc<Setting<T::State>>, lexed: &mut Lexed<T>) -> Self {
        let contents = plain(lexed).unwrap_or_else(|| {
            Contents::Any(Box::new(Lexed {
                items: lexed.items.split_off(0),
                ..*lexed
            }))
        });
        lexed.items.clear();
        Self { setting, contents }
    }

    #[inline]
    pub(super) fn sum(&self) -> Sum {
        let (tokens, bytes, reach, looks_back) = match &self.contents {
            Contents::Plain { len, reach, .. } => (1, *len as usize, *reach as usize, false),
            Contents::Any(own) => (own.items.len(), own.len, own.reach, own.looks_back),
        };
        Sum {
            pieces: 1,
            tokens,
            bytes,
            reach,
            looks_back,
            stack: self
                .stack_use()
                .map_or_else(StackSum::default, StackUse::sum),
        }
    }

    pub(super) fn stack_use(&self) -> Option<&StackUse> {
        self.setting.stack.as_deref()
    }

    pub(super) fn change_stack(&self, stack: &mut ModeWords) {
        if let Some(own) = self.stack_use() {
            own.change.apply(stack);
        }
    }

    /// The mode in which its item with this index was matched.
    pub(super) fn mode(&self, index: usize) -> u16 {
        match &self.contents {
            Contents::Plain { .. } => self.setting.token_mode,
            Contents::Any(own) => own.items[index].1,
        }
    }

    /// Its token or error with this index, if it now starts at `start`.
    pub(super) fn item(&self, start: usize, index: usize) -> Item<T> {
        match &self.contents {
            Contents::Plain {
                token,
                token_len,
                len,
                ..
            } => {
                let end = start + *len as usize;
                (Ok(token.clone()), end - *token_len as usize..end)
            }
            Contents::Any(own) => {
                let (mut result, span) = own.items[index].0.clone();
                let moved = |offset: usize| offset.wrapping_sub(own.start).wrapping_add(start);
                let error = result.as_mut().err().map(|error| error as &mut dyn Any);
                if let Some(error) = error.and_then(<dyn Any>::downcast_mut::<Error>) {
                    error.move_offsets(moved);
                }
                (result, moved(span.start)..moved(span.end))
            }
        }
    }
}

fn plain<T: Keepable>(lexed: &Lexed<T>) -> Option<Contents<T>> {
    let [((Ok(token), span), _)] = &lexed.items[..] else {
        return None;
    };
    if lexed.looks_back || span.end != lexed.start + lexed.len {
        return None;
    }
    Some(Contents::Plain {
        token_len: span.len().try_into().ok()?,
        len: lexed.len.try_into().ok()?,
        reach: lexed.reach.try_into().ok()?,
        token: token.clone(),
    })
}

impl Error {
    fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        self.span = moved(self.span.start)..moved(self.span.end);
        self.reach = moved(self.reach);
    }
}
