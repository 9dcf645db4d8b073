//! Stands in for `choices`, in a lexer whose matches depend on nothing that follows them.

use super::{Choice, Undecided};
use crate::tables::{Action, Tables};
use crate::text::Text;

pub(super) fn first_that_holds(
    _: &Tables<'_>,
    _: Text<'_>,
    _: Action,
    _: Option<Choice>,
    _: usize,
) -> Result<Option<Choice>, Undecided> {
    Ok(None)
}

pub(super) fn token_len(_: &Tables<'_>, _: Choice, matched: &[u8]) -> usize {
    matched.len()
}
