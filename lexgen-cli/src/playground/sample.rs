//! The text that the page's automata read: how long it may be, and an example to start with.

use lexgen_cli::inspect::explain;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};

use super::tokens;
use crate::commands::init::STARTER;

/// A page with more tokens than this text can hold no longer keeps up with typing.
pub(super) const LONGEST_SAMPLE: usize = 32 << 10;
const STARTER_SAMPLE: &str = "let total = 12 + letter;\n/* a /* nested */ comment */\n";
const MOST_EXAMPLES: usize = 24;
const LINE_WIDTH: usize = 40;

pub(super) fn too_long() -> String {
    let kilobytes = LONGEST_SAMPLE >> 10;
    format!("A sample can have at most {kilobytes} KB. For a longer text, use `lexgen run`.")
}

/// A text with a shortest token of each of several rules. `text` is what `spec` was read from.
pub(super) fn example_for(text: &str, spec: &Spec, compiled: &Compiled) -> String {
    // A checkout may have given the starter other line ends than the page's.
    if text.lines().eq(STARTER.lines()) {
        return STARTER_SAMPLE.into();
    }
    let if_matched = |separator: &'static str| {
        let tokens = tokens::lex(spec, compiled, separator);
        let is_matched = tokens.iter().all(|token| token.rule.is_ok());
        if is_matched { separator } else { "" }
    };
    let (blank, line_end) = (if_matched(" "), if_matched("\n"));
    let mut sample = String::new();
    for example in shortest_tokens(spec) {
        // An example such as `/*` would swallow all that follows it.
        let twice = tokens::lex(spec, compiled, &format!("{example}{blank}{example}"));
        if twice.len() < 2 && !blank.is_empty() {
            continue;
        }
        let line = sample.lines().last().unwrap_or_default();
        if !line.is_empty() {
            sample += if line.len() + example.len() < LINE_WIDTH {
                blank
            } else {
                line_end
            };
        }
        sample += &example;
    }
    sample
}

/// A shortest token for some of the first mode's rules, which are taken from all over the file.
fn shortest_tokens(spec: &Spec) -> Vec<String> {
    let is_plain = |id: &RuleId| {
        let rule = spec.rule(*id);
        let stays = rule.effect.mode_changes().next().is_none();
        rule.modes.contains(&ModeId(0)) && stays && !rule.effect.only_skips() && !rule.is_implicit
    };
    let plain_rules: Vec<RuleId> = spec.rule_ids().filter(is_plain).collect();
    let stride = plain_rules.len().div_ceil(MOST_EXAMPLES).max(1);
    let chosen: Vec<RuleId> = plain_rules.into_iter().step_by(stride).collect();
    let reports = explain(spec, &chosen).map_or(Vec::new(), |explanation| explanation.rules);
    reports
        .into_iter()
        .filter_map(|report| report.wins.into_iter().next()?.1.shortest)
        .filter_map(|example| String::from_utf8(example).ok())
        .filter(|example| !example.contains(char::is_control))
        .collect()
}
