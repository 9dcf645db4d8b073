//! What an action's code can be seen to do without running it: which tokens it returns, and how it
//! changes the mode.
//!
//! That lets `run` and `explain` work on an untouched flex file. An outline means the same in C and
//! in Rust, so it also lets `equiv` compare such a file with its port.

mod of_c;
mod of_port;
mod of_rust;

use std::collections::BTreeSet;

use super::c::{Returned, SharedCode};
use super::{Action, Body, LexFile};
use lexgen_compiler::lex_syntax::code;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{Effect, ModeId};

pub use self::of_port::PortOutlines;
pub use self::of_rust::FIRST_CHARACTER;

#[derive(Clone, Default)]
pub struct Outline {
    /// All that it may return.
    pub returns: BTreeSet<Returned>,
    /// Whether it may return nothing, and scan on.
    may_scan_on: bool,
    /// Whether it has a `return Err(..)`, which C has no counterpart for.
    returns_error: bool,
    /// Each change of mode that it may make, in order. The mode is `None` if it is computed.
    changes: Vec<ModeChange<Option<ModeId>>>,
    /// The first of those, as far as they are sure to happen.
    sure_changes: Vec<ModeChange<ModeId>>,
    /// Whether it calls code that may change the mode.
    calls_mode_changer: bool,
    /// Whether it may take more text, or end the input.
    moves_on: bool,
    /// What it may do to the text of its match.
    text_moves: BTreeSet<TextMove>,
    /// Whether it is Rust that has a condition or a loop, takes more text, or queues a token.
    does_more_in_rust: bool,
    /// Whether it hands the scanner to a function, which could do anything with it.
    lends_scanner: bool,
    /// If it is only a `todo!` from `lexgen port`, the line of the flex file that this names.
    unfinished_line: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TextMove {
    /// `yyless` or `unput`.
    GivesBack,
    /// `yymore`.
    Keeps,
    /// `REJECT`.
    Rejects,
}

impl TextMove {
    /// The move that a function or macro of C makes, or a method of the scanner.
    fn named(name: &str) -> Option<Self> {
        match name {
            "yyless" | "less" | "unput" => Some(Self::GivesBack),
            "yymore" | "more" => Some(Self::Keeps),
            "REJECT" | "reject" => Some(Self::Rejects),
            _ => None,
        }
    }
}

/// Gives each action its outline, and each rule's effect what follows from that.
pub(super) fn add_all(file: &mut LexFile) {
    let has_rust_actions = file.has_rust_actions();
    let is_c = |action: &Action| {
        let masked = file.masked(&action.code);
        let is_statements = matches!(action.body, Body::Statements(_));
        !has_rust_actions || (is_statements && code::shows_c(&masked) && !code::shows_rust(&masked))
    };
    let are_c: Vec<bool> = file.actions.iter().map(is_c).collect();
    let shared_c = are_c.contains(&true).then(|| SharedCode::read(file));
    let helpers = of_rust::Helpers::read(file);
    let outline = |(action, &is_c): (&Action, &bool)| match &shared_c {
        Some(shared) if is_c => of_c::outline(shared, action),
        _ => of_rust::outline(file, &helpers, action),
    };
    let outlines: Vec<Outline> = file.actions.iter().zip(&are_c).map(outline).collect();
    for ((action, outline), is_c) in file.actions.iter_mut().zip(outlines).zip(are_c) {
        for id in &action.rules {
            outline.describe(&mut file.spec.rules[id.0].effect, is_c);
        }
        action.outline = outline;
    }
}

impl Outline {
    pub(super) fn is_unfinished(&self) -> bool {
        self.unfinished_line.is_some()
    }

    fn describe(&self, effect: &mut Effect, is_c: bool) {
        if effect.code.is_none() {
            return;
        }
        effect.changes_in_code.clone_from(&self.sure_changes);
        effect.hides_mode_change =
            self.calls_mode_changer || self.changes.len() > self.sure_changes.len();
        effect.moves_on = self.moves_on;
        effect.keeps_text = self.text_moves.contains(&TextMove::Keeps);
        let is_named = |returned: &Returned| !matches!(returned, Returned::End | Returned::Unknown);
        if is_c && self.returns.iter().any(is_named) {
            let tokens = self.returns.iter().filter(|&token| *token != Returned::End);
            let names = tokens
                .map(name_of)
                .chain(self.may_scan_on.then(|| "-".into()));
            effect.token = Some(names.collect::<Vec<_>>().join("|"));
        }
    }
}

fn name_of(returned: &Returned) -> String {
    match returned {
        Returned::Token(name) => name.clone(),
        Returned::Character(byte) => format!("{:?}", char::from(*byte)),
        Returned::FirstCharacter => "yytext[0]".into(),
        Returned::End => "(end)".into(),
        Returned::Unknown => "?".into(),
    }
}
