type Text = str;

/// The class of the character at `at`, and the offset after it.
#[inline]
fn class_at(text: &Text, at: usize) -> Option<(usize, usize)> {
    let byte = *text.as_bytes().get(at)?;
    if byte.is_ascii() {
        return Some((CLASSES[usize::from(byte)] as usize, at + 1));
    }
    let character = text[at..].chars().next()?;
    //# if alphabets
    if let Some(&class) = CLASSES.get(character as usize) {
        return Some((class as usize, at + character.len_utf8()));
    }
    //# end
    let range = RANGES.partition_point(|&(first, _)| first <= u32::from(character)) - 1;
    Some((RANGES[range].1 as usize, at + character.len_utf8()))
}

fn columns_of_byte(text: &Text, at: usize) -> usize {
    usize::from(text.is_char_boundary(at))
}
