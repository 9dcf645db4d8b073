//! Tables, along with the code that only some tables need.
//!
//! The slow path exists once in a program, so it cannot be cut down to each lexer as the fast path
//! is. Instead it reaches optional code through pointers. They are set where the tables are
//! constants, so a program holds that code only if one of its lexers has a use for it.

use core::ops::Deref;

use super::fast_path::unless_keyword;
use super::{Choice, Undecided, choices};
use crate::tables::{Action, KeywordHash, KeywordSlots, Tables};
use crate::text::Text;

pub(crate) struct Matcher<'t> {
    tables: &'t Tables<'t>,
    pub(super) choices: Option<&'static Choices>,
    pub(super) find_keyword: FindKeyword,
}

/// The functions of these names in [`choices`].
pub(super) struct Choices {
    pub(super) first_that_holds: FirstThatHolds,
    pub(super) token_len: fn(&Tables<'_>, Choice, &[u8]) -> usize,
}

type FirstThatHolds =
    fn(&Tables<'_>, &Text<'_>, Action, Option<Choice>, usize) -> Result<Option<Choice>, Undecided>;
/// Given a mode, a text and a range in it: the action of that keyword, or else the last argument.
type FindKeyword = fn(&Tables<'_>, usize, &[u8], (usize, usize), Action) -> Action;

impl<'t> Matcher<'t> {
    #[inline(always)]
    pub(crate) fn new(tables: &'t Tables<'t>) -> Self {
        const CHOICES: Choices = Choices {
            first_that_holds: choices::first_that_holds,
            token_len: choices::token_len,
        };
        let KeywordSlots {
            folds_unicode,
            long,
            ..
        } = &tables.keywords;
        let find_keyword: FindKeyword =
            match (tables.has_keywords(), folds_unicode, long.long_entries) {
                (false, ..) => no_keyword,
                (true, [], []) => hashed_keyword,
                _ => any_keyword,
            };
        let choices = (!tables.choices.is_empty()).then_some(&CHOICES);
        Self {
            tables,
            choices,
            find_keyword,
        }
    }
}

impl<'t> Deref for Matcher<'t> {
    type Target = Tables<'t>;

    #[inline(always)]
    fn deref(&self) -> &Tables<'t> {
        self.tables
    }
}

fn no_keyword(_: &Tables<'_>, _: usize, _: &[u8], _: (usize, usize), action: Action) -> Action {
    action
}

/// For keywords that are all short, and have no letter that Unicode folds.
fn hashed_keyword(
    tables: &Tables<'_>,
    mode: usize,
    bytes: &[u8],
    range: (usize, usize),
    action: Action,
) -> Action {
    let slots = KeywordSlots {
        folds_unicode: &[],
        ..tables.keywords
    };
    tables.modes[mode].keywords.map_or(action, |hash| {
        slots.action(
            &KeywordHash {
                long: (0, 0),
                ..hash
            },
            crate::vector::sixteen_bytes(bytes, range.0),
            bytes,
            range,
            action,
        )
    })
}

fn any_keyword(
    tables: &Tables<'_>,
    mode: usize,
    bytes: &[u8],
    range: (usize, usize),
    action: Action,
) -> Action {
    unless_keyword(tables, &tables.modes[mode], bytes, range, action)
}
