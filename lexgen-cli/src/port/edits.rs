//! Changes to a file's text, gathered in any order and made at once.

use lexgen_compiler::finding::Place;

#[derive(Default)]
pub(super) struct Edits(Vec<(Place, String)>);

impl Edits {
    /// No two places may overlap.
    pub(super) fn replace(&mut self, place: Place, text: impl Into<String>) {
        self.0.push((place, text.into()));
    }

    /// The edited file. Each character at an offset in `latin1` becomes the byte that it was read
    /// from, since in a pattern that byte is what it matches.
    pub(super) fn apply(mut self, text: &str, latin1: &[usize]) -> Vec<u8> {
        self.0.sort_by_key(|(place, _)| (place.start, place.end));
        self.0.push((text.len()..text.len(), String::new()));
        let (mut bytes, mut copied) = (Vec::new(), 0);
        for (place, replacement) in self.0 {
            debug_assert!(copied <= place.start);
            for (offset, character) in text[copied..place.start].char_indices() {
                match latin1.binary_search(&(copied + offset)) {
                    Ok(_) => bytes.push(character as u8),
                    Err(_) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                }
            }
            bytes.extend(replacement.bytes());
            copied = place.end;
        }
        bytes
    }
}

/// Where the line starts that holds `at`.
pub(super) fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |line_end| line_end + 1)
}

/// Where the line ends that holds `at`.
pub(super) fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |len| at + len)
}

/// Blanks as wide as what stands before `at` on its line.
pub(super) fn indent_to(text: &str, at: usize) -> String {
    let before = text[line_start(text, at)..at].chars();
    before
        .map(|own| if own == '\t' { '\t' } else { ' ' })
        .collect()
}

/// The lines that declare `tokens`.
pub(super) fn token_lines(tokens: impl IntoIterator<Item = String>) -> String {
    const WIDTH: usize = 100;
    let mut lines: Vec<String> = Vec::new();
    for token in tokens {
        match lines
            .last_mut()
            .filter(|line| line.len() + token.len() < WIDTH)
        {
            Some(line) => line.extend([" ", &token]),
            None => lines.push(format!("%token {token}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
