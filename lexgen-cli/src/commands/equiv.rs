//! `lexgen equiv`.

use lexgen_core::__internal::{
    Finding, LexFile, Overrides, Purpose, SeenToken, Spec, Verdict, compare_lexers, compile,
    printable, quoted,
};

use crate::arguments::Equiv;
use crate::console::{self, Outcome, Stop};
use crate::sources::{Lexer, Source, Unparsed, for_file};
use crate::table::aligned;

const ABOUT_CODE: &str =
    "Code actions are compared only as text, and the code that they call not at all.\n";
const ABOUT_PORTS: &str =
    "Of the actions, only the tokens that they return and their changes of mode are compared.\n";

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
        first.parse(overrides_of(0), Purpose::Compare)?,
        second.parse(overrides_of(1), Purpose::Compare)?,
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
        Unparsed::Lexer(path, bytes) => Some(LexFile::parse(bytes, &for_file(path, overrides)).0),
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
    let Some(port) = port else {
        let compiled = lexers.map(|lexer| (&lexer.file.spec, &lexer.compiled.layout));
        let verdict = compare_lexers(compiled, files.map(LexFile::user_action));
        return describe(verdict, lexers, files.map(|file| &file.spec), ABOUT_CODE);
    };
    let outlined = files.map(|file| file.outlined(files[1 - port]));
    let specs = outlined.each_ref().map(|(spec, _)| spec);
    let compile = |index: usize| {
        let mut findings = Vec::new();
        compile(specs[index], &mut findings).ok_or_else(|| lexers[index].origin.refuse(&findings))
    };
    let compiled = [compile(0)?, compile(1)?];
    let verdict = compare_lexers(
        [0, 1].map(|index| (specs[index], &compiled[index].layout)),
        [None; 2],
    );
    let mut caveat = ABOUT_PORTS.to_owned();
    if let unfinished @ 1.. = outlined[port].1 {
        let rules = console::count(unfinished, "rule");
        caveat += &format!("Still `todo!`, and compared by pattern alone: {rules}.\n");
    }
    describe(verdict, lexers, specs, &caveat)
}

fn describe(
    verdict: Result<Verdict, Box<Finding>>,
    lexers: [&Lexer; 2],
    specs: [&Spec; 2],
    caveat: &str,
) -> Outcome<(bool, String)> {
    let names = lexers.map(|lexer| printable(&lexer.origin.name));
    let text = match verdict.map_err(|error| lexers[0].origin.refuse(&[*error]))? {
        Verdict::Same => {
            return Ok((
                true,
                format!("equivalent: in every mode they give the same tokens for every input\n{caveat}"),
            ));
        }
        Verdict::InputsDiffer => {
            "different: one matches bytes and the other characters; pass `--8bit` to compare both on bytes\n".into()
        }
        Verdict::ModeMissing { mode, is_in_first } => {
            format!("different: only {} has the mode {mode}\n", names[usize::from(!is_in_first)])
        }
        Verdict::PositionsDiffer => "different: they count lines or columns differently\n".into(),
        Verdict::SharedCodeDiffers => {
            format!("different: `%user-action`, or the code before the first rule\n{caveat}")
        }
        Verdict::Different { mode, input, tokens, is_confirmed } => {
            let verdict = if is_confirmed {
                "different"
            } else {
                "not proved: their trailing context, `REJECT` or groups work differently"
            };
            let side =
                |index: usize| format!("{}:\n{}", names[index], tokenization(lexers[index], specs[index], &input, &tokens[index]));
            format!("{verdict} on {}, in the mode {mode}\n{}{}{caveat}", quoted(&input), side(0), side(1))
        }
    };
    Ok((false, text))
}

fn tokenization(lexer: &Lexer, spec: &Spec, input: &[u8], tokens: &[SeenToken]) -> String {
    let line_of = lexer.file.line_names();
    let row = |SeenToken { rule, span, groups }: &SeenToken| {
        let text = quoted(&input[span.clone()]);
        let Some(rule) = rule.map(|rule| spec.rule(rule)) else {
            return vec!["  !error".into(), text];
        };
        let change = rule.effect.mode_change.map_or_else(String::new, |change| {
            format!(" -> {}", change.map(|mode| &spec.modes[mode.0].name))
        });
        let code = rule
            .effect
            .code
            .as_deref()
            .unwrap_or_default()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        let token = rule.effect.token.as_deref().unwrap_or_default();
        let is_value = code.starts_with('(');
        let action = format!(
            "{token}{}{code}{change}",
            if is_value || code.is_empty() { "" } else { " " }
        );
        vec![
            format!("  {}", printable(action.trim())),
            text,
            format!(
                "({}){}",
                printable(&line_of(&rule.place)),
                groups
                    .iter()
                    .map(|(name, span)| format!("  {name}={}", quoted(&input[span.clone()])))
                    .collect::<String>()
            ),
        ]
    };
    if tokens.is_empty() {
        "  no tokens\n".into()
    } else {
        aligned(&tokens.iter().map(row).collect::<Vec<_>>())
    }
}
