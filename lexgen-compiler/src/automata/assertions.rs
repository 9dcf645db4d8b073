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
use lexgen_runtime::tables::Neighbor;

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
pub fn resolve_assertions(
    nfa: &Nfa,
    keeps_preference: bool,
    limits: &Limits,
) -> Result<Nfa, TooBig> {
    let tells_wide_words = has_unicode_boundary(nfa);
    let mut resolver = Resolver {
        nfa,
        tells_wide_words,
        symbols_of: Neighbor::ALL
            .map(|kind| neighbor_symbols(kind.bit(), nfa.units, tells_wide_words)),
        before_matters: nfa.leads_to(|state| state.assertion.is_some()),
        result: Nfa::new(nfa.units),
        ids: FxHashMap::default(),
        pending: Vec::new(),
    };
    let starts = Neighbor::ALL.map(|before| resolver.id_after(before, nfa.start()));
    resolver.result.starts = starts.into();
    while let Some((key, id)) = resolver.pending.pop() {
        limits.check(Limit::NfaSize, resolver.result.size())?;
        let is_undecided =
            key.allowed_next == Neighbor::ANY && resolver.before_matters[key.state.index()];
        if keeps_preference && is_undecided {
            resolver.branch_on_next(key, id);
        } else {
            resolver.copy_arcs(key, id);
        }
    }
    Ok(resolver.result)
}

struct Resolver<'a> {
    nfa: &'a Nfa,
    tells_wide_words: bool,
    /// The symbols of each kind.
    symbols_of: [SymbolSet; Neighbor::ALL.len()],
    /// For each state, whether an assertion can still follow it.
    before_matters: Vec<bool>,
    result: Nfa,
    ids: FxHashMap<InContext, StateId>,
    /// The states of the result that have no arcs yet.
    pending: Vec<(InContext, StateId)>,
}

impl Resolver<'_> {
    fn id_of(&mut self, mut key: InContext) -> StateId {
        if !self.before_matters[key.state.index()] {
            key.before = Neighbor::Other;
        }
        *self.ids.entry(key).or_insert_with(|| {
            let id = self.result.add_state();
            self.pending.push((key, id));
            id
        })
    }

    /// The copy of `state` for just after a symbol of the kind `before`.
    fn id_after(&mut self, before: Neighbor, state: StateId) -> StateId {
        self.id_of(InContext {
            state,
            before,
            allowed_next: Neighbor::ANY,
        })
    }

    /// Gives `id` an ε-arc for each kind that the next symbol can have.
    fn branch_on_next(&mut self, key: InContext, id: StateId) {
        for next in Neighbor::ALL {
            let target = self.id_of(InContext {
                allowed_next: next.bit(),
                ..key
            });
            self.result.add_epsilon(id, target);
        }
    }

    /// Gives `id` those arcs of its original that its context allows.
    fn copy_arcs(&mut self, key: InContext, id: StateId) {
        let original = self.nfa.state(key.state);
        self.result.state_mut(id).label =
            original.label.map(|_| Label::new(key.allowed_next.into()));
        let mut allowed_next = key.allowed_next;
        if let Some(look) = original.assertion {
            allowed_next &= allowed_after(look, key.before, self.tells_wide_words);
        }
        if allowed_next == 0 {
            return;
        }
        for &state in &original.epsilon {
            let target = self.id_of(InContext {
                state,
                allowed_next,
                ..key
            });
            self.result.add_epsilon(id, target);
        }
        let allowed_kinds = Neighbor::ALL
            .into_iter()
            .filter(|kind| allowed_next & kind.bit() != 0);
        for arc in &original.arcs {
            for kind in allowed_kinds.clone() {
                let symbols = self
                    .nfa
                    .set(arc.set)
                    .intersection(&self.symbols_of[kind as usize]);
                if !symbols.is_empty() {
                    let target = self.id_after(kind, arc.target);
                    self.result.add_arc(id, &symbols, target);
                }
            }
        }
    }
}

/// Whether `nfa` has a word boundary that looks beyond ASCII. Over bytes none can.
pub fn has_unicode_boundary(nfa: &Nfa) -> bool {
    let mut looks = nfa.states.iter().filter_map(|state| state.assertion);
    nfa.units == Units::Characters
        && looks.any(|look| LookSet::singleton(look).contains_word_unicode())
}

/// The word characters beyond ASCII.
pub fn wide_words() -> &'static SymbolSet {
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
