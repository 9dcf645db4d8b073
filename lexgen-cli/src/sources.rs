//! Opens what the arguments name: files, standard input, and patterns.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use lexgen_cli::inspect::Subject;
use lexgen_compiler::document::{Document, Included, Location};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::finding::Warning;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::decode::decode;
use lexgen_compiler::lex_syntax::includes::{Includes, read_limited};
use lexgen_compiler::limits::Limit;
use lexgen_compiler::notation::Remark;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::{ModeId, Rule, RuleId};
use lexgen_compiler::text::unknown;
use lexgen_lexfile::driver::{LoadOptions, Loaded, render};
use lexgen_lexfile::read::LexFile;

use crate::console::{self, Outcome, Stop};
use crate::rules_file::{Derived, RulesFile};

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

pub(crate) fn cannot(verb: &str, path: &Path, error: &io::Error) -> Stop {
    Stop::Unable(format!("cannot {verb} {}: {error}", name_of(path)))
}

pub(crate) fn open(path: &Path) -> Outcome<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(
        File::open(path).map_err(|error| cannot("read", path, &error))?,
    ))
}

pub(crate) fn read(path: &Path, overrides: &Overrides) -> Outcome<Vec<u8>> {
    read_limited(open(path)?, &overrides.limits).map_err(|error| cannot("read", path, &error))
}

/// `overrides`, with the file at `path` free to include others.
pub(crate) fn for_file(path: &Path, overrides: &Overrides) -> Overrides {
    Overrides {
        includes: Includes::of_file(path),
        ..overrides.clone()
    }
}

/// Text that findings can point into.
pub(crate) struct Origin {
    pub(crate) name: String,
    text: String,
    included: Vec<Included>,
}

impl Origin {
    fn new(name: String, text: String) -> Self {
        Self {
            name,
            text,
            included: Vec::new(),
        }
    }

    pub(crate) fn of_file(path: &Path, file: &LexFile) -> Self {
        Self {
            included: file.included.clone(),
            ..Self::new(name_of(path), file.text.clone())
        }
    }

    pub(crate) fn document(&self) -> Document<'_> {
        Document {
            name: &self.name,
            text: &self.text,
            included: &self.included,
        }
    }

    fn remark(&self, remark: &Remark) {
        let Location {
            file, line, column, ..
        } = self.document().locate(remark.place.start);
        let say = if remark.is_warning {
            console::warning
        } else {
            console::note
        };
        say(&format!("{file}:{line}:{column}: {}", remark.message));
    }

    pub(crate) fn refuse(&self, findings: &[Finding]) -> Stop {
        console::message(&render(findings, self.document()));
        Stop::Faulty
    }
}

/// The warnings that change what an answer means, and so cannot wait for `check`.
const URGENT: [Warning; 6] = [
    Warning::ChangedEscape,
    Warning::RuleAsComment,
    Warning::ForeignSyntax,
    Warning::LookAlike,
    Warning::SkipAsToken,
    Warning::DroppedText,
];

/// A `.lex` file, a flex file or an enum, with no errors.
pub(crate) struct Lexer {
    pub(crate) origin: Origin,
    pub(crate) file: LexFile,
    pub(crate) compiled: Compiled,
    /// `None` unless it is an enum.
    pub(crate) derived: Option<Derived>,
}

impl Lexer {
    /// Shows the file's errors, if it has any. Most warnings are left to `check` and `build`.
    pub(crate) fn load(
        argument: &Path,
        overrides: &Overrides,
        options: LoadOptions,
    ) -> Outcome<Self> {
        let source = RulesFile::named(argument);
        Self::new(&source, &read(&source.path, overrides)?, overrides, options)
    }

    fn new(
        source: &RulesFile,
        bytes: &[u8],
        overrides: &Overrides,
        options: LoadOptions,
    ) -> Outcome<Self> {
        let (loaded, derived) = source.load(bytes, &for_file(&source.path, overrides), options);
        let Loaded {
            file,
            mut findings,
            compiled,
        } = loaded;
        let origin = Origin::of_file(&source.path, &file);
        let compiled = compiled.ok_or_else(|| origin.refuse(&findings))?;
        findings.retain(|finding| finding.warning.is_some_and(|kind| URGENT.contains(&kind)));
        console::message(&render(&findings, origin.document()));
        Ok(Self {
            origin,
            file,
            compiled,
            derived,
        })
    }

    /// Whether the rule has a callback, whose result can change its token.
    pub(crate) fn has_callback(&self, rule: RuleId) -> bool {
        self.derived
            .as_ref()
            .is_some_and(|derived| derived.has_callback(rule))
    }

    /// The callback of `rule`, which may be a copy of one of its rules, as the file has it.
    pub(crate) fn written_callback(&self, rule: &Rule) -> Option<&str> {
        let spec = &self.file.spec;
        let id = spec
            .rule_ids()
            .find(|&id| spec.rule(id).place == rule.place)?;
        self.file.text.get(self.derived.as_ref()?.callback(id)?)
    }

    pub(crate) fn mode(&self, name: Option<&str>) -> Outcome<Option<ModeId>> {
        name.map(|name| self.file.spec.mode_named(name).map_err(Stop::Unable))
            .transpose()
    }

    /// The rules with this token, pattern or line number.
    pub(crate) fn rules_named(&self, name: &str) -> Outcome<Vec<RuleId>> {
        let (spec, line_of) = (&self.file.spec, self.file.line_numbers());
        let is_named = |id: &RuleId| {
            let rule = spec.rule(*id);
            let mut tokens = rule.effect.token.iter().flat_map(|token| token.split('|'));
            tokens.any(|token| token == name)
                || rule.name() == name
                || rule.text == name
                || name.parse() == Ok(line_of(&rule.place))
        };
        let rules: Vec<RuleId> = spec.rule_ids().filter(is_named).collect();
        let tokens = || {
            spec.rules
                .iter()
                .filter_map(|rule| rule.effect.token.as_deref())
        };
        if rules.is_empty() {
            Err(Stop::Unable(unknown("rule", name, tokens())))
        } else {
            Ok(rules)
        }
    }
}

/// What `show` and `equiv` take.
pub(crate) enum Source {
    Lexer(Box<Lexer>),
    Language(Origin, Box<Subject>),
}

/// An argument of `show` or `equiv`, read but not yet understood.
pub(crate) enum Unparsed<'a> {
    Regex(&'a str),
    Textbook(&'a str),
    Automaton(PathBuf, Vec<u8>),
    Lexer(RulesFile, Vec<u8>),
}

impl<'a> Unparsed<'a> {
    pub(crate) fn read(argument: &'a OsStr, overrides: &Overrides) -> Outcome<Self> {
        match argument
            .to_str()
            .and_then(|argument| argument.split_once(':'))
        {
            Some(("regex", pattern)) => return Ok(Self::Regex(pattern)),
            Some(("textbook", pattern)) => return Ok(Self::Textbook(pattern)),
            _ => {}
        }
        let file = RulesFile::named(argument);
        let path = &file.path;
        let extension = path.extension().map(OsStr::to_ascii_lowercase);
        let bytes = match read(path, overrides) {
            Err(stop) if extension.is_none() => return Err(with_hint(stop)),
            result => result?,
        };
        let is_automaton = match extension {
            Some(extension) => extension == "fa",
            None => !bytes.windows(2).any(|pair| pair == b"%%") && !file.is_rust(&bytes, overrides),
        };
        Ok(if is_automaton {
            Self::Automaton(file.path, bytes)
        } else {
            Self::Lexer(file, bytes)
        })
    }

    pub(crate) fn parse(&self, overrides: &Overrides, options: LoadOptions) -> Outcome<Source> {
        let of_pattern = |notation: &str, pattern: &str, subject: Result<Subject, Box<Finding>>| {
            let origin = Origin::new(notation.into(), pattern.into());
            (origin, subject.map_err(|error| vec![*error]))
        };
        let limits = &overrides.limits;
        let (origin, subject) = match self {
            Self::Regex(pattern) => of_pattern("regex", pattern, Subject::regex(pattern, limits)),
            Self::Textbook(pattern) => {
                of_pattern("textbook", pattern, Subject::textbook(pattern, limits))
            }
            Self::Automaton(path, bytes) => read_automaton(bytes, name_of(path), overrides),
            Self::Lexer(source, bytes) => {
                let lexer = Lexer::new(source, bytes, overrides, options)?;
                return Ok(Source::Lexer(Box::new(lexer)));
            }
        };
        let subject = subject.map_err(|errors| origin.refuse(&errors))?;
        subject
            .remarks
            .iter()
            .for_each(|remark| origin.remark(remark));
        Ok(Source::Language(origin, Box::new(subject)))
    }
}

impl Source {
    pub(crate) fn load(argument: &OsStr, overrides: &Overrides) -> Outcome<Self> {
        Unparsed::read(argument, overrides)?.parse(overrides, LoadOptions::default())
    }

    /// A lexer stands for the strings that its rules match, after cutting it down as asked.
    pub(crate) fn into_subject(
        self,
        mode: Option<&str>,
        rule_names: &[String],
    ) -> Outcome<(Origin, Subject)> {
        match self {
            Self::Language(origin, subject) if mode.is_none() && rule_names.is_empty() => {
                Ok((origin, *subject))
            }
            Self::Language(..) => Err(Stop::Unable("`--rule` and `--mode` need a lexer".into())),
            Self::Lexer(lexer) => {
                let rules = rule_names
                    .iter()
                    .map(|name| lexer.rules_named(name))
                    .collect::<Outcome<Vec<_>>>()?
                    .concat();
                let subject = Subject::lexer(
                    &lexer.file.spec,
                    lexer.mode(mode)?,
                    (!rules.is_empty()).then_some(&rules),
                );
                let subject = subject.map_err(|error| lexer.origin.refuse(&[*error]))?;
                Ok((lexer.origin, subject))
            }
        }
    }
}

fn with_hint(stop: Stop) -> Stop {
    match stop {
        Stop::Unable(message) => Stop::Unable(format!(
            "{message}; for a pattern, write `regex:` or `textbook:` before it"
        )),
        other => other,
    }
}

fn read_automaton(
    bytes: &[u8],
    name: String,
    overrides: &Overrides,
) -> (Origin, Result<Subject, Vec<Finding>>) {
    let within_limit = overrides
        .limits
        .check(Limit::FileBytes, bytes.len())
        .map_err(|too_big| Finding::too_big(0..0, &too_big));
    let decoded = match within_limit
        .and_then(|()| decode(bytes).map_err(|message| Finding::error(0..0, message)))
    {
        Ok(decoded) => decoded,
        Err(error) => {
            return (Origin::new(name, String::new()), Err(vec![error]));
        }
    };
    let is_in_comment = |at: usize| {
        decoded.text[..at]
            .rsplit('\n')
            .next()
            .is_some_and(|line| line.trim_start().starts_with('#'))
    };
    let subject = match decoded.latin1.iter().find(|&&at| !is_in_comment(at)) {
        Some(&at) => Err(vec![
            Finding::error(
                at..at + 1,
                "this byte is not UTF-8; is the file in Latin-1?",
            )
            .help("save it as UTF-8"),
        ]),
        None => Subject::automaton(&decoded.text, &overrides.limits),
    };
    (Origin::new(name, decoded.text), subject)
}
