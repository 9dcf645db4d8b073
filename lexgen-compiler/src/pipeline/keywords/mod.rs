//! Finds the rules that can leave the automaton for a hash table.
//!
//! A rule is a *keyword* if it has a few spellings and, in each state that one of them leads to, it
//! wins and the runner-up is a *host*: a plain rule for long texts, such as that of names. Without
//! the keyword the automaton then finds matches of just the same lengths, and accepts them for the
//! host. Minimization merges the keyword's states with the host's.

mod perfect_hash;
mod spelling;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::perfect_hash::PerfectHash;
pub(crate) use self::spelling::Spelling;
use super::starts_of;
use super::union::Union;
use crate::automata::{Dfa, Label, StateId, Symbol, Units};
use crate::spec::{RuleId, Spec};
use lexgen_runtime::tables::LONGEST_KEYWORD;

/// Up to this many long keywords stay in the automaton, which finds them faster than a list does.
const FEW_LONG_KEYWORDS: usize = 32;

#[derive(Default)]
pub(super) struct Keywords {
    /// The labels of the keywords.
    labels: FxHashSet<Label>,
    /// The labels whose matches have to be looked up.
    hosts: FxHashSet<Label>,
    /// One for each different set of keywords that a mode has.
    pub(super) tables: Vec<Table>,
    /// For each mode, an index into `tables`. It is empty if there are none.
    pub(super) table_of_mode: Vec<Option<usize>>,
}

pub(super) struct Table {
    pub(super) keywords: Vec<(Spelling, RuleId)>,
    pub(super) hash: PerfectHash,
    /// Those that are too long to hash, sorted by their text in lower case.
    pub(super) long: Vec<(Spelling, RuleId)>,
}

struct Candidate {
    rule: RuleId,
    label: Label,
    spellings: Vec<Spelling>,
    hosts: Vec<Label>,
}

impl Keywords {
    /// `dfa` must still hold the labels of the rules that lose.
    pub(super) fn find(spec: &Spec, union: &Union, dfa: &Dfa) -> Self {
        let finder = Finder { spec, union, dfa };
        let mut candidates: Vec<Candidate> = spec
            .rule_ids()
            .filter_map(|id| finder.candidate(id))
            .collect();
        drop_equal_keys(spec, &mut candidates);
        drop_needless_long_ones(spec, &mut candidates);
        // Without a hash function the keywords simply stay in the automaton.
        Self::hash(spec, &candidates).unwrap_or_default()
    }

    /// A state's labels, less that of a keyword.
    pub(super) fn without<'l>(&self, labels: &'l [Label]) -> &'l [Label] {
        match labels {
            [winner, others @ ..] if self.labels.contains(winner) => others,
            _ => labels,
        }
    }

    pub(super) fn is_host(&self, label: Label) -> bool {
        self.hosts.contains(&label)
    }

    fn hash(spec: &Spec, candidates: &[Candidate]) -> Option<Self> {
        let mut keywords = Self::default();
        let mut in_mode = vec![Vec::new(); spec.modes.len()];
        for (index, candidate) in candidates.iter().enumerate() {
            keywords.labels.insert(candidate.label);
            keywords.hosts.extend(&candidate.hosts);
            for mode in &spec.rule(candidate.rule).modes {
                in_mode[mode.0].push(index);
            }
        }
        let mut known: FxHashMap<&[usize], usize> = FxHashMap::default();
        for members in &in_mode {
            if !members.is_empty() && !known.contains_key(&members[..]) {
                known.insert(members, keywords.tables.len());
                keywords
                    .tables
                    .push(Table::new(members.iter().map(|&index| &candidates[index]))?);
            }
            keywords
                .table_of_mode
                .push(known.get(&members[..]).copied());
        }
        Some(keywords)
    }
}

impl Table {
    fn new<'c>(candidates: impl Iterator<Item = &'c Candidate>) -> Option<Self> {
        let with_rule = |candidate: &'c Candidate| {
            candidate
                .spellings
                .iter()
                .map(|spelling| (spelling.clone(), candidate.rule))
        };
        let (mut long, keywords): (Vec<_>, Vec<_>) = candidates
            .flat_map(with_rule)
            .partition(|(spelling, _)| spelling.is_long());
        long.sort_unstable_by_key(|(spelling, _)| spelling.bytes.to_ascii_lowercase());
        let hash = PerfectHash::new(
            &keywords
                .iter()
                .map(|keyword| &keyword.0)
                .collect::<Vec<_>>(),
        )?;
        Some(Self {
            keywords,
            hash,
            long,
        })
    }
}

/// Where any keyword ignores case the hash does, so of `self` and `Self` only the first can stay.
/// The list of long keywords always ignores case in its search.
fn drop_equal_keys(spec: &Spec, candidates: &mut Vec<Candidate>) {
    let ignores_case = candidates
        .iter()
        .flat_map(|candidate| &candidate.spellings)
        .any(Spelling::ignores_case);
    // This is the bit in which the two cases of an ASCII letter differ.
    let case_bit = if ignores_case { 0x20 } else { 0 };
    let key_of = |spelling: &Spelling| {
        if spelling.is_long() {
            spelling.bytes.to_ascii_lowercase()
        } else {
            spelling.bytes.iter().map(|byte| byte | case_bit).collect()
        }
    };
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| {
        let modes = &spec.rule(candidate.rule).modes;
        let mut keys = candidate.spellings.iter().map(key_of);
        keys.all(|key| modes.iter().all(|&mode| seen.insert((mode, key.clone()))))
    });
}

/// Long keywords are listed only if they are many, and only beside a hash table of short ones.
fn drop_needless_long_ones(spec: &Spec, candidates: &mut Vec<Candidate>) {
    let mut has_table = vec![false; spec.modes.len()];
    let mut long_count = 0;
    for candidate in candidates.iter() {
        long_count += candidate.long_count();
        if candidate.long_count() == 0 {
            for mode in &spec.rule(candidate.rule).modes {
                has_table[mode.0] = true;
            }
        }
    }
    candidates.retain(|candidate| {
        let mut modes = spec.rule(candidate.rule).modes.iter();
        let can_be_listed = long_count > FEW_LONG_KEYWORDS && modes.all(|mode| has_table[mode.0]);
        candidate.long_count() == 0 || can_be_listed
    });
}

impl Candidate {
    fn long_count(&self) -> usize {
        self.spellings.iter().filter(|own| own.is_long()).count()
    }
}

struct Finder<'a> {
    spec: &'a Spec,
    union: &'a Union,
    dfa: &'a Dfa,
}

impl Finder<'_> {
    fn candidate(&self, id: RuleId) -> Option<Candidate> {
        let rule = self.spec.rule(id);
        let spellings = Spelling::all_of(&rule.pattern()?.token)?;
        let mut starts: Vec<StateId> = rule
            .modes
            .iter()
            .flat_map(|mode| starts_of(&self.dfa.starts, mode.0))
            .copied()
            .collect();
        starts.sort_unstable();
        starts.dedup();
        let (mut label, mut hosts) = (None, Vec::new());
        for spelling in &spellings {
            for end in self.ends(&starts, spelling)? {
                let [winner, runner_up, ..] = self.dfa.labels[end.index()][..] else {
                    return None;
                };
                // A key is padded with this byte, so it must not be able to follow.
                let takes_padding =
                    self.dfa.alphabet.units == Units::Bytes && self.dfa.step(end, 0xFF).is_some();
                if self.plain_rule(winner) != Some(id) || !self.can_host(runner_up) || takes_padding
                {
                    return None;
                }
                label = Some(winner);
                hosts.push(runner_up);
            }
        }
        Some(Candidate {
            rule: id,
            label: label?,
            spellings,
            hosts,
        })
    }

    /// The states that `spelling`, in any of its cases, leads to.
    fn ends(&self, starts: &[StateId], spelling: &Spelling) -> Option<Vec<StateId>> {
        let symbols: Vec<(usize, Symbol)> = match self.dfa.alphabet.units {
            Units::Bytes => spelling
                .bytes
                .iter()
                .map(|&byte| byte.into())
                .enumerate()
                .collect(),
            Units::Characters => {
                let text = str::from_utf8(&spelling.bytes).ok()?;
                text.char_indices()
                    .map(|(index, symbol)| (index, symbol.into()))
                    .collect()
            }
        };
        let mut states = starts.to_vec();
        for (index, symbol) in symbols {
            let mut next = Vec::new();
            for &state in &states {
                next.push(self.dfa.step(state, symbol)?);
                for variant in spelling.variants(index) {
                    next.push(self.after_character(state, variant)?);
                }
            }
            next.sort_unstable();
            next.dedup();
            states = next;
        }
        Some(states)
    }

    fn after_character(&self, state: StateId, character: char) -> Option<StateId> {
        match self.dfa.alphabet.units {
            Units::Characters => self.dfa.step(state, character.into()),
            Units::Bytes => character
                .to_string()
                .bytes()
                .try_fold(state, |state, byte| self.dfa.step(state, byte.into())),
        }
    }

    /// The rule of `label`, if reaching its state is all that it takes to win.
    fn plain_rule(&self, label: Label) -> Option<RuleId> {
        let accept = self.union.accept(label);
        accept.rule.filter(|_| accept.is_simple(self.spec))
    }

    /// A rule for short texts, such as `.`, would only make one-byte tokens slower.
    fn can_host(&self, label: Label) -> bool {
        let pattern = self
            .plain_rule(label)
            .and_then(|rule| self.spec.rule(rule).pattern());
        pattern.is_some_and(|pattern| {
            pattern
                .token
                .properties()
                .maximum_len()
                .is_none_or(|len| len > LONGEST_KEYWORD)
        })
    }
}
