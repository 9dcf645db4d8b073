//! What keeps an action from being translated, and which of that is most worth removing.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Untranslated;
use super::calls::never_returns;
use lexgen_lexfile::read::c::{Token, words};

/// Some C that has no translation.
#[derive(Clone)]
pub(super) struct Obstacle {
    /// That C, or what is wrong with it, in few words.
    pub(super) text: String,
    pub(super) cause: Cause,
}

/// What several obstacles can have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A call that `--ignore` would drop.
    DroppableCall(String),
    /// One that is named as if it reported an error, which `--error` would translate.
    Report(String),
    /// A returned name that `--tokens` might show to be a token.
    DoubtfulToken,
    /// A call that cannot be dropped, since its result or its effect on the scanner is needed.
    NeededCall(String),
    /// Anything else.
    Other,
}

/// The causes that block the most rules.
pub struct Blockers {
    /// Each, with the number of rules that it blocks. The largest number is first.
    pub counts: Vec<(Cause, usize)>,
    /// How many rules are blocked by nothing but those of them that a flag removes.
    pub freed_by_flags: usize,
}

impl Obstacle {
    pub(super) fn other(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            cause: Cause::Other,
        }
    }
}

impl Cause {
    /// The cause for a call that could be left out.
    pub(super) fn of_droppable(name: &str) -> Self {
        let lower = name.to_lowercase();
        if never_returns(name) {
            Self::NeededCall(name.into())
        } else if lower.contains("err") || lower.contains("fatal") {
            Self::Report(name.into())
        } else {
            Self::DroppableCall(name.into())
        }
    }

    fn has_flag(&self) -> bool {
        !matches!(self, Self::NeededCall(_) | Self::Other)
    }
}

impl Blockers {
    /// At most `most` causes.
    pub fn of(rules: &[Untranslated], most: usize) -> Self {
        let mut counts: BTreeMap<&Cause, usize> = BTreeMap::new();
        for cause in rules.iter().flat_map(|rule| &rule.causes) {
            *counts.entry(cause).or_default() += 1;
        }
        counts.remove(&Cause::Other);
        let mut counts: Vec<_> = counts
            .into_iter()
            .map(|(cause, count)| (cause.clone(), count))
            .collect();
        counts.sort_by_key(|(_, count)| Reverse(*count));
        counts.truncate(most);
        let causes = counts.iter().map(|(cause, _)| cause.clone());
        let removable: BTreeSet<Cause> = causes.filter(Cause::has_flag).collect();
        let freed = rules
            .iter()
            .filter(|rule| rule.causes.is_subset(&removable));
        Self {
            freed_by_flags: freed.count(),
            counts,
        }
    }
}

/// The start of some C, with a blank only where one is needed or usual.
pub(super) fn quote(tokens: &[Token]) -> String {
    const LONGEST: usize = 60;
    let is_word =
        |text: &str| text.starts_with(|first: char| first == '_' || first.is_alphanumeric());
    let is_operator = |text: &str| text.ends_with('=') || matches!(text, "&&" | "||" | "?");
    let (mut quoted, mut last) = (String::new(), "");
    for word in words(tokens) {
        if quoted.len() > LONGEST {
            return quoted + "…";
        }
        let needs_blank =
            (is_word(last) && is_word(word)) || is_operator(last) || is_operator(word);
        if needs_blank || last == "," {
            quoted.push(' ');
        }
        quoted.push_str(word);
        last = word;
    }
    quoted
}
