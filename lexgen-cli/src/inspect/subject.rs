//! Anything that has an automaton, and each stage of converting it.

use std::collections::HashSet;

use super::readable_union;
use super::{Derivation, DerivationStep, Refinement};
use lexgen_compiler::automata::{self, Dfa, Method, Nfa, StateId, Subset, SymbolSet, TooBig};
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::finding::Finding;
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_compiler::notation::{Remark, read_fa, read_regex, read_textbook, remarks_on_regex};
use lexgen_compiler::pipeline::Union;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};

type Refusal = Box<Finding>;

/// A lexer, a pattern or a `.fa` file.
pub struct Subject {
    /// What in its text may be meant otherwise.
    pub remarks: Vec<Remark>,
    nfa: Nfa,
    /// The states' names, if its author gave them any.
    names: Option<Vec<String>>,
    lexer: Option<(Spec, Union)>,
    /// The symbols that it is about, as its complement needs them.
    alphabet: SymbolSet,
    limits: Limits,
}

/// One of the automata on the way from a pattern to a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// With ε-arcs.
    EpsilonNfa,
    /// Without them.
    Nfa,
    /// The same, less the states that it has no use for.
    TrimmedNfa,
    /// Deterministic.
    Dfa,
    /// And minimal.
    Minimal,
}

impl Subject {
    /// A pattern in regex-syntax's dialect. Its alphabet is everything.
    pub fn regex(pattern: &str, limits: &Limits) -> Result<Self, Refusal> {
        let nfa = read_regex(pattern, limits)?;
        Ok(Self {
            remarks: remarks_on_regex(pattern),
            alphabet: nfa.units.all(),
            ..Self::of(nfa, limits)
        })
    }

    /// A pattern in the textbook's notation. Its alphabet is the symbols that it uses.
    pub fn textbook(pattern: &str, limits: &Limits) -> Result<Self, Refusal> {
        let (nfa, remarks) = read_textbook(pattern, limits)?;
        Ok(Self {
            remarks,
            ..Self::of(nfa, limits)
        })
    }

    /// The text of a `.fa` file. Its alphabet is the symbols that it uses.
    pub fn automaton(text: &str, limits: &Limits) -> Result<Self, Vec<Finding>> {
        let file = read_fa(text, limits)?;
        Ok(Self {
            remarks: file.remarks,
            names: Some(file.names),
            ..Self::of(file.nfa, limits)
        })
    }

    /// A lexer, cut down to one mode or some rules if those are given.
    pub fn lexer(
        spec: &Spec,
        mode: Option<ModeId>,
        rules: Option<&[RuleId]>,
    ) -> Result<Self, Refusal> {
        let mut spec = spec.clone();
        if mode.is_some() || rules.is_some() {
            let wanted = |id: &RuleId| {
                rules.is_none_or(|rules| rules.contains(id))
                    && mode.is_none_or(|mode| spec.rule(*id).modes.contains(&mode))
            };
            let kept: Vec<_> = spec
                .rule_ids()
                .filter(wanted)
                .map(|id| spec.rule(id).clone())
                .collect();
            let mode = mode
                .or_else(|| kept.first()?.modes.first().copied())
                .unwrap_or(ModeId(0));
            spec.modes = vec![spec.modes[mode.0].clone()];
            spec.rules = kept;
            for rule in &mut spec.rules {
                rule.modes = vec![ModeId(0)];
            }
        }
        let union = readable_union(&spec)?;
        let plain = Self::of(union.nfa.clone(), &spec.limits);
        Ok(Self {
            alphabet: union.nfa.units.all(),
            lexer: Some((spec, union)),
            ..plain
        })
    }

    fn of(nfa: Nfa, limits: &Limits) -> Self {
        let alphabet =
            SymbolSet::from_ranges(nfa.sets().iter().flat_map(SymbolSet::ranges).copied());
        Self {
            remarks: Vec::new(),
            nfa,
            names: None,
            lexer: None,
            alphabet,
            limits: limits.clone(),
        }
    }

    /// The strings over `alphabet`, or over its own, that it accepts or else that it does not.
    /// A pattern or a `.fa` file keeps its states, unless it is complemented.
    pub fn restricted(self, alphabet: Option<&str>, complemented: bool) -> Result<Self, Refusal> {
        let alphabet = alphabet
            .map_or_else(|| self.alphabet.clone(), SymbolSet::of_characters)
            .intersection(&self.nfa.units.all());
        if !complemented && self.lexer.is_none() {
            return Ok(Self {
                nfa: self.nfa.restricted_to(&alphabet),
                alphabet,
                ..self
            });
        }
        let keep = |is_over_alphabet: bool, is_accepted: bool| {
            is_over_alphabet && is_accepted != complemented
        };
        let dfa = Dfa::any_string(self.nfa.units, &alphabet)
            .combine(&self.language()?, keep, &self.limits)
            .map_err(refuse)?;
        Ok(Self {
            remarks: self.remarks,
            ..Self::of(dfa.minimize().to_nfa(), &self.limits)
        })
    }

    /// Whether its author wrote its states, as in a `.fa` file.
    pub fn has_own_states(&self) -> bool {
        self.names.is_some()
    }

    /// A shortest string that only one of the two accepts, and whether that one is `self`.
    pub fn counterexample(&self, other: &Self) -> Result<Option<(String, bool)>, Refusal> {
        let mine = self.language()?;
        let found = mine
            .counterexample_within(&other.language()?, &self.limits)
            .map_err(refuse)?;
        Ok(found.map(|text| (text.clone(), mine.accepts(&text))))
    }

    /// One stage, with each state's closure, subset or merged states.
    pub fn diagram(&self, stage: Stage) -> Result<Diagram, Refusal> {
        let own_name = |state| self.name(state);
        Ok(match stage {
            Stage::EpsilonNfa => {
                let closures = self.name_all(self.nfa.epsilon_closures())?;
                self.draw(&self.nfa, &own_name, Some(("ε-closure", closures)))
            }
            Stage::Nfa => {
                let nfa = self
                    .nfa
                    .without_epsilon_within(&self.limits)
                    .map_err(refuse)?;
                self.draw(&nfa, &own_name, None)
            }
            Stage::TrimmedNfa => {
                let nfa = self
                    .nfa
                    .without_epsilon_trimmed(&self.limits)
                    .map_err(refuse)?;
                let closures = self.name_all(self.nfa.epsilon_closures())?;
                let drawn = Diagram::new(&nfa, &own_name, self.lexer_parts(), false);
                with_members(drawn, "ε-closure", closures)
            }
            Stage::Dfa => {
                let (dfa, subsets) = self.determinize()?;
                let subsets = self.name_all(subsets.iter())?;
                self.draw(&dfa.to_nfa(), &dfa_name, Some(("subset", subsets)))
            }
            Stage::Minimal => {
                let (dfa, subsets) = self.determinize()?;
                let (minimal, became) = dfa.minimize_with_map();
                let mut merged = vec![Vec::new(); minimal.state_count()];
                for (old, name) in self.dfa_names(&dfa, &subsets) {
                    if let Some(new) = became[old.index()] {
                        merged[new.index()].push(name);
                    }
                }
                self.draw(&minimal.to_nfa(), &minimal_name, Some(("merges", merged)))
            }
        })
    }

    /// The rounds that lead from its DFA to the minimal one.
    pub fn refinement(&self) -> Result<Refinement, Refusal> {
        let (dfa, subsets) = self.determinize()?;
        let (order, names): (Vec<StateId>, Vec<String>) =
            self.dfa_names(&dfa, &subsets).into_iter().unzip();
        let dfa = dfa.reordered(&order);
        let name = |state: StateId| names[state.index()].clone();
        let mut drawn = Diagram::new(&dfa.to_nfa(), &name, self.lexer_parts(), false);
        let mut unreachable = Vec::new();
        if self.is_written_as_dfa(&subsets) {
            let reached: HashSet<&String> = names.iter().collect();
            let own = self.names.iter().flatten();
            unreachable.extend(own.filter(|name| !reached.contains(name)).cloned());
        } else {
            let shown = drawn.1.clone();
            drawn = (
                with_members(drawn, "subset", self.name_all(subsets.iter())?),
                shown,
            );
        }
        Ok(Refinement {
            unreachable,
            ..Refinement::new(&dfa, drawn, &self.limits).map_err(refuse)?
        })
    }

    /// Whether the subset construction found nothing but the author's own states.
    fn is_written_as_dfa(&self, subsets: &[Subset]) -> bool {
        self.names.is_some() && subsets.iter().all(|subset| subset.len() == 1)
    }

    /// The states of its DFA with their names, in the order of those. They are the author's, if
    /// what the author wrote is that DFA.
    fn dfa_names(&self, dfa: &Dfa, subsets: &[Subset]) -> Vec<(StateId, String)> {
        if !self.is_written_as_dfa(subsets) {
            return dfa.states().map(|state| (state, dfa_name(state))).collect();
        }
        let written = |state: StateId| subsets[state.index()][0];
        let mut states: Vec<StateId> = dfa.states().collect();
        states.sort_by_key(|&state| written(state));
        let with_name = |state| (state, self.name(written(state)));
        states.into_iter().map(with_name).collect()
    }

    fn lexer_parts(&self) -> Option<(&Spec, &Union)> {
        self.lexer.as_ref().map(|(spec, union)| (spec, union))
    }

    /// `members` is what each state stands for, under a title.
    fn draw(
        &self,
        nfa: &Nfa,
        name: &dyn Fn(StateId) -> String,
        members: Option<(&'static str, Vec<Vec<String>>)>,
    ) -> Diagram {
        let drawn = Diagram::new(nfa, name, self.lexer_parts(), self.lexer.is_none());
        match members {
            Some((title, members)) => with_members(drawn, title, members),
            None => drawn.0,
        }
    }

    /// The shorter of the expressions of the automaton as it is given and of its minimal DFA. Steps
    /// are about the author's own states, if there are any, and otherwise the minimal DFA's.
    pub fn to_regex(&self, method: Method, with_steps: bool) -> Result<Derivation, Refusal> {
        let derive = |nfa: &Nfa, name: &dyn Fn(StateId) -> String, limits: &Limits| {
            let mut steps = Vec::new();
            let regex = nfa
                .to_regex_within(method, limits, with_steps.then_some(&mut steps))
                .map_err(refuse)?;
            let named = |step| DerivationStep::new(step, name);
            Ok(Derivation {
                regex,
                steps: steps.into_iter().map(named).collect(),
            })
        };
        let as_given = |limits: &Limits| {
            let mut nfa = self.nfa.clone();
            if self.lexer.is_some() {
                nfa.remove_empty_string();
            }
            derive(&nfa, &|state| self.name(state), limits)
        };
        if with_steps && self.names.is_some() {
            return as_given(&self.limits);
        }
        let minimal = self.language();
        match minimal.and_then(|dfa| derive(&dfa.to_nfa(), &minimal_name, &self.limits)) {
            minimal if with_steps => minimal,
            Err(_) => as_given(&self.limits),
            Ok(minimal) => match as_given(&self.limits_to_beat(minimal.regex.len)) {
                Ok(given) if given.regex.len <= minimal.regex.len => Ok(given),
                _ => Ok(minimal),
            },
        }
    }

    /// Limits that end a derivation once it is far longer than an answer of length `len`.
    fn limits_to_beat(&self, len: usize) -> Limits {
        const ALWAYS_TRIED: usize = 500;
        const HOPELESS_FACTOR: usize = 8;
        let hopeless = ALWAYS_TRIED.max(HOPELESS_FACTOR * len);
        let mut limits = self.limits.clone();
        limits.set(
            Limit::RegexLength,
            hopeless.min(self.limits.get(Limit::RegexLength)),
        );
        limits
    }

    fn name(&self, state: StateId) -> String {
        self.names.as_ref().map_or_else(
            || format!("q{}", state.index()),
            |names| names[state.index()].clone(),
        )
    }

    fn name_all(
        &self,
        sets: impl Iterator<Item = impl AsRef<[StateId]>>,
    ) -> Result<Vec<Vec<String>>, Refusal> {
        let mut total = 0;
        let name_set = |set: &[StateId]| set.iter().map(|&state| self.name(state)).collect();
        let counted = sets.map(|set| {
            total += set.as_ref().len();
            self.limits
                .check(Limit::NfaSize, total)
                .map(|()| name_set(set.as_ref()))
        });
        counted.collect::<Result<_, _>>().map_err(refuse)
    }

    fn determinize(&self) -> Result<(Dfa, Vec<Subset>), Refusal> {
        let Some((spec, union)) = &self.lexer else {
            return automata::determinize(&self.nfa, &self.limits)
                .map_err(|overflow| refuse(overflow.too_big));
        };
        let (mut dfa, subsets) = union.determinize(spec)?;
        union.keep_winners(spec, &mut dfa);
        Ok((dfa, subsets))
    }

    /// The minimal DFA of the strings that it accepts from its first start, by whichever rule.
    fn language(&self) -> Result<Dfa, Refusal> {
        let (mut dfa, _) = self.determinize()?;
        dfa.starts.truncate(1);
        for labels in &mut dfa.labels {
            *labels = labels
                .first()
                .map(|_| automata::Label::new(0))
                .into_iter()
                .collect();
        }
        Ok(dfa.minimize())
    }
}

/// Gives each state that is `shown` its entry of `members`.
fn with_members(
    (mut diagram, shown): (Diagram, Vec<StateId>),
    title: &'static str,
    mut members: Vec<Vec<String>>,
) -> Diagram {
    diagram.members_are = Some(title);
    for (node, state) in diagram.states.iter_mut().zip(shown) {
        node.members = std::mem::take(&mut members[state.index()]);
    }
    diagram
}

fn dfa_name(state: StateId) -> String {
    format!("d{}", state.index())
}

fn minimal_name(state: StateId) -> String {
    format!("m{}", state.index())
}

fn refuse(too_big: TooBig) -> Refusal {
    Box::new(Finding::too_big(0..0, &too_big))
}
