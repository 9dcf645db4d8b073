//! A slow and obvious `Scanner`. Input is a list of characters, matches come from the oracle, and
//! looking ahead copies the whole state.

use std::cell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::Lexicon;
use super::journal::{Journal, Notes};
use super::script::{Item, Steer};
use super::slow_state::{Source, State};
use crate::oracle::{self, Candidate};
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{ModeId, RuleId, Trigger};
use lexgen_runtime::{ErrorKind, Position, Span};

#[derive(Clone)]
pub(super) struct Model<'l> {
    lexicon: &'l Lexicon,
    state: State,
    /// Each peeked item, and the state after it.
    peeked: VecDeque<(Option<Item>, State)>,
    pub(super) journal: Notes,
    /// Whether it, or a clone, has looked for a match at the end of the outermost source.
    pub(super) has_met_end: Rc<cell::Cell<bool>>,
}

impl<'l> Model<'l> {
    pub(super) fn new(lexicon: &'l Lexicon, input: &str, fuel: usize) -> Self {
        Self {
            lexicon,
            state: State::new(input),
            peeked: VecDeque::new(),
            journal: Notes::new(fuel),
            has_met_end: Rc::default(),
        }
    }

    pub(super) fn morph(&mut self) {
        let state = self.interrupt();
        state.modes = vec![ModeId(0)];
        state.queue.clear();
        state.end_rules.clear();
        state.fault = false;
        state.losers = None;
    }

    fn interrupt(&mut self) -> &mut State {
        self.peeked.clear();
        &mut self.state
    }

    fn fire(&mut self, id: RuleId) -> Option<Item> {
        let effect = &self.lexicon.case.spec.rule(id).effect;
        let token = match &self.lexicon.scripts[id.0] {
            Some(script) => script.run(id.0, self),
            None => effect.token.as_ref().map(|_| "unit".into()),
        };
        if let Some(change) = effect.mode_change.filter(|_| !self.state.is_rejecting()) {
            self.change_mode(change);
        }
        token
            .filter(|_| !self.state.fault && !self.state.is_rejecting())
            .map(Ok)
    }

    /// `None` means that the scanner goes on.
    fn step(&mut self) -> Option<Option<Item>> {
        if let Some((item, after)) = self.peeked.pop_front() {
            self.state = after;
            return item.map(Some);
        }
        let state = &mut self.state;
        state.losers.take_if(|losers| !losers.2);
        if std::mem::take(&mut state.fault) {
            return Some(Some(Err(ErrorKind::EmptyStack)));
        }
        if let Some(token) = state.queue.pop_front() {
            state.start = state.text.len();
            return Some(Some(Ok(token)));
        }
        if state.terminated {
            return Some(None);
        }
        let (from, mut candidates) = match state.losers.take() {
            Some((from, losers, _)) => (from, losers),
            None => {
                state.start_match();
                (state.text.len(), self.candidates())
            }
        };
        let state = &mut self.state;
        state.move_to(from);
        state.start = state.kept_from.take().unwrap_or(from).min(from);
        if state.source().unread.is_empty() {
            return self.end_of_input();
        }
        let Some(best) = candidates.pop_front() else {
            state.move_to(from + 1);
            return Some(Some(Err(ErrorKind::Unmatched)));
        };
        let taken = state.source().unread.iter().scan(0, |len, cell| {
            Some(std::mem::replace(len, *len + cell.0.len_utf8()))
        });
        let taken = taken.take_while(|&before| before < best.token_len).count();
        state.move_to(from + taken);
        state.losers = Some((from, candidates, false));
        self.fire(best.rule).map(Some)
    }

    fn candidates(&self) -> VecDeque<Candidate> {
        let (state, source) = (&self.state, &self.state.sources[self.state.current]);
        let mut input = String::from_iter(state.text.last().map(|cell| cell.0).or(source.before));
        let at = input.len();
        input.extend(source.unread.iter().map(|cell| cell.0));
        oracle::candidates(
            &self.lexicon.case.spec,
            *state.modes.last().unwrap(),
            &input,
            at,
        )
        .into()
    }

    fn end_of_input(&mut self) -> Option<Option<Item>> {
        self.has_met_end
            .set(self.has_met_end.get() || self.state.current == 0);
        let (spec, mode) = (&self.lexicon.case.spec, self.modes().0);
        let rule = spec.rule_ids().find_map(|id| match spec.rule(id).trigger {
            Trigger::End { repeats } if spec.rule(id).modes.contains(&mode) => Some((id, repeats)),
            _ => None,
        });
        let Some((id, repeats)) = rule.filter(|_| self.state.announce_end(spec.modes.len())) else {
            return (!self.pop_source()).then_some(None);
        };
        let is_outermost = self.source_depth() == 0;
        let item = self.fire(id)?;
        if repeats && is_outermost {
            self.interrupt().end_rules.clear();
        }
        Some(Some(item))
    }
}

impl Steer for Model<'_> {
    fn next(&mut self) -> Option<Item> {
        let spec = &self.lexicon.case.spec;
        let entry = spec
            .rule_ids()
            .find(|&id| matches!(spec.rule(id).trigger, Trigger::Entry));
        if let Some(item) = entry
            .filter(|_| self.peeked.is_empty())
            .and_then(|id| self.fire(id))
        {
            return Some(item);
        }
        loop {
            if let Some(item) = self.step() {
                return item;
            }
        }
    }

    fn peek(&mut self) -> Option<Item> {
        if self.peeked.is_empty() {
            let before = self.state.clone();
            let item = self.next();
            self.peeked
                .push_front((item, std::mem::replace(&mut self.state, before)));
        }
        self.peeked[0].0.clone()
    }

    fn span(&self) -> Span {
        self.state.spot(self.state.start).offset..self.state.spot(self.state.text.len()).offset
    }

    fn slice(&self) -> String {
        self.state.text[self.state.start..]
            .iter()
            .map(|cell| cell.0)
            .collect()
    }

    fn first_of_remainder(&self) -> Option<char> {
        let mut state = self.state.clone();
        state.grow_into_put_back_text();
        state.source().unread.front().map(|cell| cell.0)
    }

    fn positions(&mut self) -> [Position; 2] {
        [self.state.start, self.state.text.len()].map(|index| self.state.spot(index).position)
    }

    fn modes(&self) -> (ModeId, Option<ModeId>) {
        let mut latest_first = self.state.modes.iter().rev().copied();
        (latest_first.next().unwrap(), latest_first.next())
    }

    fn change_mode(&mut self, change: ModeChange<ModeId>) {
        if matches!(change, ModeChange::Begin(mode) if self.state.modes.last() == Some(&mode)) {
            return;
        }
        let state = self.interrupt();
        match change {
            ModeChange::Begin(mode) => *state.modes.last_mut().unwrap() = mode,
            ModeChange::Push(mode) => state.modes.push(mode),
            ModeChange::Pop if state.modes.len() == 1 => state.fault = true,
            ModeChange::Pop => state.modes.truncate(state.modes.len() - 1),
            ModeChange::TryPop | ModeChange::BeginAndPush(..) => unreachable!("no script has it"),
        }
    }

    fn input(&mut self) -> Option<char> {
        let state = self.interrupt();
        state.grow_into_put_back_text();
        let character = state.source().unread.front()?.0;
        state.move_to(state.text.len() + 1);
        Some(character)
    }

    fn bump(&mut self, len: usize) {
        self.interrupt().grow_into_put_back_text();
        let end = self.span().end + len;
        while self.span().end < end {
            self.input().unwrap();
        }
    }

    fn bump_past(&mut self, text: &str) -> bool {
        let state = self.interrupt();
        state.grow_into_put_back_text();
        let unread: String = state.source().unread.iter().map(|cell| cell.0).collect();
        unread
            .find(text)
            .map(|at| self.bump(at + text.len()))
            .is_some()
    }

    fn less(&mut self, len: usize) {
        let kept = self
            .slice()
            .char_indices()
            .take_while(|&(at, _)| at < len)
            .count();
        let state = self.interrupt();
        state.move_to(state.start + kept);
    }

    fn more(&mut self) {
        self.interrupt().kept_from = Some(self.state.start);
    }

    fn unput(&mut self, text: &'static str) {
        match self.slice().strip_suffix(text) {
            Some(rest) if !self.state.is_switching() => self.less(rest.len()),
            _ if text.is_empty() => {}
            _ => self
                .interrupt()
                .open_sources()
                .next_back()
                .unwrap()
                .1
                .put_back
                .push(text),
        }
    }

    fn push_source(&mut self, text: &'static str) {
        self.interrupt().sources.push(Source::new(text));
    }

    fn pop_source(&mut self) -> bool {
        let Some((index @ 1.., source)) = self.state.open_sources().next_back() else {
            return false;
        };
        source.is_popped = true;
        if index > self.interrupt().current {
            self.state.sources.remove(index);
        }
        true
    }

    fn source_depth(&self) -> usize {
        self.state
            .sources
            .iter()
            .filter(|source| !source.is_popped)
            .count()
            - 1
    }

    fn enqueue(&mut self, token: String) {
        self.interrupt().queue.push_back(token);
    }

    fn terminate(&mut self) {
        self.interrupt().terminated = true;
    }

    fn reject(&mut self) {
        let Some((from, _, is_rejected)) = &mut self.state.losers else {
            return;
        };
        let from = *from;
        *is_rejected = true;
        let state = self.interrupt();
        state.kept_from = (state.start < from).then_some(state.start);
        state.move_to(from);
    }

    fn journal(&mut self) -> &mut impl Journal {
        &mut self.journal
    }
}
