//! Stands in for `include_stack`, in a lexer that never pushes a source or puts text back.

use core::marker::PhantomData;

use super::checkpoint::Input;
use super::{Lexer, Request, Scanner};
use crate::tables::Neighbor;
use crate::text::{Source, TextEnd};

pub(crate) struct IncludeStack<'s, S: ?Sized>(PhantomData<&'s S>);

impl<S: ?Sized> IncludeStack<'_, S> {
    pub(crate) fn is_empty(&self) -> bool {
        true
    }

    pub(crate) fn has_one_text(&self) -> bool {
        true
    }

    pub(crate) fn is_pending(&self) -> bool {
        false
    }

    pub(crate) fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

impl<S: ?Sized> Default for IncludeStack<'_, S> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    pub(crate) fn outermost_input(&self) -> Option<Input<'s, T::Source>> {
        None
    }

    pub(super) fn is_in_outermost_source(&self) -> bool {
        true
    }

    pub(super) fn is_in_put_back_text(&self) -> bool {
        false
    }

    pub(super) fn leave_source(&mut self) -> bool {
        false
    }

    pub(crate) fn has_one_text(&self) -> bool {
        true
    }

    pub(crate) fn release_frame(&mut self, _: usize) {}

    pub(super) fn switch_source(&mut self) -> bool {
        false
    }

    pub(super) fn enter_put_back_text(&mut self) {}

    pub(super) fn extend_put_back_text(&mut self, _: usize, _: fn(usize, usize) -> Request) {}

    pub(super) fn next_piece_of_text(&self) -> Option<(&'s T::Source, usize, TextEnd)> {
        None
    }

    pub(super) fn neighbor_before(&self, at: usize) -> Neighbor {
        T::tables(&self.extras).neighbor_before(self.source.raw(), at)
    }
}
