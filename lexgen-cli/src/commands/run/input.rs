//! Opens the text to lex, in whichever encoding it was saved.

use std::io::{self, Read};
use std::path::Path;

use lexgen_compiler::lex_syntax::decode::{decode_utf16, is_utf16};

use crate::console::{self, Outcome, Stop};
use crate::sources::{cannot, name_of, open};

/// The input as UTF-8, also if it was saved as UTF-16.
pub(super) fn open_text(path: &Path) -> Outcome<Box<dyn Read>> {
    let mut input = open(path)?;
    let mut start = read_start(&mut input).map_err(|error| cannot("read", path, &error))?;
    if start.is_empty() {
        return Ok(Box::new(io::empty()));
    }
    if !is_utf16(&start) {
        return Ok(Box::new(io::Cursor::new(start).chain(input)));
    }
    input
        .read_to_end(&mut start)
        .map_err(|error| cannot("read", path, &error))?;
    let text = decode_utf16(&start).map_err(|message| {
        console::error(&format!("{}: {message}", name_of(path)));
        Stop::Faulty
    })?;
    console::note(&format!(
        "{} is UTF-16; offsets count the bytes of its text in UTF-8",
        name_of(path)
    ));
    Ok(Box::new(io::Cursor::new(text)))
}

/// Enough of the input to tell UTF-16. A line from a terminal is not kept waiting for more.
fn read_start(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    const SAMPLE: usize = 64;
    let mut start = vec![0; 4096];
    let mut len = read_some(input, &mut start)?;
    let is_in_doubt = |bytes: &[u8]| match bytes {
        [] | [b'\n'] => false,
        [_] => true,
        _ => bytes.len() < SAMPLE && bytes.contains(&0),
    };
    while is_in_doubt(&start[..len]) {
        match read_some(input, &mut start[len..])? {
            0 => break,
            more => len += more,
        }
    }
    start.truncate(len);
    Ok(start)
}

/// One read, which is tried again if a signal interrupts it.
fn read_some(input: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives one byte at a time, and is interrupted before each.
    struct Interrupted<'a> {
        bytes: &'a [u8],
        has_just_failed: bool,
    }

    impl Read for Interrupted<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.has_just_failed = !self.has_just_failed;
            if self.has_just_failed {
                return Err(io::ErrorKind::Interrupted.into());
            }
            self.bytes.read(&mut buffer[..1])
        }
    }

    #[test]
    fn an_interrupted_read_is_tried_again() {
        let mut input = Interrupted {
            bytes: b"a\0b\0",
            has_just_failed: false,
        };
        assert_eq!(read_start(&mut input).unwrap(), b"a\0b\0");
    }
}
