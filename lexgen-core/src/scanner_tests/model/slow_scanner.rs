//! A slow and obvious `Scanner`. Input is a list of characters, matches come from the oracle, and
//! looking ahead copies the whole state.

use std::cell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::Lexicon;
use super::script::{Item, Steer};
use crate::runtime::__private::ModeChange;
use crate::runtime::{ErrorKind, Position, Span};
use crate::scanner_tests::oracle::{self, Candidate};
use crate::spec::{ModeId, RuleId, Trigger};

#[derive(Clone)]
pub(super) struct Model<'l> {
    lexicon: &'l Lexicon,
    state: State,
    /// Each peeked item, and the state after it.
    peeked: VecDeque<(Option<Item>, State)>,
    pub(super) fuel: usize,
    pub(super) notes: Vec<String>,
    /// Whether it, or a clone, has looked for a match at the end of the outermost source.
    pub(super) has_met_end: Rc<cell::Cell<bool>>,
}

#[derive(Clone)]
struct State {
    /// The outermost first. Those after `current` have been pushed since the last match.
    sources: Vec<Source>,
    current: usize,
    /// What has been read since the start of the token, or of the text that `more` kept.
    text: Vec<Cell>,
    /// Where `text` starts.
    base: Spot,
    /// Indices into `text`.
    start: usize,
    kept_from: Option<usize>,
    /// The present one last.
    modes: Vec<ModeId>,
    queue: VecDeque<String>,
    fault: bool,
    terminated: bool,
    /// Where in `text` the last match starts, the ones that lost to it, and whether it is rejected.
    losers: Option<(usize, VecDeque<Candidate>, bool)>,
    /// The mode and the depth of its stack at each end-of-input rule that has fired.
    end_rules: Vec<(ModeId, usize)>,
}

#[derive(Clone)]
struct Source {
    /// The last character that was read before `State::text`.
    before: Option<char>,
    unread: VecDeque<Cell>,
    end: Spot,
    /// Texts that have been put back since the last match, the one to read first last.
    put_back: Vec<&'static str>,
    is_popped: bool,
}

#[derive(Clone, Copy)]
struct Cell(char, Spot);

#[derive(Clone, Copy)]
struct Spot {
    offset: usize,
    position: Position,
}

impl Spot {
    const START: Self = Self {
        offset: 0,
        position: Position { line: 1, column: 1 },
    };

    fn after(self, characters: impl IntoIterator<Item = char>) -> Self {
        characters
            .into_iter()
            .fold(self, |Self { offset, position }, character| {
                let Position { line, column } = position;
                let (line, column) = if character == '\n' {
                    (line + 1, 1)
                } else {
                    (line, column + 1)
                };
                Self {
                    offset: offset + character.len_utf8(),
                    position: Position { line, column },
                }
            })
    }

    fn cells(mut self, characters: impl IntoIterator<Item = char>) -> Vec<Cell> {
        let cell = |character| {
            let cell = Cell(character, self);
            self = self.after([character]);
            cell
        };
        characters.into_iter().map(cell).collect()
    }
}

impl Source {
    fn new(text: &str) -> Self {
        let (unread, end) = (
            Spot::START.cells(text.chars()).into(),
            Spot::START.after(text.chars()),
        );
        Self {
            before: None,
            unread,
            end,
            put_back: Vec::new(),
            is_popped: false,
        }
    }

    fn next_spot(&self) -> Spot {
        self.unread.front().map_or(self.end, |cell| cell.1)
    }

    /// Each text ends where the input goes on, as far as lines and columns can go back.
    fn insert_put_back_text(&mut self) {
        for text in std::mem::take(&mut self.put_back) {
            let (end, lines) = (self.next_spot().position, text.matches('\n').count());
            let column = if lines == 0 {
                end.column.saturating_sub(text.chars().count())
            } else {
                1
            };
            let position = Position {
                line: end.line.saturating_sub(lines).max(1),
                column: column.max(1),
            };
            for cell in (Spot {
                offset: 0,
                position,
            })
            .cells(text.chars())
            .into_iter()
            .rev()
            {
                self.unread.push_front(cell);
            }
        }
    }
}

impl State {
    fn source(&mut self) -> &mut Source {
        &mut self.sources[self.current]
    }

    fn open_sources(&mut self) -> impl DoubleEndedIterator<Item = (usize, &mut Source)> {
        self.sources
            .iter_mut()
            .enumerate()
            .filter(|(_, source)| !source.is_popped)
    }

    fn leaves_source(&self) -> bool {
        self.sources.len() > self.current + 1 || self.sources[self.current].is_popped
    }

    fn is_switching(&self) -> bool {
        self.leaves_source() || !self.sources[self.current].put_back.is_empty()
    }

    fn is_rejecting(&self) -> bool {
        self.losers.as_ref().is_some_and(|losers| losers.2)
    }

    fn spot(&self, index: usize) -> Spot {
        self.base
            .after(self.text[..index].iter().map(|cell| cell.0))
    }

    /// Reads on or gives back, until `text` has `len` characters.
    fn move_to(&mut self, len: usize) {
        let unread = &mut self.sources[self.current].unread;
        while self.text.len() < len {
            self.text.push(unread.pop_front().unwrap());
        }
        self.text
            .drain(len..)
            .rev()
            .for_each(|cell| unread.push_front(cell));
    }

    fn drop_text(&mut self, len: usize) {
        self.base = self.spot(len);
        let last = self.text.drain(..len).next_back();
        self.source().before = last.map(|cell| cell.0).or(self.source().before);
        self.start = self.start.saturating_sub(len);
        self.kept_from = self.kept_from.and_then(|from| from.checked_sub(len));
    }

    fn can_grow_into_put_back_text(&self) -> bool {
        self.is_switching() && !self.leaves_source() && !self.is_rejecting()
    }

    fn grow_into_put_back_text(&mut self) {
        if self.can_grow_into_put_back_text() {
            self.drop_text(self.kept_from.unwrap_or(usize::MAX).min(self.start));
            self.text = self.base.cells(self.text.iter().map(|cell| cell.0));
            self.source().insert_put_back_text();
            self.losers = None;
            self.end_rules.clear();
        }
    }

    /// Drops the last token, and makes the changes to the sources that have waited for that.
    fn start_match(&mut self) {
        if self.kept_from.is_some() {
            self.grow_into_put_back_text();
        }
        let is_switching = self.is_switching();
        self.kept_from = self.kept_from.filter(|_| !is_switching);
        self.drop_text(self.kept_from.unwrap_or(self.text.len()));
        if is_switching {
            self.sources.retain(|source| !source.is_popped);
            self.sources
                .iter_mut()
                .for_each(Source::insert_put_back_text);
            self.current = self.sources.len() - 1;
            self.end_rules.clear();
        }
        if self.kept_from.is_none() {
            self.base = self.source().next_spot();
        }
    }

    /// Whether the rule for the end of input fires, as the manual says.
    fn announce_end(&mut self, mode_count: usize) -> bool {
        let this = (*self.modes.last().unwrap(), self.modes.len());
        if self.end_rules.iter().all(|earlier| this.1 < earlier.1) {
            self.end_rules.clear();
        }
        let is_due = self.end_rules.last() != Some(&this) && self.end_rules.len() < mode_count;
        self.end_rules.extend(is_due.then_some(this));
        is_due
    }
}

impl<'l> Model<'l> {
    pub(super) fn new(lexicon: &'l Lexicon, input: &str, fuel: usize) -> Self {
        let state = State {
            sources: vec![Source::new(input)],
            current: 0,
            text: Vec::new(),
            base: Spot::START,
            start: 0,
            kept_from: None,
            modes: vec![ModeId(0)],
            queue: VecDeque::new(),
            fault: false,
            terminated: false,
            losers: None,
            end_rules: Vec::new(),
        };
        Self {
            lexicon,
            state,
            peeked: VecDeque::new(),
            fuel,
            notes: Vec::new(),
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

    fn spend_fuel(&mut self) -> bool {
        self.fuel
            .checked_sub(1)
            .map(|left| self.fuel = left)
            .is_some()
    }

    fn note(&mut self, seen: &str) {
        self.notes.push(seen.into());
    }
}
