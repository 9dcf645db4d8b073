//! From a class of characters to the byte sequences that spell them in UTF-8.
//!
//! The sequences form a trie whose equal subtrees are built once, so both prefixes and suffixes
//! are shared and the result is deterministic.

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};
use rustc_hash::FxHashMap;

use super::ByTarget;
use super::ids::StateId;
use super::nfa::Nfa;
use super::symbols::SymbolSet;

type Arcs = Vec<(StateId, SymbolSet)>;

/// Adds paths from `start` to `end` that spell exactly the characters of `class`.
pub(super) fn connect(nfa: &mut Nfa, start: StateId, class: &ClassUnicode, end: StateId) {
    let sequences: Vec<_> = class
        .iter()
        .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
        .collect();
    let mut trie = Trie {
        nfa,
        end,
        built: FxHashMap::default(),
    };
    for (target, bytes) in trie.arcs(&sequences, 0) {
        nfa.add_arc(start, &bytes, target);
    }
}

struct Trie<'a> {
    nfa: &'a mut Nfa,
    end: StateId,
    built: FxHashMap<Arcs, StateId>,
}

impl Trie<'_> {
    /// The arcs for byte number `depth` of sorted sequences that agree before it.
    fn arcs(&mut self, sequences: &[Utf8Sequence], depth: usize) -> Arcs {
        let mut arcs = ByTarget::default();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let Utf8Range { start, end } = group[0].as_slice()[depth];
            let target = if group[0].len() == depth + 1 {
                self.end
            } else {
                self.state(group, depth + 1)
            };
            arcs.add(target, &[(start.into(), end.into())]);
        }
        arcs.finish()
    }

    fn state(&mut self, sequences: &[Utf8Sequence], depth: usize) -> StateId {
        let arcs = self.arcs(sequences, depth);
        *self.built.entry(arcs).or_insert_with_key(|arcs| {
            let state = self.nfa.add_state();
            for (target, bytes) in arcs {
                self.nfa.add_arc(state, bytes, *target);
            }
            state
        })
    }
}
