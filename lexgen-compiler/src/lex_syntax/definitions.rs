//! The definitions of `.lex` files, as patterns that the derive can use.

use std::path::{Path, PathBuf};

use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::includes::{Includer, Includes, Sources, with_includes};
use super::lines::Lines;
use super::pattern::Patterns;
use super::{Overrides, declarations};
use crate::document::{Document, Location};
use crate::finding::Finding;
use crate::lex_syntax::code::Language;
use crate::limits::Limits;

/// What `#[lexer(include = "..")]` gives.
#[derive(Default)]
pub struct Definitions {
    /// The name of each definition.
    pub names: Vec<String>,
    /// Those that were asked for, parsed. A faulty one is missing.
    pub patterns: FxHashMap<String, Hir>,
    /// Each file that was read.
    pub files: Vec<PathBuf>,
    /// Each message says which file and line it is about. Its place is `n..n` for the `n`th path.
    pub errors: Vec<Finding>,
}

/// What to read.
pub struct WantedDefinitions<'a> {
    /// Where `paths` count from, and which files may be read.
    pub includes: &'a Includes,
    /// The files.
    pub paths: &'a [String],
    /// The definitions to translate. Any that is not there is passed over.
    pub names: &'a [String],
    /// Whether the patterns are over bytes.
    pub reads_bytes: bool,
    /// How big things may get.
    pub limits: &'a Limits,
}

impl Definitions {
    /// Reads the files as if a `.lex` file included them, and had a rule for each name.
    pub fn read(wanted: &WantedDefinitions<'_>) -> Self {
        let directives = wanted
            .paths
            .iter()
            .map(|path| format!("%include \"{}\"\n", path.replace('\n', " ")));
        let uses = wanted.names.iter().map(|name| format!("{{{name}}}\n"));
        let text: String = directives.chain(["%%\n".into()]).chain(uses).collect();
        let overrides = Overrides {
            reads_bytes: wanted.reads_bytes,
            limits: wanted.limits.clone(),
            includes: wanted.includes.clone(),
            ..Overrides::default()
        };
        let parse = |includer: &mut Includer<'_>| Self::parse(includer, wanted, &overrides);
        with_includes(text.as_bytes(), &overrides, parse).unwrap_or_else(|error| Self {
            errors: vec![*error],
            ..Self::default()
        })
    }

    fn parse(
        includer: &mut Includer<'_>,
        wanted: &WantedDefinitions<'_>,
        overrides: &Overrides,
    ) -> Self {
        let sources = includer.sources;
        let (mut read, mut findings) = (Self::default(), Vec::new());
        let mut lines = Lines::new(
            &sources.text[sources.files[0].place.clone()],
            Language::Rust,
        );
        let (mut first, declared) =
            declarations::read(&mut lines, includer, overrides, &mut findings);
        first.spec.reads_bytes = wanted.reads_bytes;
        read.names = declared
            .definitions
            .keys()
            .map(|&name| name.into())
            .collect();
        let mut patterns = Patterns::new(
            sources,
            &first.spec,
            &first.options,
            &declared,
            Language::Rust,
        );
        for name in wanted.names {
            let line = lines.rest_of_line();
            lines.next_line();
            let Some(definition) = declared.definitions.get(name.as_str()) else {
                continue;
            };
            let Some(pattern) = patterns.parse(line, &mut findings).0 else {
                continue;
            };
            if pattern.trailing.is_some() {
                let error = Finding::error(
                    definition.pattern.clone(),
                    "the derive has no trailing context",
                );
                findings.push(error.help("write `followed_by = \"..\"` in the rule"));
            } else {
                read.patterns.insert(name.clone(), pattern.token);
            }
        }
        read.files = sources.files[1..]
            .iter()
            .map(|file| file.path.clone())
            .collect();
        let errors = findings.into_iter().filter(Finding::is_error);
        read.errors = errors
            .map(|error| for_derive(error, sources, wanted.paths))
            .collect();
        read
    }
}

/// A derive can point only at its own attributes. So the error gets the number of the path that
/// led to it as its place, and the file and line go into its message.
fn for_derive(error: Finding, sources: &Sources, paths: &[String]) -> Finding {
    let document = Document {
        name: "",
        text: &sources.text,
        included: &sources.files[1..],
    };
    let Location { line, column, .. } = document.locate(error.place.start);
    let mut message = error.message;
    let path_number = match document.included_at(error.place.start) {
        Some(included) => {
            message = format!("{}:{line}:{column}: {message}", included.name.display());
            paths
                .iter()
                .position(|path| included.name == Path::new(path))
        }
        // The made-up file has a line for each path.
        None => (line <= paths.len()).then(|| line - 1),
    };
    let number = path_number.unwrap_or(0);
    Finding {
        place: number..number,
        message,
        related: Vec::new(),
        ..error
    }
}
