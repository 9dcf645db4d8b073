//! flex's `ECHO`.

use std::io::{self, Write};

use super::error::ErrorKind;
use super::scanner::{Lexer, Scanner};
use super::source::Source;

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
