//! Lays a minimal DFA out as the scanner's tables, which `runtime::tables` describes.

use rustc_hash::FxHashMap;

use super::union::{Accept, Union};
use super::{byte_runs, cycles, starts_of};
use crate::automata::{Dfa, Label, StateId, SymbolSet};
use crate::runtime::__private::{
    Action, AtEnd, CHOICES, Ending, LOOPING, NO_MORE_CHOICES, NOTHING, SKIP, Split, Tables, cells,
};
use crate::spec::{Effect, RuleId, Spec, Trigger};

/// The owner of a lexer's [`Tables`].
#[derive(Default)]
pub struct Layout {
    /// The rule of each action. Those that only yield a unit variant come first.
    pub(crate) actions: Vec<RuleId>,
    pub(crate) unit_count: usize,
    pub(crate) on_entry: Option<Action>,
    pub(crate) remembered_states: usize,
    /// How many classes of bytes the tables tell apart.
    pub classes: usize,
    columns: Vec<u8>,
    narrow: Vec<u8>,
    wide: Vec<u8>,
    accepts: Vec<u8>,
    starts: Vec<u8>,
    runs: Vec<u8>,
    choices: Vec<u8>,
    endings: Vec<Ending>,
    at_end: Vec<Option<AtEnd>>,
    first_run: usize,
    first_plain: usize,
    anchored: bool,
    batched: bool,
}

/// The DFA's states in the order of the tables.
struct Order {
    /// The state that each row copies. Row 0 is the boundary before a byte that starts no token.
    rows: Vec<Option<StateId>>,
    row_of: Vec<u32>,
    /// For each class, the boundary row that it leads to where it ends a token.
    restarts: Vec<u32>,
    /// For each class, where it leads from row 0.
    after_error: Vec<u32>,
}

impl Layout {
    /// The tables, as the scanner takes them.
    pub fn tables(&self) -> Tables<'_> {
        Tables {
            columns: cells(&self.columns),
            narrow: cells(&self.narrow),
            wide: cells(&self.wide),
            accepts: cells(&self.accepts),
            starts: cells(&self.starts),
            runs: cells(&self.runs),
            choices: cells(&self.choices),
            endings: &self.endings,
            at_end: &self.at_end,
            first_run: self.first_run,
            first_plain: self.first_plain,
            anchored: self.anchored,
            batched: self.batched,
        }
    }

    /// How much of a binary the tables take.
    pub fn bytes(&self) -> usize {
        let tables = [&self.columns, &self.narrow, &self.wide, &self.accepts, &self.starts, &self.runs, &self.choices];
        tables.iter().map(|table| table.len()).sum::<usize>() + size_of_val(&self.endings[..])
    }

    pub(super) fn new(spec: &Spec, union: &Union, minimal: &Dfa) -> Self {
        let mut layout = Self::default();
        let action_of = layout.number_actions(spec);
        let mut accept_of = layout.encode_accepts(spec, union, minimal, &action_of);
        let mut dfa = minimal.clone();
        for state in minimal.states().filter(|state| !spec.reads_bytes && accept_of[state.index()] < CHOICES) {
            let after_a_character = minimal.step(state, 0xC2).and_then(|inside| minimal.step(inside, 0x80));
            if after_a_character == Some(state) {
                byte_runs::stay_inside_characters(&mut dfa, state);
            }
        }
        let states = dfa.breadth_first(&dfa.starts);
        let loops = cycles::on_unsure_cycle(&dfa, |state| accept_of[state.index()] > SKIP);
        for state in states.iter().filter(|state| loops[state.index()]) {
            layout.remembered_states += 1;
            accept_of[state.index()] = accept_of[state.index()].max(LOOPING);
        }
        let order = layout.order_states(&dfa, &states, &accept_of, !spec.reads_bytes);
        layout.accepts = words(order.rows.iter().map(|row| row.map_or(NOTHING, |state| accept_of[state.index()])));
        layout.starts = words(dfa.starts.iter().map(|start| order.row_of[start.index()]));
        layout.encode_transitions(&dfa, &order);
        layout
    }

    /// Returns the action of each rule.
    fn number_actions(&mut self, spec: &Spec) -> Vec<Action> {
        let is_plain =
            |effect: &Effect| !spec.reports_every_match && effect.code.is_none() && effect.mode_change.is_none();
        let (plain, others): (Vec<RuleId>, Vec<RuleId>) =
            spec.rule_ids().partition(|&id| is_plain(&spec.rule(id).effect));
        self.actions = plain.into_iter().filter(|&id| spec.rule(id).effect.token.is_some()).collect();
        self.unit_count = self.actions.len();
        self.actions.extend(others);
        let mut action_of = vec![SKIP; spec.rules.len()];
        (0..).zip(&self.actions).for_each(|(action, id)| action_of[id.0] = action);
        for (rule, &action) in spec.rules.iter().zip(&action_of) {
            match rule.trigger {
                Trigger::Pattern(_) => {}
                Trigger::Entry => self.on_entry = Some(action),
                Trigger::End { repeats } => {
                    self.at_end.resize(spec.modes.len(), None);
                    for mode in &rule.modes {
                        self.at_end[mode.0].get_or_insert(AtEnd { action, repeats });
                    }
                }
            }
        }
        action_of
    }

    /// Returns what each state accepts.
    fn encode_accepts(&mut self, spec: &Spec, union: &Union, dfa: &Dfa, action_of: &[Action]) -> Vec<Action> {
        let action = |accept: &Accept| accept.rule.map_or(SKIP, |rule| action_of[rule.0]);
        let is_simple = |accept: &Accept| {
            let may_reject = accept.rule.is_some_and(|rule| spec.rule(rule).effect.may_reject);
            !accept.is_conditional() && accept.split == Split::Tail(0) && !may_reject
        };
        let mut choices = Vec::new();
        let mut ending_of: FxHashMap<Label, u32> = FxHashMap::default();
        let mut lists: FxHashMap<&[Label], Action> = FxHashMap::default();
        let mut accept_of = Vec::new();
        for labels in &dfa.labels {
            accept_of.push(match labels.first().map(|&label| union.accept(label)) {
                None => NOTHING,
                Some(first) if is_simple(first) => action(first),
                Some(_) => *lists.entry(labels).or_insert_with(|| {
                    let list = CHOICES + choices.len() as Action;
                    for &label in labels {
                        let accept @ &Accept { neighbors, followed_by, not_followed_by, split, .. } =
                            union.accept(label);
                        choices.push(*ending_of.entry(label).or_insert_with(|| {
                            self.endings.push(Ending {
                                action: action(accept),
                                neighbors,
                                followed_by,
                                not_followed_by,
                                split,
                            });
                            self.endings.len() as u32 - 1
                        }));
                    }
                    choices.push(NO_MORE_CHOICES);
                    list
                }),
            });
        }
        self.choices = words(choices);
        accept_of
    }

    fn order_states(&mut self, dfa: &Dfa, states: &[StateId], accept_of: &[Action], reads_text: bool) -> Order {
        let is_anchored = |starts: &[StateId]| starts.iter().any(|&start| start != starts[0]);
        let first_mode = starts_of(&dfa.starts, 0);
        self.anchored = dfa.starts.chunks(first_mode.len()).any(is_anchored);
        // A boundary for each byte, the error and a guess must fit in 16 bits with the rest.
        self.batched = !is_anchored(first_mode) && states.len() + 258 <= usize::from(u16::MAX);
        let (runs, plain): (Vec<StateId>, Vec<StateId>) =
            states.iter().partition(|&&state| dfa.targets(state).contains(&state));
        let runs: Vec<_> =
            runs.into_iter().map(|state| (state, byte_runs::staying_bytes(dfa, state, reads_text))).collect();
        self.runs = runs.iter().flat_map(|(_, bytes)| byte_runs::encode(bytes)).collect();

        let mut rows = vec![None];
        let mut boundary = |state: Option<StateId>| {
            let state = state.filter(|_| self.batched);
            let row = rows.iter().position(|&row| row == state).unwrap_or_else(|| {
                rows.push(state);
                rows.len() - 1
            });
            row as u32
        };
        let restarts: Vec<u32> = dfa.alphabet.ids().map(|class| boundary(dfa.next(dfa.start(), class))).collect();
        let guess = likeliest_interior(dfa, &runs, accept_of);
        let after_error = dfa.alphabet.ids().zip(&restarts).map(|(class, &restart)| match guess {
            Some(guess) if dfa.next(guess, class) == Some(guess) => boundary(Some(guess)),
            _ => restart,
        });
        let after_error = after_error.collect();

        self.first_run = rows.len();
        self.first_plain = self.first_run + runs.len();
        let mut row_of = vec![0; dfa.state_count()];
        for state in runs.iter().map(|run| run.0).chain(plain) {
            row_of[state.index()] = rows.len() as u32;
            rows.push(Some(state));
        }
        Order { rows, row_of, restarts, after_error }
    }

    fn encode_transitions(&mut self, dfa: &Dfa, order: &Order) {
        let is_narrow = order.rows.len() <= usize::from(u16::MAX);
        let (rows, row_of) = (&order.rows[1..], &order.row_of[..]);
        let width = if is_narrow { 2 } else { 4 };
        let mut all_columns = Vec::new();
        let mut known: FxHashMap<Vec<u8>, u32> = FxHashMap::default();
        let mut column_starts = Vec::new();
        for class in dfa.alphabet.ids() {
            let mut column = vec![0; order.rows.len() * width];
            let (mut at, bytes) = (0, column.as_mut_slice());
            let mut put = |row: u32| {
                (bytes[at], bytes[at + 1]) = (row as u8, (row >> 8) as u8);
                if !is_narrow {
                    (bytes[at + 2], bytes[at + 3]) = ((row >> 16) as u8, (row >> 24) as u8);
                }
                at += width;
            };
            put(order.after_error[class.index()]);
            let restart = order.restarts[class.index()];
            for row in rows {
                let Some(state) = *row else { continue };
                put(match dfa.next(state, class) {
                    Some(target) => row_of[target.index()],
                    None => restart,
                });
            }
            column_starts.push(*known.entry(column).or_insert_with_key(|column| {
                all_columns.extend_from_slice(column);
                ((all_columns.len() - column.len()) / width) as u32
            }));
        }
        self.classes = known.len();
        self.columns = words((0..=0xFF).map(|byte| column_starts[dfa.alphabet.class_of(byte).index()]));
        *(if is_narrow { &mut self.narrow } else { &mut self.wide }) = all_columns;
    }
}

/// Where a lane most likely is when it meets a byte that starts no token. Valid input has no such
/// byte, so the lane began inside something like a string or a comment. A run that ends with its
/// line is the safest guess: if it is wrong, the next line puts it right.
fn likeliest_interior(dfa: &Dfa, runs: &[(StateId, SymbolSet)], accept_of: &[Action]) -> Option<StateId> {
    let mut in_first_mode = vec![false; dfa.state_count()];
    dfa.breadth_first(&[dfa.start()]).iter().for_each(|state| in_first_mode[state.index()] = true);
    let wide_runs = runs.iter().filter(|(state, bytes)| in_first_mode[state.index()] && bytes.len() > 0x50);
    let merit = |(state, bytes): &&(StateId, SymbolSet)| {
        (dfa.step(*state, b'\n'.into()).is_none(), accept_of[state.index()] <= SKIP, bytes.len())
    };
    wide_runs.max_by_key(merit).map(|run| run.0)
}

fn words(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_le_bytes).collect()
}
