//! The front end for `.lex` files: flex's format, with Rust actions.

mod action;
mod code;
mod declarations;
mod decode;
mod lines;
mod options;
mod pattern;
mod rules;
mod rust_syntax;

use crate::finding::{Finding, Place, Warning};
use crate::limits::{Limit, Limits};
use crate::spec::{RuleId, Spec};

pub(crate) use self::action::Body;
pub(crate) use self::code::{Language, identifiers, mask};
pub use self::decode::{Decoded, decode, decode_utf16, is_utf16};
pub(crate) use self::options::Options;
pub use self::options::Runtime;
pub(crate) use self::rust_syntax::{identifier, parse_items};

use self::lines::Lines;

/// With this many findings the input is hardly a lexer, and reading stops at the next error.
const HOPELESS: usize = 500;

fn is_hopeless(findings: &[Finding]) -> bool {
    findings.len() >= HOPELESS && findings.last().is_some_and(Finding::is_error)
}

/// What the command line or a build script asks for, on top of the file's own options.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// `%option 8bit`.
    pub reads_bytes: bool,
    /// `%option safe`.
    pub safe: bool,
    /// `%option nostd`.
    pub no_std: bool,
    /// `%option noalloc`.
    pub no_alloc: bool,
    /// `%option runtime=..`.
    pub runtime: Option<Runtime>,
    /// Whether its code is known to be Rust, however it looks.
    pub is_rust: bool,
    /// More warnings not to give.
    pub allowed: Vec<Warning>,
    /// These win over the file's.
    pub limits: Limits,
}

/// A file, read. Each [`Place`] is a range of `text`.
#[derive(Default)]
pub struct LexFile {
    /// The file's text, in UTF-8 and with `\n` between lines.
    pub text: String,
    /// Its rules.
    pub spec: Spec,
    pub(crate) options: Options,
    /// The variants that `%token` declares.
    pub(crate) tokens: Vec<TokenDeclaration>,
    /// Blocks of items, `%top` first.
    pub(crate) items: Vec<Place>,
    pub(crate) actions: Vec<Action>,
    /// The statements that run before each pattern's action.
    pub(crate) user_action: Option<Place>,
    /// The language in which the ends of its code were found.
    pub(crate) language: Language,
    /// Where bytes that are not UTF-8 were read as Latin-1.
    latin1: Vec<usize>,
}

pub(crate) struct TokenDeclaration {
    pub(crate) name: Place,
    /// With its parentheses.
    pub(crate) payload: Option<Place>,
}

/// What some rules do, before any change of mode. More than one share it through `|`.
pub(crate) struct Action {
    pub(crate) rules: Vec<RuleId>,
    pub(crate) body: Body,
}

impl LexFile {
    /// Reads as much as it can, whatever it finds wrong.
    pub fn parse(bytes: &[u8], overrides: &Overrides) -> (Self, Vec<Finding>) {
        if let Err(too_big) = overrides.limits.check(Limit::FileBytes, bytes.len()) {
            return (Self::default(), vec![Finding::too_big(0..0, &too_big)]);
        }
        let decoded = match decode(bytes) {
            Ok(decoded) => decoded,
            Err(message) => return (Self::default(), vec![Finding::error(0..0, message)]),
        };
        // The two languages end some comments and strings differently, so a wrong guess can fail.
        let [likely, unlikely] = if overrides.is_rust {
            [Language::Rust, Language::C]
        } else {
            Language::by_likelihood(&decoded.text)
        };
        let first = Self::parse_as(likely, &decoded, overrides);
        if first.1.iter().any(Finding::is_error)
            && first.1.iter().all(|finding| finding.limit.is_none())
        {
            let second = Self::parse_as(unlikely, &decoded, overrides);
            if !second.1.iter().any(Finding::is_error) && !first.0.shows_rust() {
                return second;
            }
        }
        first
    }

    /// Whether its code is plainly Rust. An untouched flex file's is not.
    pub fn has_rust_actions(&self) -> bool {
        self.shows_rust()
            && !self
                .all_code()
                .any(|code| code::shows_c(&self.masked(code)))
    }

    /// The syntax errors in its code, which must be Rust, but for code that has a `known` error.
    pub fn rust_errors(&self, known: &[Finding]) -> Vec<Finding> {
        // The error about an unclosed block points at the `%{` just before it.
        let holds = |code: &Place, finding: &Finding| {
            (code.start.saturating_sub(2)..=code.end).contains(&finding.place.start)
        };
        let known: Vec<_> = known.iter().filter(|finding| finding.is_error()).collect();
        let faulty: Vec<_> = self
            .all_code()
            .filter(|code| known.iter().any(|finding| holds(code, finding)))
            .collect();
        let mut errors = rust_syntax::errors(self);
        errors.retain(|error| !faulty.iter().any(|code| holds(code, error)));
        errors
    }

    /// The statements of its `%user-action`.
    pub fn user_action(&self) -> Option<&str> {
        self.user_action.clone().map(|code| self.text[code].trim())
    }

    /// Whether its lexer is to do without an allocator.
    pub fn lacks_allocator(&self) -> bool {
        self.options.no_alloc
    }

    /// Counts lines in the file.
    pub fn line_numbers(&self) -> impl Fn(&Place) -> usize + use<> {
        let line_ends: Vec<usize> = self.text.match_indices('\n').map(|(at, _)| at).collect();
        move |place| 1 + line_ends.partition_point(|&end| end < place.start)
    }

    fn parse_as(
        language: Language,
        decoded: &Decoded,
        overrides: &Overrides,
    ) -> (Self, Vec<Finding>) {
        let mut file = Self {
            language,
            latin1: decoded.latin1.clone(),
            ..Self::default()
        };
        let mut findings = Vec::new();
        let mut lines = Lines::new(&decoded.text, language);
        let declared = declarations::read(&mut lines, &mut file, overrides, &mut findings);
        rules::read(&mut lines, &mut file, &declared, &mut findings);
        file.text.clone_from(&decoded.text);
        rules::finish(&mut file);
        (file, findings)
    }

    fn shows_rust(&self) -> bool {
        let yields_token = |action: &Action| matches!(action.body, Body::Token { .. });
        self.actions.iter().any(yields_token)
            || !self.tokens.is_empty()
            || self
                .spec
                .rules
                .iter()
                .any(|rule| rule.effect.mode_change.is_some())
            || self
                .all_code()
                .any(|code| code::shows_rust(&self.masked(code)))
    }

    /// All code of the user's.
    pub(crate) fn all_code(&self) -> impl Iterator<Item = &Place> {
        self.items
            .iter()
            .chain(&self.user_action)
            .chain(self.actions.iter().filter_map(|action| action.body.code()))
    }

    /// Some code, with its comments and literals blanked out.
    pub(crate) fn masked(&self, code: &Place) -> String {
        mask(&self.text[code.clone()], self.language)
    }
}
