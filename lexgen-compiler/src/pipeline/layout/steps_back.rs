//! Finds the states from which a scan that gets stuck always goes back by one byte.
//!
//! Nearly all backing up is of that kind, as from `1.` to `1`, and the scanner then has no need to
//! walk again.

use super::order::ByteView;
use crate::automata::Dfa;
use lexgen_runtime::tables::{Action, CHOICES, LOOPING, NOTHING, UNLESS_KEYWORD};

/// For each of the DFA's states that accepts nothing, what all states accept that lead to it, if
/// they agree and do so by one byte. Any other entry is [`NOTHING`].
pub(super) fn accepts_one_byte_earlier(
    dfa: &Dfa,
    bytes: &ByteView,
    accepts: &[Action],
) -> Vec<Action> {
    let mut earlier: Vec<Option<Action>> = vec![None; accepts.len()];
    for start in &dfa.starts {
        earlier[start.index()] = Some(NOTHING);
    }
    for class in dfa.alphabet.ids() {
        let is_one_byte = !bytes.multibyte.contains(&class);
        for state in dfa.states() {
            let Some(next) = dfa.next(state, class) else {
                continue;
            };
            let accept = accepts[state.index()];
            let is_plain =
                is_one_byte && accept != LOOPING && !(CHOICES..UNLESS_KEYWORD).contains(&accept);
            let known = earlier[next.index()].get_or_insert(accept);
            if !is_plain || *known != accept {
                *known = NOTHING;
            }
        }
    }
    let entry = |(earlier, &accept): (Option<Action>, &Action)| match accept {
        NOTHING | LOOPING => earlier.unwrap_or(NOTHING),
        _ => NOTHING,
    };
    earlier.into_iter().zip(accepts).map(entry).collect()
}
