//! Just enough of Rust and C to tell their code from their comments and literals.
//!
//! That is what it takes to find where an action ends and which form it has, before it can be parsed.
//! In *masked* text, comments are blanks and literals are rows of quotes. It has the same offsets as
//! the code, and no bracket or name in it can be mistaken.

use crate::finding::Place;

/// What a file's code is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// That of a `.lex` file.
    #[default]
    Rust,
    /// That of a flex file.
    C,
}

/// A stretch in which brackets and names mean nothing.
pub struct Opaque {
    pub len: usize,
    pub is_comment: bool,
    pub(super) is_closed: bool,
}

/// The comment or literal that starts at `at`, if one does.
pub fn opaque_at(text: &str, at: usize, language: Language) -> Option<Opaque> {
    let rest = &text.as_bytes()[at..];
    let line_len = || {
        rest.iter()
            .position(|&byte| byte == b'\n')
            .unwrap_or(rest.len())
    };
    let (len, is_comment) = match (rest, language) {
        ([b'/', b'/', ..], _) => (Some(line_len()), true),
        ([b'/', b'*', ..], _) => (block_comment_len(rest, language == Language::Rust), true),
        ([b'"', ..], Language::Rust) => (quoted_len(rest, false), false),
        // flex lets an unclosed C literal end with its line.
        ([b'"' | b'\'', ..], Language::C) => {
            (Some(quoted_len(rest, true).unwrap_or_else(line_len)), false)
        }
        ([b'\'', b'\\', ..], Language::Rust) => {
            (Some(quoted_len(rest, true).unwrap_or_else(line_len)), false)
        }
        ([b'\'', ..], Language::Rust) => (Some(character_literal_len(&text[at..])?), false),
        ([b'r', b'"' | b'#', ..], Language::Rust) if starts_raw_string(text, at) => {
            let hashes = rest[1..].iter().take_while(|&&byte| byte == b'#').count();
            // Without a quote, this is a raw identifier such as `r#type`.
            let body = text[at + 1 + hashes..].strip_prefix('"')?;
            let closer = format!("\"{}", "#".repeat(hashes));
            let opener_len = rest.len() - body.len();
            (
                body.find(&closer)
                    .map(|len| opener_len + len + closer.len()),
                false,
            )
        }
        _ => return None,
    };
    Some(Opaque {
        len: len.unwrap_or(rest.len()),
        is_comment,
        is_closed: len.is_some(),
    })
}

/// The length of the `'x'` that `code` starts with. It is `None` for a lifetime, which is not closed.
fn character_literal_len(code: &str) -> Option<usize> {
    let mut characters = code.chars().skip(1);
    let inside = characters.next()?;
    (characters.next()? == '\'').then_some(inside.len_utf8() + "''".len())
}

fn starts_raw_string(text: &str, at: usize) -> bool {
    let before = &text[..at];
    !before
        .strip_suffix(['b', 'c'])
        .unwrap_or(before)
        .ends_with(is_name_part)
}

pub(super) fn quoted_len(rest: &[u8], ends_with_line: bool) -> Option<usize> {
    let mut at = 1;
    loop {
        match *rest.get(at)? {
            b'\\' => at += 2,
            b'\n' if ends_with_line => return None,
            byte if byte == rest[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

pub(super) fn block_comment_len(rest: &[u8], nests: bool) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let change = match rest.get(at..at + 2)? {
            b"*/" => -1,
            b"/*" if nests => 1,
            _ => 0,
        };
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    Some(at)
}

/// The same code with blanks for its comments and quotes for its literals, byte for byte.
pub fn mask(code: &str, language: Language) -> String {
    let mut masked = String::with_capacity(code.len());
    while let Some(character) = code[masked.len()..].chars().next() {
        match opaque_at(code, masked.len(), language) {
            Some(opaque) => masked.extend(std::iter::repeat_n(
                if opaque.is_comment { ' ' } else { '"' },
                opaque.len,
            )),
            None => masked.push(character),
        }
    }
    masked
}

pub fn is_name_part(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

/// Each word of masked code, with its place in it.
pub fn identifiers(masked: &str) -> impl Iterator<Item = (Place, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + masked[at..].find(is_name_part)?;
        at = masked[start..]
            .find(|character| !is_name_part(character))
            .map_or(masked.len(), |len| start + len);
        Some((start..at, &masked[start..at]))
    })
}

/// How long the brackets are that `masked` opens with, if it does and they are closed.
pub fn bracketed_len(masked: &str) -> Option<usize> {
    let mut depth = 0i64;
    let closes_first = |byte: u8| {
        depth += i64::from(b"([{".contains(&byte)) - i64::from(b")]}".contains(&byte));
        depth <= 0
    };
    let last = masked.bytes().position(closes_first)?;
    (last > 0).then_some(last + 1)
}
