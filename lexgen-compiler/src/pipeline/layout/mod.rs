//! Lays a minimal DFA out as the scanner's tables, which `runtime::tables` describes.
//!
//! [`Layout::new`] takes these steps, each in a file of its name. It numbers the rules' `actions`,
//! and encodes what each state `accepts`. It puts the states in an `order` in which a number alone
//! tells whether a state is final or has a run for the vector. It works out the `shapes` of first
//! bytes, and writes the `transitions`. Keywords and groups have tables of their own.

mod accepts;
mod actions;
mod byte_runs;
mod character_trie;
mod cycles;
mod group_shortcuts;
mod group_tables;
mod keyword_slots;
mod order;
mod shapes;
mod steps_back;
mod transitions;

use regex_syntax::hir::{Class, Hir, HirKind};

use self::accepts::Accepts;
use self::actions::Actions;
use self::group_tables::OwnedGroups;
use self::keyword_slots::OwnedSlots;
use self::order::{ByteView, Order};
use self::shapes::Shapes;
use self::steps_back::accepts_one_byte_earlier;
use self::transitions::Transitions;
use super::keywords::Keywords;
use super::starts_of;
use super::union::Union;
use crate::automata::Dfa;
use crate::spec::{Positions, RuleId, Spec};
use lexgen_runtime::tables::{
    Action, AtEnd, CommonRun, Ending, FIRST_STATE, ModeTable, NOTHING, Neighbor, OpeningMark, Run,
    State, Tables, Unmatched, cells, row, rows,
};

/// A class is one byte, and one value is needed for the bytes beyond ASCII.
pub(super) const MOST_CHARACTER_CLASSES: usize = 255;

/// The owner of a lexer's [`Tables`].
#[derive(Default)]
pub struct Layout {
    /// The rule of each action. Those that only yield a unit variant come first.
    pub actions: Vec<RuleId>,
    pub(crate) unit_count: usize,
    pub on_entry: Option<Action>,
    pub remembered_states: usize,
    transitions: Transitions,
    keywords: OwnedSlots,
    accepts: Vec<u8>,
    earlier_accepts: Vec<u8>,
    starts: Vec<u8>,
    shapes: Vec<u8>,
    modes: Vec<ModeTable>,
    common_runs: Vec<CommonRun>,
    runs: Vec<Run>,
    choices: Vec<u8>,
    endings: Vec<Ending>,
    at_end: Vec<Option<AtEnd>>,
    unmatched: Vec<Option<Unmatched>>,
    groups: OwnedGroups,
    positions: Positions,
    first_run: State,
    first_plain: State,
    anchored: bool,
    rejects: bool,
    opening_mark: OpeningMark,
}

impl Layout {
    /// The tables, as the scanner takes them.
    pub fn tables(&self) -> Tables<'_> {
        Tables {
            columns: row(&self.transitions.columns),
            characters: self.transitions.characters.classes(),
            word_classes: &self.transitions.word_classes,
            narrow: cells(&self.transitions.narrow),
            wide: cells(&self.transitions.wide),
            accepts: cells(&self.accepts),
            earlier_accepts: cells(&self.earlier_accepts),
            starts: cells(&self.starts),
            shapes: rows(&self.shapes),
            modes: &self.modes,
            common_runs: &self.common_runs,
            runs: &self.runs,
            keywords: self.keywords.slots(),
            choices: cells(&self.choices),
            endings: &self.endings,
            at_end: &self.at_end,
            unmatched: &self.unmatched,
            groups: self.groups.tables(),
            counting: self.positions.counting,
            separators_end_lines: self.positions.separators_end_lines,
            state_count: self.accepts.len() / size_of::<Action>(),
            first_run: self.first_run,
            first_plain: self.first_plain,
            anchored: self.anchored,
            rejects: self.rejects,
            opening_mark: self.opening_mark,
        }
    }

    /// How many classes of symbols the tables tell apart.
    pub fn classes(&self) -> usize {
        self.transitions.class_count
    }

    /// How much of a binary the tables take.
    pub fn bytes(&self) -> usize {
        let tables = self.tables();
        let structs = size_of_val(tables.modes)
            + size_of_val(tables.common_runs)
            + size_of_val(tables.runs)
            + size_of_val(tables.endings)
            + size_of_val(tables.groups.groups);
        let byte_strings = self
            .byte_strings()
            .into_iter()
            .chain(self.group_byte_strings());
        structs + byte_strings.map(|(_, bytes)| bytes.len()).sum::<usize>()
    }

    /// Each table that is plain bytes, under the name of its field.
    pub(crate) fn byte_strings(&self) -> [(&'static str, &[u8]); 19] {
        let Tables {
            characters,
            keywords,
            ..
        } = self.tables();
        [
            ("columns", &self.transitions.columns),
            ("branches", characters.branches.as_flattened()),
            ("leaves", characters.leaves),
            ("ranges", characters.ranges.as_flattened()),
            ("word_classes", &self.transitions.word_classes),
            ("narrow", &self.transitions.narrow),
            ("wide", &self.transitions.wide),
            ("accepts", &self.accepts),
            ("earlier_accepts", &self.earlier_accepts),
            ("starts", &self.starts),
            ("shapes", &self.shapes),
            ("keys", keywords.keys.as_flattened()),
            ("case_bits", keywords.case_bits.as_flattened()),
            ("folds_unicode", keywords.folds_unicode),
            ("actions", keywords.actions.as_flattened()),
            ("displacements", keywords.displacements.as_flattened()),
            ("long_entries", keywords.long.long_entries.as_flattened()),
            ("long_text", keywords.long.long_text),
            ("choices", &self.choices),
        ]
    }

    /// The same for the tables of groups.
    pub(crate) fn group_byte_strings(&self) -> [(&'static str, &[u8]); 10] {
        let groups = self.groups.tables();
        [
            ("of_action", groups.of_action.as_flattened()),
            ("names", groups.names),
            ("classes", groups.classes),
            ("branches", groups.characters.branches.as_flattened()),
            ("leaves", groups.characters.leaves),
            ("ranges", groups.characters.ranges.as_flattened()),
            ("steps", groups.steps.as_flattened()),
            ("states", groups.states.as_flattened()),
            ("moves", groups.moves.as_flattened()),
            ("results", groups.results.as_flattened()),
        ]
    }

    /// The rules whose groups would need too big an automaton, and so are left without.
    pub fn rules_without_their_groups(&self) -> &[RuleId] {
        &self.groups.too_big
    }

    /// `dfa` is minimal, and accepts no keywords.
    pub(super) fn new(spec: &Spec, union: &Union, dfa: &Dfa, keywords: &Keywords) -> Self {
        let actions = Actions::new(spec);
        let accepts = Accepts::new(spec, union, dfa, keywords, &actions.of_rule);
        let bytes = ByteView::new(&dfa.alphabet);
        let order = Order::new(dfa, &bytes, &accepts.of_state);
        let (slots, hashes) = OwnedSlots::new(&keywords.tables, &actions.of_rule);

        let shaper = Shapes {
            dfa,
            bytes: &bytes,
            order: &order,
            accepts: &accepts.of_state,
        };
        let (mut shapes, mut modes) = (Vec::new(), Vec::new());
        for mode in 0..spec.modes.len() {
            let (own_shapes, mut table) = shaper.of_mode(starts_of(&dfa.starts, mode));
            let keyword_table = keywords.table_of_mode.get(mode).copied().flatten();
            table.keywords = keyword_table.map(|index| hashes[index]);
            shapes.extend(own_shapes.into_iter().flat_map(u16::to_le_bytes));
            modes.push(table);
        }
        let in_order = |of_state: &[Action]| {
            let ordered = order.states.iter().map(|state| of_state[state.index()]);
            words([NOTHING; FIRST_STATE].into_iter().chain(ordered))
        };
        let earlier = accepts_one_byte_earlier(dfa, &bytes, &accepts.of_state);
        let steps_back = earlier.iter().any(|&accept| accept != NOTHING);
        let earlier_accepts = if steps_back {
            in_order(&earlier)
        } else {
            Vec::new()
        };
        let mut starts = dfa.starts.chunks(Neighbor::ALL.len());
        Self {
            transitions: Transitions::new(
                dfa,
                &bytes,
                &order,
                !spec.reads_bytes && spec.has_unicode_boundary(),
            ),
            keywords: slots,
            accepts: in_order(&accepts.of_state),
            earlier_accepts,
            starts: words(dfa.starts.iter().map(|&start| order.number(start) as u32)),
            runs: order.other_runs().to_vec(),
            common_runs: order.common_runs,
            first_run: order.first_run,
            first_plain: order.first_plain,
            choices: words(accepts.choices),
            endings: accepts.endings,
            remembered_states: accepts.looping_states,
            anchored: starts.any(|starts| starts.iter().any(|&start| start != starts[0])),
            rejects: spec.rules.iter().any(|rule| rule.effect.may_reject),
            opening_mark: opening_mark(spec),
            unmatched: unmatched(spec, dfa, &bytes, &actions.of_rule),
            groups: OwnedGroups::new(spec, &actions.rules),
            positions: spec.counting,
            shapes,
            modes,
            on_entry: actions.on_entry(spec),
            at_end: actions.at_end(spec),
            unit_count: actions.unit_count,
            actions: actions.rules,
        }
    }
}

/// The rule of each mode for unmatched text. The list is empty if no mode has one.
fn unmatched(
    spec: &Spec,
    dfa: &Dfa,
    bytes: &ByteView,
    action_of: &[Action],
) -> Vec<Option<Unmatched>> {
    let rules = spec.rules_for_unmatched();
    if rules.iter().all(Option::is_none) {
        return Vec::new();
    }
    let of_mode = |(mode, rule): (usize, Option<RuleId>)| {
        let starts = starts_of(&dfa.starts, mode);
        let starts_nothing = |class| starts.iter().all(|&start| dfa.next(start, class).is_none());
        Some(Unmatched {
            action: action_of[rule?.0],
            starts_nothing: byte_runs::fit(&bytes.all_with(starts_nothing)),
        })
    };
    rules.into_iter().enumerate().map(of_mode).collect()
}

fn opening_mark(spec: &Spec) -> OpeningMark {
    let mut patterns = spec.rules.iter().filter_map(|rule| rule.pattern());
    if spec.reads_bytes || spec.keeps_mark {
        OpeningMark::Keep
    } else if patterns.any(|pattern| names_mark(&pattern.token)) {
        OpeningMark::SkipUnmatched
    } else {
        OpeningMark::Skip
    }
}

/// Whether U+FEFF stands in `hir` by itself, rather than inside a range that happens to hold it.
fn names_mark(hir: &Hir) -> bool {
    const MARK: char = '\u{feff}';
    match hir.kind() {
        HirKind::Literal(literal) => {
            !literal.0.is_ascii() && String::from_utf8_lossy(&literal.0).contains(MARK)
        }
        HirKind::Class(Class::Unicode(class)) => class
            .iter()
            .any(|range| (range.start(), range.end()) == (MARK, MARK)),
        other => other.subs().iter().any(names_mark),
    }
}

fn words(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_le_bytes).collect()
}
