//! The rules in the page's editor, compiled, and all that the page shows about them as text.

use std::collections::{BTreeMap, HashMap};

use lexgen_compiler::diagram::shorten;
use lexgen_compiler::spec::Rule;
use lexgen_compiler::text::printable;
use lexgen_lexfile::driver::{LoadOptions, Loaded};
use serde::{Deserialize, Serialize};

use super::findings::{self, PageFinding};
use super::offsets::{PageOffsets, PageSpan};
use super::sample::{LONGEST_SAMPLE, example_for, too_long};
use super::tokens::{self, Lexed, Token, TokenBatch, TokenOutline};
use super::watched_file::WatchedFile;
use crate::rules_file::Derived;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RulesQuestion {
    pub(super) rules: String,
    /// `None` asks for an example.
    pub(super) sample: Option<String>,
    /// The token whose batch comes with the answer.
    #[serde(default)]
    pub(super) wanted_token: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DetailsQuestion {
    pub(super) rules: String,
    pub(super) sample: String,
    pub(super) wanted_token: usize,
}

pub(super) struct Lexer {
    /// The text that it was compiled from.
    pub(super) rules: String,
    loaded: Loaded,
    derived: Option<Derived>,
    /// The sample that was lexed last, and its tokens. Each key brings several questions about it.
    last_sample: Option<(String, Vec<Token>)>,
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
    /// Why the tokens may differ from those of the compiled lexer.
    notes: Vec<String>,
    outlines: Vec<TokenOutline>,
    #[serde(flatten)]
    batch: TokenBatch,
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
    priority: usize,
    looks_ahead: bool,
    /// What its code may do that the playground, which runs no code, cannot follow.
    unfollowed: Option<&'static str>,
}

impl Lexer {
    pub(super) fn compile(rules: &str, file: &WatchedFile) -> Self {
        let options = LoadOptions {
            reports_every_match: true,
            ..LoadOptions::CHECK
        };
        let (loaded, derived) = file.load(rules, options);
        Self {
            rules: rules.into(),
            loaded,
            derived,
            last_sample: None,
        }
    }

    /// Lexes `sample`. One that is too long has no tokens. `None` if the rules have errors.
    pub(super) fn lex(&mut self, sample: &str) -> Option<Lexed<'_>> {
        let (spec, compiled) = (&self.loaded.file.spec, self.loaded.compiled.as_ref()?);
        self.last_sample.take_if(|(last, _)| last != sample);
        let (sample, tokens) = self.last_sample.get_or_insert_with(|| {
            let tokens =
                (sample.len() <= LONGEST_SAMPLE).then(|| tokens::lex(spec, compiled, sample));
            (sample.into(), tokens.unwrap_or_default())
        });
        Some(Lexed {
            spec,
            compiled,
            sample,
            tokens,
        })
    }

    pub(super) fn report(&mut self, sample: Option<&str>, wanted_token: usize) -> LexerReport {
        let Loaded {
            file,
            findings,
            compiled,
        } = &self.loaded;
        let findings = findings::for_page(findings, file.document(""));
        let example = || Some(example_for(&self.rules, &file.spec, compiled.as_ref()?));
        let sample = sample.map(Into::into).or_else(example).unwrap_or_default();
        let Some(lexed) = self.lex(&sample) else {
            return LexerReport {
                findings,
                problem: Some("The rules have errors, so the sample is not lexed.".into()),
                ..LexerReport::default()
            };
        };
        let modes = lexed.spec.modes.iter();
        LexerReport {
            findings,
            problem: (sample.len() > LONGEST_SAMPLE).then(too_long),
            modes: modes.map(|mode| printable(&mode.name)).collect(),
            outlines: lexed.outlines(),
            batch: lexed.details(wanted_token),
            rules: self.rules_for_page(),
            notes: self.notes_on_last_sample(),
            sample: Some(sample),
        }
    }

    /// A sentence for each rule that fired, and whose code may do what the playground cannot follow.
    fn notes_on_last_sample(&self) -> Vec<String> {
        let file = &self.loaded.file;
        let mut first_positions = BTreeMap::new();
        for token in self.last_sample.iter().flat_map(|(_, tokens)| tokens) {
            if let Ok(rule) = token.rule {
                first_positions.entry(rule).or_insert(token.position);
            }
        }
        let on_callbacks = self.derived.as_ref().and_then(|derived| {
            let fired = first_positions.keys().copied();
            let rules = fired.filter(|&rule| derived.has_callback(rule)).collect();
            Derived::note_on_callbacks(file, &rules)
        });
        let on_callbacks = on_callbacks.map(|note| note.replacen("the", "The", 1) + ".");
        let line_of = file.line_names();
        let on_rules = first_positions.into_iter().filter_map(|(rule, position)| {
            let rule = file.spec.rule(rule);
            let (deed, line) = (rule.hidden_in_code()?, printable(&line_of(&rule.place)));
            Some(format!(
                "At {position}, the code of the rule on {line} may {deed}."
            ))
        });
        let on_entry = file.changes_mode_on_entry();
        let on_entry =
            on_entry.then(|| "The code before the first rule may change the mode.".into());
        on_entry
            .into_iter()
            .chain(on_rules)
            .chain(on_callbacks)
            .collect()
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
                priority: rule.priority,
                looks_ahead: rule.pattern().is_some_and(|pattern| {
                    pattern.followed_by.is_some() || pattern.not_followed_by.is_some()
                }),
                unfollowed: rule.hidden_in_code(),
            }
        };
        file.spec.rules.iter().map(convert).collect()
    }
}
