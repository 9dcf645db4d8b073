//! The message of a call that reports an error.

use lexgen_lexfile::read::c;

/// What stands for the parts that C fills in. An error holds a fixed text, and the token's span.
const GAP: char = '…';

/// The first argument in `code` that starts with a string: a format, or parts joined by `<<` or `+`.
pub(super) fn message_in(code: &[&str]) -> Option<String> {
    let (before, mut rest) = code.split_at(code.iter().position(|word| is_string(word))?);
    let mut message = String::new();
    // In C++ a sum of strings starts with `std::string("..")`.
    if let ([.., "string", "("], [first, ")", later @ ..]) = (before, rest) {
        (message, rest) = (unescaped(first), later);
    }
    loop {
        match rest {
            [",", ..] => return Some(without_directives(&message).trim_end().into()),
            [] | [")" | ";", ..] => return Some(message.trim_end().into()),
            ["<<" | "+", ..] => {}
            [string, ..] if is_string(string) => message += &unescaped(string),
            _ if message.ends_with(GAP) => {}
            _ => message.push(GAP),
        }
        rest = &rest[c::leading_arguments(rest).len().max(1)..];
    }
}

fn is_string(word: &str) -> bool {
    word.len() > 1 && word.starts_with('"') && word.ends_with('"')
}

/// An escape of a number stays as it is written.
fn unescaped(string: &str) -> String {
    let (mut text, mut characters) = (String::new(), string[1..string.len() - 1].chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('n') => text.push('\n'),
            Some('t') => text.push('\t'),
            Some('\n') => {}
            Some(plain @ ('\\' | '"' | '\'' | '?')) => text.push(plain),
            Some(other) => text.extend(['\\', other]),
        }
    }
    text
}

/// `format` with a gap for each directive of `printf`.
fn without_directives(format: &str) -> String {
    let (mut text, mut rest) = (String::new(), format);
    while let Some((before, directive)) = rest.split_once('%') {
        text += before;
        let conversion = directive.trim_start_matches(|own| "-+#.*0123456789hlzjt".contains(own));
        let (shown, later) = match conversion.chars().next() {
            Some('%') => ('%', &conversion[1..]),
            Some('a'..='z' | 'X') => (GAP, &conversion[1..]),
            _ => ('%', directive),
        };
        text.push(shown);
        rest = later;
    }
    text + rest
}
