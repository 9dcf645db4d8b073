//! Alphabets, as people write them.

/// The letters of a list such as `0,1`, `0 1` or `{0, 1}`. `None` if the text is no such list, and
/// so can only mean its own characters.
pub fn listed_letters(text: &str) -> Option<String> {
    let trimmed = text.trim();
    let in_braces = trimmed
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let items = in_braces.unwrap_or(trimmed).split([',', ' ']);
    let letters = items
        .filter(|item| !item.is_empty())
        .map(str::parse::<char>);
    let letters: String = letters.collect::<Result<_, _>>().ok()?;
    let fewest = if in_braces.is_some() { 1 } else { 2 };
    (letters.chars().count() >= fewest).then_some(letters)
}

#[cfg(test)]
mod tests {
    use super::listed_letters;

    #[test]
    fn only_a_list_of_single_letters_is_a_list() {
        for list in ["0,1", "0 1", "{0,1}", "{ 0, 1 }", "0,1,"] {
            assert_eq!(listed_letters(list).as_deref(), Some("01"), "{list}");
        }
        for characters in ["01", "ab,", "a,", "a ", ",", "{}", "ab c", ""] {
            assert_eq!(listed_letters(characters), None, "{characters}");
        }
    }
}
