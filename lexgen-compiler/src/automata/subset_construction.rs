//! The subset construction: from an NFA to a DFA, each of whose states is a set of the NFA's.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::dfa::Dfa;
use super::epsilon_closure::Closures;
use super::ids::{ClassId, Label, SetId, StateId};
use super::nfa::Nfa;
use crate::limits::{Limit, Limits, TooBig};

/// A few states with huge subsets cost as much as many small ones, so this many steps of work
/// count as one state against the limit.
const WORK_PER_STATE: usize = 250;
/// What visiting a member of a subset costs, in steps that follow one arc on one class.
const WORK_PER_MEMBER: usize = 8;

pub type Subset = Rc<[StateId]>;

/// The construction passed its limit, after building these subsets.
pub struct Overflow {
    pub too_big: TooBig,
    pub(crate) subsets: Vec<Subset>,
}

/// For each label, the symbols on which a state with it silences all that are less preferred.
pub(super) type Silencing = FxHashMap<Label, SetId>;

impl Nfa {
    /// A DFA with the same language.
    ///
    /// # Errors
    ///
    /// If it would pass the default limit on a DFA's states.
    pub fn determinize(&self) -> Result<Dfa, TooBig> {
        determinize(self, &Limits::default())
            .map(|(dfa, _)| dfa)
            .map_err(|overflow| overflow.too_big)
    }
}

/// The DFA of `nfa`, and the subset that each of its states stands for.
pub fn determinize(nfa: &Nfa, limits: &Limits) -> Result<(Dfa, Vec<Subset>), Overflow> {
    construct(nfa, None, limits)
}

/// With `silencing`, a subset is a list in order of preference rather than a set.
pub(super) fn construct(
    nfa: &Nfa,
    silencing: Option<&Silencing>,
    limits: &Limits,
) -> Result<(Dfa, Vec<Subset>), Overflow> {
    let alphabet = nfa.alphabet();
    let mut builder = Builder {
        nfa,
        silencing,
        classes_in: nfa
            .sets()
            .iter()
            .map(|set| alphabet.classes_in(set))
            .collect(),
        closures: Closures::new(nfa),
        dfa: Dfa::new(alphabet),
        subsets: Vec::new(),
        by_subset: FxHashMap::default(),
        by_kernel: FxHashMap::default(),
        work: 0,
        limits,
    };
    match builder.run() {
        Ok(()) => Ok((builder.dfa, builder.subsets)),
        Err(too_big) => Err(Overflow {
            too_big,
            subsets: builder.subsets,
        }),
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    silencing: Option<&'a Silencing>,
    /// The classes of each of the NFA's sets.
    classes_in: Vec<Vec<ClassId>>,
    closures: Closures<'a>,
    dfa: Dfa,
    subsets: Vec<Subset>,
    by_subset: FxHashMap<Subset, StateId>,
    /// A kernel is a subset before its closure is taken. Most recur, and this spares the closure.
    by_kernel: FxHashMap<Vec<StateId>, StateId>,
    work: usize,
    limits: &'a Limits,
}

impl Builder<'_> {
    fn run(&mut self) -> Result<(), TooBig> {
        for &start in &self.nfa.starts {
            let state = self.state_for(&[start])?;
            self.dfa.starts.push(state);
        }
        let mut kernels = vec![Vec::new(); self.dfa.alphabet.len()];
        let mut live_classes = Vec::new();
        let mut done = 0;
        while let Some(subset) = self.subsets.get(done).cloned() {
            self.follow_arcs(&subset, &mut kernels, &mut live_classes);
            live_classes.sort_unstable();
            let mut previous: Option<(ClassId, StateId)> = None;
            for &class in &live_classes {
                let kernel = &kernels[class.index()];
                let target = match previous {
                    Some((other, target)) if kernels[other.index()] == *kernel => target,
                    _ => self.state_for(kernel)?,
                };
                self.dfa.set_next(StateId::new(done), class, target);
                previous = Some((class, target));
            }
            for class in live_classes.drain(..) {
                kernels[class.index()].clear();
            }
            self.check_limit()?;
            done += 1;
        }
        Ok(())
    }

    /// Collects, for each class, the targets of the arcs that leave `subset` on it.
    fn follow_arcs(
        &mut self,
        subset: &[StateId],
        kernels: &mut [Vec<StateId>],
        live_classes: &mut Vec<ClassId>,
    ) {
        let mut silenced = Vec::new();
        for &member in subset {
            let member = self.nfa.state(member);
            if let (Some(silencing), Some(label)) = (self.silencing, member.label) {
                silenced.resize(kernels.len(), false);
                for class in &self.classes_in[silencing[&label].index()] {
                    silenced[class.index()] = true;
                }
            }
            let silenced = silenced.as_slice();
            for arc in &member.arcs {
                let classes = &self.classes_in[arc.set.index()];
                self.work += classes.len();
                for &class in classes {
                    if silenced.is_empty() || !silenced[class.index()] {
                        let kernel = &mut kernels[class.index()];
                        if kernel.is_empty() {
                            live_classes.push(class);
                        }
                        kernel.push(arc.target);
                    }
                }
            }
        }
    }

    fn state_for(&mut self, kernel: &[StateId]) -> Result<StateId, TooBig> {
        if let Some(&state) = self.by_kernel.get(kernel) {
            return Ok(state);
        }
        let mut subset = self.closures.of(kernel);
        if self.silencing.is_none() {
            subset.sort_unstable();
        }
        self.work += WORK_PER_MEMBER * subset.len();
        let state = match self.by_subset.get(&subset[..]) {
            Some(&state) => state,
            None => self.add_state(subset.into()),
        };
        self.by_kernel.insert(kernel.to_vec(), state);
        self.check_limit()?;
        Ok(state)
    }

    fn add_state(&mut self, subset: Subset) -> StateId {
        let mut labels: Vec<Label> = subset
            .iter()
            .filter_map(|&member| self.nfa.state(member).label)
            .collect();
        labels.sort_unstable();
        labels.dedup();
        let state = self.dfa.add_state(labels);
        self.work += self.dfa.alphabet.len() / 2;
        self.by_subset.insert(Rc::clone(&subset), state);
        self.subsets.push(subset);
        state
    }

    fn check_limit(&self) -> Result<(), TooBig> {
        self.limits.check(
            Limit::DfaStates,
            self.subsets.len().max(self.work / WORK_PER_STATE),
        )
    }
}
