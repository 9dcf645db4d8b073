//! A file that holds a lexer's rules: a `.lex` or flex file, or a Rust file with an enum.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::pipeline::compile;
use lexgen_compiler::spec::RuleId;
use lexgen_derive_input::Dialect;
use lexgen_derive_input::source_file::{self, SourceFile};
use lexgen_lexfile::driver::{LoadOptions, Loaded};
use lexgen_lexfile::read::LexFile;

/// What an argument such as `tokens.lex`, `src/token.rs` or `src/token.rs:Inner` names.
#[derive(Clone)]
pub(crate) struct RulesFile {
    pub(crate) path: PathBuf,
    enum_name: Option<String>,
}

/// What an enum has to tell, beyond its rules.
pub(crate) struct Derived {
    pub(crate) is_for_logos: bool,
    /// Each rule's callback, if it has one that does more than skip.
    callbacks: Vec<Option<Place>>,
    /// What each rule adds to its pattern, such as `except 0[0-9]+`.
    qualifiers: Vec<Vec<String>>,
    /// The `.lex` files that it includes, which the playground follows too.
    #[cfg_attr(not(feature = "playground"), expect(dead_code))]
    pub(crate) included: Vec<PathBuf>,
}

/// Rules that are read, but not compiled. An enum's stand in a [`LexFile`] that has only its text
/// and its rules, so that the commands need not tell the two apart.
pub(crate) struct Parsed {
    pub(crate) file: LexFile,
    pub(crate) findings: Vec<Finding>,
    /// `None` unless they are an enum's.
    pub(crate) derived: Option<Derived>,
}

impl RulesFile {
    pub(crate) fn named(argument: impl AsRef<OsStr>) -> Self {
        let argument = argument.as_ref();
        match argument.to_str().and_then(split_enum_name) {
            Some((path, name)) => Self {
                path: path.into(),
                enum_name: Some(name.into()),
            },
            None => Self {
                path: argument.into(),
                enum_name: None,
            },
        }
    }

    pub(crate) fn is_named_as_rust(&self) -> bool {
        self.enum_name.is_some() || has_rust_extension(&self.path)
    }

    /// Whether `bytes` are Rust. A pipe or a copy such as `token.rs.orig` is known by its enum.
    pub(crate) fn is_rust(&self, bytes: &[u8], overrides: &Overrides) -> bool {
        let has_sections = || {
            bytes
                .split(|&byte| byte == b'\n')
                .any(|line| line.starts_with(b"%%"))
        };
        self.is_named_as_rust()
            || (!has_sections() && source_file::read(bytes, None, overrides).derives_lexer)
    }

    /// `bytes` are the file's, or what the playground has made of them.
    pub(crate) fn parse(&self, bytes: &[u8], overrides: &Overrides) -> Parsed {
        if self.is_rust(bytes, overrides) {
            let source = source_file::read(bytes, self.enum_name.as_deref(), overrides);
            return of_enum(source, overrides);
        }
        let (file, findings) = LexFile::parse(bytes, overrides);
        Parsed {
            file,
            findings,
            derived: None,
        }
    }

    /// Reads and compiles the rules.
    pub(crate) fn load(
        &self,
        bytes: &[u8],
        overrides: &Overrides,
        options: LoadOptions,
    ) -> (Loaded, Option<Derived>) {
        if !self.is_rust(bytes, overrides) {
            return (Loaded::new(bytes, overrides, options), None);
        }
        let Parsed {
            mut file,
            mut findings,
            derived,
        } = self.parse(bytes, overrides);
        file.spec.reports_every_match |= options.reports_every_match;
        let compiled = compile(&file.spec, &mut findings);
        for finding in &mut findings {
            explain_limit(finding, derived.as_ref());
        }
        let loaded = Loaded {
            file,
            findings,
            compiled,
        };
        (loaded, derived)
    }
}

impl Derived {
    /// What any callback may do, since that depends on types which only rustc knows.
    pub(crate) const POWER_OF_CALLBACKS: &str = "make its match an error, a skip or another token";

    pub(crate) const ERRORS_OF_LOGOS: &str = "here an error is one character; \
        under `Logos`, it covers all that was read before matching failed";

    /// What to say once the callbacks of `rules` would have run, unless there are none.
    pub(crate) fn note_on_callbacks(file: &LexFile, rules: &BTreeSet<RuleId>) -> Option<String> {
        let line_of = file.line_numbers();
        let lines = rules
            .iter()
            .map(|&rule| line_of(&file.spec.rule(rule).place).to_string());
        let lines: Vec<String> = lines.collect();
        let (power, list) = (Self::POWER_OF_CALLBACKS, lines.join(", "));
        match lines.len() {
            0 => None,
            1 => Some(format!(
                "the callback on line {list} is not run, and may {power}"
            )),
            _ => Some(format!(
                "the callbacks on lines {list} are not run, and each may {power}"
            )),
        }
    }

    pub(crate) fn has_callback(&self, rule: RuleId) -> bool {
        self.callback(rule).is_some()
    }

    pub(crate) fn callback(&self, rule: RuleId) -> Option<Place> {
        self.callbacks[rule.0].clone()
    }

    pub(crate) fn qualifiers(&self, rule: RuleId) -> &[String] {
        &self.qualifiers[rule.0]
    }
}

fn has_rust_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

/// The file and the enum of `token.rs:Inner`, unless the colon is part of a file's name.
fn split_enum_name(argument: &str) -> Option<(&str, &str)> {
    let mut splits = argument
        .match_indices(':')
        .map(|(at, _)| (&argument[..at], &argument[at + 1..]));
    splits.find(|(file, name)| {
        let is_file = has_rust_extension(Path::new(file))
            || (Path::new(file).exists() && !Path::new(argument).exists());
        is_file && !name.contains(['/', '\\', '.'])
    })
}

fn of_enum(source: SourceFile, overrides: &Overrides) -> Parsed {
    let (mut file, mut findings) = (LexFile::of_text(&source.text), source.findings);
    let derived = source.lexer.map(|lexer| {
        if overrides.reads_bytes && !lexer.spec.reads_bytes {
            let error = Finding::error(0..0, "`--8bit` cannot change what an enum reads");
            let attribute = lexer.dialect.attribute();
            findings.push(error.help(format!("give it `#[{attribute}(utf8 = false)]`")));
        }
        file.spec = lexer.spec;
        Derived {
            is_for_logos: lexer.dialect == Dialect::Logos,
            callbacks: lexer.callbacks,
            qualifiers: lexer.qualifiers,
            included: lexer.included,
        }
    });
    Parsed {
        file,
        findings,
        derived,
    }
}

/// Says how an enum raises the limit that `finding` has passed, in place of how a `.lex` file does.
fn explain_limit(finding: &mut Finding, derived: Option<&Derived>) {
    let Some(limit) = finding.limit.take() else {
        return;
    };
    let mut help = format!("raise the limit with `--limit {}=N`", limit.name());
    if let Some(derived) = derived.filter(|_| limit != Limit::FileBytes) {
        let attribute = if derived.is_for_logos {
            "logos"
        } else {
            "lexer"
        };
        let name = limit.name().replace('-', "_");
        help += &format!(", or with `#[{attribute}(limit({name} = N))]`");
    }
    finding.help.get_or_insert(help);
}
