//! The named groups of a reader's current token.

use std::io::Read;

use super::Reader;
use crate::error::Span;
use crate::scanner::Streamed;
use crate::text::Source;

impl<R: Read, T: Streamed> Reader<R, T> {
    /// The text of the group `(?<name>..)` in the current token, if it has one.
    pub fn group(&self, name: &str) -> Option<&T::Text> {
        Some(
            self.text()
                .cut(self.scanner.group_in(self.text().raw(), name)?),
        )
    }

    /// The byte offsets of that group in the stream.
    pub fn group_span(&self, name: &str) -> Option<Span> {
        let place = self.scanner.group_in(self.text().raw(), name)?;
        Some(self.scanner.span_of(place))
    }
}
