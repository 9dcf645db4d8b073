//! Copies the run time's source into a generated file, without the parts that it does not use.
//!
//! Each `mod name;` becomes that file's lines. Each `#[cfg]` in the run time governs one line, which
//! is kept or dropped here unless it depends on the target. Working on lines keeps the comments that
//! a user needs: the documentation of public items, and the `SAFETY` notes.

use lexgen_runtime::source::FILES;

use super::compact::compact;
use super::embed_lines::{select, without_inner_notes};
use super::fold::{fold_attributes_and_imports, fold_definitions};

const WIDTH: usize = 120;

/// The parts of the run time that a lexer needs.
pub(super) struct Parts {
    pub(super) std: bool,
    pub(super) alloc: bool,
    pub(super) safe: bool,
    pub(super) reader: bool,
    pub(super) choices: bool,
    pub(super) echo: bool,
    pub(super) groups: bool,
    pub(super) unmatched: bool,
    pub(super) incremental: bool,
    pub(super) memo: bool,
    pub(super) sources: bool,
}

impl Parts {
    /// Whether a `cfg` predicate holds, unless that depends on the target.
    pub(super) fn decide(&self, predicate: &str) -> Option<bool> {
        let inside = |opening| predicate.strip_prefix(opening)?.strip_suffix(')');
        if let Some(inner) = inside("not(") {
            return self.decide(inner).map(|holds| !holds);
        }
        if let Some(list) = inside("any(") {
            return list
                .split(", ")
                .try_fold(false, |any, inner| Some(any | self.decide(inner)?));
        }
        Some(match predicate {
            "test"
            | "feature = \"logos\""
            | "feature = \"source\""
            | "feature = \"count-steps\"" => false,
            "feature = \"scanner\"" => true,
            "feature = \"std\"" => self.std,
            "feature = \"alloc\"" => self.alloc,
            "feature = \"forbid_unsafe\"" => self.safe,
            "without = \"callbacks\"" => true,
            "without = \"reader\"" => !self.reader,
            "without = \"choices\"" => !self.choices,
            "without = \"echo\"" => !self.echo,
            "without = \"groups\"" => !self.groups,
            "without = \"unmatched\"" => !self.unmatched,
            "without = \"incremental\"" => !self.incremental,
            "without = \"memo\"" => !self.memo,
            "without = \"sources\"" => !self.sources,
            _ => return None,
        })
    }
}

/// The body of a module that holds the run time.
pub(super) fn runtime(parts: &Parts) -> String {
    let mut embedder = Embedder {
        parts,
        code: String::new(),
    };
    embedder.module(&[]);
    let code = compact(&fold_definitions(&embedder.code), WIDTH, |_| false);
    fold_attributes_and_imports(&code)
}

struct Embedder<'a> {
    parts: &'a Parts,
    code: String,
}

impl Embedder<'_> {
    /// Appends the body of the module with this path below the run time.
    fn module(&mut self, path: &[&str]) {
        let (file, folder_file) = (
            path.join("/"),
            [path, &[if path.is_empty() { "lib" } else { "mod" }]]
                .concat()
                .join("/"),
        );
        let found = FILES
            .iter()
            .find(|(name, _)| *name == file || *name == folder_file);
        let (_, source) = found.unwrap_or_else(|| panic!("`{file}` is missing from `FILES`"));
        let code = without_inner_notes(select(source, self.parts));
        // These need no help from the crate root, which may be `no_std`.
        for library in ["alloc", "std"] {
            if code
                .iter()
                .any(|line| line.contains(&format!("{library}::")))
            {
                self.line(path, &format!("extern crate {library};"));
            }
        }
        for line in code {
            if line.starts_with("#![") || line.starts_with("extern crate") {
                continue;
            }
            let declaration = line
                .strip_suffix(';')
                .and_then(|line| line.split_once("mod "));
            if let Some((visibility @ ("" | "pub(crate) " | "pub "), name)) = declaration {
                self.line(path, &format!("{visibility}mod {name} {{"));
                self.module(&[path, &[name]].concat());
                self.line(path, "}");
            } else {
                self.line(path, line);
            }
        }
    }

    /// The user's code shares a crate with the run time here, so it must not see `pub(crate)` items.
    fn line(&mut self, path: &[&str], line: &str) {
        let root = if path.is_empty() {
            "self".into()
        } else {
            vec!["super"; path.len()].join("::")
        };
        let line = line
            .replace("crate::", &format!("{root}::"))
            .replace("pub(crate)", &format!("pub(in {root})"));
        let indent = "    ".repeat(path.len() + 1);
        self.code.extend([&indent, &line, "\n"]);
    }
}
