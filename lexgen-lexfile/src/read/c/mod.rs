//! Reads as much of a flex file's C as it takes to tell what its actions do.
//!
//! An action is cut into `tokens`, the file's own `macros` are expanded, and the result is
//! parsed into `statements`. Expressions are never parsed: they are compared, word for word, with
//! the few forms that have a known meaning.

mod expressions;
mod macros;
mod returns;
mod shared_code;
mod statements;
mod tokens;

pub use self::expressions::{
    ModeWord, any_call, assignment, assigns, call, called_names, character, has_assignment,
    is_yylval, leading_arguments, only_sets_location, unwrapped,
};
pub use self::returns::{Returned, TokenNames, is_first_character};
pub use self::shared_code::SharedCode;
pub use self::statements::{Branches, Statement, always_leaves, parse};
pub use self::tokens::{Token, comments, is_name, tokenize, words};
