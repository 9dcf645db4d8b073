//! Copies the run time's source into a generated file, without the modules that it does not use.
//!
//! The copy reads as the source does, comments included. Each `mod name;` becomes that file's
//! text, and each `#[cfg]` that names a feature is settled, since the user's crate has other
//! features. This relies on rustfmt's layout and does not parse, which is quick even in an
//! unoptimised build script.

use std::str::Lines;

use lexgen_runtime::source::FILES;

use super::comments::refill_comments;

const FENCE: &str = "/// ```";

/// The parts of the run time that a lexer needs.
pub(super) struct Parts {
    pub(super) std: bool,
    pub(super) alloc: bool,
    pub(super) safe: bool,
    pub(super) streams: bool,
    pub(super) echo: bool,
    pub(super) incremental: bool,
}

impl Parts {
    pub(super) fn has_reader(&self) -> bool {
        self.streams && self.std
    }

    /// Whether a `cfg` predicate holds, unless that depends on the target.
    fn decide(&self, predicate: &str) -> Option<bool> {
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
            "without = \"streams\"" => !self.streams,
            "without = \"echo\"" => !self.echo,
            "without = \"incremental\"" => !self.incremental,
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
    refill_comments(&embedder.code)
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
        let code = select(source, self.parts);
        let notes = code.iter().take_while(|line| line.starts_with("//!"));
        let (notes, items) = code.split_at(notes.count());
        // As plain comments, their links cannot break the user's documentation.
        for note in notes {
            self.line(path, &note.replacen("//!", "//", 1));
        }
        // The crate root may be `no_std`, so each module names the libraries that it uses.
        for library in ["alloc", "std"] {
            let prefix = format!("{library}::");
            if items.iter().any(|line| line.contains(&prefix)) {
                self.line(path, &format!("extern crate {library};"));
            }
        }
        for &line in items {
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
        if line.is_empty() {
            // Dropped items must leave no row of blank lines behind.
            let is_needed = !self.code.ends_with("\n\n") && !self.code.ends_with("{\n");
            return self.code.extend(is_needed.then_some('\n'));
        }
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

/// The lines of `source` that a lexer with these `parts` needs. Examples are left out too, since
/// they would run as the user's own doctests.
fn select<'s>(source: &'s str, parts: &Parts) -> Vec<&'s str> {
    let mut kept: Vec<&str> = Vec::new();
    let mut lines = source.lines();
    while let Some(line) = lines.next() {
        let text = line.trim_start();
        let predicate = text
            .strip_prefix("#[cfg(")
            .and_then(|rest| rest.strip_suffix(")]"));
        match predicate.and_then(|predicate| parts.decide(predicate)) {
            Some(true) => {}
            Some(false) => {
                while kept.pop_if(|last| is_prefix(last)).is_some() {}
                skip_item(&mut lines);
            }
            None if text == FENCE => {
                kept.pop_if(|last| last.trim_start() == "///");
                lines.find(|line| line.trim_start() == FENCE);
            }
            None => kept.push(line),
        }
    }
    kept
}

/// Whether `line` is an attribute or a comment, which belongs to the item after it.
fn is_prefix(line: &str) -> bool {
    let text = line.trim_start();
    text.starts_with("#[") || text.starts_with("//")
}

/// Passes over one item, statement, field or match arm.
fn skip_item(lines: &mut Lines<'_>) {
    let (mut open_brackets, mut is_in_bounds) = (0, false);
    for line in lines.filter(|line| !is_prefix(line)) {
        open_brackets += line.matches(['(', '[', '{']).count();
        open_brackets -= line.matches([')', ']', '}']).count();
        is_in_bounds |= line.trim() == "where";
        let may_end = line.ends_with([';', '}']) || (line.ends_with(',') && !is_in_bounds);
        if open_brackets == 0 && may_end {
            return;
        }
    }
}
