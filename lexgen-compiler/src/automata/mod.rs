//! Finite automata and regular expressions, and the conversions between them.
//!
//! Each algorithm is in a file of its name.

mod alphabet;
mod assertions;
mod derivation;
mod dfa;
mod epsilon_closure;
mod hopcroft;
mod ids;
mod kleene;
mod lazy;
mod nfa;
mod product;
mod reading;
mod regex;
mod shortest;
mod simplify;
mod state_elimination;
mod subset_construction;
mod subtraction;
mod symbols;
mod tagged;
mod thompson;
mod to_regex;
mod utf8;
mod visited;

pub use self::{dfa::Dfa, ids::StateId, nfa::Nfa};
pub use self::{regex::Regex, to_regex::Method};
pub use crate::limits::TooBig;

pub use self::{
    alphabet::Alphabet,
    assertions::{has_unicode_boundary, resolve_assertions, wide_words},
    ids::{ClassId, Label},
    lazy::{has_lazy_repeat, prefer_like_regex},
    shortest::ShortestPaths,
    subset_construction::{Overflow, Subset, determinize},
    subtraction::subtract,
    symbols::{ByTarget, Symbol, SymbolSet, Units},
    tagged::{Move, Source, TaggedDfa, TaggedState, determinize_tagged},
    thompson::{Encoding, marks_of, thompson, thompson_with_marks},
};
pub use self::{derivation::Step, product::Product, regex::Shape};
