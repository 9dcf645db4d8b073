//! flex's `ECHO`.

use std::io::{self, Write};

use super::{Lexer, Scanner};
use crate::runtime::error::ErrorKind;
use crate::runtime::text::Source;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Writes the current token to standard output. A closed pipe ends the input quietly, and any
    /// other failure ends it with an error token.
    pub fn echo(&mut self) {
        if let Err(error) = io::stdout().write_all(self.slice().raw()) {
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.raise(ErrorKind::Output);
            }
            self.terminate();
        }
    }
}
