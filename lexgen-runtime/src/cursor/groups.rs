//! The named groups of the current token, which are found only when asked for.
//!
//! The place has one byte, `group_rule`, for the number of the rule that matched. If that number
//! does not fit, or the token is no longer the text that the rule matched, the byte says to look in
//! `Deferred::group_match`.

use core::ops::Range;

use super::Cursor;
use crate::matching::groups;
use crate::tables::{Action, Tables, wide_number};

const NO_GROUPS: u8 = 0;
const SEE_DEFERRED: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub(super) struct GroupMatch {
    /// Its number among the rules that have groups.
    rule: usize,
    start: usize,
    end: usize,
}

impl GroupMatch {
    /// Follows a text whose first `len` bytes are dropped.
    pub(super) fn shift_back(&mut self, len: usize) {
        self.start -= len;
        self.end -= len;
    }
}

impl Cursor<'_> {
    /// Where the group of this name is in `bytes`, the cursor's text.
    #[inline]
    pub(crate) fn group(
        &self,
        tables: &Tables<'_>,
        bytes: &[u8],
        name: &str,
    ) -> Option<Range<usize>> {
        let all = &tables.groups;
        let (first, end) = all.rules[self.group_match(tables)?.rule].groups;
        let mut names = all.groups[first..end].iter().map(|group| group.name);
        let number = names.position(|(start, end)| all.names[start..end] == *name.as_bytes())?;
        let [place] = self.find_groups(tables, bytes, [number]);
        place
    }

    /// The same for several groups of the current rule, by their numbers.
    #[inline(always)]
    pub(crate) fn find_groups<const N: usize>(
        &self,
        tables: &Tables<'_>,
        bytes: &[u8],
        wanted: [usize; N],
    ) -> [Option<Range<usize>>; N] {
        match self.group_match(tables) {
            Some(GroupMatch { rule, start, end }) => groups::find(
                &tables.groups,
                &tables.groups.rules[rule],
                wanted,
                bytes,
                start..end,
            ),
            None => [const { None }; N],
        }
    }

    /// Notes that the current token is a match for `action`, which starts at `from`.
    #[inline(always)]
    pub(super) fn note_groups(&mut self, tables: &Tables<'_>, action: Action, from: usize) {
        if !tables.has_groups() {
            return;
        }
        let number = tables
            .groups
            .of_action
            .get(action as usize)
            .map_or(0, wide_number) as usize;
        if number == 0 || (number < SEE_DEFERRED as usize && from == self.place.start) {
            self.place.group_rule = number as u8;
        } else {
            self.store_group_match(GroupMatch {
                rule: number - 1,
                start: from,
                end: self.place.end,
            });
        }
    }

    /// Keeps the groups as they are, when the token is about to grow or shrink.
    #[inline(always)]
    pub(super) fn pin_groups(&mut self, tables: &Tables<'_>) {
        if let Some(found) = self.group_match(tables) {
            self.store_group_match(found);
        }
    }

    #[inline(always)]
    fn group_match(&self, tables: &Tables<'_>) -> Option<GroupMatch> {
        match self.place.group_rule {
            _ if !tables.has_groups() => None,
            NO_GROUPS => None,
            SEE_DEFERRED => self.deferred().group_match,
            number => Some(GroupMatch {
                rule: usize::from(number) - 1,
                start: self.place.start,
                end: self.place.end,
            }),
        }
    }

    #[cold]
    fn store_group_match(&mut self, found: GroupMatch) {
        self.place.group_rule = SEE_DEFERRED;
        self.rare_mut().deferred.group_match = Some(found);
    }
}
