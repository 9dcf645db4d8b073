//! The coarsest division of all symbols into classes that keeps some given sets apart.

use super::ids::ClassId;
use super::symbols::{Symbol, SymbolSet, Units};

#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    pub(crate) units: Units,
    /// In the order of their first symbols.
    classes: Vec<SymbolSet>,
    ranges: Vec<(Symbol, ClassId)>,
}

impl Alphabet {
    pub(crate) fn new<'a>(units: Units, sets: impl Iterator<Item = &'a SymbolSet> + Clone) -> Self {
        let all = units.all();
        let mut cuts = Vec::new();
        for ranges in sets.clone().map(SymbolSet::ranges) {
            cuts.extend(ranges.iter().flat_map(|&(first, last)| [first, last + 1]));
        }
        cuts.extend(
            all.ranges()
                .iter()
                .flat_map(|&(first, last)| [first, last + 1]),
        );
        cuts.sort_unstable();
        cuts.dedup();
        let intervals = |&(first, last): &(Symbol, Symbol)| {
            cuts.partition_point(|&cut| cut < first)..cuts.partition_point(|&cut| cut <= last)
        };

        // Each set moves its intervals out of their groups, into one new group for each old one.
        let mut group_of = vec![0; cuts.len()];
        let mut moved_to = vec![0];
        for set in sets {
            let first_new = moved_to.len();
            for interval in set.ranges().iter().flat_map(intervals) {
                let old = group_of[interval];
                if moved_to[old] < first_new {
                    moved_to[old] = moved_to.len();
                    moved_to.push(0);
                }
                group_of[interval] = moved_to[old];
            }
        }

        let mut class_of_group = vec![None; moved_to.len()];
        let mut members: Vec<Vec<(Symbol, Symbol)>> = Vec::new();
        let mut ranges = Vec::new();
        for interval in all.ranges().iter().flat_map(intervals) {
            let class = *class_of_group[group_of[interval]].get_or_insert_with(|| {
                members.push(Vec::new());
                ClassId::new(members.len() - 1)
            });
            members[class.index()].push((cuts[interval], cuts[interval + 1] - 1));
            ranges.push((cuts[interval], class));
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

    pub(crate) fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.len()).map(ClassId::new)
    }

    pub(crate) fn classes(&self) -> &[SymbolSet] {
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
    pub(crate) fn examples(&self) -> Vec<(ClassId, Symbol)> {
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
