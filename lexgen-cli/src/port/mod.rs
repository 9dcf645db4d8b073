//! `lexgen port`: translates a flex or grmtools file into a `.lex` file.
//!
//! A port is the original text with some `edits`, so all else stays as it was. An action is
//! translated only if every statement of it has a known meaning. Where that meaning depends on what
//! the rule can match, the automata decide it.

mod calls;
mod commenting;
mod differences;
mod edits;
mod flex;
mod flex_options;
mod grmtools;
mod hooks;
mod languages;
mod message;
mod modes;
mod obstacles;
mod steps;
#[cfg(test)]
mod tests;
mod token_list;
mod translate;
mod values;
mod write_action;

use std::collections::{BTreeMap, BTreeSet};

use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::decode::decode;
use lexgen_compiler::limits::Limit;
use lexgen_lexfile::driver::{LoadOptions, Loaded};
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::grmtools::is_mostly_grmtools;

pub use self::obstacles::{Blockers, Cause};
pub use self::token_list::listed_tokens;

/// What the user knows of a flex file's C that the file does not show.
#[derive(Default)]
pub struct Hints {
    /// What to do with the calls of some functions and macros.
    pub calls: BTreeMap<String, Handling>,
    /// The names of the tokens. Without them, a name is judged by its spelling.
    pub tokens: Option<BTreeSet<String>>,
}

/// What to do with a call that has no translation of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handling {
    /// Drop it.
    Ignore,
    /// Yield an error with its message.
    Error,
}

impl Handling {
    /// The flag that asks for it.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Ignore => "--ignore",
            Self::Error => "--error",
        }
    }
}

/// A translated file, and what is left to do in it.
#[derive(Default)]
pub struct Ported {
    /// The `.lex` file.
    pub contents: Vec<u8>,
    /// How many rules it has.
    pub rules: usize,
    /// The rules whose action is `todo!`.
    pub untranslated: Vec<Untranslated>,
    /// What else its user should know.
    pub notes: Vec<String>,
    /// The likely slips in the original, which the port has kept.
    pub warnings: Vec<Finding>,
    /// What they point into.
    pub original: LexFile,
}

/// A rule whose action is `todo!`.
pub struct Untranslated {
    /// Its line in the original.
    pub line: usize,
    /// Its pattern, as written.
    pub pattern: String,
    /// The first part of it that has no translation.
    pub obstacle: String,
    /// Why that has none, and why later parts have none, as far as they were read.
    pub causes: BTreeSet<Cause>,
}

/// Why there is no port.
pub struct Refusal {
    /// The errors.
    pub findings: Vec<Finding>,
    /// What they point into.
    pub file: Box<LexFile>,
}

/// Translates a file. Each `todo!` calls it `file_name`.
pub fn port(
    bytes: &[u8],
    file_name: &str,
    hints: &Hints,
    overrides: &Overrides,
) -> Result<Ported, Refusal> {
    let is_within_limit = overrides
        .limits
        .check(Limit::FileBytes, bytes.len())
        .is_ok();
    let text = decode(bytes).ok().filter(|_| is_within_limit);
    let mut ported = match text.filter(|decoded| is_mostly_grmtools(&decoded.text)) {
        Some(decoded) => {
            let mut ported = grmtools::port(&decoded.text, file_name, &overrides.limits)?;
            if !hints.calls.is_empty() || hints.tokens.is_some() {
                let note = "a file of grmtools has no C, so `--ignore`, `--error` and `--tokens` change nothing";
                ported.notes.push(note.into());
            }
            ported
        }
        None => flex::port(bytes, file_name, hints, overrides)?,
    };
    if bytes.windows(2).any(|pair| pair == b"\r\n") {
        let lines: Vec<&[u8]> = ported.contents.split(|&byte| byte == b'\n').collect();
        ported.contents = lines.join(&b"\r\n"[..]);
    }
    check_that_it_builds(&ported.contents, overrides)?;
    Ok(ported)
}

fn check_that_it_builds(contents: &[u8], overrides: &Overrides) -> Result<(), Refusal> {
    let overrides = Overrides {
        limits: overrides.limits.clone(),
        ..Overrides::default()
    };
    let mut loaded = Loaded::new(contents, &overrides, LoadOptions::BUILD);
    match loaded.generate("") {
        Some(_) => Ok(()),
        None => Err(Refusal::new(loaded.file, loaded.findings)),
    }
}

impl Refusal {
    fn new(file: LexFile, mut findings: Vec<Finding>) -> Self {
        findings.retain(Finding::is_error);
        Self {
            findings,
            file: Box::new(file),
        }
    }
}

/// The action of a rule that is left to the user.
fn todo_call(file_name: &str, line: usize) -> String {
    let place = format!("{file_name}:{line}");
    // `todo!` takes a format string.
    format!("todo!({:?})", place.replace('{', "{{").replace('}', "}}"))
}
