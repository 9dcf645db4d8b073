//! Joins the automata of all rules into one ε-NFA.
//!
//! Each rule gets its own automaton from Thompson's construction, and each mode gets a start state
//! with an ε-arc to every rule of that mode. An accepting state has a *label*, which is an index
//! into [`Union::accepts`]. Rules are added in the order in which they win, so the lowest label in
//! a state of the DFA is its winner.
//!
//! `^` and `\b` depend on the symbol before the token. So a mode really has one start for each kind
//! of such symbol, and they are all the same state unless some rule cares.
//!
//! Look-ahead, and trailing context of no fixed length, need *helper* automata that the scanner
//! runs after a match. They are part of the same NFA, and their starts follow those of the modes.

mod empty_token;

use regex_syntax::hir::{Hir, Look};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{self, Dfa, Encoding, Label, Nfa, Overflow, StateId, Subset, TooBig, Units};
use crate::exclusion::{Difference, empty_match, excludes};
use crate::finding::{Finding, Place};
use crate::groups::fixed_len;
use crate::limits::Limit;
use crate::spec::{LINE_ENDS, ModeId, Pattern, RuleId, Spec};
use crate::stable_sort::sorted_by_falling_key;
use lexgen_runtime::tables::{Neighbor, Split};

const CONTEXTS: usize = Neighbor::ALL.len();

/// An automaton's start after each kind of [`Neighbor`].
type Starts = [StateId; CONTEXTS];

pub struct Union {
    pub nfa: Nfa,
    /// What each label stands for. Their order is the order in which rules win.
    pub accepts: Vec<Accept>,
    /// The first state of each rule. Its states run up to the next entry's.
    first_states: Vec<(StateId, RuleId)>,
}

/// One way in which a rule matches.
#[derive(Clone, Copy, Debug)]
pub struct Accept {
    /// `None` for a helper automaton.
    pub rule: Option<RuleId>,
    /// The kinds of [`Neighbor`] that may come next.
    pub neighbors: u8,
    pub(crate) followed_by: Option<u32>,
    pub(crate) not_followed_by: Option<u32>,
    pub split: Split,
}

const PLAIN: Accept = Accept {
    rule: None,
    neighbors: Neighbor::ANY,
    followed_by: None,
    not_followed_by: None,
    split: Split::Tail(0),
};

impl Accept {
    /// Whether reaching its state is not enough.
    pub(crate) fn is_conditional(&self) -> bool {
        self.neighbors != Neighbor::ANY || self.may_give_way()
    }

    /// Whether reaching its state decides both that it matches and how long the token is.
    pub(crate) fn is_simple(&self, spec: &Spec) -> bool {
        !self.is_conditional() && self.split == Split::Tail(0) && !self.may_reject(spec)
    }

    fn may_reject(&self, spec: &Spec) -> bool {
        self.rule
            .is_some_and(|rule| spec.rule(rule).effect.may_reject)
    }

    /// Whether it can fail, whatever symbol comes next. An empty token does where it would loop.
    fn may_give_way(&self) -> bool {
        self.followed_by.is_some() || self.not_followed_by.is_some() || self.split == Split::Head(0)
    }
}

impl Union {
    /// Gives nothing if there are errors, whether its own or already in `findings`.
    pub fn new(spec: &Spec, encoding: Encoding, findings: &mut Vec<Finding>) -> Option<Self> {
        let units = encoding.units();
        let union = Self {
            nfa: Nfa::new(units),
            accepts: Vec::new(),
            first_states: Vec::new(),
        };
        let mut builder = Builder {
            spec,
            encoding,
            union,
            helper_starts: Vec::new(),
            entries: vec![Vec::new(); spec.modes.len()],
            links: 0,
        };
        let mode_starts: Vec<StateId> = spec
            .modes
            .iter()
            .map(|_| builder.union.nfa.add_state())
            .collect();
        builder.add_rules(findings);
        let Builder {
            mut union,
            helper_starts,
            entries,
            ..
        } = builder;
        for (first, entries) in mode_starts.into_iter().zip(entries) {
            union.add_mode(first, &entries);
        }
        union.nfa.starts.extend(helper_starts);
        if units == Units::Characters && spec.has_unicode_boundary() {
            // The scanner tells a word character by its class, so no class may hold both kinds.
            union.nfa.intern(automata::wide_words());
        }
        (!findings.iter().any(Finding::is_error)).then_some(union)
    }

    /// The DFA, in which no mode accepts the empty string, and the subset behind each state.
    pub fn determinize(&self, spec: &Spec) -> Result<(Dfa, Vec<Subset>), Box<Finding>> {
        let (mut dfa, subsets) = automata::determinize(&self.nfa, &spec.limits).map_err(
            |Overflow { too_big, subsets }| Finding::too_big(self.blame(spec, &subsets), &too_big),
        )?;
        // No arc enters a mode's start, so only the empty string leads there.
        for start in &dfa.starts[..spec.modes.len() * CONTEXTS] {
            dfa.labels[start.index()].clear();
        }
        Ok((dfa, subsets))
    }

    /// Drops each label that those before it always beat.
    pub fn keep_winners(&self, spec: &Spec, dfa: &mut Dfa) {
        for labels in &mut dfa.labels {
            *labels = self.winners(spec, labels);
        }
    }

    /// Those of `labels` that can win. A later one can if those before it have a condition.
    pub fn winners(&self, spec: &Spec, labels: &[Label]) -> Vec<Label> {
        debug_assert!(labels.is_sorted());
        // The kinds of next symbol for which no label so far is sure to win.
        let mut undecided = Neighbor::ANY;
        let can_win = |label: &Label| {
            let accept = self.accept(*label);
            let can_win = accept.neighbors & undecided != 0;
            if !accept.may_give_way() && !accept.may_reject(spec) {
                undecided &= !accept.neighbors;
            }
            can_win
        };
        labels.iter().copied().filter(can_win).collect()
    }

    pub fn accept(&self, label: Label) -> &Accept {
        &self.accepts[label.index()]
    }

    /// The rule of each of `labels` that has one.
    pub fn rules_of(&self, labels: &[Label]) -> impl DoubleEndedIterator<Item = RuleId> + Clone {
        labels.iter().filter_map(|&label| self.accept(label).rule)
    }

    fn add_mode(&mut self, first: StateId, entries: &[Starts]) {
        let mut starts: FxHashMap<Vec<StateId>, StateId> = FxHashMap::default();
        for context in 0..CONTEXTS {
            let targets = entries.iter().map(|entry| entry[context]).collect();
            let start = *starts.entry(targets).or_insert_with_key(|targets| {
                let start = if context == 0 {
                    first
                } else {
                    self.nfa.add_state()
                };
                self.nfa.state_mut(start).epsilon.clone_from(targets);
                start
            });
            self.nfa.starts.push(start);
        }
    }

    /// Blames the rule whose states came in the most combinations just before the end.
    pub(super) fn blame(&self, spec: &Spec, subsets: &[Subset]) -> Place {
        const SAMPLED_MEMBERS: usize = 50_000;
        let owner = |state: StateId| {
            self.first_states
                .partition_point(|entry| entry.0 <= state)
                .checked_sub(1)
        };
        let mut seen: FxHashSet<&[StateId]> = FxHashSet::default();
        let mut combinations = vec![0usize; self.first_states.len()];
        let mut sampled = 0;
        for subset in subsets.iter().rev() {
            for part in subset.chunk_by(|&a, &b| owner(a) == owner(b)) {
                if let Some(entry) = owner(part[0])
                    && seen.insert(part)
                {
                    combinations[entry] += 1;
                }
            }
            sampled += subset.len();
            if sampled > SAMPLED_MEMBERS {
                break;
            }
        }
        let worst = (0..combinations.len())
            .filter(|&entry| combinations[entry] > 0)
            .max_by_key(|&entry| combinations[entry]);
        worst.map_or(0..0, |entry| {
            spec.rule(self.first_states[entry].1).place.clone()
        })
    }
}

struct Builder<'a> {
    spec: &'a Spec,
    encoding: Encoding,
    union: Union,
    helper_starts: Vec<StateId>,
    /// For each mode, the starts of its rules.
    entries: Vec<Vec<Starts>>,
    /// How many entries there are in all.
    links: usize,
}

impl Builder<'_> {
    fn add_rules(&mut self, findings: &mut Vec<Finding>) {
        let spec = self.spec;
        let winners_first =
            sorted_by_falling_key(spec.rule_ids().collect(), |&id| spec.rule(id).priority);
        for &id in &winners_first {
            let Some(pattern) = spec.rule(id).pattern() else {
                continue;
            };
            let place = spec.rule(id).place.clone();
            let looks_ahead = pattern.followed_by.is_some() || pattern.not_followed_by.is_some();
            if looks_ahead && automata::has_lazy_repeat(&pattern.token) {
                let error = Finding::error(place, "a lazy repeat cannot go with look-ahead");
                findings.push(error.help(
                    "put the text that ends the repeat in the pattern, and give it back with `lex.less(..)`",
                ));
                continue;
            }
            match self.add_rule(id, pattern) {
                Ok(true) => {}
                // The front end has taken it out of every mode, and said why.
                Ok(false) if spec.rule(id).modes.is_empty() => {}
                Ok(false) if excludes(&pattern.token) => {
                    let message = "this rule excludes every text that could be its token";
                    findings.push(
                        Finding::error(place, message).help("exclude less, or remove the rule"),
                    );
                }
                Ok(false) => {
                    let error = Finding::error(
                        place,
                        "this rule matches no text, or only the empty string",
                    );
                    findings.push(error.help(
                        "an empty match is never a token; make the pattern take at least one character",
                    ));
                }
                Err(too_big) => return findings.push(Finding::too_big(place, &too_big)),
            }
        }
        for id in winners_first {
            if let Some(pattern) = spec.rule(id).pattern()
                && let Err(too_big) = self.add_look_ahead_alone(id, pattern)
            {
                return findings.push(Finding::too_big(spec.rule(id).place.clone(), &too_big));
            }
        }
    }

    /// The states that are added from now on are those of the rule `id`.
    fn begin_rule(&mut self, id: RuleId) {
        let first_state = StateId::new(self.union.nfa.state_count());
        self.union.first_states.push((first_state, id));
    }

    /// Tells whether the rule can ever fire.
    fn add_rule(&mut self, id: RuleId, pattern: &Pattern) -> Result<bool, TooBig> {
        let rule = self.spec.rule(id);
        self.begin_rule(id);
        let mut accept = Accept {
            rule: Some(id),
            ..PLAIN
        };
        let nfa = self.automaton(&pattern.token)?;
        let takes_text = nfa.accepts_nonempty();
        if takes_text {
            accept.followed_by = self.add_look_ahead(&pattern.followed_by)?;
            accept.not_followed_by = self.add_look_ahead(&pattern.not_followed_by)?;
            let ways = match &pattern.trailing {
                None => vec![self.add(nfa, accept)],
                Some(_) if pattern.is_before_crlf => {
                    self.add_before_crlf(nfa, &pattern.token, accept)?
                }
                Some(trailing) => {
                    vec![self.add_with_context(nfa, &pattern.token, trailing, accept)?]
                }
            };
            for starts in ways {
                self.enter(starts, &rule.modes)?;
            }
        }
        let modes_for_empty_token = rule.modes_for_empty_token();
        if let (Some(trailing), [_, ..]) = (&pattern.trailing, &modes_for_empty_token[..]) {
            let starts = self.add_context_alone(&pattern.token, trailing, accept)?;
            self.enter(starts, &modes_for_empty_token)?;
        }
        Ok(takes_text || !modes_for_empty_token.is_empty())
    }

    /// Lets the automaton with these starts match in `modes`.
    fn enter(&mut self, starts: Starts, modes: &[ModeId]) -> Result<(), TooBig> {
        self.links += modes.len();
        let size = self.links.max(self.union.nfa.size());
        self.spec.limits.check(Limit::NfaSize, size)?;
        for mode in modes {
            self.entries[mode.0].push(starts);
        }
        Ok(())
    }

    fn add_look_ahead(&mut self, hir: &Option<Hir>) -> Result<Option<u32>, TooBig> {
        let nfa = hir.as_ref().map(|hir| self.automaton(hir)).transpose()?;
        Ok(nfa.map(|nfa| self.add_helper(nfa)))
    }

    /// Adds `token/trailing` for the tokens that are not empty. `head` is the automaton of `token`.
    fn add_with_context(
        &mut self,
        mut head: Nfa,
        token: &Hir,
        trailing: &Hir,
        accept: Accept,
    ) -> Result<Starts, TooBig> {
        if empty_match(token).is_some() {
            head.remove_empty_string();
        }
        let tail = self.automaton(trailing)?;
        let split = match (fixed_len(token), fixed_len(trailing)) {
            (_, Some(len)) => Split::Tail(len),
            (Some(len), _) => Split::Head(len),
            _ => Split::Search {
                head: self.add_helper(head.clone()),
                reversed_tail: self.add_helper(tail.reversed(any_neighbor())),
            },
        };
        concatenate(&mut head, tail);
        Ok(self.add(head, Accept { split, ..accept }))
    }

    /// Adds `token` before `\r\n`, and before a `\n` that is not the end of one. As two contexts
    /// of fixed lengths, they need no search for the end of the token.
    fn add_before_crlf(
        &mut self,
        head: Nfa,
        token: &Hir,
        accept: Accept,
    ) -> Result<Vec<Starts>, TooBig> {
        let [crlf, line_feed] = LINE_ENDS.map(|end| Hir::literal(end.as_bytes()));
        let mut outside_crlf =
            self.automaton(&Hir::concat(vec![token.clone(), Hir::look(Look::EndCRLF)]))?;
        for state in &mut outside_crlf.states {
            // Until `add` replaces it, a label is the set of neighbours that may come next.
            let allows_line_feed =
                |next: &Label| next.index() as u8 & Neighbor::LineFeed.bit() != 0;
            state.label = state.label.filter(allows_line_feed);
        }
        Ok(vec![
            self.add_with_context(head, token, &crlf, accept)?,
            self.add_with_context(outside_crlf, token, &line_feed, accept)?,
        ])
    }

    /// An automaton whose labels are the sets of neighbours that may follow a match.
    fn automaton(&self, hir: &Hir) -> Result<Nfa, TooBig> {
        let limits = &self.spec.limits;
        let is_lazy = automata::has_lazy_repeat(hir);
        if let Some(Difference { kept, excluded }) = Difference::of(hir).filter(|_| is_lazy) {
            // A lazy repeat stops where it would anyway, and does not read on past excluded text.
            return automata::subtract(&self.automaton(kept)?, excluded, self.encoding, limits);
        }
        let mut nfa = automata::thompson(
            hir,
            self.encoding,
            any_neighbor(),
            limits,
            self.union.nfa.size(),
        )?;
        let tells_wide_words = automata::has_unicode_boundary(&nfa);
        if !hir.properties().look_set().is_empty() {
            nfa = automata::resolve_assertions(&nfa, is_lazy, limits)?;
        }
        if is_lazy {
            nfa = automata::prefer_like_regex(nfa, tells_wide_words, limits)?;
        }
        Ok(nfa)
    }

    fn add_helper(&mut self, nfa: Nfa) -> u32 {
        let starts = self.add(nfa, PLAIN);
        self.add_helper_starts(starts)
    }

    /// Returns the helper's number among all automata.
    fn add_helper_starts(&mut self, starts: Starts) -> u32 {
        let number = self.spec.modes.len() + self.helper_starts.len() / CONTEXTS;
        self.helper_starts.extend(starts);
        number as u32
    }

    fn add(&mut self, nfa: Nfa, accept: Accept) -> Starts {
        let Union {
            nfa: all, accepts, ..
        } = &mut self.union;
        let mut labels = FxHashMap::default();
        let starts = all.append(nfa, |neighbors| {
            *labels.entry(neighbors).or_insert_with(|| {
                accepts.push(Accept {
                    neighbors: neighbors.index() as u8,
                    ..accept
                });
                Label::new(accepts.len() - 1)
            })
        });
        std::array::from_fn(|context| starts[context % starts.len()])
    }
}

fn any_neighbor() -> Label {
    Label::new(Neighbor::ANY.into())
}

fn concatenate(head: &mut Nfa, tail: Nfa) {
    let ends: Vec<StateId> = head
        .states()
        .filter(|&state| head.is_accepting(state))
        .collect();
    let tail_start = head.append(tail, |label| label)[0];
    for end in ends {
        head.state_mut(end).label = None;
        head.add_epsilon(end, tail_start);
    }
}
