//! Folds the copy of the run time, so that it reads as an outline.
//!
//! Whoever reviews a generated file wants to see what it offers, and where it uses `unsafe`. So
//! each function takes one line, after its documentation, unless it has `unsafe` in it. So does each
//! type whose members have no documentation. The code in full, with its comments, is in this crate.

use super::compact::{group_at, is_attribute, join};

/// `code`, which must be laid out as rustfmt does it, with its functions and types folded.
pub(super) fn fold_definitions(code: &str) -> String {
    let lines: Vec<&str> = code.lines().collect();
    let (mut folded, mut at) = (String::new(), 0);
    while at < lines.len() {
        let group = if starts_definition(lines[at]) {
            group_at(&lines[at..])
        } else {
            &lines[at..=at]
        };
        // A comment or an unfinished string would swallow what followed it.
        let must_stay =
            |line: &&str| line.contains("unsafe") || line.contains("//") || line.ends_with('\\');
        if group.iter().any(must_stay) {
            folded.extend(group.iter().flat_map(|line| [line, "\n"]));
        } else {
            folded.extend([&join(group), "\n"]);
        }
        at += group.len();
    }
    folded
}

/// `code` with each attribute on the line of its item, and each row of imports on one line.
pub(super) fn fold_attributes_and_imports(code: &str) -> String {
    let (mut folded, mut previous) = (String::new(), "");
    for line in code.lines() {
        let follows_attribute = is_attribute(previous) && previous.ends_with(']');
        if follows_attribute || (is_import(previous) && is_import(line)) {
            folded.pop();
            folded.extend([" ", line.trim_start(), "\n"]);
        } else {
            folded.extend([line, "\n"]);
        }
        previous = line;
    }
    folded
}

/// The line from its first keyword on that is not a visibility.
fn without_visibility(line: &str) -> &str {
    let text = line.trim_start();
    match text.strip_prefix("pub") {
        Some(rest) if rest.starts_with('(') => rest.split_once(") ").map_or(text, |(_, item)| item),
        Some(rest) => rest.trim_start(),
        None => text,
    }
}

fn starts_definition(line: &str) -> bool {
    let item = without_visibility(line);
    ["fn ", "const fn ", "struct ", "enum "]
        .iter()
        .any(|keyword| item.starts_with(keyword))
}

fn is_import(line: &str) -> bool {
    let item = without_visibility(line);
    (item.starts_with("use ") || item.starts_with("extern crate ")) && item.ends_with(';')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_safe_functions_are_folded() {
        let safe = "/// Why.\n#[inline]\npub(in super) fn f(\n    a: u8,\n) {\n    g(a);\n}\n";
        let with_unsafe = "fn h() {\n    // SAFETY: why.\n    unsafe { g() }\n}\n";
        let code = format!("use a;\nuse b;\n{safe}{with_unsafe}");
        let folded = format!(
            "use a; use b;\n/// Why.\n#[inline] pub(in super) fn f(a: u8) {{ g(a); }}\n{with_unsafe}"
        );
        assert_eq!(
            fold_attributes_and_imports(&fold_definitions(&code)),
            folded
        );
    }
}
