//! Errors and warnings, as data. The derive and the commands each show them in their own way.

use std::ops::Range;

use crate::limits::{Limit, TooBig};
use crate::text::unknown;

/// Where something was written: bytes of a file, or whatever else the front end counts.
pub type Place = Range<usize>;

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// A rule that can never win.
    UnreachableRule,
    /// A mode that nothing enters.
    UnusedMode,
    /// `*?` in a flex pattern, which is not lazy.
    NotLazy,
    /// A definition or subpattern that no rule uses.
    UnusedDefinition,
    /// Trailing context or look-ahead after a pattern that can be empty.
    EmptyBeforeContext,
    /// Input that no rule matches, under `%option nodefault`.
    UnmatchedInput,
    /// A class that flex reads in a surprising way where case is ignored, such as `[:^lower:]`.
    AmbiguousClass,
    /// A word boundary that knows only ASCII, in a pattern that matches other letters too.
    AsciiBoundary,
    /// A token that borrows from the input inside a `Cell`, which a stream cannot yield.
    NotStreamable,
    /// Tables of several megabytes.
    LargeTables,
    /// Two rules of one priority that match the same text, which logos refuses.
    TiedPriority,
    /// An escape such as `\s` in a file with C actions, which flex reads as a plain letter.
    ChangedEscape,
    /// An action that asks for a group which its rule does not have.
    UnknownGroup,
    /// An action that ends in a token or a `Result`, but does not return it.
    MissingReturn,
    /// An action such as `skip`, which yields a token of that name.
    SkipAsToken,
    /// A comment among the rules, such as `//.*  ;`, that looks like a rule.
    RuleAsComment,
    /// Another tool's syntax in a `.lex` pattern, such as `\b` for a word boundary.
    ForeignSyntax,
    /// A character that only looks like a quote, a `-` or a blank.
    LookAlike,
    /// Text after a `|` action, which flex drops.
    DroppedText,
}

const NAMES: [(Warning, &str); 19] = [
    (Warning::UnreachableRule, "unreachable-rule"),
    (Warning::UnusedMode, "unused-mode"),
    (Warning::NotLazy, "not-lazy"),
    (Warning::UnusedDefinition, "unused-definition"),
    (Warning::EmptyBeforeContext, "empty-before-context"),
    (Warning::UnmatchedInput, "unmatched-input"),
    (Warning::AmbiguousClass, "ambiguous-class"),
    (Warning::AsciiBoundary, "ascii-boundary"),
    (Warning::NotStreamable, "not-streamable"),
    (Warning::LargeTables, "large-tables"),
    (Warning::TiedPriority, "tied-priority"),
    (Warning::ChangedEscape, "changed-escape"),
    (Warning::UnknownGroup, "unknown-group"),
    (Warning::MissingReturn, "missing-return"),
    (Warning::SkipAsToken, "skip-as-token"),
    (Warning::RuleAsComment, "rule-as-comment"),
    (Warning::ForeignSyntax, "foreign-syntax"),
    (Warning::LookAlike, "look-alike"),
    (Warning::DroppedText, "dropped-text"),
];

impl Warning {
    /// Its name in `%option allow=".."` and `--allow`.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Reads a name, written with `-` or `_`.
    #[doc(hidden)]
    pub fn from_name(name: &str) -> Result<Self, String> {
        let found = NAMES
            .iter()
            .find(|entry| entry.1 == name.replace('_', "-"))
            .map(|entry| entry.0);
        found.ok_or_else(|| unknown("warning", name, NAMES.map(|entry| entry.1)))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|entry| entry.0)
    }
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// `None` for an error.
    pub warning: Option<Warning>,
    /// What is wrong.
    pub message: String,
    /// What is to blame.
    pub place: Place,
    /// Other places that have a part in it, each with that part.
    pub related: Vec<(Place, String)>,
    /// What to do about it.
    pub help: Option<String>,
    /// The limit that was passed. Whoever shows the finding says how to raise it.
    pub limit: Option<Limit>,
}

impl Finding {
    /// An error.
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self {
            warning: None,
            message: message.into(),
            place,
            related: Vec::new(),
            help: None,
            limit: None,
        }
    }

    /// A warning.
    pub fn warning(kind: Warning, place: Place, message: impl Into<String>) -> Self {
        Self {
            warning: Some(kind),
            ..Self::error(place, message)
        }
    }

    /// The error for passing a limit.
    pub fn too_big(place: Place, too_big: &TooBig) -> Self {
        Self {
            limit: Some(too_big.limit()),
            ..Self::error(place, too_big.to_string())
        }
    }

    /// Adds what to do about it.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// Adds another place.
    #[must_use]
    pub fn related(mut self, place: Place, part: impl Into<String>) -> Self {
        self.related.push((place, part.into()));
        self
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.warning.is_none()
    }
}
