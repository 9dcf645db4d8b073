//! `lexgen equiv`.

mod rewrite;

use lexgen_cli::inspect::{SeenToken, Verdict, compare_lexers};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::pipeline::compile;
use lexgen_compiler::spec::{ModeId, Rule, Spec};
use lexgen_compiler::text::{printable, quoted};
use lexgen_lexfile::driver::LoadOptions;
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::outline::PortOutlines;

use crate::arguments::Equiv;
use crate::console::{self, Outcome, Stop};
use crate::rules_file::Parsed;
use crate::sources::{Lexer, Source, Unparsed, for_file};
use crate::table::aligned;

const ABOUT_CODE: &str =
    "Code actions are compared only as text, and the code that they call not at all.\n";
const ABOUT_CALLBACKS: &str = "Callbacks are compared only as text, and the functions that they name and the types of fields not at all.\n";
const ABOUT_PORTS: &str = "Of the actions, only the tokens that they return, their changes of mode, \
    and whether they give text back, keep it or reject it are compared.\n";

pub(crate) fn run(arguments: &Equiv) -> Outcome {
    let overrides = arguments.reading.overrides();
    let first = Unparsed::read(&arguments.first, &overrides)?;
    let second = Unparsed::read(&arguments.second, &overrides)?;
    let port = find_port([&first, &second], &overrides);
    let overrides_of = |index: usize| match &port {
        Some((port, for_original)) if *port != index => for_original,
        _ => &overrides,
    };
    let (are_same, text) = match (
        first.parse(overrides_of(0), LoadOptions::default())?,
        second.parse(overrides_of(1), LoadOptions::default())?,
    ) {
        (Source::Lexer(first), Source::Lexer(second)) => {
            lexers([&first, &second], port.map(|(index, _)| index))?
        }
        (first, second) => languages(first, second, arguments)?,
    };
    let printed = console::print(&text);
    if are_same { printed } else { Err(Stop::Faulty) }
}

/// If one is a flex file and the other is not: which is the other, and how to read the flex file.
fn find_port(sources: [&Unparsed<'_>; 2], overrides: &Overrides) -> Option<(usize, Overrides)> {
    let [Some(first), Some(second)] = sources.map(|source| match source {
        Unparsed::Lexer(source, bytes) => {
            let Parsed { file, .. } = source.parse(bytes, &for_file(&source.path, overrides));
            Some(file)
        }
        _ => None,
    }) else {
        return None;
    };
    [(0, &first, &second), (1, &second, &first)]
        .into_iter()
        .find(|(_, port, original)| port.may_be_port_of(original))
        .map(|(index, port, _)| (index, port.overrides_for_original(overrides)))
}

fn languages(first: Source, second: Source, arguments: &Equiv) -> Outcome<(bool, String)> {
    let ((origin, first), (_, second)) = (
        first.into_subject(None, &[])?,
        second.into_subject(None, &[])?,
    );
    let Some((text, is_in_first)) = first
        .counterexample(&second)
        .map_err(|error| origin.refuse(&[*error]))?
    else {
        return Ok((true, "equivalent: they accept the same strings\n".into()));
    };
    let [first, second] =
        [&arguments.first, &arguments.second].map(|source| printable(&source.to_string_lossy()));
    let (accepts, rejects) = if is_in_first {
        (first, second)
    } else {
        (second, first)
    };
    Ok((
        false,
        format!(
            "different on {}\n  accepted by {accepts}\n  rejected by {rejects}\n",
            quoted(text.as_bytes())
        ),
    ))
}

/// `port` is the index of the one that is a port of the other, if either is.
fn lexers(lexers: [&Lexer; 2], port: Option<usize>) -> Outcome<(bool, String)> {
    let files = lexers.map(|lexer| &lexer.file);
    let caveat = match lexers.map(|lexer| lexer.derived.as_ref()) {
        [None, None] => ABOUT_CODE.to_owned(),
        [Some(first), Some(second)] if first.is_for_logos != second.is_for_logos => {
            format!(
                "{ABOUT_CALLBACKS}The length of an error is not compared; under `Logos` it can be longer.\n"
            )
        }
        [Some(_), Some(_)] => ABOUT_CALLBACKS.to_owned(),
        [first, _] => return rewrite::compare(lexers, usize::from(first.is_none())),
    };
    let Some(port) = port else {
        let compiled = lexers.map(|lexer| (&lexer.file.spec, &lexer.compiled.layout));
        let verdict = compare_lexers(compiled, files.map(LexFile::user_action));
        return describe(verdict, lexers, files.map(|file| &file.spec), &caveat);
    };
    let outlines = PortOutlines::new(files[1 - port], files[port]);
    let mut specs = [&outlines.original; 2];
    specs[port] = &outlines.port;
    let caveat = port_caveat(&outlines, lexers[1 - port], lexers[port]);
    describe(compare_reduced(lexers, specs)?, lexers, specs, &caveat)
}

/// Compares `specs`, which stand in for the rules of `lexers`.
fn compare_reduced(
    lexers: [&Lexer; 2],
    specs: [&Spec; 2],
) -> Outcome<Result<Verdict, Box<Finding>>> {
    let compile = |index: usize| {
        let mut findings = Vec::new();
        compile(specs[index], &mut findings).ok_or_else(|| lexers[index].origin.refuse(&findings))
    };
    let compiled = [compile(0)?, compile(1)?];
    let layouts = [0, 1].map(|index| (specs[index], &compiled[index].layout));
    Ok(compare_lexers(layouts, [None; 2]))
}

/// What the comparison of a port with its original leaves out.
fn port_caveat(outlines: &PortOutlines, original: &Lexer, port: &Lexer) -> String {
    let mut caveat = ABOUT_PORTS.to_owned();
    if outlines.unfinished > 0 {
        let rules = console::count(outlines.unfinished, "rule");
        caveat += &format!("Still `todo!`, and compared by pattern alone: {rules}.\n");
    }
    if !outlines.opaque.is_empty() {
        let rules = lines(original, &outlines.opaque);
        caveat += &format!("These call other code, and are compared by pattern alone: {rules}.\n");
    }
    if !outlines.partly_known.is_empty() {
        let rules = lines(original, &outlines.partly_known);
        caveat += &format!("Check the conditions, and how much text is moved, by hand: {rules}.\n");
    }
    if !outlines.failing.is_empty() {
        let rules = lines(port, &outlines.failing);
        caveat += &format!("These return an error, which is not compared: {rules}.\n");
    }
    if outlines.has_shared_code {
        caveat += "Code that runs before each action, or before the first rule, is not compared.\n";
    }
    caveat += about_characters(original, port);
    let has_no_default = |mode| {
        original
            .compiled
            .may_leave_unmatched(&original.file.spec, mode)
    };
    if !port.file.echoes_unmatched()
        && (0..original.file.spec.modes.len())
            .map(ModeId)
            .any(has_no_default)
    {
        caveat +=
            "Text that no rule matches is not compared: flex echoes it, and the port does not.\n";
    }
    caveat
}

/// What to say if a flex file was read as characters for the sake of its `successor`.
fn about_characters(original: &Lexer, successor: &Lexer) -> &'static str {
    if original.file.language == Language::C && !successor.file.spec.reads_bytes {
        return "Both are read as characters. flex itself matches bytes, which differs beyond ASCII.\n";
    }
    ""
}

/// The file's name and the lines of `places`, as in `scanner.l:3, 8`.
fn lines(lexer: &Lexer, places: &[Place]) -> String {
    let line_of = lexer.file.line_numbers();
    let numbers: Vec<String> = places
        .iter()
        .map(|place| line_of(place).to_string())
        .collect();
    format!("{}:{}", printable(&lexer.origin.name), numbers.join(", "))
}

fn describe(
    verdict: Result<Verdict, Box<Finding>>,
    lexers: [&Lexer; 2],
    specs: [&Spec; 2],
    caveat: &str,
) -> Outcome<(bool, String)> {
    const SAME: &str = "equivalent: in every mode they give the same tokens for every input";
    let names = lexers.map(|lexer| printable(&lexer.origin.name));
    let verdict = verdict.map_err(|error| lexers[0].origin.refuse(&[*error]))?;
    let text = match &verdict {
        Verdict::Same => format!("{SAME}\n{caveat}"),
        Verdict::InputsDiffer => "different: one matches bytes and the other characters; \
            pass `--8bit` to compare both on bytes\n"
            .into(),
        Verdict::ModeMissing { mode, is_in_first } => {
            let name = &names[usize::from(!is_in_first)];
            format!("different: only {name} has the mode {mode}\n")
        }
        Verdict::PositionsDiffer => "different: they count lines or columns differently; \
            compare their options `columns`, `tab` and `line-ends`\n"
            .into(),
        Verdict::MarksDiffer if lexers[0].derived.is_some() => {
            "different: only one has `bom = keep`, \
            as `Logos` does by default, and takes an opening byte-order mark for a character\n"
                .into()
        }
        Verdict::MarksDiffer => "different: only one has `%option bom=keep`, \
            and takes an opening byte-order mark for a character\n"
            .into(),
        Verdict::SharedCodeDiffers => {
            format!("different: `%user-action`, or the code before the first rule\n{caveat}")
        }
        Verdict::Different {
            mode,
            input,
            tokens,
            is_confirmed,
        } => {
            let verdict = if *is_confirmed {
                "different"
            } else if lexers.iter().any(|lexer| lexer.derived.is_some()) {
                "not proved: their look-ahead, assertions or groups work differently"
            } else {
                "not proved: their trailing context, `REJECT` or groups work differently"
            };
            let mut text = format!("{verdict} on {}, in the mode {mode}\n", quoted(input));
            for side in [0, 1] {
                let rows = tokenization(lexers[side], specs[side], input, &tokens[side]);
                text += &format!("{}:\n{rows}", names[side]);
            }
            text + caveat
        }
    };
    Ok((matches!(verdict, Verdict::Same), text))
}

fn tokenization(lexer: &Lexer, spec: &Spec, input: &[u8], tokens: &[SeenToken]) -> String {
    if tokens.is_empty() {
        return "  no tokens\n".into();
    }
    let line_of = lexer.file.line_names();
    let row = |SeenToken { rule, span, groups }: &SeenToken| {
        let text = quoted(&input[span.clone()]);
        let Some(rule) = rule.map(|rule| spec.rule(rule)) else {
            return vec!["  !error".into(), text];
        };
        let mut details = format!("({})", printable(&line_of(&rule.place)));
        for (name, span) in groups {
            details += &format!("  {name}={}", quoted(&input[span.clone()]));
        }
        vec![
            format!("  {}", printable(&action_of(rule, spec, lexer))),
            text,
            details,
        ]
    };
    aligned(&tokens.iter().map(row).collect::<Vec<_>>())
}

/// What the rule does, on one line.
fn action_of(rule: &Rule, spec: &Spec, lexer: &Lexer) -> String {
    let is_of_enum = lexer.derived.is_some();
    let code = lexer.written_callback(rule).or(rule.effect.code.as_deref());
    let words = code.iter().flat_map(|code| code.split_whitespace());
    let code = words.collect::<Vec<_>>().join(" ");
    let token = rule.effect.token.as_deref().unwrap_or_default();
    let mut action = if is_of_enum && !code.is_empty() {
        format!("{token}({code})")
    } else if code.starts_with('(') {
        format!("{token}{code}")
    } else if code.contains("return") {
        // The token's name was taken from this code.
        code
    } else {
        format!("{token} {code}").trim().into()
    };
    // The changes that C makes are in its code already.
    let in_code = if is_of_enum {
        0
    } else {
        rule.effect.changes_in_code.len()
    };
    for change in rule.effect.mode_changes().skip(in_code) {
        action += &format!(" -> {}", change.map(|mode| &spec.modes[mode.0].name));
    }
    action.trim().into()
}
