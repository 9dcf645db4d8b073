//! The rules in the page's editor, compiled, and all that the page shows about them as text.

use std::collections::HashMap;

use lexgen_compiler::diagram::shorten;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::{Rule, Spec};
use lexgen_compiler::text::printable;
use lexgen_lexfile::driver::{LoadOptions, Loaded};
use serde::{Deserialize, Serialize};

use super::findings::{self, PageFinding};
use super::offsets::{PageOffsets, PageSpan};
use super::sample::{LONGEST_SAMPLE, example_for, too_long};
use super::tokens::{self, PageToken};
use super::watched_file::WatchedFile;

#[derive(Deserialize)]
pub(super) struct RulesQuestion {
    pub(super) rules: String,
    /// `None` asks for an example.
    pub(super) sample: Option<String>,
}

pub(super) struct Lexer {
    /// The text that it was compiled from.
    pub(super) rules: String,
    loaded: Loaded,
}

#[derive(Default, Serialize)]
pub(super) struct LexerReport {
    findings: Vec<PageFinding>,
    /// The sample that was lexed. With errors in the rules, there is none.
    sample: Option<String>,
    /// Why there are no tokens.
    problem: Option<String>,
    modes: Vec<String>,
    rules: Vec<PageRule>,
    tokens: Vec<PageToken>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageRule {
    /// `None` if it skips, or if only its code decides.
    token: Option<String>,
    pattern: String,
    /// Such as `line 3`, or `line 3 of common.lex`.
    line: Option<String>,
    /// `None` if it does not stand in the editor.
    span: Option<PageSpan>,
    /// One number for all rules with the same token. A rule that only skips has none.
    color: Option<usize>,
    has_automaton: bool,
    /// What its code may do that the playground, which runs no code, cannot follow.
    unfollowed: Option<&'static str>,
}

impl Lexer {
    pub(super) fn compile(rules: &str, file: &WatchedFile) -> Self {
        Self {
            rules: rules.into(),
            loaded: Loaded::new(
                file.bytes_for(rules),
                file.overrides(),
                LoadOptions {
                    reports_every_match: true,
                    ..LoadOptions::CHECK
                },
            ),
        }
    }

    /// Its rules and tables, unless it has errors.
    pub(super) fn parts(&self) -> Option<(&Spec, &Compiled)> {
        Some((&self.loaded.file.spec, self.loaded.compiled.as_ref()?))
    }

    pub(super) fn report(&self, sample: Option<&str>) -> LexerReport {
        let findings = findings::for_page(&self.loaded.findings, self.loaded.file.document(""));
        let Some((spec, compiled)) = self.parts() else {
            return LexerReport {
                findings,
                problem: Some("The rules have errors, so the sample is not lexed.".into()),
                ..LexerReport::default()
            };
        };
        let sample = sample.map_or_else(|| example_for(&self.rules, spec, compiled), Into::into);
        let (tokens, problem) = if sample.len() > LONGEST_SAMPLE {
            (Vec::new(), Some(too_long()))
        } else {
            let tokens = tokens::lex(spec, compiled, &sample);
            (tokens::for_page(&tokens, &sample), None)
        };
        LexerReport {
            findings,
            sample: Some(sample),
            problem,
            modes: spec
                .modes
                .iter()
                .map(|mode| printable(&mode.name))
                .collect(),
            rules: self.rules_for_page(),
            tokens,
        }
    }

    fn rules_for_page(&self) -> Vec<PageRule> {
        const LONGEST_PATTERN: usize = 60;
        let file = &self.loaded.file;
        let offsets = PageOffsets::new(&file.text);
        let line_of = file.line_names();
        let mut colors = HashMap::new();
        let convert = |rule: &Rule| {
            let is_written = !rule.is_implicit;
            let is_in_editor = is_written && file.included_at(&rule.place).is_none();
            let color = (!rule.effect.only_skips()).then(|| {
                let next_color = colors.len();
                *colors.entry(rule.name().to_owned()).or_insert(next_color)
            });
            PageRule {
                token: rule.effect.token.as_deref().map(printable),
                pattern: shorten(&rule.text, LONGEST_PATTERN),
                line: is_written.then(|| printable(&line_of(&rule.place))),
                span: is_in_editor.then(|| offsets.span(&rule.place)),
                color,
                has_automaton: is_written && rule.pattern().is_some(),
                unfollowed: rule.hidden_in_code(),
            }
        };
        file.spec.rules.iter().map(convert).collect()
    }
}
