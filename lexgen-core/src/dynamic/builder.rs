//! From rules that arrive at run time to a [`DynamicLexer`].

use std::path::PathBuf;

use regex_syntax::hir::Hir;

use super::DynamicLexer;
use crate::BuildError;
use lexgen_compiler::document::Document;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::includes::{Includes, Permitted};
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_compiler::notation::{RegexParser, priority, regex_weight, with_ascii_boundaries};
use lexgen_compiler::pipeline::compile;
use lexgen_compiler::spec::{Effect, Mode, ModeId, Pattern, Rule, Spec, Trigger};
use lexgen_compiler::text::printable;
use lexgen_lexfile::driver::{render_plainly, with_deep_stack};
use lexgen_lexfile::read::LexFile;

/// What findings call the rules.
const NAME: &str = "rules";

/// Gathers the rules of a [`DynamicLexer`].
///
/// Rules mean what the derive's do: the longest match wins, then the higher priority, and then the
/// earlier rule. So a `token` beats a `regex` that matches the same text.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct DynamicLexerBuilder {
    rules: Vec<GivenRule>,
    limits: Limits,
    include_folder: Option<PathBuf>,
}

#[derive(Clone, Debug)]
struct GivenRule {
    /// `None` for a skip.
    name: Option<String>,
    pattern: String,
    is_literal: bool,
}

impl DynamicLexerBuilder {
    /// Adds a rule that matches `text` itself.
    pub fn token(self, name: impl AsRef<str>, text: impl AsRef<str>) -> Self {
        self.rule(Some(name.as_ref()), text.as_ref(), true)
    }

    /// Adds a rule that matches a pattern in the regex crate's syntax.
    pub fn regex(self, name: impl AsRef<str>, pattern: impl AsRef<str>) -> Self {
        self.rule(Some(name.as_ref()), pattern.as_ref(), false)
    }

    /// Adds a rule that matches such a pattern, and yields no token.
    pub fn skip(self, pattern: impl AsRef<str>) -> Self {
        self.rule(None, pattern.as_ref(), false)
    }

    /// Sets a limit on the size of the rules or their automata.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.limits.set(limit, value);
        self
    }

    /// Lets `%include` in [`build_from_lex`](Self::build_from_lex) read the files in `folder` and
    /// beneath it, and no others. Its paths count from there.
    pub fn allow_includes(mut self, folder: impl Into<PathBuf>) -> Self {
        self.include_folder = Some(folder.into());
        self
    }

    /// Makes the lexer of the rules that were added.
    ///
    /// # Errors
    ///
    /// If they are faulty, or pass a limit. In its message, line 1 is the first rule.
    pub fn build(&self) -> Result<DynamicLexer, BuildError> {
        with_deep_stack(|| {
            let (mut listing, mut findings) = (String::new(), Vec::new());
            let mut spec = Spec {
                modes: vec![Mode {
                    name: "INITIAL".into(),
                    place: 0..0,
                    is_named_in_code: true,
                }],
                limits: self.limits.clone(),
                ..Spec::default()
            };
            let mut weight = 0;
            for given in &self.rules {
                let place = given.list_in(&mut listing);
                weight += regex_weight(&given.pattern);
                if let Err(too_big) = self.limits.check(Limit::Expansion, weight) {
                    findings.push(Finding::too_big(place, &too_big));
                    break;
                }
                match given.to_rule(place.clone(), &self.limits) {
                    Ok(rule) => spec.rules.push(rule),
                    Err(error) => findings.push(Finding { place, ..*error }),
                }
            }
            finish(spec, findings, Document::alone(NAME, &listing))
        })
    }

    /// [`DynamicLexer::from_lex`], with this builder's limits and its folder for includes.
    ///
    /// # Errors
    ///
    /// If the rules are faulty or pass a limit, or if others have been added to the builder.
    pub fn build_from_lex(&self, text: &str) -> Result<DynamicLexer, BuildError> {
        if !self.rules.is_empty() {
            return Err(BuildError(
                "a lexer takes its rules from a builder or from a `.lex` file, not both".into(),
            ));
        }
        let includes = self.include_folder.as_ref().map(|folder| Includes {
            file: folder.join(NAME),
            permitted: Permitted::Within(folder.canonicalize().into_iter().collect()),
        });
        let overrides = Overrides {
            limits: self.limits.fixed(),
            includes: includes.unwrap_or_default(),
            ..Overrides::default()
        };
        with_deep_stack(|| {
            let (mut file, findings) = LexFile::parse(text.as_bytes(), &overrides);
            finish(
                std::mem::take(&mut file.spec),
                findings,
                file.document(NAME),
            )
        })
    }

    fn rule(mut self, name: Option<&str>, pattern: &str, is_literal: bool) -> Self {
        self.rules.push(GivenRule {
            name: name.map(String::from),
            pattern: pattern.into(),
            is_literal,
        });
        self
    }
}

impl GivenRule {
    /// Adds a line for findings to point into, and returns the place of the pattern.
    fn list_in(&self, listing: &mut String) -> Place {
        listing.extend([&printable(self.name.as_deref().unwrap_or("skip")), ": "]);
        let start = listing.len();
        listing.extend([&printable(&self.pattern), "\n"]);
        start..listing.len() - 1
    }

    fn to_rule(&self, place: Place, limits: &Limits) -> Result<Rule, Box<Finding>> {
        let (hir, priority) = if self.is_literal {
            (
                Hir::literal(self.pattern.as_bytes()),
                2 * self.pattern.len(),
            )
        } else {
            let hir =
                RegexParser::default().parse(&with_ascii_boundaries(&self.pattern), limits)?;
            let priority = priority(&hir);
            (hir, priority)
        };
        Ok(Rule {
            trigger: Trigger::Pattern(Box::new(Pattern::new(hir))),
            modes: vec![ModeId(0)],
            priority,
            effect: Effect {
                token: self.name.clone(),
                ..Effect::default()
            },
            place,
            text: self.pattern.clone(),
            is_implicit: false,
        })
    }
}

fn finish(
    mut spec: Spec,
    mut findings: Vec<Finding>,
    document: Document<'_>,
) -> Result<DynamicLexer, BuildError> {
    spec.fire_end_rules_once();
    let compiled = compile(&spec, &mut findings);
    for finding in &mut findings {
        if finding.limit.take().is_some() {
            finding.help =
                Some("the program can raise the limit, with `DynamicLexerBuilder::limit`".into());
        }
    }
    let messages = render_plainly(&findings, document).trim_end().to_owned();
    match compiled {
        Some(compiled) => Ok(DynamicLexer::new(&spec, compiled.layout, messages)),
        None => Err(BuildError(messages)),
    }
}
