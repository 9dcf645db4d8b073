//! Builds the tables that `runtime::tables::groups` describes.
//!
//! Each group has two *marks*, for its start and its end. A mark at a fixed distance from an end of
//! the token needs only that distance. Each other mark becomes a *tag* of the rule's own tagged DFA,
//! whose transitions copy the current offset into registers. All rules share one set of tables.

use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::character_trie::CharacterTrie;
use super::group_shortcuts::{LongStep, Shortcuts};
use super::order::ByteView;
use super::{MOST_CHARACTER_CLASSES, words};
use crate::automata::{self, Alphabet, ClassId, Encoding, Move, Nfa, Source, TaggedDfa, Units};
use crate::groups::NamedGroup;
use crate::limits::{Limit, Limits};
use crate::spec::{RuleId, Spec};
use lexgen_runtime::tables::{
    ABSENT, Bound, FINISHED, FIRST_TAG, Group, GroupRule, GroupTables, HERE, MOST_REGISTERS, Run,
    TOKEN_END, TOKEN_START, Triple, cells,
};

/// The owner of a lexer's [`GroupTables`].
#[derive(Default)]
pub(super) struct OwnedGroups {
    of_action: Vec<u8>,
    rules: Vec<GroupRule>,
    groups: Vec<Group>,
    names: Vec<u8>,
    classes: Vec<u8>,
    characters: CharacterTrie,
    class_count: usize,
    steps: Vec<u8>,
    states: Vec<u8>,
    moves: Vec<u8>,
    results: Vec<u8>,
    runs: Vec<Run>,
    /// The rules whose automaton would be too big. They are left without groups.
    pub(super) too_big: Vec<RuleId>,
}

/// A rule with groups.
struct Wanted<'s> {
    action: usize,
    token: &'s Hir,
    groups: Vec<NamedGroup>,
    /// The tag of each mark that is not at a fixed distance.
    tag_of: FxHashMap<u32, usize>,
}

impl OwnedGroups {
    /// `actions` holds the rule of each action.
    pub(super) fn new(spec: &Spec, actions: &[RuleId]) -> Self {
        let wanted = actions.iter().enumerate();
        let wanted: Vec<_> = wanted
            .filter_map(|(action, &id)| Wanted::new(spec, id, action))
            .collect();
        let mut owned = Self::default();
        if wanted.is_empty() {
            return owned;
        }
        let (alphabet, nfas) = automata_of(spec, &wanted);
        let bytes = ByteView::new(&alphabet);
        if nfas.iter().any(Option::is_some) {
            owned.add_alphabet(&alphabet, &bytes);
        }
        let mut limits = Limits::default();
        limits.set(
            Limit::DfaStates,
            spec.limits.get(Limit::DfaStates).min(u16::MAX.into()),
        );
        let mut of_action = vec![0; actions.len()];
        for (rule, nfa) in wanted.iter().zip(nfas) {
            let automaton = match nfa {
                _ if rule.tag_of.is_empty() => Some((0, 0)),
                // After one has used up the limit, trying the others could only take long.
                Some(nfa) if owned.too_big.is_empty() => {
                    let dfa = automata::determinize_tagged(&nfa, &rule.tag_of, &alphabet, &limits);
                    dfa.ok()
                        .and_then(|dfa| owned.add_automaton(&dfa, rule.tag_of.len(), &bytes))
                }
                _ => None,
            };
            match automaton {
                Some((start, registers)) => {
                    owned.add_rule(rule, start, registers);
                    of_action[rule.action] = owned.rules.len() as u32;
                }
                None => owned.too_big.push(actions[rule.action]),
            }
        }
        owned.of_action = words(of_action);
        owned
    }

    pub(super) fn tables(&self) -> GroupTables<'_> {
        GroupTables {
            of_action: cells(&self.of_action),
            rules: &self.rules,
            groups: &self.groups,
            names: &self.names,
            classes: &self.classes,
            characters: self.characters.classes(),
            class_count: self.class_count,
            steps: cells(&self.steps),
            states: cells(&self.states),
            moves: cells(&self.moves),
            results: cells(&self.results),
            runs: &self.runs,
        }
    }

    fn add_rule(&mut self, rule: &Wanted<'_>, start: usize, registers: usize) {
        let first = self.groups.len();
        for group in &rule.groups {
            let name_start = self.names.len();
            self.names.extend(group.name.bytes());
            let tag = |side: usize| Bound {
                base: FIRST_TAG + rule.tag_of[&group.marks[side]],
                distance: 0,
            };
            self.groups.push(Group {
                name: (name_start, self.names.len()),
                bounds: [0, 1].map(|side| group.fixed[side].unwrap_or_else(|| tag(side))),
            });
        }
        self.rules.push(GroupRule {
            groups: (first, self.groups.len()),
            start,
            registers,
        });
    }

    fn add_alphabet(&mut self, alphabet: &Alphabet, bytes: &ByteView) {
        self.class_count = alphabet.len();
        self.classes = bytes
            .classes
            .iter()
            .map(|class| class.index() as u8)
            .collect();
        if alphabet.units == Units::Characters {
            let numbers: Vec<u8> = alphabet.ids().map(|class| class.index() as u8).collect();
            self.characters = CharacterTrie::new(alphabet, &numbers);
        }
    }

    /// Returns its start and how many registers it uses, unless some number outgrows its cell.
    fn add_automaton(
        &mut self,
        dfa: &TaggedDfa,
        tags: usize,
        bytes: &ByteView,
    ) -> Option<(usize, usize)> {
        let (start, registers) = (
            self.states.len() / size_of::<Triple>(),
            Registers::new(dfa, tags)?,
        );
        let shortcuts = Shortcuts::new(dfa, bytes);
        let mut move_lists: FxHashMap<Vec<(usize, &[Move])>, usize> = FxHashMap::default();
        let mut result_lists: FxHashMap<&[Source], usize> = FxHashMap::default();
        for (index, state) in dfa.states.iter().enumerate() {
            for class in (0..self.class_count).map(ClassId::new) {
                let cell = shortcuts
                    .step(index, class)
                    .map(|LongStep { next, moves, len }| {
                        let list = move_lists
                            .entry(moves)
                            .or_insert_with_key(|moves| self.add_moves(moves, &registers));
                        [start + next, *list, len].map(Some)
                    });
                self.steps.extend(triple(cell.unwrap_or_default())?);
            }
            let certain_results = shortcuts.certain_results[index];
            let results = certain_results.or(state.results.as_deref()).map(|sources| {
                *result_lists
                    .entry(sources)
                    .or_insert_with(|| self.add_results(sources, &registers))
            });
            let (run, only_class) = match certain_results {
                Some(_) => (None, Some(FINISHED.into())),
                None => (
                    shortcuts.runs[index].map(|run| self.add_run(run)),
                    shortcuts.only_classes[index].map(ClassId::index),
                ),
            };
            self.states.extend(triple([run, only_class, results])?);
        }
        Some((start, registers.count()))
    }

    /// `moves` holds those of each transition of a step, with the bytes before it.
    fn add_moves(&mut self, moves: &[(usize, &[Move])], registers: &Registers) -> usize {
        let first = self.moves.len() / size_of::<[u16; 2]>();
        let in_order = |&(distance, moves): &(usize, &[Move])| {
            let later = move |source| {
                if source == HERE {
                    HERE + distance as u16
                } else {
                    source
                }
            };
            registers
                .one_at_a_time(moves)
                .into_iter()
                .map(move |[register, source]| [register, later(source)])
        };
        let pairs = moves.iter().flat_map(in_order).chain([[ABSENT; 2]]);
        self.moves
            .extend(pairs.flatten().flat_map(u16::to_le_bytes));
        first
    }

    fn add_results(&mut self, sources: &[Source], registers: &Registers) -> usize {
        let first = self.results.len() / size_of::<u16>();
        let register = |(tag, &source): (usize, &Source)| match source {
            Source::Here => TOKEN_END as u16,
            Source::Register(_) => registers.number(tag, source),
        };
        let ends = [TOKEN_START, TOKEN_END].map(|register| register as u16);
        let numbers = ends
            .into_iter()
            .chain(sources.iter().enumerate().map(register));
        self.results.extend(numbers.flat_map(u16::to_le_bytes));
        first
    }

    /// Returns its number.
    fn add_run(&mut self, run: Run) -> usize {
        if !self.runs.contains(&run) {
            self.runs.push(run);
        }
        self.runs.iter().take_while(|&&other| other != run).count()
    }
}

impl<'s> Wanted<'s> {
    fn new(spec: &'s Spec, id: RuleId, action: usize) -> Option<Self> {
        let (token, groups) = (&spec.rule(id).pattern()?.token, spec.rule(id).groups());
        let bounds = groups
            .iter()
            .flat_map(|group| group.marks.into_iter().zip(group.fixed));
        let marks = bounds
            .filter(|(_, fixed)| fixed.is_none())
            .map(|(mark, _)| mark);
        let tag_of = marks.zip(0..).collect();
        (!groups.is_empty()).then_some(Self {
            action,
            token,
            groups,
            tag_of,
        })
    }
}

/// The ε-NFA of each rule that needs one, and their alphabet: characters, unless those have too
/// many classes.
fn automata_of(spec: &Spec, wanted: &[Wanted<'_>]) -> (Alphabet, Vec<Option<Nfa>>) {
    let over = |encoding: Encoding| {
        let nfa_of = |rule: &Wanted<'_>| {
            let token = Some(rule.token).filter(|_| !rule.tag_of.is_empty())?;
            // Over bytes, a word boundary could not see what the rule's own automaton did.
            let sees_words = token.properties().look_set().contains_word_unicode();
            if sees_words && encoding == Encoding::Utf8 && !spec.reads_bytes {
                return None;
            }
            automata::thompson_with_marks(token, encoding, &spec.limits).ok()
        };
        let nfas: Vec<_> = wanted.iter().map(nfa_of).collect();
        let sets = nfas.iter().flatten().flat_map(Nfa::sets);
        (Alphabet::new(encoding.units(), sets), nfas)
    };
    let over_characters = (!spec.reads_bytes).then(|| over(Encoding::Whole));
    let fitting = over_characters.filter(|(alphabet, _)| alphabet.len() <= MOST_CHARACTER_CLASSES);
    fitting.unwrap_or_else(|| over(Encoding::Utf8))
}

/// `None` if a number is too big.
fn triple(numbers: [Option<usize>; 3]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for number in numbers.into_iter().chain([None]) {
        let cell = number.map_or(Some(ABSENT), |number| {
            u16::try_from(number).ok().filter(|&own| own != ABSENT)
        });
        bytes.extend(cell?.to_le_bytes());
    }
    Some(bytes)
}

/// Numbers the registers of all tags in one row. A spare one comes last.
struct Registers {
    /// The first of each tag, and then the spare one.
    firsts: Vec<u16>,
}

impl Registers {
    fn new(dfa: &TaggedDfa, tags: usize) -> Option<Self> {
        let mut counts = vec![1; tags];
        let steps = dfa.states.iter().flat_map(|state| &state.steps).flatten();
        for own in steps.flat_map(|(_, moves)| moves) {
            counts[own.tag] = counts[own.tag].max(own.register + 1);
        }
        let mut firsts = vec![FIRST_TAG as u16];
        for count in counts {
            let next = usize::from(firsts[firsts.len() - 1]) + count;
            firsts.push((next < MOST_REGISTERS).then_some(next as u16)?);
        }
        Some(Self { firsts })
    }

    fn spare(&self) -> u16 {
        self.firsts[self.firsts.len() - 1]
    }

    fn count(&self) -> usize {
        usize::from(self.spare()) + 1
    }

    fn number(&self, tag: usize, source: Source) -> u16 {
        match source {
            Source::Here => HERE,
            Source::Register(register) => self.firsts[tag] + register as u16,
        }
    }

    /// Orders moves that happen at once, so that none overwrites the source of a later one. A circle
    /// is broken with the spare register.
    fn one_at_a_time(&self, moves: &[Move]) -> Vec<[u16; 2]> {
        let numbered = |own: &Move| {
            [Source::Register(own.register), own.source].map(|side| self.number(own.tag, side))
        };
        let mut waiting: Vec<[u16; 2]> = moves.iter().map(numbered).collect();
        let mut ordered = Vec::new();
        while let Some(&[_, first_source]) = waiting.first() {
            let is_free =
                |&[target, _]: &[u16; 2]| waiting.iter().all(|&[_, source]| source != target);
            if let Some(index) = waiting.iter().position(is_free) {
                ordered.push(waiting.remove(index));
            } else {
                ordered.push([self.spare(), first_source]);
                waiting[0][1] = self.spare();
            }
        }
        ordered
    }
}
