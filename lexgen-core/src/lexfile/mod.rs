//! The front end for `.lex` files: flex's format, with Rust actions.

mod action;
pub(crate) mod c;
mod code;
mod declarations;
mod decode;
mod habits;
mod lines;
mod options;
pub(crate) mod outline;
mod pattern;
mod rules;
mod rust_syntax;

use crate::finding::{Finding, Place, Warning};
use crate::limits::{Limit, Limits};
use crate::spec::{RuleId, Spec, Trigger};

pub(crate) use self::action::Body;
pub use self::code::Language;
pub(crate) use self::code::{identifiers, mask};
pub use self::decode::{Decoded, decode, decode_utf16, is_utf16};
pub(crate) use self::habits::grmtools_error;
pub(crate) use self::options::Options;
pub use self::options::Runtime;
pub(crate) use self::rust_syntax::{identifier, parse_items, token_name};

use self::lines::Lines;
use self::outline::Outline;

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
    /// `%option flex-escapes`.
    pub flex_escapes: bool,
    /// `%option default`.
    pub echoes_unmatched: bool,
    /// The language that its code is known to be in, however it looks.
    pub language: Option<Language>,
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
    pub(crate) latin1: Vec<usize>,
    /// The pattern of each definition.
    pub(crate) definitions: Vec<Place>,
    /// From the first `%%` to the second, or to the end.
    pub(crate) rules_section: Place,
    /// Each escape such as `\s` that means something else to flex.
    pub(crate) changed_escapes: Vec<Place>,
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
    /// All of it as written, with any `%{`, comments and change of mode.
    pub(crate) whole: Place,
    /// The same, but only what is inside if it is a `%{ .. %}`.
    pub(crate) code: Place,
    pub(crate) outline: Outline,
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
        let [likely, unlikely] = match overrides.language {
            Some(Language::Rust) => [Language::Rust, Language::C],
            Some(Language::C) => [Language::C, Language::Rust],
            None => Language::by_likelihood(&decoded.text),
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

    /// A file of which nothing could be read, for findings to point into.
    pub(crate) fn of_text(text: &str) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }

    /// Whether its code is plainly Rust. An untouched flex file's is not.
    pub fn has_rust_actions(&self) -> bool {
        let some_code =
            |test: fn(&str) -> bool| self.all_code().any(|code| test(&self.masked(code)));
        if self.has_own_syntax() {
            !some_code(code::has_c_directive)
        } else {
            some_code(code::shows_rust) && !some_code(code::shows_c)
        }
    }

    /// Whether its code is plainly C. A file with next to no code is in neither language.
    fn has_c_actions(&self) -> bool {
        let is_c = |code| {
            let masked = self.masked(code);
            code::shows_c(&masked) || identifiers(&masked).any(|(_, word)| word == "return")
        };
        !self.has_rust_actions() && self.all_code().any(is_c)
    }

    /// Whether this is in Rust and `original` in C, as far as either has any code.
    pub fn may_be_port_of(&self, original: &Self) -> bool {
        let has_added_options =
            self.options.flex_escapes || self.options.default_rule == Some(true);
        let is_rust = self.has_rust_actions() || (has_added_options && !self.has_c_actions());
        let has_calls = || {
            original
                .actions
                .iter()
                .any(|own| matches!(own.body, Body::Statements(_)))
        };
        is_rust && !original.has_rust_actions() && (original.has_c_actions() || has_calls())
    }

    /// How to read a flex file so that it can be compared with this one, its port.
    pub fn overrides_for_original(&self, overrides: &Overrides) -> Overrides {
        Overrides {
            reads_bytes: self.spec.reads_bytes,
            flex_escapes: self.options.flex_escapes,
            echoes_unmatched: self.options.echoes_unmatched(),
            ..overrides.clone()
        }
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
        let mut habits = habits::errors(self);
        habits.retain(|habit| {
            let code = self.all_code().find(|code| holds(code, habit));
            !code.is_some_and(|code| errors.iter().any(|error| holds(code, error)))
        });
        errors.extend(habits);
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
        outline::add_all(&mut file);
        findings.extend(file.escape_warnings());
        (file, findings)
    }

    fn escape_warnings(&self) -> Vec<Finding> {
        if self.changed_escapes.is_empty() || !self.has_c_actions() {
            return Vec::new();
        }
        let warn = |place: &Place| {
            let escape = &self.text[place.start..place.start + 2];
            let message = format!(
                "flex reads `{escape}` as the letter `{}`, but here it has its usual meaning",
                &escape[1..]
            );
            Finding::warning(Warning::ChangedEscape, place.clone(), message)
                .help("add `%option flex-escapes` to read it as flex does")
        };
        self.changed_escapes.iter().map(warn).collect()
    }

    fn shows_rust(&self) -> bool {
        self.has_own_syntax()
            || self
                .all_code()
                .any(|code| code::shows_rust(&self.masked(code)))
    }

    /// Whether it has something that flex's format lacks.
    fn has_own_syntax(&self) -> bool {
        let yields_token = |action: &Action| matches!(action.body, Body::Token { .. });
        let mut rules = self.spec.rules.iter();
        self.actions.iter().any(yields_token)
            || !self.tokens.is_empty()
            || rules.any(|rule| rule.effect.mode_change.is_some())
    }

    /// The name of the enum of tokens, without its path or its parameters.
    pub(crate) fn token_type_name(&self) -> &str {
        let own = self.options.token_type.clone().map(|own| &self.text[own]);
        let last = own.and_then(|own| identifiers(own.split('<').next()?).last());
        last.map_or("Token", |(_, name)| name)
    }

    /// The blocks of items, and the statements before the first rule.
    pub(crate) fn code_outside_actions(&self) -> Vec<&Place> {
        let rules = self.spec.rules.iter();
        let entry = rules.filter(|rule| matches!(rule.trigger, Trigger::Entry));
        let mut blocks: Vec<&Place> = self
            .items
            .iter()
            .chain(entry.map(|rule| &rule.place))
            .collect();
        blocks.sort_by_key(|block| block.start);
        blocks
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
