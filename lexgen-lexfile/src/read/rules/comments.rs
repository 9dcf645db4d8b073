//! Tells when a comment among the rules was meant as a rule for comments, such as `//.*  ;`.
//!
//! Such a line stays a comment. A rule that has been commented out, such as `//[a-z]+  Name`, is
//! the opposite case, and gets no warning.

use super::Reader;
use lexgen_compiler::finding::{Finding, Warning};
use lexgen_compiler::lex_syntax::lines::BLANKS;

/// How a pattern for the text of a comment starts.
const ANY_TEXT: [&str; 6] = [".*", ".+", ".|", "[^", "[[:print:]]", "[ -~]"];

impl Reader<'_, '_> {
    /// Skips the blanks and comments that a line starts with.
    pub(super) fn skip_leading_comments(&mut self) {
        self.lines.skip_blanks();
        let line = self.lines.rest().lines().next().unwrap_or_default();
        if let Some(opener) = ["//", "/*"].into_iter().find(|&it| is_rule_for(it, line)) {
            let place = self.lines.at..self.lines.at + opener.len();
            let message = format!("`{opener}` starts a comment, so this is not a rule");
            let help = format!("to match it, write `\"{opener}\"`");
            let warning = Finding::warning(Warning::RuleAsComment, place, message);
            self.findings.push(warning.help(help));
        }
        self.lines.skip_comments(self.findings);
    }
}

/// Whether `line` looks like a rule whose pattern starts with `opener`.
fn is_rule_for(opener: &str, line: &str) -> bool {
    let Some(rest) = line.strip_prefix(opener) else {
        return false;
    };
    let (pattern, action) = rest.split_once(BLANKS).unwrap_or((rest, ""));
    let action = action.trim();
    let inside = pattern.trim_start_matches(['/', '!', '(']);
    let repeats_definition = inside.starts_with('{') && inside.ends_with("}*");
    match pattern {
        "" => action.starts_with("-> begin(") || action.starts_with("-> push("),
        // The operator of Python.
        "=" => opener == "//" && !action.is_empty() && !action.contains(BLANKS),
        _ => {
            repeats_definition
                || ANY_TEXT
                    .iter()
                    .any(|start| rest[pattern.len() - inside.len()..].starts_with(start))
        }
    }
}
