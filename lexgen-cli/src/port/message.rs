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

/// The text of a string literal. Its escapes stand for bytes, which are taken for UTF-8.
fn unescaped(string: &str) -> String {
    let (mut bytes, mut rest) = (Vec::new(), &string.as_bytes()[1..string.len() - 1]);
    loop {
        let (byte, later) = match rest {
            [] => return String::from_utf8_lossy(&bytes).into(),
            [b'\\', b'\n', later @ ..] => (None, later),
            [b'\\', b'x', digits @ ..] => leading_byte(digits, 16, 2),
            [b'\\', b'0'..=b'7', ..] => leading_byte(&rest[1..], 8, 3),
            [b'\\', letter, later @ ..] if escaped_byte(*letter).is_some() => {
                (escaped_byte(*letter), later)
            }
            [byte, later @ ..] => (Some(*byte), later),
        };
        bytes.extend(byte);
        rest = later;
    }
}

/// The byte that `text` starts with, in at most `most` digits, and what follows it.
fn leading_byte(text: &[u8], radix: u32, most: usize) -> (Option<u8>, &[u8]) {
    let digits = text.iter().take(most);
    let digits = digits.map_while(|&digit| char::from(digit).to_digit(radix));
    let (value, len) = digits.fold((0, 0), |(value, len), digit| {
        (value * radix + digit, len + 1)
    });
    (value.try_into().ok(), &text[len..])
}

/// What `letter` means after a backslash.
fn escaped_byte(letter: u8) -> Option<u8> {
    Some(match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        b'\\' | b'"' | b'\'' | b'?' => letter,
        _ => return None,
    })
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
