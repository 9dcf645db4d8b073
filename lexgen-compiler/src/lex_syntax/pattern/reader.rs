//! Reads a pattern's smallest parts: characters, or bytes, and escapes.

use super::sets::named_class;
use super::{Failure, Patterns, fail};
use crate::automata::{Symbol, SymbolSet};
use crate::finding::Finding;

/// A cursor in the text of a rule or of a definition. In a byte lexer it moves a byte at a time.
pub(super) struct Reader {
    pub(super) at: usize,
    pub(super) end: usize,
}

pub(super) enum Atom {
    Symbol(Symbol),
    /// One character that a byte lexer reads as several bytes.
    Bytes(Vec<Symbol>),
    Class(SymbolSet),
}

impl Reader {
    pub(super) fn rest<'t>(&self, patterns: &Patterns<'_, 't>) -> &'t [u8] {
        &patterns.text.as_bytes()[self.at..self.end]
    }

    /// How many of the next bytes pass `test`.
    pub(super) fn count(&self, patterns: &Patterns<'_, '_>, test: impl Fn(u8) -> bool) -> usize {
        self.rest(patterns)
            .iter()
            .take_while(|&&byte| test(byte))
            .count()
    }

    /// Reads a symbol or an escape. Between quotes, no escape stands for a class.
    pub(super) fn atom(
        &mut self,
        patterns: &Patterns<'_, '_>,
        in_quotes: bool,
    ) -> Result<Atom, Failure> {
        let start = self.at;
        let atom = match self.rest(patterns) {
            [b'\\'] | [b'\\', b'\n', ..] => {
                self.at += 1;
                return fail(start..self.at, "a `\\` needs something to escape");
            }
            [b'\\', ..] => self.escape(patterns, in_quotes)?,
            _ => Atom::Symbol(self.symbol(patterns)?),
        };
        match atom {
            Atom::Symbol(0x80..) if patterns.options.ascii_only => fail(
                start..self.at,
                "this is not ASCII, and the file has `%option 7bit`",
            ),
            atom => Ok(atom),
        }
    }

    fn symbol(&mut self, patterns: &Patterns<'_, '_>) -> Result<Symbol, Failure> {
        let start = self.at;
        let is_latin1 = patterns.latin1.binary_search(&start).is_ok();
        if patterns.reads_bytes && !is_latin1 {
            self.at += 1;
            return Ok(patterns.text.as_bytes()[start].into());
        }
        let character = patterns.text[start..].chars().next().unwrap_or_default();
        self.at += character.len_utf8();
        if is_latin1 && !patterns.reads_bytes {
            let error = Finding::error(
                start..self.at,
                format!(
                    "the byte {:#04x} is not UTF-8; is the file in Latin-1?",
                    u32::from(character)
                ),
            );
            return Err(error
                .help("save the file as UTF-8 to match the character, or add `%option 8bit` to match the byte")
                .into());
        }
        Ok(character.into())
    }

    fn escape(&mut self, patterns: &Patterns<'_, '_>, in_quotes: bool) -> Result<Atom, Failure> {
        let start = self.at;
        self.at += 1;
        let rest = self.rest(patterns);
        if let Some(index) = b"abtnvfr".iter().position(|&letter| letter == rest[0]) {
            self.at += 1;
            return Ok(Atom::Symbol(7 + index as Symbol));
        }
        match rest {
            [b'0'..=b'7', ..] => self.byte_value(patterns, start, 8, 3),
            [b'x', ..] => {
                self.at += 1;
                self.byte_value(patterns, start, 16, 2)
            }
            _ if patterns.options.flex_escapes => self.symbol(patterns).map(Atom::Symbol),
            [b'u', b'{', ..] => {
                let digits = self.braced(patterns, start)?;
                patterns
                    .changed_escapes
                    .borrow_mut()
                    .insert((start, self.at));
                let Some(character) = u32::from_str_radix(digits, 16)
                    .ok()
                    .and_then(char::from_u32)
                else {
                    return fail(
                        start..self.at,
                        "this is not the hexadecimal number of a character",
                    );
                };
                let bytes = || character.to_string().bytes().map(Symbol::from).collect();
                Ok(if patterns.reads_bytes && !character.is_ascii() {
                    Atom::Bytes(bytes())
                } else {
                    Atom::Symbol(character.into())
                })
            }
            [b'p' | b'P', b'{', ..] if !in_quotes => {
                self.braced(patterns, start)?;
                named_class(patterns, start..self.at).map(Atom::Class)
            }
            [b'd' | b'D' | b's' | b'S' | b'w' | b'W', ..] if !in_quotes => {
                self.at += 1;
                named_class(patterns, start..self.at).map(Atom::Class)
            }
            _ => self.symbol(patterns).map(Atom::Symbol),
        }
    }

    /// Reads a letter and `{..}`, and returns what is inside.
    fn braced<'t>(
        &mut self,
        patterns: &Patterns<'_, 't>,
        start: usize,
    ) -> Result<&'t str, Failure> {
        self.at += 2;
        let inside =
            self.at..self.at + self.count(patterns, |byte| !matches!(byte, b'}' | b'\n' | b'\\'));
        if patterns.text.as_bytes()[..self.end].get(inside.end) != Some(&b'}') {
            return fail(start..self.at, "this `{` has no `}`");
        }
        self.at = inside.end + 1;
        Ok(&patterns.text[inside])
    }

    fn byte_value(
        &mut self,
        patterns: &Patterns<'_, '_>,
        start: usize,
        radix: u32,
        most_digits: usize,
    ) -> Result<Atom, Failure> {
        let mut value = 0;
        for digit in self
            .rest(patterns)
            .iter()
            .take(most_digits)
            .map_while(|&byte| char::from(byte).to_digit(radix))
        {
            value = (value * radix + digit) % 256;
            self.at += 1;
        }
        if value > 0x7F && !patterns.reads_bytes {
            let error = Finding::error(
                start..self.at,
                "this escape is a byte above 127, but patterns match characters",
            );
            let help = format!(
                "add `%option 8bit`, or pass `--8bit`, to match bytes as flex does; for the character, write `\\u{{{value:x}}}`"
            );
            return Err(error.help(help).into());
        }
        Ok(Atom::Symbol(value))
    }
}
