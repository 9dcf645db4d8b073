//! Anything that has an automaton, and each stage of converting it.

use super::readable_union;
use super::{Derivation, DerivationStep};
use lexgen_compiler::automata::{self, Dfa, Method, Nfa, StateId, Subset, SymbolSet, TooBig};
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::finding::Finding;
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_compiler::notation::{read_fa, read_regex, read_textbook};
use lexgen_compiler::pipeline::Union;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};

type Refusal = Box<Finding>;

/// A lexer, a pattern or a `.fa` file.
pub struct Subject {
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
            alphabet: nfa.units.all(),
            ..Self::of(nfa, limits)
        })
    }

    /// A pattern in the textbook's notation. Its alphabet is the symbols that it uses.
    pub fn textbook(pattern: &str, limits: &Limits) -> Result<Self, Refusal> {
        Ok(Self::of(read_textbook(pattern, limits)?, limits))
    }

    /// The text of a `.fa` file. Its alphabet is the symbols that it uses.
    pub fn automaton(text: &str, limits: &Limits) -> Result<Self, Vec<Finding>> {
        let (nfa, names) = read_fa(text, limits)?;
        Ok(Self {
            names: Some(names),
            ..Self::of(nfa, limits)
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
            nfa,
            names: None,
            lexer: None,
            alphabet,
            limits: limits.clone(),
        }
    }

    /// The strings over `alphabet`, or over its own, that it accepts or else that it does not.
    pub fn restricted(&self, alphabet: Option<&str>, complemented: bool) -> Result<Self, Refusal> {
        let alphabet = alphabet
            .map_or_else(|| self.alphabet.clone(), SymbolSet::of_characters)
            .intersection(&self.nfa.units.all());
        let keep = |is_over_alphabet: bool, is_accepted: bool| {
            is_over_alphabet && is_accepted != complemented
        };
        let dfa = Dfa::any_string(self.nfa.units, &alphabet)
            .combine(&self.language()?, keep, &self.limits)
            .map_err(refuse)?;
        Ok(Self::of(dfa.minimize().to_nfa(), &self.limits))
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
            Stage::Dfa => {
                let (dfa, subsets) = self.determinize()?;
                let subsets = self.name_all(subsets.iter())?;
                self.draw(&dfa.to_nfa(), &dfa_name, Some(("subset", subsets)))
            }
            Stage::Minimal => {
                let (dfa, _) = self.determinize()?;
                let (minimal, became) = dfa.minimize_with_map();
                let mut merged = vec![Vec::new(); minimal.state_count()];
                for (old, new) in dfa.states().zip(became) {
                    if let Some(new) = new {
                        merged[new.index()].push(dfa_name(old));
                    }
                }
                self.draw(&minimal.to_nfa(), &minimal_name, Some(("merges", merged)))
            }
        })
    }

    /// `members` is what each state stands for, under a title.
    fn draw(
        &self,
        nfa: &Nfa,
        name: &dyn Fn(StateId) -> String,
        members: Option<(&'static str, Vec<Vec<String>>)>,
    ) -> Diagram {
        let lexer = self.lexer.as_ref().map(|(spec, union)| (spec, union));
        let (mut diagram, shown) = Diagram::new(nfa, name, lexer, lexer.is_none());
        if let Some((title, mut members)) = members {
            diagram.members_are = Some(title);
            for (node, state) in diagram.states.iter_mut().zip(shown) {
                node.members = std::mem::take(&mut members[state.index()]);
            }
        }
        diagram
    }

    /// The shorter of the expressions of the automaton as it is given and of its minimal DFA. Steps
    /// are about the author's own states, if there are any, and otherwise the minimal DFA's.
    pub fn to_regex(&self, method: Method, with_steps: bool) -> Result<Derivation, Refusal> {
        let derive = |nfa: &Nfa, name: &dyn Fn(StateId) -> String| -> Result<Derivation, Refusal> {
            let mut steps = Vec::new();
            let regex = nfa
                .to_regex_within(method, &self.limits, with_steps.then_some(&mut steps))
                .map_err(refuse)?;
            let named = |step| DerivationStep::new(step, name);
            Ok(Derivation {
                regex,
                steps: steps.into_iter().map(named).collect(),
            })
        };
        let as_given = || {
            let mut nfa = self.nfa.clone();
            if self.lexer.is_some() {
                nfa.remove_empty_string();
            }
            derive(&nfa, &|state| self.name(state))
        };
        let minimal = || derive(&self.language()?.to_nfa(), &minimal_name);
        match (with_steps, &self.names) {
            (true, Some(_)) => as_given(),
            (true, None) => minimal(),
            (false, _) => match (as_given(), minimal()) {
                (Ok(given), Ok(minimal)) if minimal.regex.len < given.regex.len => Ok(minimal),
                (given, minimal) => given.or(minimal),
            },
        }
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

fn dfa_name(state: StateId) -> String {
    format!("d{}", state.index())
}

fn minimal_name(state: StateId) -> String {
    format!("m{}", state.index())
}

fn refuse(too_big: TooBig) -> Refusal {
    Box::new(Finding::too_big(0..0, &too_big))
}
