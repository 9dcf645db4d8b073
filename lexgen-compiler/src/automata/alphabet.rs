//! The coarsest division of all symbols into classes that keeps some given sets apart.
//!
//! The ends of the sets' ranges cut the symbols into *intervals*, each of which is wholly inside or
//! wholly outside every set. Intervals that are inside the same sets then make up one class.

use std::ops::Range;

use super::ids::ClassId;
use super::symbols::{Symbol, SymbolSet, Units};

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub units: Units,
    /// In the order of their first symbols.
    classes: Vec<SymbolSet>,
    ranges: Vec<(Symbol, ClassId)>,
}

impl Alphabet {
    pub fn new<'a>(units: Units, sets: impl Iterator<Item = &'a SymbolSet> + Clone) -> Self {
        let all = units.all();
        let intervals = Intervals::new(sets.clone(), &all);
        let (group_of, group_count) = intervals.group_by_sets(sets);

        // Some groups have become empty, so the classes get numbers of their own.
        let mut class_of_group = vec![None; group_count];
        let mut members: Vec<Vec<(Symbol, Symbol)>> = Vec::new();
        let mut ranges = Vec::new();
        for &range in all.ranges() {
            for interval in intervals.within(range) {
                let class = *class_of_group[group_of[interval]].get_or_insert_with(|| {
                    members.push(Vec::new());
                    ClassId::new(members.len() - 1)
                });
                let (first, last) = intervals.symbols(interval);
                members[class.index()].push((first, last));
                ranges.push((first, class));
            }
        }
        Self {
            units,
            classes: members.into_iter().map(SymbolSet::from_ranges).collect(),
            ranges,
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.len()).map(ClassId::new)
    }

    pub fn classes(&self) -> &[SymbolSet] {
        &self.classes
    }

    /// The first symbol of each range of each class, sorted.
    pub(crate) fn ranges(&self) -> &[(Symbol, ClassId)] {
        &self.ranges
    }

    pub(crate) fn class_of(&self, symbol: Symbol) -> ClassId {
        self.ranges[self.ranges.partition_point(|range| range.0 <= symbol) - 1].1
    }

    /// The classes that make up one of the sets that this alphabet was built from.
    pub(crate) fn classes_in(&self, set: &SymbolSet) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for &(first, last) in set.ranges() {
            let from = self.ranges.partition_point(|range| range.0 < first);
            classes.extend(
                self.ranges[from..]
                    .iter()
                    .take_while(|range| range.0 <= last)
                    .map(|range| range.1),
            );
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// Each class with a member to show for it, the most readable first.
    pub fn examples(&self) -> Vec<(ClassId, Symbol)> {
        let mut ranked: Vec<_> = self
            .ids()
            .filter_map(|id| Some((self.classes[id.index()].example()?, id)))
            .collect();
        ranked.sort_unstable();
        ranked
            .into_iter()
            .map(|((_, symbol), id)| (id, symbol))
            .collect()
    }
}

/// Interval `i` has the symbols from `cuts[i]` up to, but without, `cuts[i + 1]`.
struct Intervals {
    cuts: Vec<Symbol>,
}

impl Intervals {
    fn new<'a>(sets: impl Iterator<Item = &'a SymbolSet>, all: &SymbolSet) -> Self {
        let mut cuts = Vec::new();
        let mut cut_around = |set: &SymbolSet| {
            for &(first, last) in set.ranges() {
                cuts.push(first);
                cuts.push(last + 1);
            }
        };
        sets.for_each(&mut cut_around);
        cut_around(all);
        cuts.sort_unstable();
        cuts.dedup();
        Self { cuts }
    }

    /// The intervals that make up a range of one of the sets.
    fn within(&self, (first, last): (Symbol, Symbol)) -> Range<usize> {
        let start = self.cuts.partition_point(|&cut| cut < first);
        debug_assert_eq!(self.cuts[start], first);
        start..self.cuts.partition_point(|&cut| cut <= last)
    }

    fn symbols(&self, interval: usize) -> (Symbol, Symbol) {
        (self.cuts[interval], self.cuts[interval + 1] - 1)
    }

    /// The group of each interval, and the number of groups. Two intervals share a group if they
    /// are inside the same `sets`.
    fn group_by_sets<'a>(&self, sets: impl Iterator<Item = &'a SymbolSet>) -> (Vec<usize>, usize) {
        // Each set moves its intervals out of their groups, into one new group for each old one.
        let mut group_of = vec![0; self.cuts.len()];
        let mut moved_to = vec![0];
        for set in sets {
            let first_new = moved_to.len();
            for &range in set.ranges() {
                for interval in self.within(range) {
                    let old = group_of[interval];
                    if moved_to[old] < first_new {
                        moved_to[old] = moved_to.len();
                        moved_to.push(0);
                    }
                    group_of[interval] = moved_to[old];
                }
            }
        }
        (group_of, moved_to.len())
    }
}
