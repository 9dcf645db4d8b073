//! The definitions of `.lex` files, as patterns that the derive can use.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::includes::{Includer, Includes};
use super::lines::Lines;
use super::pattern::Patterns;
use super::{Language, LexFile, Overrides, declarations};
use crate::finding::Finding;
use crate::limits::Limits;

/// What `#[lexer(include = "..")]` gives.
#[derive(Default)]
pub struct Definitions {
    /// The name of each definition.
    pub names: Vec<String>,
    /// Those that were asked for, in the regex crate's syntax. A faulty one is missing.
    pub patterns: BTreeMap<String, String>,
    /// Each file that was read.
    pub files: Vec<PathBuf>,
    /// Each message says which file and line it is about. Its place is `n..n` for the `n`th path.
    pub errors: Vec<Finding>,
}

/// What to read.
pub struct WantedDefinitions<'a> {
    /// The folder that `paths` count from.
    pub folder: &'a Path,
    /// The files.
    pub paths: &'a [String],
    /// The definitions to translate. Any that is not there is passed over.
    pub names: &'a BTreeSet<String>,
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
            includes: Includes::of_file(&wanted.folder.join("Cargo.toml")),
            ..Overrides::default()
        };
        let mut definitions = Self::default();
        let (file, findings) = LexFile::with_includes(text.as_bytes(), &overrides, |includer| {
            definitions = Self::default();
            definitions.parse(includer, wanted, &overrides)
        });
        definitions.files = file.included.iter().map(|own| own.path.clone()).collect();
        for error in findings.into_iter().filter(Finding::is_error) {
            let location = file.document("").locate(error.place.start);
            let (index, prefix) = match file.included_at(&error.place) {
                Some(own) => {
                    let index = wanted
                        .paths
                        .iter()
                        .position(|path| own.name == Path::new(path));
                    (
                        index,
                        format!(
                            "{}:{}:{}: ",
                            own.name.display(),
                            location.line,
                            location.column
                        ),
                    )
                }
                None => (
                    Some(location.line - 1).filter(|&line| line < wanted.paths.len()),
                    String::new(),
                ),
            };
            definitions.errors.push(Finding {
                place: index.unwrap_or(0)..index.unwrap_or(0),
                message: prefix + &error.message,
                related: Vec::new(),
                ..error
            });
        }
        definitions
    }

    fn parse(
        &mut self,
        includer: &mut Includer<'_>,
        wanted: &WantedDefinitions<'_>,
        overrides: &Overrides,
    ) -> (LexFile, Vec<Finding>) {
        let sources = includer.sources;
        let (mut file, mut findings) = (LexFile::of_sources(sources, Language::Rust), Vec::new());
        let mut lines = Lines::new(
            &sources.text[sources.files[0].place.clone()],
            Language::Rust,
        );
        let declared =
            declarations::read(&mut lines, includer, &mut file, overrides, &mut findings);
        file.spec.reads_bytes = wanted.reads_bytes;
        self.names = declared
            .definitions
            .keys()
            .map(|&name| name.into())
            .collect();
        let mut patterns = Patterns::new(&sources.text, &file, &declared);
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
                self.patterns
                    .insert(name.clone(), pattern.token.to_string());
            }
        }
        (file, findings)
    }
}
