//! The minimal DFA of a lexer as plain numbers, which the template's statics hold.

use rustc_hash::FxHashMap;

use super::cut::Cut;
use lexgen_compiler::automata::{Dfa, Encoding, Label, StateId, Symbol, SymbolSet, Units};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::pipeline::{Compiled, Union, starts_of};
use lexgen_compiler::spec::{RuleId, Spec, Trigger};
use lexgen_runtime::tables::{Neighbor, Split};

/// The state from which nothing matches.
const DEAD: usize = 0;
const NO_RULE: usize = 0;
/// The automata that look for the end of a token only need to accept something.
const ANY_RULE: usize = 1;
/// The characters below this one take at most two bytes. Most alphabets are among them.
pub(super) const TWO_BYTES: Symbol = 0x800;
/// With more ranges than this, a search for each letter of those alphabets would be slow.
const FEW_RANGES: usize = 32;

/// States and rules are numbered from 1.
pub struct Tables {
    /// The class of each byte, or of the characters of ASCII, or of those below `TWO_BYTES`.
    pub classes: Vec<usize>,
    /// For the other characters, the first of each range and its class.
    pub ranges: Vec<(Symbol, usize)>,
    /// A row for each state, with the next state for each class.
    pub transitions: Vec<Vec<usize>>,
    /// The rule that wins in each state.
    pub accepts: Vec<usize>,
    /// The same among the matches whose token is not empty.
    pub accepts_with_text: Vec<usize>,
    /// For each mode, its start at the start of a line, after `\r`, and elsewhere.
    pub starts: Vec<[usize; 3]>,
    /// Each mode's rule for the end of input.
    pub at_end: Vec<usize>,
    /// The rule behind each number from 1. It has a number for each way to cut its match.
    pub rules: Vec<RuleId>,
    /// For each number from 0, where its token ends.
    pub cuts: Vec<Cut>,
    /// A scan can fail after any distance in the states from 1 to this one, and in no other.
    pub memo_states: usize,
}

pub(super) const NO_CUT: Cut = Cut::Tail(0);

impl Tables {
    /// The rules must have no look-ahead and no anchor but a leading `^`, as in a `.lex` file.
    pub fn new(spec: &Spec, compiled: &Compiled) -> Result<Self, Box<Finding>> {
        if spec.reads_bytes || compiled.dfa.alphabet.units == Units::Characters {
            return Ok(Self::of_dfa(spec, &compiled.union, compiled.dfa.clone()));
        }
        // The full scanner reads bytes where its tables lack room for the classes of characters.
        let mut findings = Vec::new();
        let Some(union) = Union::new(spec, Encoding::Whole, &mut findings) else {
            return Err(findings.swap_remove(0).into());
        };
        let (dfa, _) = union.determinize(spec)?;
        Ok(Self::of_dfa(spec, &union, dfa))
    }

    fn of_dfa(spec: &Spec, union: &Union, mut dfa: Dfa) -> Self {
        let splits = label_with_winners(spec, union, &mut dfa);
        let dfa = dfa.minimize();
        let mode_starts = &dfa.starts[..spec.modes.len() * Neighbor::ALL.len()];
        let fails_far = can_fail_far(&dfa, mode_starts);
        let (mut states, others): (Vec<StateId>, Vec<StateId>) =
            dfa.states().partition(|state| fails_far[state.index()]);
        let memo_states = states.len();
        states.extend(others);
        let mut numbers = vec![DEAD; states.len()];
        for (number, state) in (1..).zip(&states) {
            numbers[state.index()] = number;
        }

        let start = |automaton: usize, before: Neighbor| {
            numbers[starts_of(&dfa.starts, automaton)[before as usize].index()]
        };
        let accepts = |rank: usize| {
            let rule = |state: &StateId| dfa.labels[state.index()].get(rank).copied();
            let rules = states.iter().map(rule);
            let rules = rules.map(|label| label.map_or(NO_RULE, Label::index));
            [NO_RULE].into_iter().chain(rules).collect()
        };
        let cut = |split| match split {
            Split::Head(len) => Cut::Head(len),
            Split::Tail(len) => Cut::Tail(len),
            Split::Search {
                head,
                reversed_tail,
            } => Cut::Search(
                start(head as usize, Neighbor::Edge),
                start(reversed_tail as usize, Neighbor::Edge),
            ),
        };
        let (class_of, transitions) = distinct_columns(&dfa, &states, &numbers);
        let (classes, ranges) = symbol_classes(&dfa, &class_of);
        let contexts = [Neighbor::LineFeed, Neighbor::Return, Neighbor::Other];
        Self {
            classes,
            ranges,
            transitions,
            accepts: accepts(0),
            accepts_with_text: accepts(1),
            starts: (0..spec.modes.len())
                .map(|mode| contexts.map(|before| start(mode, before)))
                .collect(),
            at_end: rules_for_end(spec),
            rules: splits.iter().map(|&(rule, _)| rule).collect(),
            cuts: [NO_CUT]
                .into_iter()
                .chain(splits.iter().map(|&(_, split)| cut(split)))
                .collect(),
            memo_states,
        }
    }
}

/// Labels each state that accepts with two numbers: of the rule that wins, and of the best whose
/// token is not empty. Returns what the numbers from 1 stand for.
fn label_with_winners(spec: &Spec, union: &Union, dfa: &mut Dfa) -> Vec<(RuleId, Split)> {
    let mut splits: Vec<(RuleId, Option<Split>)> = spec.rule_ids().map(|id| (id, None)).collect();
    let mut numbers = Vec::new();
    for accept in &union.accepts {
        numbers.push(match accept.rule {
            None => ANY_RULE,
            Some(rule) if *splits[rule.0].1.get_or_insert(accept.split) == accept.split => {
                rule.0 + 1
            }
            Some(rule) => {
                splits.push((rule, Some(accept.split)));
                splits.len()
            }
        });
    }
    let has_text = |label: &&Label| union.accept(**label).split != Split::Head(0);
    let number = |label: Option<&Label>| label.map_or(NO_RULE, |label| numbers[label.index()]);
    for labels in dfa.labels.iter_mut().filter(|labels| !labels.is_empty()) {
        let winners = [labels.first(), labels.iter().find(has_text)];
        *labels = winners.map(number).map(Label::new).into();
    }
    let or_whole = |(rule, split): (RuleId, Option<Split>)| (rule, split.unwrap_or(Split::Tail(0)));
    splits.into_iter().map(or_whole).collect()
}

/// For each state, whether a scan from `starts` can enter it, and from there go on for ever
/// without accepting.
fn can_fail_far(dfa: &Dfa, starts: &[StateId]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); dfa.state_count()];
    let mut is_visited = vec![false; dfa.state_count()];
    let mut pending = starts.to_vec();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_visited[state.index()], true) {
            for target in dfa.targets(state) {
                sources[target.index()].push(state);
                pending.push(target);
            }
        }
    }
    // A state is ruled out if it accepts, or once all of its transitions lead to such states.
    let mut ways_on: Vec<usize> = dfa.states().map(|state| dfa.targets(state).len()).collect();
    let mut fails_far: Vec<bool> = sources.iter().map(|own| !own.is_empty()).collect();
    let mut ruled_out: Vec<StateId> = dfa
        .states()
        .filter(|&state| dfa.is_accepting(state) || ways_on[state.index()] == 0)
        .collect();
    while let Some(state) = ruled_out.pop() {
        if std::mem::take(&mut fails_far[state.index()]) {
            for &source in &sources[state.index()] {
                ways_on[source.index()] -= 1;
                ruled_out.extend((ways_on[source.index()] == 0).then_some(source));
            }
        }
    }
    fails_far
}

/// Joins the classes that no state tells apart. Returns the new class of each, and the rows.
fn distinct_columns(
    dfa: &Dfa,
    states: &[StateId],
    numbers: &[usize],
) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut rows = vec![Vec::new(); 1 + states.len()];
    let mut known: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
    let class_of = dfa.alphabet.ids().map(|class| {
        let target = |&state: &StateId| dfa.next(state, class);
        let targets = states.iter().map(target);
        let targets = targets.map(|next| next.map_or(DEAD, |next| numbers[next.index()]));
        let column = [DEAD].into_iter().chain(targets).collect();
        *known.entry(column).or_insert_with_key(|column| {
            for (row, &next) in rows.iter_mut().zip(column) {
                row.push(next);
            }
            rows[0].len() - 1
        })
    });
    (class_of.collect(), rows)
}

/// The fields `classes` and `ranges`.
fn symbol_classes(dfa: &Dfa, class_of: &[usize]) -> (Vec<usize>, Vec<(Symbol, usize)>) {
    let ranges = dfa.alphabet.classes().iter().flat_map(SymbolSet::ranges);
    let beyond_ascii = ranges.filter(|&&(_, last)| last >= 0x80).count();
    let listed: Symbol = match dfa.alphabet.units {
        Units::Bytes => 0x100,
        Units::Characters if beyond_ascii > FEW_RANGES => TWO_BYTES,
        Units::Characters => 0x80,
    };
    let (mut classes, mut ranges) = (vec![0; listed as usize], Vec::new());
    for (symbols, &class) in dfa.alphabet.classes().iter().zip(class_of) {
        for &(first, last) in symbols.ranges() {
            for symbol in first..listed.min(last + 1) {
                classes[symbol as usize] = class;
            }
            ranges.extend((last >= listed).then_some((first.max(listed), class)));
        }
    }
    ranges.sort_unstable();
    ranges.dedup_by_key(|&mut (_, class)| class);
    (classes, ranges)
}

fn rules_for_end(spec: &Spec) -> Vec<usize> {
    let mut of_mode = vec![NO_RULE; spec.modes.len()];
    // Backwards, so that a mode's first rule stays.
    for (index, rule) in spec.rules.iter().enumerate().rev() {
        if matches!(rule.trigger, Trigger::End { .. }) {
            for mode in &rule.modes {
                of_mode[mode.0] = index + 1;
            }
        }
    }
    of_mode
}
