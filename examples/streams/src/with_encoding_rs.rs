//! The tokens of a file in UTF-16, which is decoded a piece at a time.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, UTF_16LE};
use lexgen::Lexer;

use crate::{Item, Token};

/// Calls `each` for every item. The file is little-endian, unless a byte-order mark says otherwise.
pub fn lex(mut file: impl Read, mut each: impl FnMut(Item)) -> io::Result<()> {
    let (mut lex, mut decoder) = (Token::feeder(), UTF_16LE.new_decoder());
    let (mut encoded, mut decoded) = ([0; 4096], [0; 4096]);
    loop {
        let len = match file.read(&mut encoded) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            result => result?,
        };
        let (mut rest, is_last) = (&encoded[..len], len == 0);
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut decoded, is_last);
            rest = &rest[read..];
            lex.feed(&decoded[..written]);
            if is_last && result == DecoderResult::InputEmpty {
                lex.finish();
            }
            while let Some(item) = lex.next_spanned()? {
                each(item);
            }
            match result {
                DecoderResult::OutputFull => {}
                DecoderResult::InputEmpty if is_last => return Ok(()),
                DecoderResult::InputEmpty => break,
                DecoderResult::Malformed(..) => {
                    return Err(io::Error::new(io::ErrorKind::InvalidData, "invalid UTF-16"));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Seek, Write};

    use super::*;

    fn lex_file(bytes: &[u8]) -> (Vec<Item>, io::Result<()>) {
        let (mut file, mut items) = (tempfile::tempfile().unwrap(), Vec::new());
        file.write_all(bytes).and_then(|()| file.rewind()).unwrap();
        let result = lex(file, |item| items.push(item));
        (items, result)
    }

    #[test]
    fn either_byte_order_gives_the_tokens_of_the_text() {
        let text = "set 漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字 \"🦀\";\n"
            .repeat(1000)
            + "last";
        let expected: Vec<Item> = Token::lexer(&text).spanned().collect();
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let units = [0xFEFF].into_iter().chain(text.encode_utf16());
            let (items, result) = lex_file(&units.flat_map(to_bytes).collect::<Vec<_>>());
            assert!(result.is_ok() && items == expected);
        }
    }

    #[test]
    fn a_lone_surrogate_is_an_error_after_the_tokens_before_it() {
        let (items, result) = lex_file(b";\0\x00\xd8;\0");
        assert_eq!(items, [(Ok(Token::End), 0..1)]);
        assert_eq!(result.unwrap_err().kind(), io::ErrorKind::InvalidData);
    }
}
