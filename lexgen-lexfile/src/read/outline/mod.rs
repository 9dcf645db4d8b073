//! What an action's code can be seen to do without running it: which tokens it returns, and how it
//! changes the mode.
//!
//! That lets `run` and `explain` work on an untouched flex file. An outline means the same in C and
//! in Rust, so it also lets `equiv` compare such a file with its port.

mod of_c;
mod of_port;
mod of_rust;

use std::collections::BTreeSet;

use super::LexFile;
use super::c::{Returned, SharedCode};
use super::rust::Helpers;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::spec::{Effect, ModeChange, ModeId, Trigger};

pub use self::of_port::PortOutlines;
pub use self::of_rust::FIRST_CHARACTER;
pub(super) use self::of_rust::unfinished_line;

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
    pub(crate) lends_scanner: bool,
    /// Whether it spells out `terminate`, so that at the end of input it runs until it calls that.
    repeats_at_end: bool,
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
            "yyless" | "less" | "unput" | "rewind" => Some(Self::GivesBack),
            "yymore" | "more" => Some(Self::Keeps),
            "REJECT" | "reject" => Some(Self::Rejects),
            _ => None,
        }
    }
}

/// Gives each action its outline, and each rule's effect what follows from that.
pub(super) fn add_all(file: &mut LexFile) {
    let actions = file.actions.iter();
    let outlines: Vec<Outline> = match file.language {
        Language::Rust => {
            let helpers = Helpers::new(file.rust.item_facts());
            actions
                .map(|action| of_rust::outline(file, &helpers, action))
                .collect()
        }
        Language::C => {
            let shared = SharedCode::read(file);
            actions
                .map(|action| of_c::outline(&shared, action))
                .collect()
        }
    };
    for (action, outline) in file.actions.iter_mut().zip(outlines) {
        for id in &action.rules {
            let rule = &mut file.spec.rules[id.0];
            outline.describe(&mut rule.effect, file.language);
            if let Trigger::End { repeats } = &mut rule.trigger {
                *repeats = outline.repeats_at_end;
            }
        }
        action.outline = outline;
    }
}

impl Outline {
    pub(super) fn is_unfinished(&self) -> bool {
        self.unfinished_line.is_some()
    }

    fn describe(&self, effect: &mut Effect, language: Language) {
        if effect.code.is_none() {
            return;
        }
        effect.changes_in_code.clone_from(&self.sure_changes);
        effect.hides_mode_change =
            self.calls_mode_changer || self.changes.len() > self.sure_changes.len();
        effect.moves_on = self.moves_on;
        effect.may_reject = self.text_moves.contains(&TextMove::Rejects);
        effect.moves_back = self.text_moves.contains(&TextMove::GivesBack);
        effect.keeps_text = self.text_moves.contains(&TextMove::Keeps);
        let is_named = |returned: &Returned| !matches!(returned, Returned::End | Returned::Unknown);
        if language == Language::C && self.returns.iter().any(is_named) {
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
