//! From a [`Spec`] to tables. [`compile`] names the stages in order.

mod byte_runs;
mod cycles;
mod layout;
mod linear;
mod order;
mod union;
mod warnings;

use crate::automata::{Dfa, Encoding, StateId};
use crate::finding::Finding;
use crate::spec::Spec;

pub use self::layout::Layout;
pub(crate) use self::union::{Accept, Union};

/// A lexer, ready to be written out or run.
pub struct Compiled {
    /// The tables.
    pub layout: Layout,
    /// The size of each stage.
    pub stats: Stats,
    pub(crate) union: Union,
    pub(crate) minimal: Dfa,
}

/// The size of each stage.
#[derive(Clone, Debug)]
pub struct Stats {
    /// States of the union ε-NFA.
    pub nfa_states: usize,
    /// States of the DFA.
    pub dfa_states: usize,
    /// States of the minimal DFA.
    pub minimal_states: usize,
    /// States in which a scan can fail after any distance, so that failures are remembered.
    pub remembered_states: usize,
    /// Why lexing may take more than linear time, each with the rule to blame.
    pub not_linear: Vec<(crate::spec::RuleId, &'static str)>,
}

/// Builds the lexer, unless there are errors. `findings` holds the front end's, and gets the rest.
pub fn compile(spec: &Spec, findings: &mut Vec<Finding>) -> Option<Compiled> {
    let compiled = run_stages(spec, findings);
    findings.retain(|finding| {
        finding
            .warning
            .is_none_or(|kind| compiled.is_some() && !spec.allowed.contains(&kind))
    });
    findings.sort_by_key(|finding| finding.place.start);
    findings.dedup();
    compiled
}

fn run_stages(spec: &Spec, findings: &mut Vec<Finding>) -> Option<Compiled> {
    let union = Union::new(spec, Encoding::Utf8, findings)?;
    let mut dfa = union
        .determinize(spec)
        .map_err(|error| findings.push(*error))
        .ok()?
        .0;
    findings.extend(warnings::find(spec, &union, &dfa));
    union.keep_winners(spec, &mut dfa);
    let minimal = dfa.minimize();
    let layout = Layout::new(spec, &union, &minimal);
    let stats = Stats {
        nfa_states: union.nfa.state_count(),
        dfa_states: dfa.state_count(),
        minimal_states: minimal.state_count(),
        remembered_states: layout.remembered_states,
        not_linear: linear::exceptions(spec),
    };
    Some(Compiled {
        layout,
        stats,
        union,
        minimal,
    })
}

/// The starts of one mode or helper automaton, one for each kind of byte before the token.
pub(crate) fn starts_of(starts: &[StateId], automaton: usize) -> &[StateId] {
    const CONTEXTS: usize = crate::runtime::__private::Neighbor::ALL.len();
    &starts[automaton * CONTEXTS..][..CONTEXTS]
}
