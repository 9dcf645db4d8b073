//! Shows the rules in a comment, so that a generated file can be read without its source.

use super::layout::{WIDTH, shortened};
use crate::read::LexFile;
use lexgen_compiler::spec::{ModeId, Rule, Spec};
use lexgen_compiler::text::printable;

/// A longer pattern pushes its token aside.
const WIDEST_COLUMN: usize = 32;

/// A line for each rule. It starts with the rule's line, which the mark before its action has too.
pub(super) fn listing(file: &LexFile) -> String {
    let line_of = file.line_numbers();
    let rules = file.spec.rules.iter().filter(|rule| !rule.is_implicit);
    let rules: Vec<(&Rule, String)> = rules
        .map(|rule| (rule, pattern(&file.spec, rule)))
        .collect();
    let widths = rules.iter().map(|(_, pattern)| pattern.chars().count());
    let width = widths
        .filter(|&width| width <= WIDEST_COLUMN)
        .max()
        .unwrap_or(0);
    let mut listing = String::from("\n// The rules, by their lines:\n");
    for (rule, pattern) in rules {
        let what = match &rule.effect.token {
            Some(token) => printable(token),
            None if rule.effect.only_skips() => "(skipped)".into(),
            None => "(code)".into(),
        };
        let line = format!("// {:>4}  {pattern:<width$}  {what}", line_of(&rule.place));
        listing.extend([&shortened(&line, WIDTH), "\n"]);
    }
    listing
}

/// A rule's modes and its pattern, as a `.lex` file has them.
fn pattern(spec: &Spec, rule: &Rule) -> String {
    let name = |mode: &ModeId| spec.modes[mode.0].name.as_str();
    let modes = match rule.modes[..] {
        [] | [ModeId(0)] => String::new(),
        _ if rule.modes.len() == spec.modes.len() => "<*>".into(),
        _ => format!(
            "<{}>",
            Vec::from_iter(rule.modes.iter().map(name)).join(",")
        ),
    };
    printable(&(modes + &rule.text))
}
