//! The subset construction with tags, which finds where groups start and end (Laurikari, 2000).
//!
//! The regex crate's groups are those of the most preferred path through the ε-NFA. A simulation
//! finds it by keeping a list of *threads* in order of preference, each with the offset at which it
//! last passed each *tag*. Here that simulation is done ahead of time. A state is the list of
//! threads, with a *register* in place of each offset, and threads that share an offset share the
//! register. Registers are numbered in the order of first use, which makes equal states look equal.
//!
//! A tag is set only once the next symbol shows that its thread goes on. So a loop such as
//! `(?<name>[a-z]+)` sets its end once, and not at each letter.
//!
//! Assertions see the token alone, as if it were the whole input. But the rule has matched in its
//! real surroundings, so at the token's two ends a path that fails an assertion is only ranked last.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::assertions::{allowed_after, has_unicode_boundary, neighbor_symbols};
use super::ids::{ClassId, StateId};
use super::nfa::Nfa;
use crate::limits::{Limit, Limits, TooBig};
use lexgen_runtime::tables::Neighbor;

/// The work that is allowed for each state of the limit.
const WORK_PER_STATE: usize = 200;

pub struct TaggedDfa {
    /// The first is the start. At that point register 0 of each tag holds "not set".
    pub states: Vec<TaggedState>,
}

pub struct TaggedState {
    /// For each class, the next state and the moves that come before the symbol.
    pub steps: Vec<Option<(usize, Vec<Move>)>>,
    /// If it accepts, the source of each tag.
    pub results: Option<Vec<Source>>,
}

/// All moves of one step happen at once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub(crate) tag: usize,
    pub register: usize,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    /// The offset that the automaton is at.
    Here,
    /// Each tag has registers of its own.
    Register(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Threads {
    before: Neighbor,
    /// Each thread's state, and its register for each tag.
    list: Vec<(StateId, Vec<usize>)>,
}

/// A state that a thread reaches by ε-arcs, and where it then has each tag.
type Reached = (StateId, Vec<Source>);

/// `tag_of` gives the tag for each mark in `nfa` that matters. They must be numbered from 0.
/// `alphabet` must tell apart the sets of `nfa`.
pub fn determinize_tagged(
    nfa: &Nfa,
    tag_of: &FxHashMap<u32, usize>,
    alphabet: &Alphabet,
    limits: &Limits,
) -> Result<TaggedDfa, TooBig> {
    let mut builder = Builder::new(nfa, tag_of, alphabet);
    builder.number(Threads {
        before: Neighbor::Edge,
        list: vec![(nfa.start(), vec![0; tag_of.len()])],
    });
    let mut states = Vec::new();
    while let Some(threads) = builder.found.get(states.len()).cloned() {
        // A few states with very many threads cost as much as many small ones.
        let cost = builder.found.len().max(builder.work / WORK_PER_STATE);
        limits.check(Limit::DfaStates, cost)?;
        states.push(builder.state(&threads));
    }
    Ok(TaggedDfa { states })
}

/// Makes any alphabet of `nfa` tell apart all that its assertions do.
pub(super) fn distinguish_neighbors(nfa: &mut Nfa) {
    if has_assertions(nfa) {
        let tells_wide_words = has_unicode_boundary(nfa);
        for kind in Neighbor::ALL {
            nfa.intern(&neighbor_symbols(kind.bit(), nfa.units, tells_wide_words));
        }
    }
}

fn has_assertions(nfa: &Nfa) -> bool {
    nfa.states.iter().any(|state| state.assertion.is_some())
}

struct Builder<'a> {
    nfa: &'a Nfa,
    tag_of: &'a FxHashMap<u32, usize>,
    tells_wide_words: bool,
    /// The kind of each class. Without assertions, all are `Other`.
    kinds: Vec<Neighbor>,
    /// The classes in each of the NFA's sets.
    classes_of_set: Vec<Vec<ClassId>>,
    found: Vec<Threads>,
    numbers: FxHashMap<Threads, usize>,
    /// For each state of the NFA, the number of the last closure that reached it.
    reached_in: Vec<usize>,
    closures: usize,
    work: usize,
}

impl<'a> Builder<'a> {
    fn new(nfa: &'a Nfa, tag_of: &'a FxHashMap<u32, usize>, alphabet: &Alphabet) -> Self {
        let tells_wide_words = has_unicode_boundary(nfa);
        let mut kinds = vec![Neighbor::Other; alphabet.len()];
        if has_assertions(nfa) {
            for kind in Neighbor::ALL {
                let symbols = neighbor_symbols(kind.bit(), nfa.units, tells_wide_words);
                for class in alphabet.classes_in(&symbols) {
                    kinds[class.index()] = kind;
                }
            }
        }
        Self {
            nfa,
            tag_of,
            tells_wide_words,
            kinds,
            classes_of_set: nfa
                .sets()
                .iter()
                .map(|set| alphabet.classes_in(set))
                .collect(),
            found: Vec::new(),
            numbers: FxHashMap::default(),
            reached_in: vec![0; nfa.state_count()],
            closures: 0,
            work: 0,
        }
    }

    fn number(&mut self, threads: Threads) -> usize {
        *self.numbers.entry(threads).or_insert_with_key(|threads| {
            self.found.push(threads.clone());
            self.found.len() - 1
        })
    }

    fn state(&mut self, threads: &Threads) -> TaggedState {
        let mut steps = vec![None; self.kinds.len()];
        for kind in Neighbor::ALL {
            if !self.kinds.contains(&kind) {
                continue;
            }
            let reached = self.closure(threads, kind);
            // For each class, the states that it leads to, each with the thread that gets there.
            let mut survivors = vec![Vec::new(); self.kinds.len()];
            for (state, sources) in &reached {
                for arc in &self.nfa.state(*state).arcs {
                    let classes = &self.classes_of_set[arc.set.index()];
                    for class in classes {
                        if self.kinds[class.index()] == kind {
                            survivors[class.index()].push((arc.target, &sources[..]));
                        }
                    }
                }
            }
            for (step, survivors) in steps.iter_mut().zip(survivors) {
                if !survivors.is_empty() {
                    *step = Some(self.step(survivors, kind));
                }
            }
        }
        let mut at_end = self.closure(threads, Neighbor::Edge).into_iter();
        let winner = at_end.find(|(state, _)| self.nfa.is_accepting(*state));
        TaggedState {
            steps,
            results: winner.map(|(_, sources)| sources),
        }
    }

    /// Gives the survivors' offsets new registers, and returns their state and the moves.
    fn step(
        &mut self,
        mut survivors: Vec<(StateId, &[Source])>,
        kind: Neighbor,
    ) -> (usize, Vec<Move>) {
        self.closures += 1;
        survivors.retain(|&(state, _)| self.reach(state));
        let mut list: Vec<_> = survivors
            .iter()
            .map(|&(state, _)| (state, Vec::new()))
            .collect();
        let mut moves = Vec::new();
        for tag in 0..self.tag_of.len() {
            let mut register_of: FxHashMap<Source, usize> = FxHashMap::default();
            for ((_, sources), (_, registers)) in survivors.iter().zip(&mut list) {
                let source = sources[tag];
                let unused = register_of.len();
                let register = *register_of.entry(source).or_insert(unused);
                if register == unused && source != Source::Register(register) {
                    moves.push(Move {
                        tag,
                        register,
                        source,
                    });
                }
                registers.push(register);
            }
        }
        (self.number(Threads { before: kind, list }), moves)
    }

    /// The states that can take a symbol or accept, the preferred first, if `next` comes next.
    fn closure(&mut self, threads: &Threads, next: Neighbor) -> Vec<Reached> {
        let mut reached = self.follow_epsilon(threads, &[threads.before], next.bit());
        let is_at_edge = threads.before == Neighbor::Edge || next == Neighbor::Edge;
        if is_at_edge && self.kinds.iter().any(|&kind| kind != Neighbor::Other) {
            let befores: &[Neighbor] = match threads.before {
                Neighbor::Edge => &Neighbor::ALL,
                _ => &[threads.before],
            };
            let nexts = if next == Neighbor::Edge {
                Neighbor::ANY
            } else {
                next.bit()
            };
            reached.extend(self.follow_epsilon(threads, befores, nexts));
        }
        reached
    }

    /// An assertion holds if it does for any of `befores` and any of the set `nexts`.
    fn follow_epsilon(
        &mut self,
        threads: &Threads,
        befores: &[Neighbor],
        nexts: u8,
    ) -> Vec<Reached> {
        self.closures += 1;
        let as_sources =
            |registers: &[usize]| registers.iter().copied().map(Source::Register).collect();
        let starts = threads.list.iter().rev();
        let mut pending: Vec<Reached> = starts
            .map(|(state, own)| (*state, as_sources(own)))
            .collect();
        let mut reached = Vec::new();
        while let Some((id, mut sources)) = pending.pop() {
            let state = self.nfa.state(id);
            let tells_wide_words = self.tells_wide_words;
            let holds = |look| {
                befores
                    .iter()
                    .any(|&before| allowed_after(look, before, tells_wide_words) & nexts != 0)
            };
            if !self.reach(id) || !state.assertion.is_none_or(holds) {
                continue;
            }
            if let Some(&tag) = state.mark.and_then(|mark| self.tag_of.get(&mark)) {
                sources[tag] = Source::Here;
            }
            // The preferred arc goes on the stack last, so that it is followed first.
            for &target in state.epsilon.iter().rev() {
                pending.push((target, sources.clone()));
            }
            if !state.arcs.is_empty() || state.label.is_some() {
                reached.push((id, sources));
            }
        }
        reached
    }

    /// Tells whether this closure reaches `state` for the first time.
    fn reach(&mut self, state: StateId) -> bool {
        self.work += 1 + self.tag_of.len() / 8;
        std::mem::replace(&mut self.reached_in[state.index()], self.closures) != self.closures
    }
}
