//! From a rule's literal to HIR: subpatterns, flags, and logos's formula for priority.

use std::collections::BTreeSet;

use lexgen_core::__internal::{Finding, Limits, parse_regex, regex_weight, unknown};
use lexgen_core::Limit;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use crate::arguments::Literal;
use crate::settings::Settings;

type Failure = Box<Finding>;

/// Reads the patterns of one enum. A failure's place is for the caller to fill in.
pub(crate) struct Patterns<'a> {
    settings: &'a Settings,
    /// The subpatterns that have been used.
    pub(crate) used: BTreeSet<String>,
    /// How much all patterns so far have expanded to.
    expansion: usize,
}

impl<'a> Patterns<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            used: BTreeSet::new(),
            expansion: 0,
        }
    }

    /// The literal's own text.
    pub(crate) fn token(&mut self, literal: &Literal, ignores_case: bool) -> Result<Hir, Failure> {
        let escaped = match str::from_utf8(&literal.bytes) {
            _ if !ignores_case => return self.checked(Hir::literal(&literal.bytes[..])),
            Ok(text) if literal.is_unicode => regex_syntax::escape(text),
            _ => literal
                .bytes
                .iter()
                .map(|byte| format!("\\x{byte:02x}"))
                .collect(),
        };
        self.parse(&escaped, literal.is_unicode, true)
    }

    pub(crate) fn regex(&mut self, literal: &Literal, ignores_case: bool) -> Result<Hir, Failure> {
        let mut expanded = String::new();
        self.expand(&text_of(literal), &mut Vec::new(), &mut expanded)?;
        self.parse(&expanded, literal.is_unicode, ignores_case)
    }

    fn limits(&self) -> &Limits {
        &self.settings.limits
    }

    fn parse(&self, pattern: &str, is_unicode: bool, ignores_case: bool) -> Result<Hir, Failure> {
        const SHOWN: usize = 24;
        let mut parser = ParserBuilder::new();
        let parsed = parse_regex(
            pattern,
            parser
                .utf8(false)
                .unicode(is_unicode)
                .case_insensitive(ignores_case),
            self.limits(),
        );
        self.checked(parsed.map_err(|mut error| {
            let from_there: String = pattern[error.place.start..].chars().take(SHOWN).collect();
            if error.message.starts_with("look-around") {
                error.message =
                    "a pattern cannot hold look-around; write `followed_by = \"..\"` or `not_followed_by = \"..\"`"
                        .into();
            } else if error.limit.is_none() {
                error.message = format!(
                    "invalid pattern: {}, at {}",
                    error.message,
                    if from_there.is_empty() { "its end".into() } else { format!("`{from_there}`") }
                );
                error.help = Some("to match punctuation, put `\\` before it or use `#[token(..)]`".into());
            }
            error
        })?)
    }

    fn checked(&self, hir: Hir) -> Result<Hir, Failure> {
        if hir.properties().is_utf8() || self.settings.utf8 == Some(false) {
            return Ok(hir);
        }
        Err(fail(
            "this can match bytes that are not UTF-8; add `#[lexer(utf8 = false)]` to read `[u8]`"
                .into(),
        ))
    }

    /// Appends `pattern` with each `(?&name)` replaced. `open` is the subpatterns that it is inside.
    fn expand(
        &mut self,
        pattern: &str,
        open: &mut Vec<String>,
        expanded: &mut String,
    ) -> Result<(), Failure> {
        self.expansion += regex_weight(pattern);
        let within_limits = self
            .limits()
            .check(Limit::Expansion, self.expansion)
            .and(self.limits().check(Limit::Nesting, open.len()));
        within_limits.map_err(|too_big| Finding::too_big(0..0, &too_big))?;
        let (mut rest, mut class_depth) = (pattern, 0usize);
        while let Some(next) = rest.chars().next() {
            if let Some((name, after)) = subpattern_use(rest) {
                if class_depth > 0 {
                    return Err(fail(format!(
                        "a subpattern cannot be inside `[..]`; write `((?&{name})|[..])`"
                    )));
                }
                self.expand_subpattern(name, open, expanded)?;
                rest = after;
                continue;
            }
            // A `]` right after the opening of a class is a member.
            let opening = ["[^]", "[]", "["]
                .into_iter()
                .find(|opening| rest.starts_with(opening));
            let len = match (next, opening) {
                ('\\', _) => rest.chars().take(2).map(char::len_utf8).sum(),
                (_, Some(opening)) => opening.len(),
                _ => next.len_utf8(),
            };
            class_depth = (class_depth + usize::from(opening.is_some()))
                .saturating_sub(usize::from(next == ']'));
            expanded.push_str(&rest[..len]);
            rest = &rest[len..];
        }
        Ok(())
    }

    fn expand_subpattern(
        &mut self,
        name: &str,
        open: &mut Vec<String>,
        expanded: &mut String,
    ) -> Result<(), Failure> {
        let Some((_, literal)) = self
            .settings
            .subpatterns
            .iter()
            .find(|(known, _)| known == name)
        else {
            let known: Vec<String> = self
                .settings
                .subpatterns
                .iter()
                .map(|(known, _)| known.to_string())
                .collect();
            let error = fail(unknown(
                "subpattern",
                name,
                known.iter().map(String::as_str),
            ));
            return Err(error
                .help(format!(
                    "define it with `#[lexer(subpattern {name} = \"..\")]`"
                ))
                .into());
        };
        if open.iter().any(|outer| outer == name) {
            return Err(fail(format!(
                "the subpattern `{name}` uses itself; nesting needs a mode with `push` and `pop`"
            )));
        }
        open.push(name.into());
        let start = expanded.len();
        expanded.push_str(if literal.is_unicode { "(?u:" } else { "(?-u:" });
        let inner_start = expanded.len();
        self.expand(&text_of(literal), open, expanded)?;
        open.pop();
        // On its own it must be a pattern too, or its brackets would pair up with the rule's.
        if self.used.insert(name.into()) {
            let parsed = regex_syntax::ast::parse::ParserBuilder::new()
                .nest_limit(u32::MAX)
                .build()
                .parse(&expanded[inner_start..]);
            parsed
                .map_err(|error| fail(format!("invalid subpattern `{name}`: {}", error.kind())))?;
        }
        // A comment in verbose mode runs to the end of its line.
        let may_end_in_comment = expanded[start..].starts_with("(?u:(?x)");
        expanded.push_str(if may_end_in_comment { "\n)" } else { ")" });
        Ok(())
    }
}

fn subpattern_use(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix("(?&")?;
    let (name, after) = inside
        .split_at(inside.find(|character: char| character != '_' && !character.is_alphanumeric())?);
    Some((name, after.strip_prefix(')').filter(|_| !name.is_empty())?))
}

fn fail(message: String) -> Failure {
    Box::new(Finding::error(0..0, message))
}

/// The literal as a pattern's text. In a byte string, each byte above 127 becomes an escape.
pub(crate) fn text_of(literal: &Literal) -> String {
    if literal.is_unicode {
        return String::from_utf8_lossy(&literal.bytes).into_owned();
    }
    literal
        .bytes
        .iter()
        .map(|&byte| {
            if byte.is_ascii() {
                char::from(byte).to_string()
            } else {
                format!("\\x{byte:02x}")
            }
        })
        .collect()
}

/// Two for each character or class in the shortest match.
pub(crate) fn priority(hir: &Hir) -> usize {
    let parts = hir.kind().subs().iter().map(priority);
    match hir.kind() {
        HirKind::Literal(literal) => {
            2 * str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Repetition(repetition) => {
            parts.sum::<usize>().saturating_mul(repetition.min as usize)
        }
        HirKind::Concat(_) | HirKind::Capture(_) | HirKind::Empty | HirKind::Look(_) => {
            parts.fold(0, usize::saturating_add)
        }
    }
}
