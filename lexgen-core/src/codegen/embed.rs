//! Copies the run time's source into a generated file, without the parts that it does not use.
//!
//! The source is formatted by rustfmt, so indentation shows where the item, field or statement
//! under a `#[cfg]` ends. Working on lines keeps the comments, the `SAFETY` notes among them.

macro_rules! sources {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../runtime/", $name, ".rs")))),*] };
}

const ROOT: &str = include_str!("../runtime/mod.rs");
const MODULES: [(&str, &str); 25] = sources! {
    "actions" "attend" "avx512" "baseline" "batch" "block" "choice" "cursor" "echo" "error" "iter" "lanes" "list" "lookahead" "matcher" "memo" "portable"
    "position" "reader" "scanner" "source" "sources" "sse2" "tables" "window"
};

/// The parts of the run time that a lexer needs.
pub(super) struct Parts {
    pub(super) std: bool,
    pub(super) alloc: bool,
    pub(super) safe: bool,
    pub(super) reader: bool,
    pub(super) choices: bool,
    pub(super) echo: bool,
    pub(super) memo: bool,
    pub(super) sources: bool,
}

impl Parts {
    /// Whether a `cfg` predicate holds, unless that depends on the target.
    fn decide(&self, predicate: &str) -> Option<bool> {
        if let Some(inner) = predicate
            .strip_prefix("not(")
            .and_then(|inner| inner.strip_suffix(')'))
        {
            return self.decide(inner).map(|holds| !holds);
        }
        Some(match predicate {
            "test" => false,
            "feature = \"std\"" => self.std,
            "feature = \"alloc\"" => self.alloc,
            "feature = \"forbid_unsafe\"" => self.safe,
            "without = \"callbacks\"" => true,
            "without = \"reader\"" => !self.reader,
            "without = \"choices\"" => !self.choices,
            "without = \"echo\"" => !self.echo,
            "without = \"memo\"" => !self.memo,
            "without = \"sources\"" => !self.sources,
            _ => return None,
        })
    }
}

/// The body of a module that holds the run time.
pub(super) fn runtime(parts: &Parts) -> String {
    let mut body = String::new();
    let mut add = |indent: usize, line: &str| {
        body.extend(std::iter::repeat_n(
            ' ',
            if line.is_empty() { 0 } else { indent },
        ));
        body.extend([line, "\n"]);
    };
    for line in select(ROOT, parts)
        .into_iter()
        .skip_while(|line| line.starts_with("//!") || line.is_empty())
    {
        let declared = line
            .strip_prefix("mod ")
            .and_then(|name| name.strip_suffix(';'));
        let Some((name, source)) = MODULES.iter().find(|module| Some(module.0) == declared) else {
            add(4, line);
            continue;
        };
        let lines = select(source, parts);
        let (docs, code) = lines.split_at(
            lines
                .iter()
                .take_while(|line| line.starts_with("//!"))
                .count(),
        );
        add(4, &format!("mod {name} {{"));
        docs.iter().for_each(|line| add(8, line));
        // These need no help from the crate root, which may be `no_std`.
        for library in ["alloc", "std"].into_iter().filter(|library| {
            code.iter()
                .any(|line| line.contains(&format!("{library}::")))
        }) {
            add(8, &format!("extern crate {library};"));
        }
        code.iter().for_each(|line| add(8, line));
        add(4, "}");
    }
    body
}

/// The lines that stay. Doctests go too, since they would run as the user's own.
fn select<'s>(source: &'s str, parts: &Parts) -> Vec<&'s str> {
    let is_preamble = |line: &str| {
        ["#[", "//"]
            .iter()
            .any(|start| line.trim_start().starts_with(start))
            && !line.starts_with("//!")
    };
    let mut kept: Vec<&str> = Vec::new();
    let mut lines = source.lines();
    while let Some(line) = lines.next() {
        let predicate = line
            .trim_start()
            .strip_prefix("#[cfg(")
            .and_then(|rest| rest.strip_suffix(")]"));
        match predicate.map(|predicate| parts.decide(predicate)) {
            Some(Some(true)) => {}
            Some(Some(false)) => {
                while kept.pop_if(|last| is_preamble(last)).is_some() {}
                let indent = line.len() - line.trim_start().len();
                lines.find(|line| !is_preamble(line) && ends_item(line, indent));
            }
            None if line.trim_start() == "/// ```" => {
                kept.pop_if(|last| last.trim_start() == "///");
                lines.find(|line| line.trim_start() == "/// ```");
            }
            None if line.is_empty() && kept.last().is_some_and(|last| last.is_empty()) => {}
            _ => kept.push(line),
        }
    }
    kept.pop_if(|last| last.is_empty());
    kept
}

/// Whether `line` is the last of an item, field or statement that starts at this indentation.
fn ends_item(line: &str, indent: usize) -> bool {
    line.len() - line.trim_start().len() == indent && line.ends_with([';', ',', '}'])
}
