//! flex's `ECHO`, and the buffer that keeps a filter from writing each line by itself.
//!
//! Standard output is flushed at every line end, so text is gathered here first. To stay in order
//! with whatever else prints, it is *released* to standard output before any of the user's code
//! runs. Only under [`Output::hold`] does it wait longer, and then `print!` has to come here too.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::fmt;
use std::io::{self, IsTerminal, Read, Write};

use super::{Lexer, Scanner};
use crate::error::ErrorKind;
use crate::text::Source;

const CAPACITY: usize = 32 << 10;

std::thread_local! {
    static GATHERED: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static IS_HELD: Cell<bool> = const { Cell::new(false) };
    /// Why a write has failed, until that is reported.
    static FAILURE: Cell<Option<io::ErrorKind>> = const { Cell::new(None) };
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Writes the current token to standard output. A closed pipe ends the input quietly, and any
    /// other failure ends it with an error token.
    #[inline]
    pub fn echo(&mut self) {
        if IS_HELD.get() {
            return self.echo_later();
        }
        Output::release();
        let written = io::stdout().write_all(self.slice().raw());
        if let Some(kind) = FAILURE.take().or(written.err().map(|error| error.kind())) {
            self.stop_echoing(kind);
        }
    }

    /// [`echo`](Self::echo) for an action that does nothing else. The lexer must release the text.
    #[doc(hidden)]
    #[inline]
    pub fn echo_later(&mut self) {
        Output::gather(self.slice().raw());
        if let Some(kind) = FAILURE.get() {
            FAILURE.set(None);
            self.stop_echoing(kind);
        }
    }

    #[cold]
    fn stop_echoing(&mut self, kind: io::ErrorKind) {
        self.terminate();
        if kind != io::ErrorKind::BrokenPipe {
            self.cursor.raise(ErrorKind::Output);
        }
    }
}

/// This thread's way to standard output.
pub struct Output;

impl Output {
    /// Runs `work`, during which gathered text waits until there is much of it or a read may block.
    pub fn hold<O>(work: impl FnOnce() -> O) -> O {
        struct Holding;
        impl Drop for Holding {
            fn drop(&mut self) {
                IS_HELD.set(false);
                Output::write_gathered();
            }
        }
        // Someone who watches wants to see each line beside any messages about it.
        IS_HELD.set(!io::stdout().is_terminal());
        let _holding = Holding;
        work()
    }

    /// Hands what is gathered to standard output, unless it is held.
    #[inline]
    pub fn release() {
        if !IS_HELD.get() {
            Self::write_gathered();
        }
    }

    /// Writes out all that waits here or in standard output. A closed pipe is no error.
    pub fn flush() -> io::Result<()> {
        Self::write_gathered();
        let flushed = io::stdout().flush().err().map(|error| error.kind());
        match FAILURE.take().or(flushed) {
            None => Ok(()),
            Some(closed @ io::ErrorKind::BrokenPipe) => {
                FAILURE.set(Some(closed));
                Ok(())
            }
            Some(kind) => Err(io::Error::new(
                kind,
                alloc::format!("cannot write the output: {kind}"),
            )),
        }
    }

    /// What `write!` calls, where generated code has put that in the place of `print!`.
    pub fn write_fmt(mut self, arguments: fmt::Arguments<'_>) {
        fmt::write(&mut self, arguments)
            .expect("a formatting trait implementation returned an error");
        Self::release();
    }

    #[inline]
    fn gather(bytes: &[u8]) {
        let is_full = GATHERED.with_borrow_mut(|gathered| {
            // The default rule echoes one character at a time, which is not worth a call to copy.
            match bytes {
                [byte] => gathered.push(*byte),
                _ => gathered.extend_from_slice(bytes),
            }
            gathered.len() >= CAPACITY
        });
        if is_full {
            Self::write_gathered();
        }
    }

    #[inline]
    fn write_gathered() {
        GATHERED.with_borrow_mut(|gathered| {
            if gathered.is_empty() {
                return;
            }
            if let Err(error) = io::stdout().write_all(gathered) {
                FAILURE.set(Some(error.kind()));
            }
            gathered.clear();
        });
    }
}

impl fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        Self::gather(text.as_bytes());
        Ok(())
    }
}

/// Standard input for a filter. It shows all output before it waits, and ends when none is wanted.
pub struct FilterInput;

impl Read for FilterInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Output::flush()?;
        if FAILURE.get().is_some() {
            Ok(0)
        } else {
            io::stdin().read(buffer)
        }
    }
}
