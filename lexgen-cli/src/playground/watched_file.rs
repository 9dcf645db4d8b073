//! The file that was named on the command line, and what it allows the page to do.
//!
//! The user chose this file, so the files that it includes and the limits that it sets hold for
//! every question. Text from the page can neither include another file nor raise a limit.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::decode::decode;
use lexgen_compiler::lex_syntax::includes::{Includes, Permitted};
use lexgen_lexfile::driver::{LoadOptions, Loaded};
use serde::Serialize;

use crate::commands::init::STARTER;
use crate::console::{Outcome, Stop};
use crate::rules_file::{Derived, Parsed, RulesFile};
use crate::sources::{for_file, read};

pub(super) struct WatchedFile {
    /// `None` if no file was named. The contents are then an example.
    source: Option<RulesFile>,
    /// What the command line asked for.
    asked: Overrides,
    contents: Contents,
    /// Why the file could not be read the last time. `contents` is then what it held before.
    problem: Option<String>,
}

struct Contents {
    bytes: Vec<u8>,
    text: String,
    /// What was asked for, with the file's own limits and includes.
    overrides: Overrides,
    included: Vec<PathBuf>,
    /// The stamp of each of `included`.
    stamps: Vec<Option<Stamp>>,
    has_errors: bool,
}

/// A file's length, and when it was written.
type Stamp = (u64, SystemTime);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct FileReport<'a> {
    name: Option<String>,
    is_automaton: bool,
    text: &'a str,
    /// Changes whenever the file does, or one that it includes.
    version: String,
    /// Changes when lexgen is started again, which may give the same question another answer.
    process_id: u32,
    problem: Option<&'a str>,
}

impl WatchedFile {
    pub(super) fn open(path: Option<&Path>, asked: Overrides) -> Outcome<Self> {
        let source = path.map(RulesFile::named);
        let contents = match &source {
            Some(source) => {
                let bytes = read_plain_file(&source.path, &asked)?;
                Contents::new(source, bytes, &for_file(&source.path, &asked))?
            }
            None => Contents::new(&example_file(), STARTER.into(), &asked)?,
        };
        Ok(Self {
            source,
            asked,
            contents,
            problem: None,
        })
    }

    /// Reads the file again, and tells whether it or a file that it includes has changed.
    pub(super) fn refresh(&mut self) -> bool {
        let before = self.contents.version();
        self.problem = match self.read_again() {
            Err(Stop::Unable(message)) => Some(message),
            _ => None,
        };
        self.contents.version() != before
    }

    fn read_again(&mut self) -> Outcome {
        let Some(source) = &self.source else {
            return Ok(());
        };
        let path = &source.path;
        let bytes = read_plain_file(path, &self.asked)?;
        let old = &self.contents;
        // An error may be about an included file that was missing, and is there now.
        if bytes != old.bytes || stamps_of(&old.included) != old.stamps || old.has_errors {
            self.contents = Contents::new(source, bytes, &for_file(path, &self.asked))?;
        }
        Ok(())
    }

    pub(super) fn overrides(&self) -> &Overrides {
        &self.contents.overrides
    }

    /// Compiles `text` as the file would be.
    pub(super) fn load(&self, text: &str, options: LoadOptions) -> (Loaded, Option<Derived>) {
        let source = self.source.clone().unwrap_or_else(example_file);
        source.load(self.bytes_for(text), self.overrides(), options)
    }

    /// The bytes to compile for `text`. Unless the page has changed it, they are the file's own,
    /// so that what is said about its encoding is what `lexgen check` says.
    fn bytes_for<'a>(&'a self, text: &'a str) -> &'a [u8] {
        if text == self.contents.text {
            &self.contents.bytes
        } else {
            text.as_bytes()
        }
    }

    pub(super) fn report(&self) -> FileReport<'_> {
        let path = self.source.as_ref().map(|source| &*source.path);
        let extension = path.and_then(Path::extension);
        FileReport {
            name: path.map(|path| path.display().to_string()),
            is_automaton: extension.is_some_and(|extension| extension.eq_ignore_ascii_case("fa")),
            text: &self.contents.text,
            version: format!("{:x}", self.contents.version()),
            process_id: std::process::id(),
            problem: self.problem.as_deref(),
        }
    }
}

impl Contents {
    fn new(source: &RulesFile, bytes: Vec<u8>, asked: &Overrides) -> Outcome<Self> {
        let path = &asked.includes.file;
        let unreadable =
            |why: String| Stop::Unable(format!("cannot read {}: {why}", path.display()));
        let size = asked
            .limits
            .check(lexgen_compiler::limits::Limit::FileBytes, bytes.len());
        size.map_err(|too_big| unreadable(too_big.to_string()))?;
        let text = decode(&bytes).map_err(unreadable)?.text;
        let Parsed {
            file,
            findings,
            derived,
        } = source.parse(&bytes, asked);
        let included = file.included.iter().map(|own| &own.path);
        let included = included.chain(derived.iter().flat_map(|derived| &derived.included));
        let included: Vec<PathBuf> = included.flat_map(|path| path.canonicalize()).collect();
        let includes = Includes {
            file: path.clone(),
            // With the file itself among them, a circle of includes is reported as one.
            permitted: Permitted::Within(
                included
                    .iter()
                    .cloned()
                    .chain(path.canonicalize())
                    .collect(),
            ),
        };
        Ok(Self {
            overrides: Overrides {
                limits: file.spec.limits.fixed(),
                includes,
                ..asked.clone()
            },
            stamps: stamps_of(&included),
            has_errors: findings.iter().any(Finding::is_error),
            bytes,
            text,
            included,
        })
    }

    fn version(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.bytes, &self.included, &self.stamps).hash(&mut hasher);
        hasher.finish()
    }
}

fn example_file() -> RulesFile {
    RulesFile::named("tokens.lex")
}

fn read_plain_file(path: &Path, overrides: &Overrides) -> Outcome<Vec<u8>> {
    // A pipe could be read only once, and opening it again would wait for ever.
    if path.exists() && !path.is_file() {
        let message = format!("cannot follow {}: it is not a plain file", path.display());
        return Err(Stop::Unable(message));
    }
    read(path, overrides)
}

fn stamps_of(paths: &[PathBuf]) -> Vec<Option<Stamp>> {
    let stamp = |path: &PathBuf| {
        let metadata = path.metadata().ok()?;
        Some((metadata.len(), metadata.modified().ok()?))
    };
    paths.iter().map(stamp).collect()
}
