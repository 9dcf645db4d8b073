//! Takes `^`, `$` and `\b` out of an ε-NFA.
//!
//! An assertion looks at one symbol on each side. So each state is paired with the kind of symbol
//! that came before it and the kinds that may come next, which assertions narrow and arcs obey.

use std::sync::OnceLock;

use regex_syntax::hir::{Look, LookSet};
use rustc_hash::FxHashMap;

use super::ids::{Label, StateId};
use super::nfa::Nfa;
use super::symbols::{SymbolSet, Units};
use crate::limits::{Limit, Limits, TooBig};
use crate::runtime::__private::Neighbor;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct InContext {
    state: StateId,
    before: Neighbor,
    allowed_next: u8,
}

/// An automaton with no assertions and a start for each of [`Neighbor::ALL`]. Each of its labels
/// is the set of neighbours that may follow a match that ends there.
///
/// With `keeps_preference`, the next symbol's kind is fixed before any ε-arc is taken. An empty
/// round of a loop then returns to the very state that it left, as a lazy pattern's order needs.
pub(crate) fn resolve_assertions(
    nfa: &Nfa,
    keeps_preference: bool,
    limits: &Limits,
) -> Result<Nfa, TooBig> {
    let tells_wide_words = has_unicode_boundary(nfa);
    let before_matters = nfa.leads_to(|state| state.assertion.is_some());
    let mut result = Nfa::new(nfa.units);
    let mut ids = FxHashMap::default();
    let mut pending = Vec::new();
    let mut id_of = |mut key: InContext, result: &mut Nfa, pending: &mut Vec<_>| {
        if !before_matters[key.state.index()] {
            key.before = Neighbor::Other;
        }
        *ids.entry(key).or_insert_with(|| {
            let id = result.add_state();
            pending.push((key, id));
            id
        })
    };
    let after = |before, state| InContext {
        state,
        before,
        allowed_next: Neighbor::ANY,
    };
    result.starts = Neighbor::ALL
        .map(|before| id_of(after(before, nfa.start()), &mut result, &mut pending))
        .into();
    let symbols_of =
        Neighbor::ALL.map(|kind| neighbor_symbols(kind.bit(), nfa.units, tells_wide_words));
    while let Some((key, id)) = pending.pop() {
        limits.check(Limit::NfaSize, result.size())?;
        if keeps_preference
            && key.allowed_next == Neighbor::ANY
            && before_matters[key.state.index()]
        {
            for next in Neighbor::ALL {
                let target = id_of(
                    InContext {
                        allowed_next: next.bit(),
                        ..key
                    },
                    &mut result,
                    &mut pending,
                );
                result.add_epsilon(id, target);
            }
            continue;
        }
        let state = nfa.state(key.state);
        result.state_mut(id).label = state.label.map(|_| Label::new(key.allowed_next.into()));
        let allowed_next = key.allowed_next
            & state.assertion.map_or(Neighbor::ANY, |look| {
                allowed_after(look, key.before, tells_wide_words)
            });
        for &target in state.epsilon.iter().filter(|_| allowed_next != 0) {
            let target = id_of(
                InContext {
                    state: target,
                    allowed_next,
                    ..key
                },
                &mut result,
                &mut pending,
            );
            result.add_epsilon(id, target);
        }
        for arc in &state.arcs {
            for kind in Neighbor::ALL
                .into_iter()
                .filter(|kind| allowed_next & kind.bit() != 0)
            {
                let symbols = nfa.set(arc.set).intersection(&symbols_of[kind as usize]);
                if !symbols.is_empty() {
                    let target = id_of(after(kind, arc.target), &mut result, &mut pending);
                    result.add_arc(id, &symbols, target);
                }
            }
        }
    }
    Ok(result)
}

/// Whether `nfa` has a word boundary that looks beyond ASCII. Over bytes none can.
pub(crate) fn has_unicode_boundary(nfa: &Nfa) -> bool {
    let mut looks = nfa.states.iter().filter_map(|state| state.assertion);
    nfa.units == Units::Characters
        && looks.any(|look| LookSet::singleton(look).contains_word_unicode())
}

/// The word characters beyond ASCII.
pub(crate) fn wide_words() -> &'static SymbolSet {
    static WIDE_WORDS: OnceLock<SymbolSet> = OnceLock::new();
    WIDE_WORDS.get_or_init(|| SymbolSet::parse(r"[\w--\x00-\x7F]").unwrap_or_default())
}

/// The symbols whose kind is in the set `kinds`. Unless it `tells_wide_words`, those count as
/// `Other`, which spares an automaton their hundreds of ranges.
pub(super) fn neighbor_symbols(kinds: u8, units: Units, tells_wide_words: bool) -> SymbolSet {
    let has = |kind: Neighbor| kinds & kind.bit() != 0;
    let ascii = (0..0x80).filter(|&byte| has(Neighbor::of(byte)));
    let mut symbols = SymbolSet::from_ranges(ascii.map(|byte| (byte.into(), byte.into())));
    if has(Neighbor::Other) {
        symbols = symbols.union(&units.all().difference(&SymbolSet::range(0, 0x7F)));
    }
    match (tells_wide_words, has(Neighbor::WideWord)) {
        (false, _) => symbols,
        (true, true) => symbols.union(wide_words()),
        (true, false) => symbols.difference(wide_words()),
    }
}

/// The kinds of symbol that may come next where `look` holds.
pub(super) fn allowed_after(look: Look, before: Neighbor, tells_wide_words: bool) -> u8 {
    let is_unicode = tells_wide_words && LookSet::singleton(look).contains_word_unicode();
    let seen = |kind| match kind {
        Neighbor::WideWord if is_unicode => Neighbor::Word,
        Neighbor::WideWord => Neighbor::Other,
        _ => kind,
    };
    Neighbor::ALL
        .into_iter()
        .filter(|&next| holds(look, seen(before), seen(next)))
        .map(Neighbor::bit)
        .sum()
}

fn holds(look: Look, before: Neighbor, next: Neighbor) -> bool {
    use Neighbor::{Edge, LineFeed, Return, Word};
    let inside_crlf = (before, next) == (Return, LineFeed);
    match look {
        Look::Start => before == Edge,
        Look::End => next == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(next, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | Return) && !inside_crlf,
        Look::EndCRLF => matches!(next, Edge | LineFeed | Return) && !inside_crlf,
        Look::WordAscii | Look::WordUnicode => (before == Word) != (next == Word),
        Look::WordAsciiNegate | Look::WordUnicodeNegate => (before == Word) == (next == Word),
        Look::WordStartAscii | Look::WordStartUnicode => before != Word && next == Word,
        Look::WordEndAscii | Look::WordEndUnicode => before == Word && next != Word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => before != Word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => next != Word,
    }
}
