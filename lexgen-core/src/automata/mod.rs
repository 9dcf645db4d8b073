//! Finite automata and regular expressions, and the conversions between them.
//!
//! These are the types and algorithms that build every lexer. Each algorithm is in a file of its
//! name.
//!
//! ```
//! use lexgen_core::automata::{Method, Nfa};
//!
//! let nfa = Nfa::from_textbook("(0+1)*1(0+1)")?;
//! let dfa = nfa.determinize()?.minimize();
//! assert_eq!(dfa.state_count(), 4);
//!
//! let other = Nfa::from_regex("[01]*10")?.determinize()?;
//! assert_eq!(dfa.counterexample(&other)?.as_deref(), Some("11"));
//!
//! let regex = other.minimize().to_nfa().to_regex(Method::Eliminate)?;
//! assert_eq!(Nfa::from_regex(&regex.to_string())?.determinize()?.counterexample(&other)?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alphabet;
mod assertions;
mod dfa;
mod epsilon_closure;
mod hopcroft;
mod ids;
mod lazy;
mod nfa;
mod shortest;
mod subset_construction;
mod symbols;
mod tagged;
mod thompson;
mod utf8;
mod visited;

#[cfg(feature = "generator")]
mod derivation;
#[cfg(feature = "generator")]
mod kleene;
#[cfg(feature = "generator")]
mod parse_error;
#[cfg(feature = "generator")]
mod product;
#[cfg(feature = "generator")]
mod reading;
#[cfg(feature = "generator")]
mod regex;
#[cfg(feature = "generator")]
mod simplify;
#[cfg(feature = "generator")]
mod state_elimination;
#[cfg(feature = "generator")]
mod to_regex;

pub use self::{dfa::Dfa, ids::StateId, nfa::Nfa};
#[cfg(feature = "generator")]
pub use self::{parse_error::ParseError, regex::Regex, to_regex::Method};
pub use crate::limits::TooBig;

pub(crate) use self::{
    alphabet::Alphabet,
    assertions::{has_unicode_boundary, resolve_assertions, wide_words},
    ids::{ClassId, Label},
    lazy::{has_lazy_repeat, prefer_like_regex},
    shortest::ShortestPaths,
    subset_construction::{Overflow, Subset, determinize},
    symbols::{ByTarget, Symbol, SymbolSet, Units},
    tagged::{Move, Source, TaggedDfa, TaggedState, determinize_tagged},
    thompson::{Encoding, marks_of, thompson, thompson_with_marks},
};
#[cfg(feature = "generator")]
pub(crate) use self::{derivation::Step, product::Product, regex::Shape};
