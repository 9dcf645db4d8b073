//! Answers about a lexer or an automaton, as data for the command line to print.

mod equivalence;
mod explain;
mod group_difference;
mod interpreter;
mod losers;
mod subject;
mod tokenizations;

pub use self::equivalence::{SeenToken, Verdict, compare_lexers};
pub use self::explain::{Explanation, Gaps, RuleReport, Wins, explain};
#[cfg(test)]
pub(crate) use self::interpreter::{Fired, Program};
pub use self::interpreter::{Lexeme, interpret};
pub use self::losers::{Loser, losers};
pub use self::subject::{Stage, Subject};

use crate::automata::Encoding;
use crate::finding::Finding;
use crate::pipeline::Union;
use crate::spec::Spec;

fn readable_encoding(spec: &Spec) -> Encoding {
    if spec.reads_bytes {
        Encoding::Utf8
    } else {
        Encoding::Whole
    }
}

/// A lexer's ε-NFA over the symbols that its author thinks in: characters, unless it reads bytes.
fn readable_union(spec: &Spec) -> Result<Union, Box<Finding>> {
    let mut errors = Vec::new();
    let union = Union::new(spec, readable_encoding(spec), &mut errors);
    union.ok_or_else(|| Box::new(errors.swap_remove(0)))
}
