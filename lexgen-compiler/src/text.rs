//! Puts users' words into messages.

/// The message for a name that is not among the `known`, with the likeliest meaning.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    unknown_among(what, name, &Vec::from_iter(known))
}

/// The part of [`unknown`] that is compiled only once.
fn unknown_among(what: &str, name: &str, known: &[&str]) -> String {
    const LISTED: usize = 20;
    let shown: String = name.chars().take(80).collect();
    let distance = |other: &str| strsim::osa_distance(&shown.to_lowercase(), &other.to_lowercase());
    let near = known
        .iter()
        .filter(|other| other.len().abs_diff(name.len()) <= 8)
        .take(2000);
    match near.map(|other| (distance(other), other)).min() {
        Some((edits, nearest)) if edits <= name.len().div_ceil(3) => {
            format!("unknown {what} `{shown}`; did you mean `{nearest}`?")
        }
        _ if (1..=LISTED).contains(&known.len()) => {
            format!(
                "unknown {what} `{shown}`; expected one of `{}`",
                known.join("`, `")
            )
        }
        _ => format!("unknown {what} `{shown}`"),
    }
}

/// Input as a Rust string literal, which is safe to show anywhere.
pub fn quoted(input: &[u8]) -> String {
    let mut quoted = String::from('"');
    for chunk in input.utf8_chunks() {
        quoted.push_str(&chunk.valid().escape_debug().to_string().replace("\\'", "'"));
        quoted.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    quoted + "\""
}

/// Text with each character that could steer a terminal, or hide in it, as an escape.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}
