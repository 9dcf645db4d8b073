//! Answers about a lexer or an automaton, as data for the command line to print.

mod equivalence;
mod explain;
mod interpreter;
mod subject;
mod tokenizations;

pub use self::equivalence::{Verdict, compare_lexers};
pub use self::explain::{Explanation, Gaps, RuleReport, Wins, explain};
#[cfg(test)]
pub(crate) use self::interpreter::{Fired, Program};
pub use self::interpreter::{Lexeme, interpret};
pub use self::subject::{Derivation, Stage, Subject};

use crate::automata::Encoding;
use crate::finding::Finding;
use crate::pipeline::Union;
use crate::spec::Spec;

/// A lexer's ε-NFA over the symbols that its author thinks in: characters, unless it reads bytes.
fn readable_union(spec: &Spec) -> Result<Union, Box<Finding>> {
    let mut errors = Vec::new();
    let union = Union::new(
        spec,
        if spec.reads_bytes {
            Encoding::Utf8
        } else {
            Encoding::Whole
        },
        &mut errors,
    );
    union.ok_or_else(|| Box::new(errors.swap_remove(0)))
}
