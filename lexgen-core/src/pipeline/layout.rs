//! Lays a minimal DFA out as the scanner's tables, which `runtime::tables` describes.

use rustc_hash::FxHashMap;

use super::order::Order;
use super::union::{Accept, Union};
use super::{byte_runs, cycles};
use crate::automata::{Dfa, Label};
use crate::runtime::__private::{
    Action, AtEnd, CHOICES, Ending, LOOPING, NO_MORE_CHOICES, NOTHING, ROW_GROUP, SKIP, Split,
    Tables, cells,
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
    byte_classes: Vec<u8>,
    starts: Vec<u8>,
    choices: Vec<u8>,
    endings: Vec<Ending>,
    at_end: Vec<Option<AtEnd>>,
    settling_classes: u8,
    order: Order,
}

impl Layout {
    /// The tables, as the scanner takes them.
    pub fn tables(&self) -> Tables<'_> {
        Tables {
            columns: cells(&self.columns),
            narrow: cells(&self.narrow),
            wide: cells(&self.wide),
            accepts: cells(&self.accepts),
            classes: &self.byte_classes,
            starts: cells(&self.starts),
            runs: cells(&self.order.runs),
            choices: cells(&self.choices),
            endings: &self.endings,
            at_end: &self.at_end,
            settling_classes: self.settling_classes,
            blank: self.order.blank,
            first_final: self.order.first_final,
            first_run: self.order.first_run,
            first_plain: self.order.first_plain,
            anchored: self.order.anchored,
            batched: self.order.batched,
        }
    }

    /// How much of a binary the tables take.
    pub fn bytes(&self) -> usize {
        let tables = [
            &self.columns,
            &self.narrow,
            &self.wide,
            &self.accepts,
            &self.byte_classes,
            &self.starts,
            &self.order.runs,
            &self.choices,
        ];
        tables.iter().map(|table| table.len()).sum::<usize>() + size_of_val(&self.endings[..])
    }

    pub(super) fn new(spec: &Spec, union: &Union, minimal: &Dfa) -> Self {
        let mut layout = Self::default();
        let action_of = layout.number_actions(spec);
        let mut accept_of = layout.encode_accepts(spec, union, minimal, &action_of);
        let mut dfa = minimal.clone();
        for state in minimal
            .states()
            .filter(|state| !spec.reads_bytes && accept_of[state.index()] < CHOICES)
        {
            let after_a_character = minimal
                .step(state, 0xC2)
                .and_then(|inside| minimal.step(inside, 0x80));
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
        let order = Order::new(&dfa, &states, &accept_of, !spec.reads_bytes);
        layout.accepts = words(
            order
                .rows
                .iter()
                .map(|row| row.map_or(NOTHING, |state| accept_of[state.index()])),
        );
        layout.starts = words(dfa.starts.iter().map(|start| order.row_of[start.index()]));
        layout.encode_transitions(&dfa, &order);
        Self { order, ..layout }
    }

    /// Returns the action of each rule.
    fn number_actions(&mut self, spec: &Spec) -> Vec<Action> {
        let is_plain = |effect: &Effect| {
            !spec.reports_every_match && effect.code.is_none() && effect.mode_change.is_none()
        };
        let (plain, others): (Vec<RuleId>, Vec<RuleId>) = spec
            .rule_ids()
            .partition(|&id| is_plain(&spec.rule(id).effect));
        self.actions = plain
            .into_iter()
            .filter(|&id| spec.rule(id).effect.token.is_some())
            .collect();
        self.unit_count = self.actions.len();
        self.actions.extend(others);
        let mut action_of = vec![SKIP; spec.rules.len()];
        (0..)
            .zip(&self.actions)
            .for_each(|(action, id)| action_of[id.0] = action);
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
    fn encode_accepts(
        &mut self,
        spec: &Spec,
        union: &Union,
        dfa: &Dfa,
        action_of: &[Action],
    ) -> Vec<Action> {
        let action = |accept: &Accept| accept.rule.map_or(SKIP, |rule| action_of[rule.0]);
        let is_simple = |accept: &Accept| {
            let may_reject = accept
                .rule
                .is_some_and(|rule| spec.rule(rule).effect.may_reject);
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
                        let accept @ &Accept {
                            neighbors,
                            followed_by,
                            not_followed_by,
                            split,
                            ..
                        } = union.accept(label);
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

    fn encode_transitions(&mut self, dfa: &Dfa, order: &Order) {
        let mut numbers: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        let number_of = |class| {
            let next = numbers.len();
            *numbers.entry(order.column(dfa, class)).or_insert(next)
        };
        let column_of: Vec<usize> = dfa.alphabet.ids().map(number_of).collect();
        let mut columns: Vec<_> = numbers
            .into_iter()
            .map(|(column, number)| (!order.settles(&column), number, column))
            .collect();
        columns.sort_unstable();
        let mut place_of = vec![0; columns.len()];
        columns
            .iter()
            .enumerate()
            .for_each(|(place, column)| place_of[column.1] = place);
        let places =
            (0..=0xFF).map(|byte| place_of[column_of[dfa.alphabet.class_of(byte).index()]]);

        let rows = order.rows.len();
        self.classes = columns.len();
        self.columns = words(places.clone().map(|place| (place * rows) as u32));
        if order.batched && columns.len() * rows <= ROW_GROUP << 16 {
            self.byte_classes = places.map(|place| place as u8).collect();
            self.settling_classes = columns
                .iter()
                .take(u8::MAX.into())
                .filter(|column| !column.0)
                .count() as u8;
        }
        if rows > usize::from(u16::MAX) {
            self.wide = words(columns.into_iter().flat_map(|column| column.2));
            return;
        }
        self.narrow = vec![0; 2 * rows * columns.len()];
        let (bytes, mut at) = (self.narrow.as_mut_slice(), 0);
        for (_, _, column) in &columns {
            for &row in column {
                (bytes[at], bytes[at + 1], at) = (row as u8, (row >> 8) as u8, at + 2);
            }
        }
    }
}

fn words(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_le_bytes).collect()
}
