//! The front end for `.lex` files: flex's format, with Rust actions.
//!
//! The derive can include definitions, so the first section is read without the feature `generator`.

#[cfg(feature = "generator")]
mod action;
#[cfg(feature = "generator")]
pub(crate) mod c;
mod code;
mod declarations;
mod decode;
mod definitions;
#[cfg(feature = "generator")]
pub(crate) mod grmtools;
#[cfg(feature = "generator")]
mod habits;
mod includes;
mod lines;
mod options;
#[cfg(feature = "generator")]
pub(crate) mod outline;
#[cfg(feature = "generator")]
mod parse;
mod pattern;
#[cfg(feature = "generator")]
mod rules;
#[cfg(feature = "generator")]
mod rust_syntax;
#[cfg(feature = "generator")]
mod user_code;
#[cfg(feature = "generator")]
mod whole_code;

use std::path::{Path, PathBuf};

use crate::document::{Document, Included};
use crate::finding::{Finding, Place, Warning};
use crate::limits::{Limit, Limits};
use crate::spec::Spec;

pub use self::code::Language;
pub(crate) use self::code::{identifiers, mask};
pub use self::decode::{decode, decode_utf16, is_utf16};
pub use self::definitions::{Definitions, WantedDefinitions};
pub use self::includes::{Includes, Permitted, read_limited};
pub(crate) use self::options::Options;
pub use self::options::Runtime;
#[cfg(feature = "generator")]
pub(crate) use self::{
    action::{Action, Body},
    rust_syntax::{identifier, parse_items, token_name},
};

use self::includes::{Includer, Sources};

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
    /// Where `%include` leads.
    pub includes: Includes,
}

/// A file, read. Each [`Place`] is a range of `text`.
#[derive(Default)]
pub struct LexFile {
    /// The file's text, in UTF-8 and with `\n` between lines, and then that of each included one.
    pub text: String,
    /// The files that it includes, directly or not.
    pub included: Vec<Included>,
    /// Its rules.
    pub spec: Spec,
    pub(crate) options: Options,
    /// The variants that `%token` declares.
    pub(crate) tokens: Vec<TokenDeclaration>,
    /// Blocks of items, `%top` first.
    pub(crate) items: Vec<Place>,
    #[cfg(feature = "generator")]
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

impl LexFile {
    /// A file of which nothing could be read, for findings to point into.
    pub(crate) fn of_text(text: &str) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }

    /// Whether its lexer is to do without an allocator.
    pub fn lacks_allocator(&self) -> bool {
        self.options.no_alloc
    }

    /// Whether it echoes all text that no rule matches, as flex does.
    pub fn echoes_unmatched(&self) -> bool {
        let has_own_rule = self.spec.rules_for_unmatched().iter().any(Option::is_some);
        self.options.echoes_unmatched() && !has_own_rule
    }

    /// Its text, for findings to point into. `name` is what they call the file itself.
    pub fn document<'a>(&'a self, name: &'a str) -> Document<'a> {
        Document {
            name,
            text: &self.text,
            included: &self.included,
        }
    }

    /// `own_path`, and then the path of each file that it includes.
    pub fn paths(&self, own_path: &Path) -> Vec<PathBuf> {
        let included = self.included.iter().map(|own| own.path.clone());
        std::iter::once(own_path.into()).chain(included).collect()
    }

    /// The included file that a place is in, unless it is in this one.
    pub fn included_at(&self, place: &Place) -> Option<&Included> {
        self.included
            .iter()
            .rfind(|own| own.place.start <= place.start)
    }

    /// Gives the line of a place, in the file that it is in.
    pub fn line_numbers(&self) -> impl Fn(&Place) -> usize + use<> {
        let line_ends: Vec<usize> = self.text.match_indices('\n').map(|(at, _)| at).collect();
        let file_starts: Vec<usize> = self.included.iter().map(|own| own.place.start).collect();
        move |place| {
            let lines_before = |offset: usize| line_ends.partition_point(|&end| end < offset);
            let file_start = file_starts.iter().rfind(|&&start| start <= place.start);
            1 + lines_before(place.start) - lines_before(*file_start.unwrap_or(&0))
        }
    }

    /// Gives `line 12` for a place, or `line 12 of common.lex`.
    pub fn line_names(&self) -> impl Fn(&Place) -> String {
        let line_of = self.line_numbers();
        move |place| match self.included_at(place) {
            Some(own) => format!("line {} of {}", line_of(place), own.name.display()),
            None => format!("line {}", line_of(place)),
        }
    }

    /// Runs `parse` again for as long as it asks for more files.
    fn with_includes(
        bytes: &[u8],
        overrides: &Overrides,
        mut parse: impl FnMut(&mut Includer<'_>) -> (Self, Vec<Finding>),
    ) -> (Self, Vec<Finding>) {
        if let Err(too_big) = overrides.limits.check(Limit::FileBytes, bytes.len()) {
            return (Self::default(), vec![Finding::too_big(0..0, &too_big)]);
        }
        let mut sources = match decode(bytes) {
            Ok(decoded) => Sources::new(decoded, &overrides.includes),
            Err(message) => return (Self::default(), vec![Finding::error(0..0, message)]),
        };
        loop {
            let mut includer = Includer::new(&sources);
            let parsed = parse(&mut includer);
            if includer.wanted.is_empty() {
                return parsed;
            }
            for path in includer.wanted {
                sources.load(path, &overrides.includes, &overrides.limits);
            }
        }
    }

    /// A file with its text, and nothing read from that yet.
    fn of_sources(sources: &Sources, language: Language) -> Self {
        Self {
            text: sources.text.clone(),
            included: sources.files[1..].to_vec(),
            latin1: sources.latin1.clone(),
            language,
            ..Self::default()
        }
    }
}
