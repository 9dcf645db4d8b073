//! Ports a `.l` file of grmtools.

use std::collections::BTreeMap;

use super::edits::{Edits, token_lines};
use super::grmtools_pattern::{Flags, Spelling, respell};
use super::{Cause, Ported, Refusal, Untranslated, todo_call};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::limits::Limits;
use lexgen_lexfile::read::grmtools::{Rule, header, marker, read_rule, rule_lines};
use lexgen_lexfile::read::{LexFile, token_name};

/// The name of each ASCII punctuation mark, for tokens such as `"<="`.
const MARKS: &str = "!Bang \"Quote #Hash $Dollar %Percent &Amp 'Apostrophe (LParen )RParen *Star \
    +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Lt =Eq >Gt ?Question @At [LBracket \
    \\Backslash ]RBracket ^Caret `Backtick {LBrace |Pipe }RBrace ~Tilde";

pub(super) fn port(text: &str, file_name: &str, limits: &Limits) -> Result<Ported, Refusal> {
    let refuse = |error| Refusal::new(LexFile::of_text(text), vec![error]);
    let (mut edits, mut ported) = (Edits::default(), Ported::default());
    let flags = Flags::read(header(text).map_or("", |header| &text[header]));
    if let Some(header) = header(text) {
        edits.replace(
            header.clone(),
            format!("// {}", text[header].replace('\n', "\n// ")),
        );
    }
    let read = |(line, at): (usize, Place)| {
        let error = || {
            Finding::error(
                at.clone(),
                "expected a pattern, a blank, and `\"NAME\"` or `;`",
            )
        };
        read_rule(text, line, at.clone()).ok_or_else(error)
    };
    let rules: Vec<Rule<'_>> = rule_lines(text)
        .map(read)
        .collect::<Result<_, _>>()
        .map_err(refuse)?;
    let mut names = Names::default();
    for rule in &rules {
        let pattern = &text[rule.pattern.clone()];
        let spelling = respell(pattern, &flags, limits)
            .map_err(|message| refuse(Finding::error(rule.pattern.clone(), message)))?;
        let mut action = action(rule, &rules, &mut names);
        match &spelling {
            Spelling::Same(_) => {}
            Spelling::Derived(_) => ported.notes.push(format!(
                "line {}: rewrote `{pattern}` for the longest match, since grmtools prefers earlier branches and has lazy repeats",
                rule.line
            )),
            Spelling::WithoutAssertions(_) => {
                let line = &text[rule.pattern.start..rule.action.end];
                action = format!("{} // {line}", todo_call(file_name, rule.line));
                ported.untranslated.push(Untranslated {
                    line: rule.line,
                    pattern: pattern.into(),
                    obstacle: "the pattern has lost an assertion, so mend it as well".into(),
causes: [Cause::Other].into(),
                });
            }
        }
        edits.replace(rule.pattern.clone(), spelling.into_text());
        edits.replace(rule.action.clone(), action);
    }
    let rules_start = marker(text).unwrap_or(text.len());
    edits.replace(rules_start..rules_start, token_lines(names.in_order));
    ported.rules = rules.len();
    ported.contents = edits.apply(text, &[]);
    Ok(ported)
}

/// The action for `rule`. In grmtools `<S>` also empties the stack, and a pop from an empty stack
/// begins `INITIAL`. The plain forms do where neither can happen.
fn action(rule: &Rule<'_>, all: &[Rule<'_>], names: &mut Names) -> String {
    let changes = || all.iter().filter_map(|rule| rule.change);
    let ever_pushes = changes().any(|change| change.starts_with('+'));
    let ever_begins = changes().any(|change| !change.starts_with(['+', '-']));
    let may_be_initial = rule.modes.is_empty() || rule.modes.contains("INITIAL");
    let token = (!rule.name.is_empty()).then(|| names.variant(rule.name));
    let (statements, arrow) = match rule
        .change
        .map(|change| change.split_at(change.starts_with(['+', '-']).into()))
    {
        None => return token.unwrap_or_else(|| ";".into()),
        Some(("+", mode)) => ("", format!(" -> push({mode})")),
        Some(("-", _)) if !ever_begins && !may_be_initial => ("", " -> pop".into()),
        Some(("-", _)) => (
            "if lex.saved_mode().is_some() { lex.pop() } else { lex.begin(INITIAL) }",
            String::new(),
        ),
        Some((_, mode)) if ever_pushes => (
            "while lex.saved_mode().is_some() { lex.pop() }",
            format!(" -> begin({mode})"),
        ),
        Some((_, mode)) => ("", format!(" -> begin({mode})")),
    };
    let body = match (statements, token) {
        ("", token) => token.unwrap_or_default(),
        (_, None) => format!("{{ {statements} }}"),
        (_, Some(token)) => {
            let variant = super::write_action::rust_name(&token);
            format!("{{ {statements} return Ok(Token::{variant}); }}")
        }
    };
    (body + &arrow).trim_start().into()
}

/// The variant for each of the file's names.
#[derive(Default)]
struct Names {
    variants: BTreeMap<String, String>,
    in_order: Vec<String>,
}

impl Names {
    fn variant(&mut self, name: &str) -> String {
        if let Some(known) = self.variants.get(name) {
            return known.clone();
        }
        let spell = |character: char| {
            let mark = MARKS
                .split(' ')
                .find_map(|entry| entry.strip_prefix(character));
            match mark {
                _ if character == '_' || character.is_ascii_alphanumeric() => character.into(),
                Some(word) => word.into(),
                None => format!("U{:04X}", u32::from(character)),
            }
        };
        let mut variant: String = name.chars().map(spell).collect();
        let is_taken = |variant: &String| {
            matches!(&**variant, "ECHO" | "REJECT") || self.in_order.contains(variant)
        };
        while token_name(&variant).is_err() || is_taken(&variant) {
            variant.insert(0, 'T');
        }
        self.variants.insert(name.into(), variant.clone());
        self.in_order.push(variant.clone());
        variant
    }
}
