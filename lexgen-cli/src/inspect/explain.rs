//! What each rule really wins, who takes the rest, and what nothing matches.

use std::collections::{BTreeMap, BTreeSet};

use super::readable_union;
use lexgen_compiler::automata::{Dfa, Label, Method, Nfa, ShortestPaths, StateId, SymbolSet};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_compiler::notation::write_set;
use lexgen_compiler::pipeline::{Union, starts_of};
use lexgen_compiler::spec::{ModeId, RuleId, Spec};
use lexgen_runtime::__private::Neighbor;

/// A regular expression that is longer than this explains nothing.
const READABLE: usize = 160;
/// Nor will one from an automaton with more states than this be short.
const SMALL: usize = 400;

/// All that there is to say about a lexer.
pub struct Explanation {
    /// The rules that were asked about, in order.
    pub rules: Vec<RuleReport>,
    /// One for each mode.
    pub gaps: Vec<Gaps>,
}

/// What one rule wins.
pub struct RuleReport {
    /// The rule.
    pub rule: RuleId,
    /// Its modes, grouped by what it wins in them.
    pub wins: Vec<(Vec<ModeId>, Wins)>,
}

/// What a rule wins in one mode. Texts include any trailing context.
#[derive(PartialEq, Eq)]
pub struct Wins {
    /// A shortest text that it wins, if it wins any.
    pub shortest: Option<Vec<u8>>,
    /// All that it wins, if that is readable.
    pub regex: Option<String>,
    /// The rules that win some of its text, each with a shortest example.
    pub takers: Vec<(RuleId, Vec<u8>)>,
}

/// What no rule matches in one mode: each is a class, with an example.
pub struct Gaps {
    /// The symbols that start no token.
    pub never: Option<(String, Vec<u8>)>,
    /// The symbols that start some token, but are an error unless the right text follows.
    pub unfinished: Option<(String, Vec<u8>)>,
}

/// Explains the rules in `asked`.
pub fn explain(spec: &Spec, asked: &[RuleId]) -> Result<Explanation, Box<Finding>> {
    let union = readable_union(spec)?;
    let dfa = union.determinize(spec)?.0.minimize();
    let mut reports: BTreeMap<RuleId, Vec<(Vec<ModeId>, Wins)>> =
        asked.iter().map(|&rule| (rule, Vec::new())).collect();
    let mut gaps = Vec::new();
    for mode in (0..spec.modes.len()).map(ModeId) {
        let view = ModeView::new(spec, &union, &dfa, mode);
        for (rule, states) in &view.matching {
            let Some(groups) = reports.get_mut(rule) else {
                continue;
            };
            let wins = view.wins(*rule, states);
            match groups.iter_mut().find(|group| group.1 == wins) {
                Some(group) => group.0.push(mode),
                None => groups.push((vec![mode], wins)),
            }
        }
        gaps.push(view.gaps());
    }
    Ok(Explanation {
        rules: reports
            .into_iter()
            .map(|(rule, wins)| RuleReport { rule, wins })
            .collect(),
        gaps,
    })
}

/// The part of the DFA that one mode reaches.
struct ModeView<'a> {
    spec: &'a Spec,
    union: &'a Union,
    dfa: &'a Dfa,
    starts: &'a [StateId],
    paths: ShortestPaths,
    /// For each rule, the states in which it matches, nearest first.
    matching: BTreeMap<RuleId, Vec<StateId>>,
    sources: Vec<Vec<StateId>>,
}

impl<'a> ModeView<'a> {
    fn new(spec: &'a Spec, union: &'a Union, dfa: &'a Dfa, mode: ModeId) -> Self {
        let starts = starts_of(&dfa.starts, mode.0);
        let paths = ShortestPaths::new(dfa, starts);
        let mut matching: BTreeMap<RuleId, Vec<StateId>> = BTreeMap::new();
        let mut sources = vec![Vec::new(); dfa.state_count()];
        for &state in &paths.order {
            for rule in union.rules_of(&dfa.labels[state.index()]) {
                matching.entry(rule).or_default().push(state);
            }
            for target in dfa.targets(state) {
                sources[target.index()].push(state);
            }
        }
        Self {
            spec,
            union,
            dfa,
            starts,
            paths,
            matching,
            sources,
        }
    }

    fn example(&self, state: StateId) -> Vec<u8> {
        self.dfa.alphabet.units.encode(&self.paths.to(state).1)
    }

    fn wins(&self, rule: RuleId, matching: &[StateId]) -> Wins {
        let (mut won, mut takers, mut known) = (Vec::new(), Vec::new(), BTreeSet::new());
        for &state in matching {
            let winners = self
                .union
                .winners(self.spec, &self.dfa.labels[state.index()]);
            let mut winners = self.union.rules_of(&winners);
            if winners.clone().any(|winner| winner == rule) {
                won.push(state);
            } else if let Some(taker) = winners.next_back().filter(|&taker| known.insert(taker)) {
                takers.push((taker, self.example(state)));
            }
        }
        Wins {
            shortest: won.first().map(|&state| self.example(state)),
            regex: self.regex_of(&won),
            takers,
        }
    }

    /// The part of the DFA from which `ends` can be reached, with them as its accepting states.
    /// It is `None` if that is empty, or too big to give a readable expression.
    fn automaton_ending_in(&self, ends: &[StateId]) -> Option<Nfa> {
        let mut nfa = Nfa::new(self.dfa.alphabet.units);
        let mut copies = BTreeMap::new();
        let mut pending = ends.to_vec();
        while let Some(state) = pending.pop().filter(|_| copies.len() <= SMALL) {
            copies.entry(state).or_insert_with(|| {
                pending.extend(&self.sources[state.index()]);
                nfa.add_state()
            });
        }
        if ends.is_empty() || copies.len() > SMALL {
            return None;
        }
        let start = nfa.add_state();
        nfa.starts.push(start);
        for &first in self.starts.iter().filter_map(|first| copies.get(first)) {
            nfa.add_epsilon(start, first);
        }
        for end in ends {
            nfa.state_mut(copies[end]).label = Some(Label::new(0));
        }
        for (&state, &copy) in &copies {
            for (class, symbols) in self.dfa.alphabet.ids().zip(self.dfa.alphabet.classes()) {
                let target = self.dfa.next(state, class);
                if let Some(&target) = target.and_then(|target| copies.get(&target)) {
                    nfa.add_arc(copy, symbols, target);
                }
            }
        }
        Some(nfa)
    }

    /// The expression for the texts that lead to `ends`, if it is readable.
    fn regex_of(&self, ends: &[StateId]) -> Option<String> {
        let nfa = self.automaton_ending_in(ends)?;
        let mut limits = Limits::default();
        limits.set(Limit::RegexLength, 2 * READABLE);
        let regex = nfa
            .determinize()
            .ok()?
            .minimize()
            .to_nfa()
            .to_regex_within(Method::Eliminate, &limits, None)
            .ok()?;
        Some(regex.to_string()).filter(|written| written.chars().count() <= READABLE)
    }

    fn gaps(&self) -> Gaps {
        let units = self.dfa.alphabet.units;
        let (mut never, mut unfinished) = (units.all(), SymbolSet::default());
        for context in [Neighbor::Edge, Neighbor::Other] {
            let mut matched = SymbolSet::default();
            for (target, symbols) in self.dfa.edges(self.starts[context as usize]) {
                never = never.difference(&symbols);
                if self.dfa.is_accepting(target) {
                    matched = matched.union(&symbols);
                }
            }
            unfinished = unfinished.union(&units.all().difference(&matched));
        }
        let describe = |set: &SymbolSet| {
            set.example()
                .map(|(_, symbol)| (write_set(set, units, "\\"), units.encode(&[symbol])))
        };
        Gaps {
            unfinished: describe(&unfinished.difference(&never)),
            never: describe(&never),
        }
    }
}
