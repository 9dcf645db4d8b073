//! Finite automata and regular expressions, and the conversions between them.
//!
//! Each algorithm is in a file of its name.

mod alphabet;
mod assertions;
#[cfg(feature = "conversions")]
mod derivation;
mod dfa;
mod epsilon_closure;
mod hopcroft;
mod ids;
#[cfg(feature = "conversions")]
mod kleene;
mod lazy;
mod nfa;
#[cfg(feature = "conversions")]
mod product;
#[cfg(feature = "conversions")]
mod reading;
#[cfg(feature = "conversions")]
mod regex;
mod shortest;
#[cfg(feature = "conversions")]
mod simplify;
#[cfg(feature = "conversions")]
mod state_elimination;
mod subset_construction;
mod subtraction;
mod symbols;
mod tagged;
mod thompson;
#[cfg(feature = "conversions")]
mod to_regex;
mod utf8;
mod visited;

pub use self::{dfa::Dfa, ids::StateId, nfa::Nfa};
#[cfg(feature = "conversions")]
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
#[cfg(feature = "conversions")]
pub use self::{derivation::Step, product::Product, regex::Shape};
