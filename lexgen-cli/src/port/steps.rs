//! A translated action, before the types of all tokens are known.

use super::values::Value;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;

pub(super) struct Step {
    /// Where its C stands, which tells where each comment goes.
    pub(super) at: usize,
    pub(super) kind: StepKind,
}

pub(super) enum StepKind {
    /// A change to a mode that is named.
    Change(ModeChange<ModeId>),
    /// A statement of Rust that neither leaves the action nor involves the mode.
    Plain(String),
    /// One that reads or changes the mode.
    WithMode(String),
    Echo,
    If {
        condition: String,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    Return(Yielded),
    /// Yields an error with this message.
    Fail(String),
    Terminate,
    Reject,
}

pub(super) enum Yielded {
    Token {
        name: String,
        value: Option<Value>,
    },
    /// An expression for a character, which C returns in place of a named token.
    Character(String),
}

/// Each step, and those inside it.
pub(super) fn all_steps(steps: &[Step]) -> Vec<&StepKind> {
    let mut all = Vec::new();
    for step in steps {
        all.push(&step.kind);
        if let StepKind::If {
            then, otherwise, ..
        } = &step.kind
        {
            all.extend(all_steps(then));
            all.extend(all_steps(otherwise));
        }
    }
    all
}
