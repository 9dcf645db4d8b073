//! From a [`Spec`] to tables. [`compile`] names the stages in order.

mod keywords;
mod layout;
mod linear;
mod union;
mod warnings;

use crate::automata::{Dfa, Encoding, StateId};
use crate::finding::Finding;
use crate::spec::{ModeId, RuleId, Spec};
use crate::stable_sort::sorted_by_key;

use self::keywords::Keywords;
pub use self::layout::Layout;
pub use self::union::{Accept, Union};

/// The scanner keeps its mode in 16 bits.
const MOST_MODES: usize = 1 << 16;

/// A lexer, ready to be written out or run.
pub struct Compiled {
    /// The tables.
    pub layout: Layout,
    /// The size of each stage.
    pub stats: Stats,
    pub union: Union,
    /// Its states have the labels of the rules that lose, too.
    pub dfa: Dfa,
}

/// The size of each stage.
#[derive(Clone, Debug)]
pub struct Stats {
    /// States of the union ε-NFA.
    pub nfa_states: usize,
    /// States of the DFA.
    pub dfa_states: usize,
    /// States in which a scan can fail after any distance, so that failures are remembered.
    pub remembered_states: usize,
    /// Why lexing may take more than linear time, each with the rule to blame.
    pub not_linear: Vec<(RuleId, &'static str)>,
}

impl Compiled {
    /// Whether there is any input that no pattern of `mode` matches.
    pub fn may_leave_unmatched(&self, spec: &Spec, mode: ModeId) -> bool {
        warnings::gap(spec, &self.union, &self.dfa, mode).is_some()
    }

    /// The minimal DFA of all rules. That of the tables is smaller, since it has no keywords.
    pub fn minimal(&self, spec: &Spec) -> Dfa {
        let mut dfa = self.dfa.clone();
        self.union.keep_winners(spec, &mut dfa);
        dfa.minimize()
    }
}

/// Builds the lexer, unless there are errors. `findings` holds the front end's, and gets the rest.
pub fn compile(spec: &Spec, findings: &mut Vec<Finding>) -> Option<Compiled> {
    let compiled = run_stages(spec, findings);
    findings.retain(|finding| {
        finding
            .warning
            .is_none_or(|kind| compiled.is_some() && !spec.allowed.contains(&kind))
    });
    *findings = sorted_by_key(std::mem::take(findings), |finding| finding.place.start);
    findings.dedup();
    compiled
}

fn run_stages(spec: &Spec, findings: &mut Vec<Finding>) -> Option<Compiled> {
    if let Some(mode) = spec.modes.get(MOST_MODES) {
        let message = format!("a lexer can have at most {MOST_MODES} modes");
        findings.push(Finding::error(mode.place.clone(), message));
    }
    let union = union_for_scanning(spec, findings)?;
    let (mut dfa, subsets) = union
        .determinize(spec)
        .map_err(|error| findings.push(*error))
        .ok()?;
    findings.extend(warnings::find(spec, &union, &dfa));

    let keywords = Keywords::find(spec, &union, &dfa);
    let winners = dfa
        .labels
        .iter()
        .map(|labels| union.winners(spec, keywords.without(labels)));
    let winners = winners.collect();
    let all_labels = std::mem::replace(&mut dfa.labels, winners);
    let layout = Layout::new(spec, &union, &dfa.minimize(), &keywords);
    dfa.labels = all_labels;
    findings.extend(warnings::large_tables(&layout, || {
        union.blame(spec, &subsets)
    }));
    findings.extend(warnings::lost_groups(spec, &layout));

    let stats = Stats {
        nfa_states: union.nfa.state_count(),
        dfa_states: dfa.state_count(),
        remembered_states: layout.remembered_states,
        not_linear: linear::exceptions(spec),
    };
    Some(Compiled {
        layout,
        stats,
        union,
        dfa,
    })
}

/// The ε-NFA over characters, which keeps Unicode classes small. It is over bytes for a byte lexer,
/// and for one whose rules tell more characters apart than the tables have classes.
fn union_for_scanning(spec: &Spec, findings: &mut Vec<Finding>) -> Option<Union> {
    if !spec.reads_bytes {
        let union = Union::new(spec, Encoding::Whole, findings)?;
        if union.nfa.alphabet().len() <= layout::MOST_CHARACTER_CLASSES {
            return Some(union);
        }
        if let Some(rule) = spec.rules.iter().find(|rule| rule.has_unicode_boundary()) {
            let message = format!(
                "a Unicode word boundary needs rules that tell at most {} kinds of character apart",
                layout::MOST_CHARACTER_CLASSES
            );
            findings.push(
                Finding::error(rule.place.clone(), message)
                    .help(r#"write `not_followed_by = r"\w"` in its place"#),
            );
        }
    }
    Union::new(spec, Encoding::Utf8, findings)
}

/// The starts of one mode or helper automaton, one for each kind of symbol before the token.
pub fn starts_of(starts: &[StateId], automaton: usize) -> &[StateId] {
    const CONTEXTS: usize = lexgen_runtime::tables::Neighbor::ALL.len();
    &starts[automaton * CONTEXTS..][..CONTEXTS]
}
