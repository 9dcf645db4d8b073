//! Tokens that are empty, which a rule can yield before its trailing context or its look-ahead.
//!
//! The scanner never accepts in a start state, so an empty token rides on a match that has some
//! text, all of which is then given back. Trailing context is such text, and counts toward the
//! length of the match. Look-ahead does not count. So its rule matches just the first symbol, with
//! a label after all others, and helper automata check the rest: any token with text then wins.

use regex_syntax::hir::{Hir, Repetition};

use super::{Accept, Builder, CONTEXTS, PLAIN, Starts, any_neighbor};
use crate::automata::{Alphabet, Nfa, StateId, Symbol, SymbolSet, TooBig};
use crate::exclusion::empty_match;
use crate::lex_syntax::pattern::any_symbol;
use crate::spec::{Pattern, RuleId};
use lexgen_runtime::tables::Split;

/// The arcs that can be taken first from some state.
type FirstArcs = Vec<(SymbolSet, StateId)>;

impl Builder<'_> {
    /// Adds `token/trailing` for the empty token.
    pub(super) fn add_context_alone(
        &mut self,
        token: &Hir,
        trailing: &Hir,
        accept: Accept,
    ) -> Result<Starts, TooBig> {
        let context = after_empty(token, trailing);
        let split = Split::Head(0);
        Ok(self.add(self.automaton(&context)?, Accept { split, ..accept }))
    }

    /// Adds the empty token of a rule with `followed_by`, if it has one.
    pub(super) fn add_look_ahead_alone(
        &mut self,
        id: RuleId,
        pattern: &Pattern,
    ) -> Result<(), TooBig> {
        let modes = self.spec.rule(id).modes_for_empty_token();
        let (Some(followed_by), [_, ..]) = (&pattern.followed_by, &modes[..]) else {
            return Ok(());
        };
        self.begin_rule(id);
        let wanted = self.add_ahead(&after_empty(&pattern.token, followed_by))?;
        let not_followed_by = pattern.not_followed_by.as_ref();
        let unwanted = not_followed_by.map(|hir| self.add_ahead(hir)).transpose()?;
        let start_after = |context: usize| (wanted[context], unwanted.map(|own| own[context]));
        let mut starts = wanted;
        for context in 0..CONTEXTS {
            let same = (0..context).find(|&other| start_after(other) == start_after(context));
            starts[context] = match same {
                Some(other) => starts[other],
                None => self.add_first_symbols(id, start_after(context)),
            };
        }
        self.enter(starts, &modes)
    }

    /// Adds an automaton for `ahead` that reads a first symbol even where `ahead` needs none.
    fn add_ahead(&mut self, ahead: &Hir) -> Result<Starts, TooBig> {
        let one_more = Hir::repetition(Repetition {
            min: 0,
            max: Some(1),
            greedy: true,
            sub: Box::new(any_symbol(self.spec.reads_bytes)),
        });
        let nfa = self.automaton(&Hir::concat(vec![ahead.clone(), one_more]))?;
        Ok(self.add(nfa, PLAIN))
    }

    /// Adds a start that accepts for `rule` after any first symbol of the automaton `wanted`, if
    /// the text goes on as that one does and not as `unwanted` does.
    fn add_first_symbols(
        &mut self,
        rule: RuleId,
        (wanted, unwanted): (StateId, Option<StateId>),
    ) -> StateId {
        let wanted = first_arcs(&self.union.nfa, wanted);
        let unwanted = unwanted.map_or_else(Vec::new, |own| first_arcs(&self.union.nfa, own));
        let units = self.union.nfa.units;
        let alphabet = Alphabet::new(units, wanted.iter().chain(&unwanted).map(|arc| &arc.0));
        let start = self.union.nfa.add_state();
        for class in alphabet.classes() {
            let (member, _) = class.ranges()[0];
            let Some(followed_by) = self.add_rest(&wanted, member) else {
                continue;
            };
            let accept = Accept {
                rule: Some(rule),
                followed_by: Some(followed_by),
                not_followed_by: self.add_rest(&unwanted, member),
                split: Split::Head(0),
                ..PLAIN
            };
            let mut end = Nfa::new(units);
            let state = end.add_state();
            end.starts.push(state);
            end.state_mut(state).label = Some(any_neighbor());
            let end = self.add(end, accept)[0];
            self.union.nfa.add_arc(start, class, end);
        }
        start
    }

    /// Adds a helper that starts where `arcs` lead on `symbol`, unless none takes it.
    fn add_rest(&mut self, arcs: &FirstArcs, symbol: Symbol) -> Option<u32> {
        let mut start = None;
        for (_, target) in arcs.iter().filter(|arc| arc.0.contains(symbol)) {
            let start = *start.get_or_insert_with(|| self.union.nfa.add_state());
            self.union.nfa.add_epsilon(start, *target);
        }
        Some(self.add_helper_starts([start?; CONTEXTS]))
    }
}

/// `context`, at a place where `token` can match the empty text.
fn after_empty(token: &Hir, context: &Hir) -> Hir {
    Hir::concat(vec![
        empty_match(token).unwrap_or_else(Hir::fail),
        context.clone(),
    ])
}

fn first_arcs(nfa: &Nfa, from: StateId) -> FirstArcs {
    let mut arcs = Vec::new();
    for state in nfa.epsilon_closure(from) {
        for arc in &nfa.state(state).arcs {
            arcs.push((nfa.set(arc.set).clone(), arc.target));
        }
    }
    arcs
}
