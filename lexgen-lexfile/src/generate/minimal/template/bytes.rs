type Text = [u8];

/// The class of the byte at `at`, and the offset after it.
#[inline]
fn class_at(text: &Text, at: usize) -> Option<(usize, usize)> {
    Some((CLASSES[usize::from(*text.get(at)?)] as usize, at + 1))
}

/// A character of UTF-8 takes one column, and so does each byte that is not part of one.
fn columns_of_byte(text: &Text, at: usize) -> usize {
    // Where a sequence breaks off, the bytes that went on with it get their columns after all.
    let owed = if at + 1 < text.len() && !continues_character(text, at + 1) {
        unfinished_len(&text[..=at]).saturating_sub(1)
    } else {
        0
    };
    usize::from(!continues_character(text, at)) + owed
}

/// Whether the byte at `at` goes on with a valid sequence that starts before it.
fn continues_character(text: &Text, at: usize) -> bool {
    let len = unfinished_len(&text[..at]);
    let error = core::str::from_utf8(&text[at - len..=at]).err();
    len > 0 && error.is_none_or(|error| error.error_len().is_none())
}

/// How many bytes at the end of `text` are the start of a character that is not finished.
fn unfinished_len(text: &Text) -> usize {
    let is_unfinished = |&len: &usize| {
        let error = core::str::from_utf8(&text[text.len() - len..]).err();
        error.is_some_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (1..=text.len().min(3)).find(is_unfinished).unwrap_or(0)
}
