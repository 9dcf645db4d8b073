//! From a file's bytes to text, however it was saved.

/// A file's text in UTF-8, with no byte-order mark and with `\n` between lines.
pub struct Decoded {
    /// The text.
    pub text: String,
    /// Where in it a byte that is not UTF-8 was read as Latin-1, in order.
    pub latin1: Vec<usize>,
}

/// Reads UTF-8, UTF-16, and stray Latin-1, which only some places may hold.
pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let utf8 = if is_utf16(bytes) {
        decode_utf16(bytes)?.into_bytes()
    } else {
        bytes.to_vec()
    };
    let utf8 = utf8.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&utf8);
    // Old DOS editors end a file with Ctrl-Z.
    let utf8 = utf8.strip_suffix(b"\x1a").unwrap_or(utf8);
    let lines_end_with_return = !utf8.contains(&b'\n');
    let mut decoded = Decoded {
        text: String::with_capacity(utf8.len()),
        latin1: Vec::new(),
    };
    for chunk in utf8.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character == '\n' {
                decoded
                    .text
                    .truncate(decoded.text.trim_end_matches('\r').len());
            }
            decoded
                .text
                .push(if character == '\r' && lines_end_with_return {
                    '\n'
                } else {
                    character
                });
        }
        for &byte in chunk.invalid() {
            decoded.latin1.push(decoded.text.len());
            decoded.text.push(byte.into());
        }
    }
    Ok(decoded)
}

/// Whether text that starts so is UTF-16: it has the mark, or every other byte is zero.
pub fn is_utf16(start: &[u8]) -> bool {
    byte_order(start).is_some()
}

/// The text, without its byte-order mark.
pub fn decode_utf16(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"\xff\xfe\0\0") {
        return Err("this is UTF-32; save it as UTF-8".into());
    }
    let (pairs, odd_byte) = bytes.as_chunks();
    let read = byte_order(bytes).unwrap_or(u16::from_le_bytes);
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(read)) {
        let Ok(character) = character else {
            return Err(format!(
                "this is UTF-16, but line {} holds half of a surrogate pair",
                1 + text.matches('\n').count()
            ));
        };
        text.push(character);
    }
    if !odd_byte.is_empty() {
        return Err("this is UTF-16, but it ends in the middle of a character".into());
    }
    Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned())
}

fn byte_order(start: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    const SAMPLE: usize = 64;
    let pairs = start[..start.len().min(SAMPLE)].as_chunks::<2>().0;
    let mostly_zero = |side: usize| {
        let ascii = pairs
            .iter()
            .filter(|pair| pair[side] == 0 && pair[1 - side] != 0)
            .count();
        pairs.len() >= 4 && 4 * ascii >= 3 * pairs.len()
    };
    match pairs.first()? {
        [0xFF, 0xFE] => Some(u16::from_le_bytes),
        [0xFE, 0xFF] => Some(u16::from_be_bytes),
        _ if mostly_zero(1) => Some(u16::from_le_bytes),
        _ if mostly_zero(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}
