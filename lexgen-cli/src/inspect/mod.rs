//! Answers about a lexer or an automaton, as data for the command line to print.

mod alphabet;
mod behavior;
mod conditions;
mod derivation;
mod equivalence;
mod explain;
mod generalized;
mod group_difference;
mod losers;
mod refinement;
mod rewrite;
mod subject;
mod subset_steps;
mod tokenizations;
mod walk;

pub use self::alphabet::listed_letters;
pub use self::derivation::{Derivation, DerivationStep, RegexArc};
pub use self::equivalence::{SeenToken, Verdict, compare_lexers};
pub use self::explain::{Explanation, Gaps, RuleReport, Wins, explain};
pub use self::generalized::{GeneralizedNfa, generalized_nfas};
pub use self::losers::{Loser, losers};
pub use self::refinement::{Block, Part, Refinement, Round, Split, SymbolClass, block_numbers};
pub use self::rewrite::Rewrite;
pub use self::subject::{Stage, Subject};
pub use self::subset_steps::{SubsetStep, subset_steps};
pub use self::walk::{WalkStep, walk};

use lexgen_compiler::automata::Encoding;
use lexgen_compiler::finding::Finding;
use lexgen_compiler::pipeline::Union;
use lexgen_compiler::spec::Spec;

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
