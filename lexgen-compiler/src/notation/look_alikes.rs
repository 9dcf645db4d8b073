//! The other ways in which books and slides print the textbook's signs.

/// Each sign, and the characters that are printed for it.
const SIGNS: [(char, &str); 6] = [
    ('ε', "ϵɛ𝜀𝜖λΛ𝜆"),
    ('∅', "ϕφΦ𝜙𝜑Ø⌀"),
    ('+', "|∪⋃∣"),
    ('·', "⋅∙•∘◦"),
    ('*', "∗⋆⁎﹡＊"),
    ('⁺', ""),
];

/// The sign that `character` is or stands for, if any: one of `ε∅+·*⁺`.
pub fn sign_of(character: char) -> Option<char> {
    let is_its_row =
        |(sign, others): &&(char, &str)| *sign == character || others.contains(character);
    SIGNS.iter().find(is_its_row).map(|(sign, _)| *sign)
}

/// All that [`sign_of`] knows.
#[cfg(feature = "conversions")]
pub(super) fn all_signs() -> impl Iterator<Item = char> {
    let rows = SIGNS.iter();
    rows.flat_map(|(sign, others)| others.chars().chain([*sign]))
}
