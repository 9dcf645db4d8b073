//! Cuts C into tokens.

use std::rc::Rc;

use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::{Language, is_name_part, opaque_at};

const LONG_OPERATORS: [&str; 22] = [
    "...", "->", "::", "##", "++", "--", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=",
    "/=", "|=", "&=", "^=", "%=", "<<", ">>",
];

#[derive(Clone, Debug)]
pub struct Token {
    pub text: Rc<str>,
    /// Where it stands in the file. A token from a macro stands where the macro is used.
    pub at: usize,
    pub starts_line: bool,
}

/// The tokens of the code at `place` in `text`.
pub fn tokenize(text: &str, place: &Place) -> Vec<Token> {
    let text = &text[..place.end];
    let (mut tokens, mut at, mut starts_line) = (Vec::new(), place.start, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (len, is_token) = match opaque_at(text, at, Language::C) {
            Some(opaque) => (opaque.len, !opaque.is_comment),
            None if rest.starts_with("\\\n") => (2, false),
            None if first.is_whitespace() => (first.len_utf8(), false),
            None => (token_len(rest, first), true),
        };
        if is_token {
            tokens.push(Token {
                text: rest[..len].into(),
                at,
                starts_line,
            });
        }
        starts_line = first == '\n' || (starts_line && !is_token);
        at += len;
    }
    tokens
}

fn token_len(rest: &str, first: char) -> usize {
    if is_name_part(first) {
        let is_part = |next: char| is_name_part(next) || (next == '.' && first.is_ascii_digit());
        return rest.find(|next| !is_part(next)).unwrap_or(rest.len());
    }
    let mut operators = LONG_OPERATORS.into_iter();
    let operator = operators.find(|operator| rest.starts_with(operator));
    operator.map_or(first.len_utf8(), str::len)
}

/// The place of each comment in the code at `place`.
pub fn comments(text: &str, place: &Place) -> Vec<Place> {
    let (mut found, mut at) = (Vec::new(), place.start);
    while at < place.end {
        let opaque = opaque_at(&text[..place.end], at, Language::C);
        let end = at + opaque.as_ref().map_or(1, |opaque| opaque.len);
        if opaque.is_some_and(|opaque| opaque.is_comment) {
            found.push(at..end);
        }
        at = end;
    }
    found
}

/// The tokens' texts, which a slice pattern can match.
pub fn words(tokens: &[Token]) -> Vec<&str> {
    tokens.iter().map(|token| &*token.text).collect()
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first == '_' || first.is_alphabetic())
}

/// How many words the brackets take that `words` open with, if they are closed.
pub(super) fn group_len<'w>(words: impl IntoIterator<Item = &'w str>) -> Option<usize> {
    let mut depth = 0;
    for (index, word) in words.into_iter().enumerate() {
        depth += depth_change(word);
        if depth <= 0 {
            return (index > 0).then_some(index + 1);
        }
    }
    None
}

pub(super) fn depth_change(word: &str) -> isize {
    match word {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The parts between each separator that stands outside all brackets.
pub(super) fn split_outside_brackets<'a, T>(
    items: &'a [T],
    word_of: impl Fn(&T) -> &str,
    separators: &[&str],
) -> Vec<&'a [T]> {
    let mut depth = 0;
    let is_separator = |item: &T| {
        depth += depth_change(word_of(item));
        depth == 0 && separators.contains(&word_of(item))
    };
    items.split(is_separator).collect()
}
