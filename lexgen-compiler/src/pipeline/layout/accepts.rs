//! Encodes what each state accepts: an action, or a list of choices.

use rustc_hash::FxHashMap;

use super::cycles;
use crate::automata::{Dfa, Label, StateId};
use crate::pipeline::keywords::Keywords;
use crate::pipeline::union::{Accept, Union};
use crate::spec::Spec;
use lexgen_runtime::tables::{
    Action, CHOICES, Ending, LOOPING, NO_MORE_CHOICES, NOTHING, SKIP, UNLESS_KEYWORD,
};

#[derive(Default)]
pub(super) struct Accepts {
    /// What each of the DFA's states accepts.
    pub(super) of_state: Vec<Action>,
    pub(super) choices: Vec<u32>,
    pub(super) endings: Vec<Ending>,
    /// How many states a scan can fail in after any distance.
    pub(super) looping_states: usize,
}

impl Accepts {
    /// `action_of` holds the action of each rule.
    pub(super) fn new(
        spec: &Spec,
        union: &Union,
        dfa: &Dfa,
        keywords: &Keywords,
        action_of: &[Action],
    ) -> Self {
        let mut accepts = Self::default();
        let action = |accept: &Accept| accept.rule.map_or(SKIP, |rule| action_of[rule.0]);
        let mut ending_of: FxHashMap<Label, u32> = FxHashMap::default();
        let mut lists: FxHashMap<&[Label], Action> = FxHashMap::default();
        for labels in &dfa.labels {
            let accept = match labels.first().map(|&label| (label, union.accept(label))) {
                None => NOTHING,
                Some((label, first)) if keywords.is_host(label) => UNLESS_KEYWORD + action(first),
                Some((_, first)) if first.is_simple(spec) => action(first),
                Some(_) => *lists.entry(labels).or_insert_with(|| {
                    let list = CHOICES + accepts.choices.len() as Action;
                    for &label in labels {
                        let accept = union.accept(label);
                        let ending = ending_of
                            .entry(label)
                            .or_insert_with(|| accepts.add_ending(accept, action(accept)));
                        accepts.choices.push(*ending);
                    }
                    accepts.choices.push(NO_MORE_CHOICES);
                    list
                }),
            };
            accepts.of_state.push(accept);
        }
        accepts.mark_looping_states(dfa);
        accepts
    }

    fn add_ending(&mut self, accept: &Accept, action: Action) -> u32 {
        let Accept {
            neighbors,
            followed_by,
            not_followed_by,
            split,
            ..
        } = *accept;
        self.endings.push(Ending {
            action,
            neighbors,
            followed_by,
            not_followed_by,
            split,
        });
        self.endings.len() as u32 - 1
    }

    /// Marks the states in which the scanner must remember a failed scan, to keep linear time.
    fn mark_looping_states(&mut self, dfa: &Dfa) {
        // These are the values for no match, and for a match that has conditions.
        let is_unsure =
            |state: StateId| (NOTHING..UNLESS_KEYWORD).contains(&self.of_state[state.index()]);
        let is_looping = cycles::on_unsure_cycle(dfa, is_unsure);
        for (accept, is_looping) in self.of_state.iter_mut().zip(is_looping) {
            self.looping_states += usize::from(is_looping);
            // A list of choices stays, since the scanner treats its state with the same care.
            if is_looping && *accept == NOTHING {
                *accept = LOOPING;
            }
        }
    }
}
