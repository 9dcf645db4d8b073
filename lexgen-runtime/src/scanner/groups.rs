//! The named groups of the current token, which are found only when asked for.
//!
//! The cursor has one spare byte, `group_rule`, for the number of the rule that matched. If that
//! number does not fit, or the token is no longer the text that the rule matched, the byte says to
//! look in `Due::group_match`.

use core::ops::Range;

use super::cursor::{GroupMatch, Place};
use super::{Lexer, Scanner};
use crate::error::Span;
use crate::matching::groups;
use crate::tables::{Action, wide_number};
use crate::text::Source;

const NO_GROUPS: u8 = 0;
const SEE_DUE: u8 = u8::MAX;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The text of the group `(?<name>..)` in the current token. It is `None` if the token's rule
    /// has no such group, or the group took no part in the match.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer)]
    /// enum Token {
    ///     #[regex("(?<key>[a-z]+)(=(?<value>[0-9]+))?")]
    ///     Setting,
    /// }
    ///
    /// let mut lex = Token::lexer("width");
    /// lex.next();
    /// assert_eq!((lex.group("key"), lex.group("value")), (Some("width"), None));
    /// ```
    #[inline]
    pub fn group(&self, name: &str) -> Option<&'s T::Source> {
        Some(self.source.cut(self.group_in(self.source.raw(), name)?))
    }

    /// The byte offsets of that group, which count as those of [`span`](Self::span) do.
    #[inline]
    pub fn group_span(&self, name: &str) -> Option<Span> {
        Some(self.span_of(self.group_in(self.source.raw(), name)?))
    }

    /// Where the group is in `bytes`, the scanner's text.
    #[inline]
    pub(crate) fn group_in(&self, bytes: &[u8], name: &str) -> Option<Range<usize>> {
        let tables = &T::tables(&self.extras).groups;
        let (first, end) = tables.rules[self.group_match()?.rule].groups;
        let mut names = tables.groups[first..end].iter().map(|group| group.name);
        let number = names.position(|(start, end)| tables.names[start..end] == *name.as_bytes())?;
        let [place] = self.find_groups(bytes, [number]);
        place
    }

    /// The same for several groups of the current rule, by their numbers.
    #[inline(always)]
    pub(crate) fn find_groups<const N: usize>(
        &self,
        bytes: &[u8],
        wanted: [usize; N],
    ) -> [Option<Range<usize>>; N] {
        let tables = &T::tables(&self.extras).groups;
        match self.group_match() {
            Some(GroupMatch { rule, start, end }) => {
                groups::find(tables, &tables.rules[rule], wanted, bytes, start..end)
            }
            None => [const { None }; N],
        }
    }

    /// Notes that the current token is a match for `action`, which starts at `from`.
    #[inline(always)]
    pub(crate) fn note_groups(&mut self, action: Action, from: usize) {
        if self.has_groups() {
            self.note_rule_of(action, from);
        }
    }

    /// It stands apart so that a debug build of a lexer without groups does not even inline it.
    #[inline]
    fn note_rule_of(&mut self, action: Action, from: usize) {
        let of_action = T::tables(&self.extras).groups.of_action;
        let number = of_action.get(action as usize).map_or(0, wide_number) as usize;
        if number == 0 {
            return self.forget_groups();
        }
        match u8::try_from(number) {
            Ok(number) if number != SEE_DUE && from == self.cursor.start => {
                self.cursor.group_rule = number
            }
            _ => self.store_group_match(GroupMatch {
                rule: number - 1,
                start: from,
                end: self.cursor.end,
            }),
        }
    }

    #[inline(always)]
    pub(crate) fn forget_groups(&mut self) {
        if self.has_groups() {
            self.cursor.group_rule = NO_GROUPS;
        }
    }

    #[inline(always)]
    pub(super) fn save_groups(&self, place: &mut Place) {
        if self.has_groups() {
            place.group_rule = self.cursor.group_rule;
        }
    }

    #[inline(always)]
    pub(super) fn restore_groups(&mut self, place: Place) {
        if self.has_groups() {
            self.cursor.group_rule = place.group_rule;
        }
    }

    /// Keeps the groups as they are, when the token is about to grow or shrink.
    #[inline(always)]
    pub(super) fn pin_groups(&mut self) {
        if let Some(found) = self.group_match() {
            self.store_group_match(found);
        }
    }

    #[inline(always)]
    fn has_groups(&self) -> bool {
        // A debug build would make a call of `is_empty`.
        matches!(T::tables(&self.extras).groups.rules, [_, ..])
    }

    #[inline(always)]
    fn group_match(&self) -> Option<GroupMatch> {
        match self.cursor.group_rule {
            _ if !self.has_groups() => None,
            NO_GROUPS => None,
            SEE_DUE => self.cursor.due().group_match,
            number => Some(GroupMatch {
                rule: usize::from(number) - 1,
                start: self.cursor.start,
                end: self.cursor.end,
            }),
        }
    }

    #[cold]
    fn store_group_match(&mut self, found: GroupMatch) {
        self.interrupt();
        self.cursor.group_rule = SEE_DUE;
        self.due_mut().group_match = Some(found);
    }
}
