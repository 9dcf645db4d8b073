//! Minimization as it is done by hand, in Moore's rounds of refinement.
//!
//! States start out in blocks by what they accept. In each round, a symbol splits a block if it
//! leads its states into different blocks of the round before. The tables come from Hopcroft's
//! algorithm, which ends with the same blocks, but in an order that is no use to a reader.

use std::collections::HashMap;
use std::hash::Hash;

use lexgen_compiler::automata::{Dfa, StateId, SymbolSet, TooBig};
use lexgen_compiler::diagram::{Diagram, label_of};
use lexgen_compiler::limits::{Limit, Limits};

/// The name of the state that is added for missing arcs.
const DEAD_STATE: &str = "∅";

/// Indices into [`Refinement::names`], in order.
pub type Block = Vec<usize>;

/// How a DFA's states are told apart.
pub struct Refinement {
    /// The DFA.
    pub dfa: Diagram,
    /// The names of its states, and after them that of the dead state, if one was added.
    pub names: Vec<String>,
    /// The author's states that the start does not lead to. They take no part.
    pub unreachable: Vec<String>,
    /// The symbols that some arc reads, in classes that no arc tells apart.
    pub symbols: Vec<SymbolClass>,
    /// For each state, where each of `symbols` leads.
    pub next: Vec<Vec<usize>>,
    /// The first has the blocks at the outset. Each of the others splits some block.
    pub rounds: Vec<Round>,
}

/// Symbols that every state treats alike.
pub struct SymbolClass {
    /// As an edge is labelled.
    pub label: String,
    /// The symbols.
    pub symbols: SymbolSet,
}

/// One pass over all blocks.
pub struct Round {
    /// What happens in it. A block may be split again, by a later symbol.
    pub splits: Vec<Split>,
    /// The blocks after it, in the order of their first states.
    pub blocks: Vec<Block>,
}

/// A block that one symbol divides.
pub struct Split {
    /// The block.
    pub block: Block,
    /// An index into [`Refinement::symbols`].
    pub symbol: usize,
    /// Two or more.
    pub parts: Vec<Part>,
}

/// The states of a block that a symbol leads into the same block.
pub struct Part {
    /// The states.
    pub states: Block,
    /// An index into the blocks of the round before.
    pub target: usize,
}

impl Refinement {
    /// `diagram` is that of `dfa`, and `shown` is the state of `dfa` for each of its own.
    pub(super) fn new(
        dfa: &Dfa,
        (diagram, shown): (Diagram, Vec<StateId>),
        limits: &Limits,
    ) -> Result<Self, TooBig> {
        let is_read = |class| shown.iter().any(|&state| dfa.next(state, class).is_some());
        let all_classes = dfa.alphabet.ids().zip(dfa.alphabet.classes());
        let mut classes: Vec<_> = all_classes.filter(|&(class, _)| is_read(class)).collect();
        classes.sort_by_key(|&(_, symbols)| symbols);

        let dead = shown.len();
        let index_of: HashMap<StateId, usize> = shown.iter().copied().zip(0..).collect();
        let row = |&state: &StateId| -> Vec<usize> {
            let targets = classes.iter().map(|&(class, _)| dfa.next(state, class));
            targets
                .map(|target| target.map_or(dead, |target| index_of[&target]))
                .collect()
        };
        let mut next: Vec<Vec<usize>> = shown.iter().map(row).collect();
        let mut names: Vec<String> = diagram.states.iter().map(|own| own.name.clone()).collect();
        if next.iter().flatten().any(|&target| target == dead) {
            next.push(vec![dead; classes.len()]);
            let mut name = DEAD_STATE.to_owned();
            while names.contains(&name) {
                name.push('\'');
            }
            names.push(name);
        }

        let labels_of = |state: usize| {
            shown
                .get(state)
                .map_or(&[][..], |own| &dfa.labels[own.index()])
        };
        let everything: Block = (0..names.len()).collect();
        let outset = grouped(&everything, labels_of).into_iter();
        let rounds = refine(outset.map(|(_, block)| block).collect(), &next, limits)?;
        let describe = |(_, symbols): (_, &SymbolSet)| SymbolClass {
            label: label_of(symbols, diagram.units),
            symbols: symbols.clone(),
        };
        Ok(Self {
            symbols: classes.into_iter().map(describe).collect(),
            dfa: diagram,
            names,
            unreachable: Vec::new(),
            next,
            rounds,
        })
    }

    /// The name of the state that stands in for missing arcs, if any are missing.
    pub fn added_state(&self) -> Option<&str> {
        self.names.get(self.dfa.states.len()).map(String::as_str)
    }

    /// The blocks that no symbol splits.
    pub fn final_blocks(&self) -> &[Block] {
        self.rounds.last().map_or(&[], |round| &round.blocks)
    }

    /// The final block from which nothing is accepted, if the minimal DFA leaves it out. It is
    /// kept where a start is in it.
    pub fn dropped_block(&self) -> Option<&Block> {
        self.final_blocks().iter().find(|block| {
            let is_inside = |state: &usize| block.binary_search(state).is_ok();
            let accepts = self
                .dfa
                .states
                .get(block[0])
                .is_some_and(|state| state.is_accepting);
            let has_start = self.dfa.starts.iter().any(|(_, start)| is_inside(start));
            !accepts && !has_start && self.next[block[0]].iter().all(is_inside)
        })
    }
}

/// For each state, the index of its block.
pub fn block_numbers(blocks: &[Block]) -> Vec<usize> {
    let mut numbers = vec![0; blocks.iter().map(Vec::len).sum()];
    for (number, block) in blocks.iter().enumerate() {
        for &state in block {
            numbers[state] = number;
        }
    }
    numbers
}

fn refine(outset: Vec<Block>, next: &[Vec<usize>], limits: &Limits) -> Result<Vec<Round>, TooBig> {
    let mut round = Round {
        splits: Vec::new(),
        blocks: outset,
    };
    let mut rounds = Vec::new();
    loop {
        let following = next_round(&round.blocks, next);
        rounds.push(round);
        if following.splits.is_empty() {
            return Ok(rounds);
        }
        // There can be as many rounds as states, and each looks at every arc.
        limits.check(Limit::NfaSize, rounds.len() * next.len() * next[0].len())?;
        round = following;
    }
}

fn next_round(before: &[Block], next: &[Vec<usize>]) -> Round {
    let block_of = block_numbers(before);
    let mut splits = Vec::new();
    let mut blocks = before.to_vec();
    for symbol in 0..next[0].len() {
        for block in std::mem::take(&mut blocks) {
            let groups = grouped(&block, |state| block_of[next[state][symbol]]);
            blocks.extend(groups.iter().map(|(_, states)| states.clone()));
            if groups.len() > 1 {
                let parts = groups
                    .into_iter()
                    .map(|(target, states)| Part { states, target });
                splits.push(Split {
                    block,
                    symbol,
                    parts: parts.collect(),
                });
            }
        }
    }
    blocks.sort_unstable();
    Round { splits, blocks }
}

/// The states of `block` that have each key, in the order of their first states.
fn grouped<K: Copy + Eq + Hash>(block: &Block, key_of: impl Fn(usize) -> K) -> Vec<(K, Block)> {
    let mut groups: Vec<(K, Block)> = Vec::new();
    let mut group_of = HashMap::new();
    for &state in block {
        let key = key_of(state);
        let group = *group_of.entry(key).or_insert_with(|| {
            groups.push((key, Vec::new()));
            groups.len() - 1
        });
        groups[group].1.push(state);
    }
    groups
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use lexgen_compiler::limits::Limits;

    use crate::inspect::{Stage, Subject};

    /// A `.fa` file with some arcs missing, and now and then two on one symbol.
    fn random_automaton(random: &mut fastrand::Rng) -> String {
        let count = random.usize(1..9);
        let mut text = "start s0\n".to_owned();
        for state in 0..count {
            if random.u8(..3) == 0 {
                text += &format!("accept s{state}\n");
            }
            for symbol in ["a", "b"] {
                for _ in 0..random.choice([0, 1, 1, 1, 1, 1, 1, 1, 1, 2]).unwrap() {
                    text += &format!("s{state} {symbol} s{}\n", random.usize(..count));
                }
            }
        }
        text
    }

    #[test]
    fn the_rounds_end_with_the_blocks_of_hopcrofts_algorithm() {
        let mut random = fastrand::Rng::with_seed(27);
        let mut longest = 0;
        for _ in 0..500 {
            let text = random_automaton(&mut random);
            let subject = Subject::automaton(&text, &Limits::default()).unwrap();
            let minimal = subject.diagram(Stage::Minimal).unwrap();
            if minimal.states.iter().all(|state| !state.is_accepting) {
                continue;
            }
            let refinement = subject.refinement().unwrap();
            let kept = refinement.final_blocks().iter();
            let kept = kept.filter(|&block| Some(block) != refinement.dropped_block());
            let named = kept.map(|block| {
                block
                    .iter()
                    .map(|&own| refinement.names[own].clone())
                    .collect()
            });
            let merged = minimal.states.into_iter().map(|state| state.members);
            assert_eq!(
                named.collect::<BTreeSet<Vec<_>>>(),
                merged.collect(),
                "{text}"
            );
            longest = longest.max(refinement.rounds.len());
        }
        assert!(longest > 3);
    }
}
