//! Stands in for `stream`, in a lexer that only reads slices.

use crate::scanner::Request;
use crate::text::TextEnd;

/// Closes [`Source`](super::Source).
pub trait Buffered {}

impl Buffered for str {}

impl Buffered for [u8] {}

/// No scanner belongs to a stream.
#[derive(Clone)]
pub(crate) enum Link {}

impl Link {
    pub(crate) fn supply<'s, S: ?Sized>(&self, _: &'s S, _: Request) -> (&'s S, TextEnd) {
        match *self {}
    }

    pub(crate) fn keep<'s, B>(&self, _: B) -> Result<&'s [u8], B> {
        match *self {}
    }
}

/// Leaves `Lexer::reader` out.
macro_rules! reader_method {
    ($stream:ident) => {};
}

pub(crate) use reader_method;
