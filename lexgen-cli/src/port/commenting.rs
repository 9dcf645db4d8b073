//! Turns C into comments of Rust, so that nothing of it is lost.

use super::edits::{line_end, line_start};
use lexgen_compiler::finding::Place;
use lexgen_lexfile::read::c;

/// The block of C at `place`, with `//` before each line that is not a comment already.
pub(super) fn commented_block(text: &str, place: &Place) -> String {
    let stands_alone = |comment: &Place| {
        let before = line_start(text, comment.start).max(place.start)..comment.start;
        let after = comment.end..line_end(text, comment.end).min(place.end);
        text[before].trim().is_empty() && text[after].trim().is_empty()
    };
    let mut kept = c::comments(text, place);
    kept.retain(|comment| stands_alone(comment) && means_the_same(&text[comment.clone()]));
    let (mut result, mut at) = (String::new(), place.start);
    let mut ends_in_line_comment = false;
    for line in text[place.clone()].split_inclusive('\n') {
        let code = line.trim_start();
        let first = at + line.len() - code.len();
        let comment = kept.get(kept.partition_point(|comment| comment.end <= first));
        let stays = code.is_empty() || comment.is_some_and(|comment| comment.contains(&first));
        result.extend([if stays { "" } else { "// " }, line]);
        ends_in_line_comment = !code.is_empty() && !code.ends_with('\n');
        at += line.len();
    }
    // That comment would swallow a `%}` on the same line.
    if ends_in_line_comment && line_end(text, place.end) > place.end {
        result.push('\n');
    }
    without_direction_marks(&result)
}

/// The C of an action as comments, of which all but the first start with `indent`.
pub(super) fn commented_action(code: &str, indent: &str) -> String {
    let indent_len = |line: &str| {
        line.bytes()
            .take_while(|byte| b" \t".contains(byte))
            .count()
    };
    let later_lines = code.lines().skip(1).filter(|line| !line.trim().is_empty());
    let shared_indent = later_lines.map(indent_len).min().unwrap_or(0);
    let comment = |line: &str| format!("// {}", &line[indent_len(line).min(shared_indent)..]);
    let comments = code.lines().map(|line| comment(line).trim_end().to_owned());
    without_direction_marks(&comments.collect::<Vec<_>>().join(&format!("\n{indent}")))
}

/// A comment of C as Rust takes it among statements.
pub(super) fn rust_comment(comment: &str) -> String {
    let (opening, inside) = comment.split_at(2);
    // In Rust these open documentation, and comments nest.
    let gap = if inside.starts_with(['*', '!', '/']) {
        " "
    } else {
        ""
    };
    let closed = inside.strip_suffix("*/").filter(|_| opening == "/*");
    without_direction_marks(&match closed {
        Some(inside) => {
            let end_gap = if inside.ends_with('/') { " " } else { "" };
            format!("/*{gap}{}{end_gap}*/", inside.replace("/*", "/ *"))
        }
        None => format!("{opening}{gap}{inside}"),
    })
}

fn means_the_same(comment: &str) -> bool {
    let is_nested = comment.starts_with("/*") && comment[2..].contains("/*");
    !is_nested && !comment.contains("\n%}")
}

/// rustc refuses a comment with a character that changes the direction of text.
fn without_direction_marks(comment: &str) -> String {
    let mut escaped = String::new();
    for character in comment.chars() {
        match character {
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                escaped.extend(character.escape_unicode())
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
