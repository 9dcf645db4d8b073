//! Chooses the lines of a run-time file that go into a generated one.
//!
//! This works on lines and does not parse, which is quick even in an unoptimised build script. It
//! relies on rustfmt's layout, and on the rules at the top of `runtime/mod.rs`.

use super::embed::Parts;

const FENCE: &str = "/// ```";

fn is_attribute(line: &str) -> bool {
    line.trim_start().starts_with("#[")
}

fn is_doc(line: &str) -> bool {
    line.trim_start().starts_with("///")
}

/// The lines of `source` that a lexer with these `parts` needs. Examples are left out too, since
/// they would run as the user's own doctests.
pub(super) fn select<'s>(source: &'s str, parts: &Parts) -> Vec<&'s str> {
    let mut kept: Vec<&str> = Vec::new();
    let mut lines = source.lines();
    while let Some(line) = lines.next() {
        let text = line.trim_start();
        let predicate = text
            .strip_prefix("#[cfg(")
            .and_then(|rest| rest.strip_suffix(")]"));
        match predicate.and_then(|predicate| parts.decide(predicate)) {
            // What it governs stays, and needs no condition any more.
            Some(true) => {}
            Some(false) => {
                while kept
                    .last()
                    .is_some_and(|last| is_attribute(last) || is_doc(last))
                {
                    kept.pop();
                }
                let governed = lines.find(|line| !is_attribute(line));
                let is_whole = governed.is_some_and(|line| line.ends_with([';', ',']));
                debug_assert!(is_whole, "a `cfg` governs several lines: {governed:?}");
            }
            None if text == FENCE => {
                kept.pop_if(|last| last.trim_start() == "///");
                lines.find(|line| line.trim_start() == FENCE);
            }
            None => kept.push(line),
        }
    }
    kept
}

/// Drops blank lines, and the comments that are for those who work on the run time. The
/// documentation of public items stays, and so does the reason for each `unsafe`.
pub(super) fn without_inner_notes(lines: Vec<&str>) -> Vec<&str> {
    /// The members of these are public without saying so.
    const OPEN_ITEMS: [&str; 3] = ["pub enum ", "pub trait ", "macro_rules! "];
    let mut kept = Vec::new();
    let mut is_in_open_item = false;
    let mut is_in_safety_note = false;
    for (index, &line) in lines.iter().enumerate() {
        let text = line.trim_start();
        if line.starts_with(char::is_alphabetic) {
            is_in_open_item = OPEN_ITEMS.iter().any(|start| line.starts_with(start));
        }
        is_in_safety_note =
            text.starts_with("// SAFETY") || (is_in_safety_note && text.starts_with("// "));
        let is_kept = if is_doc(line) {
            (is_in_open_item && line.starts_with(' ')) || documents_public_item(&lines[index..])
        } else {
            is_in_safety_note || !(text.is_empty() || text.starts_with("//"))
        };
        if is_kept {
            kept.push(line);
        }
    }
    kept
}

/// `lines` start with a doc comment. Its item is the next line that has a word at the same depth.
fn documents_public_item(lines: &[&str]) -> bool {
    let depth = lines[0].len() - lines[0].trim_start().len();
    let mut texts = lines.iter().filter_map(|line| line.get(depth..));
    let item = texts.find(|text| text.starts_with(char::is_alphabetic));
    item.is_some_and(|item| item.starts_with("pub "))
}
