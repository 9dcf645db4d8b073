//! From a rule's literal to HIR: subpatterns and flags.

use lexgen_compiler::automata::SymbolSet;
use lexgen_compiler::finding::{Finding, Warning};
use lexgen_compiler::lex_syntax::definitions::Definitions;
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_compiler::notation::{Flags, PatternScanner, Piece, RegexParser, regex_weight};
use lexgen_compiler::text::unknown;
use regex_syntax::hir::{Class, ClassUnicodeRange, Hir, HirKind};

use crate::dialect::Dialect;
use crate::literal::Literal;
use crate::named_class;
use crate::settings::Settings;
use crate::splice::{self, RepeatedName, Splices};

type Failure = Box<Finding>;

/// Reads the patterns of one enum. A failure's place is for the caller to fill in.
pub(crate) struct Patterns<'a> {
    settings: &'a Settings,
    definitions: &'a Definitions,
    /// For each subpattern, whether it has been used.
    pub(crate) is_used: Vec<bool>,
    /// How much all patterns so far have expanded to.
    expansion: usize,
    /// The included definitions that the last pattern uses.
    splices: Splices,
    /// Whether the last pattern has a `\b` that says nothing about Unicode.
    has_plain_boundary: bool,
    /// A warning about the last pattern.
    pub(crate) warning: Option<Finding>,
}

impl<'a> Patterns<'a> {
    pub(crate) fn new(settings: &'a Settings, definitions: &'a Definitions) -> Self {
        Self {
            settings,
            definitions,
            is_used: vec![false; settings.subpatterns.len()],
            expansion: 0,
            splices: Splices::default(),
            has_plain_boundary: false,
            warning: None,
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
        self.checked(self.parse(&escaped, literal.is_unicode, true)?)
    }

    pub(crate) fn regex(&mut self, literal: &Literal, ignores_case: bool) -> Result<Hir, Failure> {
        let mut expanded = String::new();
        self.has_plain_boundary = false;
        self.splices = Splices::default();
        let flags = Flags {
            ignores_case,
            ..Flags::default()
        };
        self.expand(literal, flags, &mut Vec::new(), &mut expanded)?;
        let hir = self.checked(self.parse(&expanded, literal.is_unicode, ignores_case)?)?;
        self.warning = self.boundary_warning(&hir);
        Ok(hir)
    }

    fn boundary_warning(&self, hir: &Hir) -> Option<Finding> {
        let reads_bytes = self.settings.utf8 == Some(false);
        let warn = |message| Finding::warning(Warning::AsciiBoundary, 0..0, message);
        if reads_bytes && hir.properties().look_set().contains_word_unicode() {
            let warning = warn("in a lexer of bytes, a word boundary knows only ASCII letters");
            return Some(warning.help(r"write `(?-u:\b)` to say so"));
        }
        (self.has_plain_boundary && has_wide_letters(hir)).then(|| {
            let warning =
                warn(r"a plain `\b` knows only ASCII letters, but this pattern matches others too");
            warning.help(if reads_bytes {
                r"write `(?-u:\b)` to say so"
            } else {
                r"write `(?u:\b)` for all letters, or `(?-u:\b)` for ASCII ones"
            })
        })
    }

    fn limits(&self) -> &Limits {
        &self.settings.limits
    }

    fn parse(&self, pattern: &str, is_unicode: bool, ignores_case: bool) -> Result<Hir, Failure> {
        let mut parser = RegexParser::default();
        parser
            .meaning
            .utf8(false)
            .unicode(is_unicode)
            .case_insensitive(ignores_case);
        let parsed = parser.parse(pattern, self.limits());
        let parsed = parsed.map_err(|error| explain(error, pattern))?;
        self.splices
            .fill_in(parsed)
            .map_err(|RepeatedName| repeated_name())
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

    /// Appends `literal` with each `(?&name)` replaced. `open` is the subpatterns that it is inside.
    fn expand(
        &mut self,
        literal: &Literal,
        flags: Flags,
        open: &mut Vec<String>,
        expanded: &mut String,
    ) -> Result<(), Failure> {
        let pattern = &literal.text();
        self.expansion += regex_weight(pattern);
        self.check(Limit::Expansion, self.expansion)?;
        self.check(Limit::Nesting, open.len())?;
        let mut scanner = PatternScanner::new(pattern, flags);
        while let Some(piece) = scanner.next() {
            match piece {
                Piece::Subpattern {
                    name,
                    is_in_class: true,
                } if self.settings.dialect == Dialect::Lexgen || self.is_included(name) => {
                    let is_unicode = scanner.flags.unicode.unwrap_or(literal.is_unicode);
                    let members = self.members(name, scanner.flags, is_unicode, open)?;
                    named_class::write(&members, is_unicode, expanded);
                }
                // Inside a class too, logos puts in the subpattern's text.
                Piece::Subpattern { name, .. } => {
                    self.expand_subpattern(name, scanner.flags, open, expanded)?
                }
                Piece::PlainBoundary(boundary) => {
                    self.has_plain_boundary = true;
                    expanded.extend(["(?-u:", boundary, ")"]);
                }
                // What follows a subpattern must not become part of its last comment.
                Piece::Comment(text) if !text.ends_with('\n') => expanded.extend([text, "\n"]),
                Piece::Comment(text) | Piece::Other(text) => expanded.push_str(text),
            }
        }
        Ok(())
    }

    fn expand_subpattern(
        &mut self,
        name: &str,
        flags: Flags,
        open: &mut Vec<String>,
        expanded: &mut String,
    ) -> Result<(), Failure> {
        if self.is_included(name) {
            return self.expand_included(name, flags, expanded);
        }
        let number = self.subpattern_number(name)?;
        let (_, literal) = &self.settings.subpatterns[number];
        if open.iter().any(|outer| outer == name) {
            return Err(fail(format!(
                "the subpattern `{name}` uses itself; nesting needs a mode with `push` and `pop`"
            )));
        }
        open.push(name.into());
        expanded.push_str(if literal.is_unicode { "(?u:" } else { "(?-u:" });
        let inner_start = expanded.len();
        self.expand(literal, flags.for_subpattern(), open, expanded)?;
        open.pop();
        let is_first_use = !std::mem::replace(&mut self.is_used[number], true);
        if is_first_use {
            check_alone(name, &expanded[inner_start..], flags)?;
        }
        expanded.push(')');
        Ok(())
    }

    fn is_included(&self, name: &str) -> bool {
        self.definitions.names.iter().any(|known| known == name)
    }

    fn expand_included(
        &mut self,
        name: &str,
        flags: Flags,
        expanded: &mut String,
    ) -> Result<(), Failure> {
        let Some(definition) = self.definitions.patterns.get(name) else {
            // A faulty definition has been reported, and any pattern can stand in for it.
            expanded.push('x');
            return Ok(());
        };
        self.expansion += splice::weight(definition);
        self.check(Limit::Expansion, self.expansion)?;
        expanded.push_str(&self.splices.placeholder(definition, flags));
        Ok(())
    }

    /// What the subpattern `name` adds to the class that it stands in.
    fn members(
        &mut self,
        name: &str,
        flags: Flags,
        is_unicode: bool,
        open: &mut Vec<String>,
    ) -> Result<SymbolSet, Failure> {
        let mut alone = String::from(if flags.is_verbose { "(?x)" } else { "" });
        self.expand_subpattern(name, flags, open, &mut alone)?;
        let hir = self.parse(&alone, true, flags.ignores_case)?;
        let Some(members) = named_class::members(&hir, is_unicode) else {
            let unit = if is_unicode { "character" } else { "byte" };
            return Err(fail(format!(
                "a subpattern inside `[..]` must match one {unit}; write `((?&{name})|[..])`"
            )));
        };
        self.expansion += members.ranges().len();
        self.check(Limit::Expansion, self.expansion)?;
        Ok(members)
    }

    fn subpattern_number(&self, name: &str) -> Result<usize, Failure> {
        let subpatterns = &self.settings.subpatterns;
        if let Some(number) = subpatterns.iter().position(|(known, _)| known == name) {
            return Ok(number);
        }
        let own_names: Vec<String> = subpatterns
            .iter()
            .map(|(known, _)| known.to_string())
            .collect();
        let known = own_names
            .iter()
            .chain(&self.definitions.names)
            .map(String::as_str);
        let help = format!("define it with `#[lexer(subpattern {name} = \"..\")]`");
        Err(fail(unknown("subpattern", name, known)).help(help).into())
    }

    fn check(&self, limit: Limit, size: usize) -> Result<(), Failure> {
        let result = self.limits().check(limit, size);
        result.map_err(|too_big| Finding::too_big(0..0, &too_big).into())
    }
}

/// A subpattern must be a pattern by itself, or its brackets could pair up with those of the rule.
fn check_alone(name: &str, pattern: &str, flags: Flags) -> Result<(), Failure> {
    let mut builder = regex_syntax::ast::parse::ParserBuilder::new();
    builder
        .nest_limit(u32::MAX)
        .ignore_whitespace(flags.is_verbose);
    match builder.build().parse(pattern) {
        Ok(_) => Ok(()),
        Err(error) => Err(fail(format!(
            "invalid subpattern `{name}`: {}",
            error.kind()
        ))),
    }
}

/// Rewords an error from the parser, with the way to get what the pattern seems to be after.
fn explain(mut error: Failure, pattern: &str) -> Failure {
    const SHOWN: usize = 24;
    let rest = &pattern[error.place.start..];
    let is_named_reference = [r"\k", r"\g", "P="]
        .iter()
        .any(|start| rest.starts_with(start));
    let is_back_reference = is_named_reference || error.message.starts_with("backreferences");
    if is_back_reference {
        error.message = "a pattern cannot refer back to text that it has matched".into();
        error.help = Some(
            "match the opening, and find its closing text in a callback with `lex.bump_past(..)`"
                .into(),
        );
    } else if rest.starts_with("(?<=") || rest.starts_with("(?<!") {
        error.message = "a pattern cannot look behind its token".into();
        error.help = Some(r"let the rule for the earlier text `begin` one of the lexer's `modes(..)`; `^` and `\b` see one character back".into());
    } else if error.message.starts_with("look-around") {
        error.message = "a pattern cannot hold look-around; write `followed_by = \"..\"` or `not_followed_by = \"..\"`".into();
    } else if error.message.starts_with("duplicate capture group") {
        return repeated_name();
    } else if error.limit.is_none() {
        let shown: String = rest.chars().take(SHOWN).collect();
        let place = if shown.is_empty() {
            "its end".into()
        } else {
            format!("`{shown}`")
        };
        error.message = format!("invalid pattern: {}, at {place}", error.message);
        let is_in_braces = pattern[..error.place.start].ends_with('{') || rest.starts_with('{');
        let names_definition =
            is_in_braces && rest.trim_start_matches('{').starts_with(char::is_uppercase);
        error.help = Some(if names_definition {
            "to use a definition or a subpattern, write `(?&NAME)`".into()
        } else {
            "to match punctuation, put `\\` before it or use `#[token(..)]`".into()
        });
    }
    error
}

/// Whether `hir` names letters beyond ASCII. A class that takes all such characters does not count.
fn has_wide_letters(hir: &Hir) -> bool {
    let is_wide_letter =
        |character: char| !character.is_ascii() && regex_syntax::is_word_character(character);
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
            .chars()
            .any(is_wide_letter),
        HirKind::Class(Class::Unicode(class)) => {
            // Ignoring case adds these two to classes of ASCII letters.
            let is_named = |range: &ClassUnicodeRange| {
                is_wide_letter(range.start()) && !"ſ\u{212a}".contains(range.start())
            };
            class.iter().any(is_named)
        }
        other => other.subs().iter().any(has_wide_letters),
    }
}

fn repeated_name() -> Failure {
    let error = Finding::error(0..0, "two groups of this pattern have the same name");
    Box::new(error.help("rename one, or give the variant a rule for each alternative"))
}

fn fail(message: String) -> Failure {
    Box::new(Finding::error(0..0, message))
}
