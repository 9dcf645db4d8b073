//! The outline of an action in Rust.

use super::{Outline, TextMove};
use crate::read::c::{Returned, character};
use crate::read::{Action, Body, LexFile};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::bracketed_len;
use lexgen_compiler::lex_syntax::code::identifiers;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;

/// What `lexgen port` writes for `yytext[0]`: in a lexer of characters, and in one of bytes.
pub const FIRST_CHARACTER: [&str; 2] = [
    "lex.slice().chars().next().unwrap_or_default()",
    "lex.slice()[0]",
];

const MOVING_ON: [&str; 6] = [
    "input",
    "bump",
    "bump_past",
    "unput",
    "push_source",
    "terminate",
];

/// What the file's functions and macros might do to a scanner that they are given.
pub(super) struct Helpers {
    change_mode: bool,
    move_on: bool,
}

impl Helpers {
    pub(super) fn read(file: &LexFile) -> Self {
        let items = file.masked_items();
        // Lists have `push` and `pop` too.
        let changes = [".begin(", "lex.push(", "lex.pop("];
        Self {
            change_mode: changes.iter().any(|call| items.contains(call)),
            move_on: MOVING_ON
                .iter()
                .any(|method| items.contains(&format!(".{method}("))),
        }
    }
}

pub(super) fn outline(file: &LexFile, helpers: &Helpers, action: &Action) -> Outline {
    let mut outline = Outline::default();
    if let Body::Token { name, arguments } = &action.body {
        let arguments = arguments.clone().map_or("", |code| &file.text[code]);
        outline
            .returns
            .insert(token(&file.text[name.clone()], arguments));
    }
    let Some(place) = action.body.code() else {
        return outline;
    };
    let code = Code {
        file,
        text: &file.text[place.clone()],
        masked: file.masked(place),
    };
    for (place, word) in identifiers(&code.masked) {
        let is_method = code.masked[..place.start].ends_with("lex.");
        match word {
            "return" if code.masked[place.end..].trim_start().starts_with("Err(") => {
                outline.returns_error = true;
            }
            "return" => outline.returns.extend(code.returned_after(&place)),
            "begin" if is_method => outline
                .changes
                .push(ModeChange::Begin(code.mode_after(&place))),
            "push" if is_method => outline
                .changes
                .push(ModeChange::Push(code.mode_after(&place))),
            "pop" if is_method => outline.changes.push(ModeChange::Pop),
            "terminate" if is_method => outline.returns.extend([Returned::End]),
            "if" | "match" | "while" | "for" | "loop" => outline.does_more_in_rust = true,
            "input" | "bump" | "bump_past" | "push_source" | "enqueue" | "next" | "rewind"
                if is_method =>
            {
                outline.does_more_in_rust = true;
            }
            "lex" if !code.masked[place.end..].trim_start().starts_with('.') => {
                outline.lends_scanner = true;
                outline.calls_mode_changer |= helpers.change_mode;
                outline.moves_on |= helpers.move_on;
            }
            _ => {}
        }
        if is_method || word == "REJECT" {
            outline.text_moves.extend(TextMove::named(word));
        }
        outline.moves_on |= is_method && MOVING_ON.contains(&word);
    }
    outline.unfinished_line = unfinished_line(code.text);
    outline
}

/// The line in `todo!("scanner.l:12")`.
fn unfinished_line(code: &str) -> Option<usize> {
    let message = code.strip_prefix("todo!(\"")?.strip_suffix("\")")?;
    message.rsplit_once(':')?.1.parse().ok()
}

/// A variant that holds a character stands for that character, as a number does in C.
fn token(name: &str, arguments: &str) -> Returned {
    let value = arguments
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let value = value.unwrap_or_default().trim();
    match character(value.strip_prefix('b').unwrap_or(value)) {
        _ if !name.starts_with("Char") => Returned::Token(name.into()),
        Some(byte) => Returned::Character(byte),
        None if FIRST_CHARACTER.contains(&value) => Returned::FirstCharacter,
        None => Returned::Token(name.into()),
    }
}

struct Code<'f> {
    file: &'f LexFile,
    text: &'f str,
    masked: String,
}

impl Code<'_> {
    /// The brackets that open right at `at`, with what they hold. Empty if there are none.
    fn arguments_at(&self, at: usize) -> Place {
        at..at + bracketed_len(&self.masked[at..]).unwrap_or(0)
    }

    fn mode_after(&self, method: &Place) -> Option<ModeId> {
        let arguments = &self.masked[self.arguments_at(method.end)];
        let name = arguments
            .trim_matches(['(', ')', ' '])
            .rsplit("::")
            .next()?;
        let mut modes = self.file.spec.modes.iter();
        let index =
            modes.position(|mode| mode.name.replace('-', "_") == name.trim_start_matches("r#"));
        index.map(ModeId)
    }

    /// The variants that `return Ok(..)` names.
    fn returned_after(&self, keyword: &Place) -> Vec<Returned> {
        let rest = self.masked[keyword.end..].trim_start();
        let rest = rest.strip_prefix("Result::").unwrap_or(rest);
        let value = match rest.strip_prefix("Ok") {
            Some(after) => self.arguments_at(self.masked.len() - after.len()),
            None => return vec![Returned::Unknown],
        };
        let token_type = self.file.token_type_name();
        let variant = |(place, name): (Place, &str)| {
            let before = &self.masked[..value.start + place.start];
            let path = before.trim_end_matches("r#").strip_suffix("::")?;
            let arguments = &self.text[self.arguments_at(value.start + place.end)];
            let is_raw_prefix = self.masked[value.start + place.end..].starts_with('#');
            let is_variant = path.ends_with(token_type) || path.ends_with("Self");
            (is_variant && !is_raw_prefix).then(|| token(name, arguments))
        };
        let variants: Vec<_> = identifiers(&self.masked[value.clone()])
            .filter_map(variant)
            .collect();
        if variants.is_empty() {
            vec![Returned::Unknown]
        } else {
            variants
        }
    }
}
