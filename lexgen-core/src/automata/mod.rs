//! Finite automata and regular expressions, and the conversions between them.
//!
//! These are the algorithms that build every lexer.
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

mod dfa;
mod nfa;
mod parse_error;
mod regex;

#[doc(inline)]
pub use lexgen_compiler::automata::{Method, StateId, TooBig};

// The compiler's types have many methods that are not stable, so each is wrapped.
pub use self::{dfa::Dfa, nfa::Nfa, parse_error::ParseError, regex::Regex};
