//! The outline of an action in Rust.

use std::collections::BTreeSet;

use super::{Outline, TextMove};
use crate::read::c::{Returned, character};
use crate::read::rust::{Facts, Helpers, MethodCall, Path, Role, Value, unsure_calls};
use crate::read::{Action, Body, LexFile};
use lexgen_compiler::finding::Place;
use lexgen_compiler::spec::{ModeChange, ModeId};

/// What `lexgen port` writes for `yytext[0]`: in a lexer of characters, and in one of bytes.
pub const FIRST_CHARACTER: [&str; 2] = [
    "lex.slice().chars().next().unwrap_or_default()",
    "lex.slice()[0]",
];

// The scanner's methods, by what they do.
const CHANGING_MODE: &[&str] = &["begin", "push", "pop", "try_pop"];
const MOVING_ON: &[&str] = &[
    "input",
    "bump",
    "bump_past",
    "unput",
    "push_source",
    "terminate",
];
/// Those that a flex file's outline has no counterpart for.
const DOING_MORE: &[&str] = &[
    "input",
    "bump",
    "bump_past",
    "push_source",
    "enqueue",
    "next",
    "rewind",
];

pub(super) fn outline(file: &LexFile, helpers: &Helpers<'_>, action: &Action) -> Outline {
    let facts = &action.facts;
    let direct: BTreeSet<&str> = facts.scanner_calls().map(|call| &*call.name).collect();
    let indirect = helpers.calls_for(facts);
    let all = &direct | &indirect;
    let has_any = |calls: &BTreeSet<&str>, methods: &[&str]| {
        methods.iter().any(|method| calls.contains(method))
    };
    let mut outline = Outline {
        changes: (facts.scanner_calls())
            .filter_map(|call| mode_change(file, call))
            .collect(),
        calls_mode_changer: has_any(&indirect, CHANGING_MODE),
        moves_on: has_any(&all, MOVING_ON),
        text_moves: all
            .iter()
            .filter_map(|name| TextMove::named(name))
            .collect(),
        does_more_in_rust: facts.has_branches || has_any(&direct, DOING_MORE),
        lends_scanner: helpers.get_scanner_from(facts),
        repeats_at_end: direct.contains("terminate")
            || (indirect.contains("terminate") && spells_out(facts, "terminate")),
        unfinished_line: (facts.only_value.as_ref().and_then(Value::path))
            .and_then(|path| unfinished_line(file, path)),
        ..Outline::default()
    };
    if let Body::Token { name, arguments } = &action.body {
        let name = &file.text[name.clone()];
        outline
            .returns
            .insert(token(file, name, arguments.as_ref()));
    }
    if direct.contains("terminate") {
        outline.returns.insert(Returned::End);
    }
    for statement in &facts.returns {
        match statement.value.path().map(Path::last) {
            Some("Err") => outline.returns_error = true,
            Some("Ok") => outline
                .returns
                .extend(variants_in(file, facts, &statement.place)),
            _ => outline.returns.extend([Returned::Unknown]),
        }
    }
    outline
}

/// Whether the action's own code has a call of this name that the scanner may take part in.
fn spells_out(action: &Facts, name: &str) -> bool {
    action.borrowers.contains(&Some(name.into())) || unsure_calls(action).any(|call| call == name)
}

fn mode_change(file: &LexFile, call: &MethodCall) -> Option<ModeChange<Option<ModeId>>> {
    let mode = || {
        let argument = call.first_argument.path()?;
        let mut modes = file.spec.modes.iter();
        let index = modes.position(|mode| mode.name.replace('-', "_") == argument.last());
        index
            .filter(|_| argument.role == Role::Expression)
            .map(ModeId)
    };
    match call.name.as_str() {
        "begin" => Some(ModeChange::Begin(mode())),
        "push" => Some(ModeChange::Push(mode())),
        "pop" => Some(ModeChange::Pop),
        "try_pop" => Some(ModeChange::TryPop),
        _ => None,
    }
}

/// The variants that the code at `place` names, or else [`Returned::Unknown`].
fn variants_in(file: &LexFile, facts: &Facts, place: &Place) -> Vec<Returned> {
    let first = (facts.paths).partition_point(|path| path.place.start < place.start);
    let token_type = file.token_type_name();
    let variants: Vec<_> = facts.paths[first..]
        .iter()
        .take_while(|path| path.place.end <= place.end)
        .filter(|path| {
            path.parent()
                .is_some_and(|ty| ty == token_type || ty == "Self")
        })
        .map(|path| token(file, path.last(), path.arguments()))
        .collect();
    if variants.is_empty() {
        vec![Returned::Unknown]
    } else {
        variants
    }
}

/// The line in a `todo!("scanner.l:12")`, which is how `lexgen port` leaves a gap.
pub(in crate::read) fn unfinished_line(file: &LexFile, call: &Path) -> Option<usize> {
    let (Some("todo"), Role::Macro(arguments)) = (call.as_name(), &call.role) else {
        return None;
    };
    let message = file.text[arguments.clone()].strip_suffix("\")")?;
    message.rsplit_once(':')?.1.parse().ok()
}

/// A variant that holds a character stands for that character, as a number does in C.
fn token(file: &LexFile, name: &str, arguments: Option<&Place>) -> Returned {
    let value = arguments.map_or("", |list| file.text[list.start + 1..list.end - 1].trim());
    match character(value.strip_prefix('b').unwrap_or(value)) {
        _ if !name.starts_with("Char") => Returned::Token(name.into()),
        Some(byte) => Returned::Character(byte),
        None if FIRST_CHARACTER.contains(&value) => Returned::FirstCharacter,
        None => Returned::Token(name.into()),
    }
}
