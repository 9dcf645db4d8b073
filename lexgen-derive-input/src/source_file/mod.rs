//! From the text of a Rust file to the rules of an enum in it, for tools that compile nothing.

mod callbacks;
mod items;

use std::path::{Path, PathBuf};

use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::decode::decode;
use lexgen_compiler::lex_syntax::includes::Includes;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::spec::Spec;
use lexgen_compiler::text::unknown;
use syn::spanned::Spanned;

use self::items::{DerivingEnum, Items};
use crate::Dialect;
use crate::arguments::{Arguments, Case};
use crate::model::Model;
use crate::report::Report;

/// syn recurses once for each level of an expression, with large frames in a debug build.
const STACK_BYTES: usize = 64 << 20;

/// What a Rust file says. Every place is a range of bytes in `text`.
pub struct SourceFile {
    /// The file's text, with no byte-order mark and with `\n` between lines.
    pub text: String,
    /// Whether it is Rust in which some enum derives a lexer, even a faulty one.
    pub derives_lexer: bool,
    /// The enum, unless there is no such one or it cannot be parsed. A finding then says so.
    pub lexer: Option<LexerEnum>,
    /// The derive's errors and warnings, without those that come from compiling the rules.
    pub findings: Vec<Finding>,
}

/// An enum that derives `Lexer` or `Logos`.
pub struct LexerEnum {
    /// Its name.
    pub name: String,
    /// Which of the two it derives.
    pub dialect: Dialect,
    /// Its rules. The effect of each says what its callback may do to the scanner.
    pub spec: Spec,
    /// The callback of each rule, unless it has none or that only skips. What a callback returns
    /// may turn its match into an error, a skip or another token, which no effect shows.
    pub callbacks: Vec<Option<Place>>,
    /// What each rule says of its texts besides its pattern, such as `except 0[0-9]+`.
    pub qualifiers: Vec<Vec<String>>,
    /// The `.lex` files that it includes.
    pub included: Vec<PathBuf>,
}

/// Reads the enum called `name`, or else the file's only one that derives a lexer.
///
/// `overrides.includes.file` is the path of the Rust file. The condition of each `cfg` and
/// `cfg_attr` counts as true. Nothing is written, whatever `export_dir` says.
pub fn read(bytes: &[u8], name: Option<&str>, overrides: &Overrides) -> SourceFile {
    let mut file = SourceFile {
        text: String::new(),
        derives_lexer: false,
        lexer: None,
        findings: Vec::new(),
    };
    // proc-macro2 keeps each text that it has read until its thread ends.
    let result = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        match thread.spawn_scoped(scope, || file.read(bytes, name, overrides)) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => {
                Err(Finding::error(0..0, format!("cannot start a thread: {error}")).into())
            }
        }
    });
    file.findings.extend(result.err().map(|error| *error));
    file
}

impl SourceFile {
    fn read(
        &mut self,
        bytes: &[u8],
        name: Option<&str>,
        overrides: &Overrides,
    ) -> Result<(), Box<Finding>> {
        let size = overrides.limits.check(Limit::FileBytes, bytes.len());
        size.map_err(|too_big| Finding::too_big(0..0, &too_big))?;
        self.text = decode(bytes)
            .map_err(|message| Finding::error(0..0, message))?
            .text;
        let items = Items::of_text(&self.text, &overrides.limits)?;
        self.derives_lexer = !items.enums.is_empty();
        let chosen = choose(&items.enums, name)?;
        let (input, dialect) = (chosen.parse()?, chosen.dialect);

        let mut report = Report::default();
        let mut model = Model::read(&input, dialect, &mut report);
        model.settings.limits = overrides.limits.or(&model.settings.limits);
        let (mut spec, definitions) =
            crate::rules_of(&model, &manifest_of(&overrides.includes), &mut report);
        spec.allowed.extend(&overrides.allowed);

        let in_text = |place: &Place| match place.start {
            0 => input.ident.span().byte_range(),
            _ => report.span_of(place).byte_range(),
        };
        for mode in &mut spec.modes {
            mode.place = in_text(&mode.place);
        }
        let mut callbacks = Vec::new();
        for (rule, written) in spec.rules.iter_mut().zip(&model.rules) {
            rule.place = in_text(&rule.place);
            let callback = model.callback_of(written);
            if let Some(callback) = callback {
                callbacks::describe(callback, &model, &items, &mut rule.effect);
            }
            let callback = callback.filter(|_| rule.effect.code.is_some());
            callbacks.push(callback.map(|callback| callback.span().byte_range()));
        }
        for finding in &report.findings {
            self.findings.push(Finding {
                place: in_text(&finding.place),
                message: dialect.translate(&finding.message),
                help: finding.help.as_ref().map(|help| dialect.translate(help)),
                ..finding.clone()
            });
        }
        self.lexer = Some(LexerEnum {
            name: input.ident.to_string(),
            dialect,
            spec,
            callbacks,
            qualifiers: model
                .rules
                .iter()
                .map(|rule| qualifiers(&rule.arguments))
                .collect(),
            included: definitions.files,
        });
        Ok(())
    }
}

/// Each argument that changes which texts a rule's pattern matches, in words.
fn qualifiers(arguments: &Arguments) -> Vec<String> {
    let case = match arguments.case {
        Case::Matters => None,
        Case::IgnoredInAscii => Some("ignoring ASCII case".to_owned()),
        Case::Ignored => Some("ignoring case".to_owned()),
    };
    let patterns = [
        ("except", arguments.except.as_slice()),
        ("followed by", arguments.followed_by.as_slice()),
        ("not followed by", arguments.not_followed_by.as_slice()),
    ];
    let patterns = patterns.into_iter().flat_map(|(words, literals)| {
        literals
            .iter()
            .map(move |literal| format!("{words} {}", literal.text()))
    });
    case.into_iter().chain(patterns).collect()
}

/// The enum that `name` means: by its whole path in the file, or else by the end of that.
fn choose<'e>(
    enums: &'e [DerivingEnum],
    name: Option<&str>,
) -> Result<&'e DerivingEnum, Box<Finding>> {
    let mut candidates: Vec<&DerivingEnum> = enums.iter().collect();
    if let Some(name) = name {
        let is_whole_path = enums.iter().any(|own| own.path == name);
        let ending = format!("::{name}");
        candidates
            .retain(|own| own.path == name || (!is_whole_path && own.path.ends_with(&ending)));
    }
    let error = match (&candidates[..], name) {
        ([only], _) => return Ok(only),
        ([], Some(name)) if !enums.is_empty() => {
            let known = enums.iter().map(|own| own.path.as_str());
            Finding::error(0..0, unknown("lexer", name, known))
        }
        ([], _) => Finding::error(0..0, "no enum in this file derives `Lexer` or `Logos`"),
        ([first, ..], _) => {
            let paths: Vec<&str> = candidates.iter().map(|own| own.path.as_str()).collect();
            let message = format!("this file has several lexers: `{}`", paths.join("`, `"));
            let help = format!("name one after the file, as in `FILE:{}`", first.path);
            Finding::error(first.name.span().byte_range(), message).help(help)
        }
    };
    Err(error.into())
}

/// The paths of `include` count from the nearest `Cargo.toml` above the Rust file, or else from
/// that file.
fn manifest_of(source: &Includes) -> Includes {
    let file = source
        .file
        .canonicalize()
        .unwrap_or_else(|_| source.file.clone());
    let beside = |folder: &Path| folder.join("Cargo.toml");
    let manifest = file
        .ancestors()
        .skip(1)
        .map(beside)
        .find(|path| path.is_file());
    Includes {
        file: manifest.unwrap_or(file),
        permitted: source.permitted.clone(),
    }
}
