//! The longest match in every case: backing up, pausing for input, and going on after `reject`.

use super::walk::{skip_run_if_any, small_walk};
use super::{Choice, FailedScan, LONG_FAILURE, Matcher, Memo, Undecided};
use crate::tables::{Action, LOOPING, SKIP, State, UNLESS_KEYWORD};
use crate::text::Text;

/// The search for one match. It measures from the match's start, so it can be paused while a
/// stream's buffer moves.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    mode: usize,
    start_state: State,
    /// A match that was rejected. Only those that rank below it count.
    rejected: Option<Candidate>,
    state: State,
    len: usize,
    /// Whether it notes each match on its way, rather than hope for one where it gets stuck.
    notes_matches: bool,
    best: Option<Candidate>,
}

/// A state that accepts, and how far from the start it was reached.
#[derive(Clone, Copy)]
struct Candidate {
    state: State,
    len: usize,
    choice: Option<Choice>,
}

/// The result of a search that did not have to pause.
pub(crate) struct Found {
    /// The end and the action of the token, unless no rule matches.
    pub(crate) token: Option<(usize, Action)>,
    /// Where the last rule gave up.
    pub(crate) reach: usize,
    /// What to remember, so that later searches do not fail in the same way.
    pub(crate) failed_scan: Option<FailedScan>,
}

/// The end and the action of the match at `from`, if it is all that the automaton reads there.
#[inline]
pub(crate) fn plain_match(
    tables: &Matcher<'_>,
    mode: usize,
    text: &Text<'_>,
    from: usize,
) -> Option<(usize, Action)> {
    let bytes = text.bytes();
    let stuck = small_walk(
        tables,
        bytes,
        tables.start(mode, tables.any_neighbor_before(bytes, from)),
        from,
    );
    let action = match tables.accept(stuck.state) {
        _ if stuck.ran_out && text.is_open() => return None,
        action @ ..=SKIP => action,
        accept @ UNLESS_KEYWORD.. => keyword_or(tables, mode, bytes, (from, stuck.end), accept),
        _ => return None,
    };
    Some((stuck.end, action))
}

/// The action of a text whose state accepts it unless it is a keyword.
#[inline]
fn keyword_or(
    tables: &Matcher<'_>,
    mode: usize,
    bytes: &[u8],
    range: (usize, usize),
    accept: Action,
) -> Action {
    (tables.find_keyword)(tables, mode, bytes, range, accept - UNLESS_KEYWORD)
}

impl Search {
    pub(crate) fn new(mode: usize, start_state: State) -> Self {
        let (state, len) = (start_state, 0);
        Self {
            mode,
            start_state,
            rejected: None,
            state,
            len,
            notes_matches: false,
            best: None,
        }
    }

    /// Whether both look for the same match, if they start at the same offset.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let is_plain = self.rejected.is_none() && other.rejected.is_none();
        is_plain && (self.mode, self.start_state) == (other.mode, other.start_state)
    }

    /// Whether it has come so far that it is worth going on with, rather than starting anew.
    pub(crate) fn is_long(&self) -> bool {
        self.len > LONG_FAILURE
    }

    /// Whether no symbol could lead on from where it is.
    pub(crate) fn is_in_final_state(&self, tables: &Matcher<'_>) -> bool {
        tables.is_final(self.state)
    }

    /// The search for the match that comes next after this one's, if its rule may reject.
    pub(crate) fn next_best(&self) -> Option<Self> {
        let rejected = Some(self.best.filter(|best| best.choice.is_some())?);
        Some(Self {
            rejected,
            notes_matches: true,
            ..Self::new(self.mode, self.start_state)
        })
    }

    /// Searches on for the match at `from`. `None` means that it needs more input.
    ///
    /// `memo` holds the failed scans that lie ahead, and the offset of `text` in the whole input.
    pub(crate) fn run(
        &mut self,
        tables: &Matcher<'_>,
        text: &Text<'_>,
        from: usize,
        memo: Option<(&Memo, usize)>,
    ) -> Option<Found> {
        if !self.notes_matches && memo.is_none() {
            if !tables.is_final(self.state) {
                let stuck = small_walk(tables, text.bytes(), self.state, from + self.len);
                (self.state, self.len) = (stuck.state, stuck.end - from);
                if stuck.ran_out && text.lacks(stuck.end) {
                    return None;
                }
            }
            self.note_match(tables, text, from).ok()?;
            if self.best.is_some() {
                return Some(self.found(tables, text, from, from + self.len));
            }
        }
        if !self.notes_matches {
            (self.state, self.len, self.notes_matches) = (self.start_state, 0, true);
        }
        let reach = self.walk_noting_matches(tables, text, from, memo).ok()?;
        Some(self.found(tables, text, from, reach))
    }

    /// Returns where the scan is bound to get stuck.
    fn walk_noting_matches(
        &mut self,
        tables: &Matcher<'_>,
        text: &Text<'_>,
        from: usize,
        memo: Option<(&Memo, usize)>,
    ) -> Result<usize, Undecided> {
        // A run passes over the places where trails are, and over that of a rejected match.
        let may_skip = memo.is_none() && self.rejected.is_none();
        loop {
            if may_skip && tables.accept(self.state) == LOOPING {
                self.len =
                    skip_run_if_any(tables, self.state, text.bytes(), from + self.len) - from;
            }
            let at = from + self.len;
            self.note_match(tables, text, from)?;
            let is_at_rejected = self
                .rejected
                .is_some_and(|rejected| rejected.len == self.len);
            if is_at_rejected || tables.is_final(self.state) {
                return Ok(at);
            }
            if text.lacks(at) {
                return Err(Undecided);
            }
            let Some((next, after)) = tables.follow(self.state, text.bytes(), at) else {
                return Ok(at);
            };
            let known_reach = memo.and_then(|(memo, offset)| memo.reach(next, at..after, offset));
            if let Some(reach) = known_reach {
                return Ok(reach);
            }
            (self.state, self.len) = (next, after - from);
        }
    }

    /// Makes the present state the best so far, if it accepts.
    fn note_match(
        &mut self,
        tables: &Matcher<'_>,
        text: &Text<'_>,
        from: usize,
    ) -> Result<(), Undecided> {
        let Self { state, len, .. } = *self;
        let accept = tables.accept(state);
        let mut choice = None;
        if accept > SKIP && accept < UNLESS_KEYWORD {
            let rejected = self.rejected.filter(|rejected| rejected.len == len);
            let after = rejected.and_then(|rejected| rejected.choice);
            if let Some(choices) = tables.choices {
                choice = (choices.first_that_holds)(tables, text, accept, after, from + len)?;
            }
            if choice.is_none() {
                return Ok(());
            }
        }
        self.best = Some(Candidate { state, len, choice });
        Ok(())
    }

    fn found(&self, tables: &Matcher<'_>, text: &Text<'_>, from: usize, reach: usize) -> Found {
        let token = self.best.map(|Candidate { state, len, choice }| {
            let end = from + len;
            match (choice.zip(tables.choices), tables.accept(state)) {
                (Some((choice, choices)), _) => {
                    let len = (choices.token_len)(tables, choice, &text.bytes()[from..end]);
                    (from + len, choice.action)
                }
                (None, action @ ..=SKIP) => (end, action),
                (None, accept) => (
                    end,
                    keyword_or(tables, self.mode, text.bytes(), (from, end), accept),
                ),
            }
        });
        let (state, len) = self
            .best
            .map_or((self.start_state, 0), |best| (best.state, best.len));
        let failed_scan = FailedScan {
            state,
            from: from + len,
            to: from + self.len,
            reach,
        };
        let is_long = self.rejected.is_none() && self.len - len > LONG_FAILURE;
        Found {
            token,
            reach,
            failed_scan: is_long.then_some(failed_scan),
        }
    }
}
