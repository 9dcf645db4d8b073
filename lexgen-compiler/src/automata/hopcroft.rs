//! Hopcroft's algorithm: from a DFA to the smallest one that accepts the same.
//!
//! States start out in blocks by what they accept. A block is split whenever some of its states go
//! into another block on a class and the rest do not. Only the smaller half needs to split others
//! in turn, so each transition is looked at O(log n) times.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::dfa::{Dfa, NO_STATE};
use super::ids::{ClassId, StateId};

/// For each state, the transitions into it.
type Incoming = Vec<Vec<(ClassId, StateId)>>;

impl Dfa {
    /// The DFA with the fewest states that has the same language.
    pub fn minimize(&self) -> Self {
        self.minimize_with_map().0
    }

    /// Also tells which state each old one became, if it is of any use.
    pub fn minimize_with_map(&self) -> (Self, Vec<Option<StateId>>) {
        let incoming = self.incoming();
        let mut partition = Partition::by_labels(self, &self.can_accept(&incoming));
        // With missing transitions no block is implied by the others, so all begin as splitters.
        let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
        let mut sources = vec![Vec::new(); self.alphabet.len()];
        let mut classes = Vec::new();
        while let Some(splitter) = splitters.pop() {
            for state in partition.members(splitter) {
                for &(class, source) in &incoming[state.index()] {
                    let sources = &mut sources[class.index()];
                    if sources.is_empty() {
                        classes.push(class);
                    }
                    sources.push(source);
                }
            }
            for class in classes.drain(..) {
                partition.split_by(&sources[class.index()], &mut splitters);
                sources[class.index()].clear();
            }
        }
        self.quotient(&partition)
    }

    fn incoming(&self) -> Incoming {
        let mut incoming = vec![Vec::new(); self.state_count()];
        let lists = incoming.as_mut_slice();
        for state in self.states() {
            for (class, target) in self.row(state).iter().enumerate() {
                if target.0 != NO_STATE.0 {
                    lists[target.index()].push((ClassId::new(class), state));
                }
            }
        }
        incoming
    }

    fn can_accept(&self, incoming: &Incoming) -> Vec<bool> {
        let mut useful: Vec<bool> = self
            .states()
            .map(|state| self.is_accepting(state))
            .collect();
        let mut pending: Vec<StateId> = self
            .states()
            .filter(|&state| self.is_accepting(state))
            .collect();
        let flags = useful.as_mut_slice();
        while let Some(state) = pending.pop() {
            for &(_, source) in &incoming[state.index()] {
                if !flags[source.index()] {
                    flags[source.index()] = true;
                    pending.push(source);
                }
            }
        }
        useful
    }

    /// The automaton whose states are the blocks that can be reached, numbered breadth first.
    fn quotient(&self, partition: &Partition) -> (Self, Vec<Option<StateId>>) {
        let mut minimal = Self::new(self.alphabet.clone());
        // The extra entry is for starts that lead to nothing; they need a state all the same.
        let hopeless = partition.blocks.len();
        let mut numbers = vec![NO_STATE; hopeless + 1];
        let mut representatives = Vec::new();
        let block_of = &partition.block_of[..];
        let mut number =
            |state: StateId, minimal: &mut Self, representatives: &mut Vec<StateId>| {
                let number = &mut numbers[block_of[state.index()].unwrap_or(hopeless)];
                if number.0 == NO_STATE.0 {
                    *number = minimal.add_state(self.labels[state.index()].clone());
                    representatives.push(state);
                }
                *number
            };
        minimal.starts = self
            .starts
            .iter()
            .map(|&start| number(start, &mut minimal, &mut representatives))
            .collect();
        let mut done = 0;
        while let Some(&state) = representatives.get(done) {
            for (class, &target) in (0..).map(ClassId).zip(self.row(state)) {
                if target.0 != NO_STATE.0 && block_of[target.index()].is_some() {
                    let target = number(target, &mut minimal, &mut representatives);
                    minimal.set_next(StateId::new(done), class, target);
                }
            }
            done += 1;
        }
        let mut map: Vec<_> = block_of
            .iter()
            .map(|&block| Some(numbers[block?]).filter(|&new| new != NO_STATE))
            .collect();
        for (old, &new) in self.starts.iter().zip(&minimal.starts) {
            map[old.index()] = Some(new);
        }
        (minimal, map)
    }
}

/// The states in one array, in which each block is a range.
struct Partition {
    states: Vec<StateId>,
    /// Where each state is in `states`.
    place_of: Vec<usize>,
    /// `None` for a state from which nothing can be accepted. Such a state is as good as missing.
    block_of: Vec<Option<usize>>,
    blocks: Vec<Block>,
    /// The blocks that have marked states.
    touched: Vec<usize>,
}

/// A range of [`Partition::states`] whose marked states are at its front.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    unmarked: usize,
    end: usize,
}

impl Block {
    /// A block with no state marked.
    fn new(places: Range<usize>) -> Self {
        Self {
            start: places.start,
            unmarked: places.start,
            end: places.end,
        }
    }
}

impl Partition {
    /// A block for each different list of labels. States that are not `useful` are in none.
    fn by_labels(dfa: &Dfa, useful: &[bool]) -> Self {
        let mut groups: Vec<Vec<StateId>> = Vec::new();
        let mut group_of = FxHashMap::default();
        for state in dfa.states().filter(|state| useful[state.index()]) {
            let group = *group_of
                .entry(&dfa.labels[state.index()])
                .or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(state);
        }
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        let (mut place_of, mut block_of) = (vec![0; useful.len()], vec![None; useful.len()]);
        for group in groups {
            let start = states.len();
            for state in group {
                place_of[state.index()] = states.len();
                block_of[state.index()] = Some(blocks.len());
                states.push(state);
            }
            blocks.push(Block::new(start..states.len()));
        }
        Self {
            states,
            place_of,
            block_of,
            blocks,
            touched: Vec::new(),
        }
    }

    fn members(&self, block: usize) -> &[StateId] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Splits each block into its states that are among `marked` and the rest. The smaller part
    /// becomes a new block and a splitter; if the old one was waiting to be one, it still is.
    fn split_by(&mut self, marked: &[StateId], splitters: &mut Vec<usize>) {
        self.move_to_front(marked);
        while let Some(index) = self.touched.pop() {
            let Block {
                start,
                unmarked,
                end,
            } = self.blocks[index];
            debug_assert!(start < unmarked && unmarked <= end);
            let (front, back) = (start..unmarked, unmarked..end);
            let (smaller, larger) = if front.len() <= back.len() {
                (front, back)
            } else {
                (back, front)
            };
            self.blocks[index] = Block::new(larger);
            if smaller.is_empty() {
                continue;
            }
            let new_index = self.blocks.len();
            for state in &self.states[smaller.clone()] {
                self.block_of[state.index()] = Some(new_index);
            }
            self.blocks.push(Block::new(smaller));
            splitters.push(new_index);
        }
    }

    /// Moves each of `marked` to the front of its block, and notes the blocks that this touches.
    fn move_to_front(&mut self, marked: &[StateId]) {
        // Indexing a slice is much quicker than indexing a `Vec` in an unoptimised build.
        let (states, place_of) = (self.states.as_mut_slice(), self.place_of.as_mut_slice());
        let (block_of, blocks) = (self.block_of.as_slice(), self.blocks.as_mut_slice());
        for &state in marked {
            let Some(index) = block_of[state.index()] else {
                continue;
            };
            let block = &mut blocks[index];
            if block.end - block.start == 1 {
                continue;
            }
            if block.unmarked == block.start {
                self.touched.push(index);
            }
            // The state changes places with the block's first unmarked one.
            let old_place = place_of[state.index()];
            let displaced = states[block.unmarked];
            states[old_place] = displaced;
            place_of[displaced.index()] = old_place;
            states[block.unmarked] = state;
            place_of[state.index()] = block.unmarked;
            block.unmarked += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::alphabet::Alphabet;
    use super::super::{Label, SymbolSet, Units};
    use super::*;

    /// The slow, obvious way: two states differ if their labels do, or if their successors do.
    /// The extra last state is the dead one.
    fn differ_by_table_filling(dfa: &Dfa) -> Vec<Vec<bool>> {
        let dead = dfa.state_count();
        let labels = |state: usize| dfa.labels.get(state).cloned().unwrap_or_default();
        let next = |state: usize, class| {
            (state != dead)
                .then(|| dfa.next(StateId::new(state), class))
                .flatten()
                .map_or(dead, StateId::index)
        };
        let table = |cell: &dyn Fn(usize, usize) -> bool| -> Vec<Vec<bool>> {
            (0..=dead)
                .map(|a| (0..=dead).map(|b| cell(a, b)).collect())
                .collect()
        };
        let mut differ = table(&|a, b| labels(a) != labels(b));
        loop {
            let more = table(&|a, b| {
                differ[a][b]
                    || dfa
                        .alphabet
                        .ids()
                        .any(|class| differ[next(a, class)][next(b, class)])
            });
            if more == differ {
                return differ;
            }
            differ = more;
        }
    }

    #[test]
    fn merges_exactly_the_states_that_table_filling_cannot_tell_apart() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut merged = 0;
        for _ in 0..1500 {
            let sets = [SymbolSet::single(0), SymbolSet::single(1)];
            let mut dfa = Dfa::new(Alphabet::new(
                Units::Bytes,
                sets[..random.usize(..=2)].iter(),
            ));
            let count = random.usize(1..14);
            for _ in 0..count {
                let label = random.usize(..5);
                let state =
                    dfa.add_state((label < 2).then(|| Label::new(label)).into_iter().collect());
                for class in dfa
                    .alphabet
                    .ids()
                    .filter(|_| random.u8(..4) > 0)
                    .collect::<Vec<_>>()
                {
                    dfa.set_next(state, class, StateId::new(random.usize(..count)));
                }
            }
            dfa.starts = dfa.states().collect();
            let differ = differ_by_table_filling(&dfa);
            let minimal = dfa.minimize();
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert_eq!(
                    minimal.starts[a] != minimal.starts[b],
                    differ[a][b],
                    "{a} and {b} in {dfa:?}"
                );
                merged += usize::from(!differ[a][b]);
            }
        }
        assert!(merged > 1000);
    }
}
