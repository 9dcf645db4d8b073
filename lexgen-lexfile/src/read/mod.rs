//! The front end for `.lex` files: flex's format, with Rust actions.

mod action;
pub mod c;
pub mod grmtools;
mod language;
pub mod outline;
mod parse;
mod rules;
pub(crate) mod rust;
#[cfg(test)]
mod tests;
mod user_code;
mod whole_code;

use std::path::{Path, PathBuf};

use lexgen_compiler::document::{Document, Included};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::lex_syntax::declarations::{FirstSection, TokenDeclaration};
use lexgen_compiler::lex_syntax::includes::Sources;
use lexgen_compiler::lex_syntax::options::Options;
use lexgen_compiler::spec::Spec;

pub use self::{
    action::{Action, Body},
    rust::{MethodCall, identifier, token_name},
};

/// A file, read. Each [`Place`] is a range of `text`.
#[derive(Default)]
pub struct LexFile {
    /// The file's text, in UTF-8 and with `\n` between lines, and then that of each included one.
    pub text: String,
    /// The files that it includes, directly or not.
    pub included: Vec<Included>,
    /// Its rules.
    pub spec: Spec,
    pub options: Options,
    /// The variants that `%token` declares.
    pub(crate) tokens: Vec<TokenDeclaration>,
    /// Blocks of items, `%top` first.
    pub(crate) items: Vec<Place>,
    pub actions: Vec<Action>,
    /// The statements that run before each pattern's action.
    pub(crate) user_action: Option<Place>,
    /// What all of its code is written in.
    pub language: Language,
    pub(crate) rust: rust::RustCode,
    /// Where bytes that are not UTF-8 were read as Latin-1.
    pub latin1: Vec<usize>,
    /// The pattern of each definition.
    pub definitions: Vec<Place>,
    /// From the first `%%` to the second, or to the end.
    pub rules_section: Place,
    /// Each escape such as `\s` that means something else to flex.
    pub changed_escapes: Vec<Place>,
}

impl LexFile {
    /// A file of which nothing could be read, for findings to point into.
    pub fn of_text(text: &str) -> Self {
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
        let included = self.included.iter().map(|file| file.path.clone());
        std::iter::once(own_path.into()).chain(included).collect()
    }

    /// The included file that a place is in, unless it is in this one.
    pub fn included_at(&self, place: &Place) -> Option<&Included> {
        self.document("").included_at(place.start)
    }

    /// Gives the line of a place, in the file that it is in.
    pub fn line_numbers(&self) -> impl Fn(&Place) -> usize + use<> {
        let line_ends: Vec<usize> = self.text.match_indices('\n').map(|(at, _)| at).collect();
        let file_starts: Vec<usize> = self.included.iter().map(|file| file.place.start).collect();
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
            Some(file) => format!("line {} of {}", line_of(place), file.name.display()),
            None => format!("line {}", line_of(place)),
        }
    }

    /// A file of which only the first section has been read.
    fn of_first_section(first: FirstSection, sources: &Sources, language: Language) -> Self {
        Self {
            text: sources.text.clone(),
            included: sources.files[1..].to_vec(),
            latin1: sources.latin1.clone(),
            language,
            spec: first.spec,
            options: first.options,
            tokens: first.tokens,
            items: first.items,
            user_action: first.user_action,
            definitions: first.definitions,
            rules_section: first.rules_section,
            ..Self::default()
        }
    }
}
