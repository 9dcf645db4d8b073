//! The outline of an action in C.

use super::{Outline, TextMove};
use crate::read::Action;
use crate::read::c::{self, ModeWord, Returned, SharedCode, Statement, Token, words};
use lexgen_compiler::spec::ModeChange;

const TEXT_MOVES: [&str; 4] = ["yyless", "unput", "yymore", "REJECT"];
const JUMPS: [&str; 6] = [
    "return",
    "yyterminate",
    "REJECT",
    "goto",
    "break",
    "continue",
];

pub(super) fn outline(shared: &SharedCode<'_>, action: &Action) -> Outline {
    let Some(tokens) = shared.expanded(&action.code) else {
        return Outline {
            returns: [Returned::Unknown].into(),
            calls_mode_changer: true,
            ..Outline::default()
        };
    };
    let mut outline = Outline::default();
    let Some(statements) = c::parse(&tokens) else {
        outline.add_possibilities(shared, &tokens);
        return outline;
    };
    let mut is_sure = true;
    for statement in &statements {
        let words = words(statement.tokens);
        if words == ["break"] {
            break;
        }
        let changes_before = outline.changes.len();
        outline.add_possibilities(shared, statement.tokens);
        let sure_change = named_change(shared, statement).filter(|_| is_sure);
        is_sure &= sure_change.is_some() || outline.changes.len() == changes_before;
        is_sure &= !words.iter().any(|word| JUMPS.contains(word));
        outline.sure_changes.extend(sure_change);
        if c::always_leaves(std::slice::from_ref(statement)) {
            return outline;
        }
    }
    outline.may_scan_on = true;
    outline
}

fn named_change(
    shared: &SharedCode<'_>,
    statement: &Statement<'_>,
) -> Option<ModeChange<lexgen_compiler::spec::ModeId>> {
    match shared.mode_change(&words(statement.tokens))? {
        ModeChange::Begin(ModeWord::Named(mode)) => Some(ModeChange::Begin(mode)),
        ModeChange::Push(ModeWord::Named(mode)) => Some(ModeChange::Push(mode)),
        ModeChange::Pop => Some(ModeChange::Pop),
        _ => None,
    }
}

impl Outline {
    /// Adds all that `tokens` might do, whatever their structure.
    fn add_possibilities(&mut self, shared: &SharedCode<'_>, tokens: &[Token]) {
        for part in words(tokens).split(|&word| word == ";") {
            let start_of = |names: &[&str]| part.iter().position(|word| names.contains(word));
            if let Some(start) = start_of(&["return"]) {
                self.returns
                    .extend(shared.possible_returns(&part[start + 1..]));
            }
            if part.contains(&"yyterminate") {
                self.returns.insert(Returned::End);
            }
            let start = start_of(&["BEGIN", "yy_push_state", "yy_pop_state"]);
            match start.and_then(|start| shared.mode_change(&part[start..])) {
                Some(change) => self.changes.push(change.map(|mode| match mode {
                    ModeWord::Named(mode) => Some(mode),
                    _ => None,
                })),
                None => {
                    self.calls_mode_changer |= part.iter().any(|word| shared.may_change_mode(word))
                }
            }
            let flex_names = part.iter().filter(|word| TEXT_MOVES.contains(word));
            self.text_moves
                .extend(flex_names.filter_map(|name| TextMove::named(name)));
            self.moves_on |= start_of(&["input", "yyinput", "unput", "yyterminate"]).is_some();
        }
    }
}
