//! `lexgen equiv`.

use lexgen_core::__internal::{ModeChange, RuleId, Verdict, compare_lexers, printable, quoted};
use lexgen_core::runtime::Span;

use crate::arguments::Equiv;
use crate::console::{self, Outcome, Stop};
use crate::sources::{Lexer, Source};
use crate::table::aligned;

const ABOUT_CODE: &str =
    "Code actions are compared only as text, and the code that they call not at all.\n";

pub(crate) fn run(arguments: &Equiv) -> Outcome {
    let overrides = arguments.reading.overrides();
    let (are_same, text) = match (
        Source::load(&arguments.first, &overrides)?,
        Source::load(&arguments.second, &overrides)?,
    ) {
        (Source::Lexer(first), Source::Lexer(second)) => lexers([&first, &second])?,
        (first, second) => languages(first, second, arguments)?,
    };
    let printed = console::print(&text);
    if are_same { printed } else { Err(Stop::Faulty) }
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

fn lexers(lexers: [&Lexer; 2]) -> Outcome<(bool, String)> {
    let verdict = compare_lexers(
        lexers.map(|lexer| (&lexer.file.spec, &lexer.compiled.layout)),
        lexers.map(|lexer| lexer.file.user_action()),
    );
    let names = lexers.map(|lexer| printable(&lexer.origin.name));
    let text = match verdict.map_err(|error| lexers[0].origin.refuse(&[*error]))? {
        Verdict::Same => {
            return Ok((
                true,
                format!("equivalent: in every mode they give the same tokens for every input\n{ABOUT_CODE}"),
            ));
        }
        Verdict::InputsDiffer => {
            "different: one matches bytes and the other characters; pass `--8bit` to compare both on bytes\n".into()
        }
        Verdict::ModeMissing { mode, is_in_first } => {
            format!("different: only {} has the mode {mode}\n", names[usize::from(!is_in_first)])
        }
        Verdict::SharedCodeDiffers => {
            format!("different: `%user-action`, or the code before the first rule\n{ABOUT_CODE}")
        }
        Verdict::Different { mode, input, tokens, is_confirmed } => {
            let verdict = if is_confirmed {
                "different"
            } else {
                "not proved: their trailing context or `REJECT` works differently"
            };
            let side =
                |index: usize| format!("{}:\n{}", names[index], tokenization(lexers[index], &input, &tokens[index]));
            format!("{verdict} on {}, in the mode {mode}\n{}{}{ABOUT_CODE}", quoted(&input), side(0), side(1))
        }
    };
    Ok((false, text))
}

fn tokenization(lexer: &Lexer, input: &[u8], tokens: &[(Option<RuleId>, Span)]) -> String {
    let (spec, line_of) = (&lexer.file.spec, lexer.file.line_numbers());
    let row = |(rule, span): &(Option<RuleId>, Span)| {
        let text = quoted(&input[span.clone()]);
        let Some(rule) = rule.map(|rule| spec.rule(rule)) else {
            return vec!["  !error".into(), text];
        };
        let change = match rule.effect.mode_change {
            Some(ModeChange::Begin(mode)) => format!(" -> begin({})", spec.modes[mode.0].name),
            Some(ModeChange::Push(mode)) => format!(" -> push({})", spec.modes[mode.0].name),
            Some(ModeChange::Pop) => " -> pop".into(),
            None => String::new(),
        };
        let code = rule
            .effect
            .code
            .as_deref()
            .unwrap_or_default()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        let action = format!(
            "{}{code}{change}",
            rule.effect.token.as_deref().unwrap_or_default()
        );
        vec![
            format!("  {}", printable(action.trim())),
            text,
            format!("(line {})", line_of(&rule.place)),
        ]
    };
    if tokens.is_empty() {
        "  no tokens\n".into()
    } else {
        aligned(&tokens.iter().map(row).collect::<Vec<_>>())
    }
}
