//! Symbols, and sets of them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange};

use super::ids::StateId;
use crate::stable_sort::sorted_by_key;

/// A byte or a code point, as [`Units`] says.
pub type Symbol = u32;

/// What an automaton's symbols are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    /// Unicode scalar values.
    #[default]
    Characters,
    /// Bytes.
    Bytes,
}

impl Units {
    pub fn all(self) -> SymbolSet {
        match self {
            Self::Characters => SymbolSet(vec![(0, 0xD7FF), (0xE000, char::MAX as Symbol)]),
            Self::Bytes => SymbolSet::range(0, 0xFF),
        }
    }

    /// The input that is made of these symbols.
    pub fn encode(self, symbols: &[Symbol]) -> Vec<u8> {
        match self {
            Self::Characters => symbols
                .iter()
                .copied()
                .filter_map(char::from_u32)
                .collect::<String>()
                .into_bytes(),
            Self::Bytes => symbols.iter().map(|&symbol| symbol as u8).collect(),
        }
    }
}

/// Inclusive ranges, sorted, that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet(Vec<(Symbol, Symbol)>);

impl SymbolSet {
    pub(crate) fn range(first: Symbol, last: Symbol) -> Self {
        Self(vec![(first, last)])
    }

    pub(crate) fn single(symbol: Symbol) -> Self {
        Self::range(symbol, symbol)
    }

    pub fn from_ranges(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn of_characters(characters: &str) -> Self {
        Self::from_ranges(
            characters
                .chars()
                .map(|symbol| (symbol.into(), symbol.into())),
        )
    }

    pub fn from_class(class: &Class) -> Self {
        match class {
            Class::Bytes(class) => Self::from_ranges(
                class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into())),
            ),
            Class::Unicode(class) => {
                let ranges = class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into()));
                Self::from_ranges(ranges).intersection(&Units::Characters.all())
            }
        }
    }

    pub fn to_class(&self) -> ClassUnicode {
        let range = |&(first, last): &(Symbol, Symbol)| {
            Some(ClassUnicodeRange::new(
                char::from_u32(first)?,
                char::from_u32(last)?,
            ))
        };
        ClassUnicode::new(self.0.iter().filter_map(range))
    }

    /// Reads one character or class in regex-syntax's dialect.
    pub fn parse(pattern: &str) -> Option<Self> {
        match regex_syntax::parse(pattern).ok()?.kind() {
            regex_syntax::hir::HirKind::Class(class) => Some(Self::from_class(class)),
            regex_syntax::hir::HirKind::Literal(literal) => {
                let character: char = std::str::from_utf8(&literal.0).ok()?.parse().ok()?;
                Some(Self::single(character.into()))
            }
            _ => None,
        }
    }

    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.0
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        let candidate = self.0.partition_point(|&(_, last)| last < symbol);
        self.0
            .get(candidate)
            .is_some_and(|&(first, _)| first <= symbol)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.0
            .iter()
            .map(|&(first, last)| (last - first) as usize + 1)
            .sum()
    }

    /// The set's symbol, if it has exactly one.
    pub(crate) fn only(&self) -> Option<Symbol> {
        match self.0[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.0.iter().chain(&other.0).copied())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (mut mine, mut theirs, mut both) = (&self.0[..], &other.0[..], Vec::new());
        while let (Some(a), Some(b)) = (mine.first(), theirs.first()) {
            let (first, last) = (a.0.max(b.0), a.1.min(b.1));
            if first <= last {
                both.push((first, last));
            }
            if a.1 < b.1 {
                mine = &mine[1..]
            } else {
                theirs = &theirs[1..]
            }
        }
        Self(both)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(first, last) in &other.0 {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        gaps.push((next, Symbol::MAX));
        self.intersection(&Self(gaps))
    }

    /// The member that reads best in an example, after a rank that is lower for better ones.
    pub fn example(&self) -> Option<(usize, Symbol)> {
        const BEST_FIRST: [(char, char); 7] = [
            ('a', 'z'),
            ('0', '9'),
            ('A', 'Z'),
            ('!', '~'),
            (' ', ' '),
            ('\t', '\n'),
            ('\u{a1}', char::MAX),
        ];
        let preferred = BEST_FIRST
            .iter()
            .enumerate()
            .find_map(|(rank, &(low, high))| {
                let overlap = self
                    .0
                    .iter()
                    .find(|range| range.1 >= low as Symbol && range.0 <= high as Symbol)?;
                Some((rank, overlap.0.max(low as Symbol)))
            });
        preferred.or_else(|| Some((BEST_FIRST.len(), self.0.first()?.0)))
    }
}

/// The symbols of some arcs, gathered for each state that they lead to.
#[derive(Default)]
pub struct ByTarget(Vec<(StateId, (Symbol, Symbol))>);

impl ByTarget {
    pub(crate) fn add(&mut self, target: StateId, ranges: &[(Symbol, Symbol)]) {
        for &range in ranges {
            self.0.push((target, range));
        }
    }

    /// Each target once and in order, with all its symbols.
    pub(crate) fn finish(self) -> Vec<(StateId, SymbolSet)> {
        let arcs = sorted_by_key(self.0, |(target, _)| target.index());
        let mut sets = Vec::new();
        for same_target in arcs.chunk_by(|one, other| one.0 == other.0) {
            let ranges = same_target.iter().map(|&(_, range)| range);
            sets.push((same_target[0].0, SymbolSet::from_ranges(ranges)));
        }
        sets
    }
}
