//! Reads a flex file as flex does, and works out which options its port needs for that.

use super::Refusal;
use lexgen_compiler::finding::{Finding, Warning};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::pipeline::{Compiled, compile};
use lexgen_compiler::spec::{ModeId, Spec};
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::c::SharedCode;

/// An option that the port needs, and why.
pub(super) type NeededOption = (&'static str, &'static str);

/// A file as flex reads it.
pub(super) struct FlexFile {
    pub(super) file: LexFile,
    /// The options that make lexgen read it in the same way.
    pub(super) options: Vec<NeededOption>,
    /// Whether some input is left to flex's default rule.
    pub(super) has_gaps: bool,
    /// A warning for each text after a `|`, which flex drops.
    pub(super) dropped_texts: Vec<Finding>,
}

pub(super) fn read(bytes: &[u8], overrides: &Overrides) -> Result<FlexFile, Refusal> {
    let parse = |reads_bytes, flex_escapes| {
        let overrides = Overrides {
            reads_bytes,
            flex_escapes,
            language: Some(Language::C),
            ..overrides.clone()
        };
        LexFile::parse(bytes, &overrides)
    };
    let mut options = Vec::new();
    let (mut file, mut findings) = parse(false, true);
    let may_need_bytes = findings.iter().any(Finding::is_error) || splits_characters(&file);
    if !file.spec.reads_bytes && (overrides.reads_bytes || may_need_bytes) {
        options.push((
            "8bit",
            "the patterns are about bytes, so the lexer reads `&[u8]`",
        ));
        (file, findings) = parse(true, true);
    }
    if file.shows_rust() {
        findings = vec![Finding::error(0..0, "this file's actions are Rust already")];
    }
    if !parse(file.spec.reads_bytes, false)
        .0
        .changed_escapes
        .is_empty()
    {
        options.push((
            "flex-escapes",
            r"to flex, `\d`, `\s` and `\w` are plain letters",
        ));
    }
    let mut dropped_texts = findings.clone();
    dropped_texts.retain(|finding| finding.warning == Some(Warning::DroppedText));
    let Some(compiled) = compile(&file.spec, &mut findings) else {
        return Err(Refusal::new(file, findings));
    };
    let needs_default = has_gap(&file.spec, &compiled) || has_gap_after_rejects(&file.spec);
    let has_gaps = file
        .options
        .default_rule
        .unwrap_or(needs_default || file.options.main);
    let has_own_echo = SharedCode::read(&file).is_macro("ECHO");
    if has_gaps && file.options.default_rule.is_none() && !file.options.main && !has_own_echo {
        options.push((
            "default",
            "flex echoes what no rule matches; without it, that is an error token",
        ));
    }
    Ok(FlexFile {
        file,
        options,
        has_gaps,
        dropped_texts,
    })
}

fn has_gap(spec: &Spec, compiled: &Compiled) -> bool {
    (0..spec.modes.len()).any(|mode| compiled.may_leave_unmatched(spec, ModeId(mode)))
}

/// Whether some text is matched only by rules that may reject it.
fn has_gap_after_rejects(spec: &Spec) -> bool {
    if !spec.rules.iter().any(|rule| rule.effect.may_reject) {
        return false;
    }
    let mut spec = spec.clone();
    spec.rules.retain(|rule| !rule.effect.may_reject);
    compile(&spec, &mut Vec::new()).is_none_or(|compiled| has_gap(&spec, &compiled))
}

/// Whether a character of several bytes stands in a class or before a repeat, where flex takes its
/// bytes one by one, or where case is ignored, which flex does only in ASCII.
fn splits_characters(file: &LexFile) -> bool {
    let rules = file
        .spec
        .rules
        .iter()
        .filter(|rule| rule.pattern().is_some());
    let (mut ignores_case, mut has_wide_letter) = (file.options.ignores_case, false);
    for pattern in rules.map(|rule| &rule.place).chain(&file.definitions) {
        let (mut is_quoted, mut is_in_class, mut is_escaped) = (false, false, false);
        let pattern = &file.text[pattern.clone()];
        for (at, character) in pattern.char_indices() {
            let rest = &pattern[at + character.len_utf8()..];
            let is_repeated = rest.starts_with(['*', '+', '?', '{']);
            match character {
                '\u{80}'.. if is_in_class || (is_repeated && !is_quoted) => return true,
                '\u{80}'.. => has_wide_letter |= has_cases(character),
                _ if is_escaped => {}
                '"' if !is_in_class => is_quoted = !is_quoted,
                '[' if !is_quoted => is_in_class = true,
                ']' => is_in_class = false,
                _ if is_quoted || is_in_class => {}
                '(' => ignores_case |= opens_caseless_group(rest),
                blank if blank.is_whitespace() => break,
                _ => {}
            }
            is_escaped = character == '\\' && !is_escaped;
        }
    }
    ignores_case && has_wide_letter
}

/// Whether the flag `i` is set by what follows a `(`.
fn opens_caseless_group(inside: &str) -> bool {
    let flags = inside.strip_prefix('?').unwrap_or_default().chars();
    flags
        .take_while(char::is_ascii_alphabetic)
        .any(|flag| matches!(flag, 'i' | 'I'))
}

fn has_cases(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase()
}
