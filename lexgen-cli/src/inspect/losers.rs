//! The rules that matched where a token starts, and lost to the rule that made it.

use std::collections::BTreeMap;

use lexgen_compiler::pipeline::{Compiled, starts_of};
use lexgen_compiler::spec::{ModeId, RuleId, Spec};
use lexgen_runtime::Span;

/// How many bytes of trailing context are followed. Without a bound, each token could read to the
/// end of the input.
const LONGEST_CONTEXT: usize = 256;

/// A rule that matched, but did not make the token.
pub struct Loser {
    /// The rule.
    pub rule: RuleId,
    /// Where its longest match ends, with any trailing context.
    pub end: usize,
    /// Whether the winner's match ends there too, so that the order of the rules decided.
    pub is_tie: bool,
}

/// The losers to `winner`, which made the token at `span` of `input`. The longest match comes first.
pub fn losers(
    (spec, compiled): (&Spec, &Compiled),
    input: &[u8],
    winner: RuleId,
    mode: ModeId,
    span: &Span,
) -> Vec<Loser> {
    let Some(pattern) = spec.rule(winner).pattern() else {
        return Vec::new();
    };
    // No rule matches more than the winner, so there is nothing to find beyond its match.
    let context = pattern.trailing.as_ref().map_or(0, |_| LONGEST_CONTEXT);
    let mut ends = match_ends(compiled, input, mode, span.start..span.end + context);
    let winner_end = ends.remove(&winner);
    let loser = |(rule, end)| Loser {
        rule,
        end,
        is_tie: Some(end) == winner_end,
    };
    let mut losers: Vec<Loser> = ends.into_iter().map(loser).collect();
    losers.retain(|loser| !spec.rule(loser.rule).is_implicit);
    losers.sort_by_key(|loser| std::cmp::Reverse(loser.end));
    losers
}

/// For each rule that matches where `reach` starts, the last end that is within it.
fn match_ends(
    compiled: &Compiled,
    input: &[u8],
    mode: ModeId,
    reach: Span,
) -> BTreeMap<RuleId, usize> {
    let Compiled { dfa, union, .. } = compiled;
    let units = dfa.alphabet.units;
    let mut at = reach.start;
    let context = units.neighbor_before(input, at);
    let mut state = starts_of(&dfa.starts, mode.0)[context as usize];
    let mut ends = BTreeMap::new();
    while at < reach.end
        && let Some((symbol, len)) = units.symbol_at(input, at)
        && let Some(next) = dfa.step(state, symbol)
    {
        state = next;
        at += len;
        let neighbor = units.neighbor_at(input, at);
        for &label in &dfa.labels[state.index()] {
            let accept = union.accept(label);
            if accept.neighbors & neighbor.bit() != 0 {
                ends.extend(accept.rule.map(|rule| (rule, at)));
            }
        }
    }
    ends
}
