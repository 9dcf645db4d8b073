//! What the model remembers: its sources as lists of characters, the token so far, and its modes.

use std::collections::VecDeque;

use crate::oracle::Candidate;
use lexgen_compiler::spec::ModeId;
use lexgen_runtime::Position;

#[derive(Clone)]
pub(super) struct State {
    /// The outermost first. Those after `current` have been pushed since the last match.
    pub(super) sources: Vec<Source>,
    pub(super) current: usize,
    /// What has been read since the start of the token, or of the text that `more` kept.
    pub(super) text: Vec<Cell>,
    /// Where `text` starts.
    base: Spot,
    /// Indices into `text`.
    pub(super) start: usize,
    pub(super) kept_from: Option<usize>,
    /// The present one last.
    pub(super) modes: Vec<ModeId>,
    pub(super) queue: VecDeque<String>,
    pub(super) fault: bool,
    pub(super) terminated: bool,
    /// Where in `text` the last match starts, the ones that lost to it, and whether it is rejected.
    pub(super) losers: Option<(usize, VecDeque<Candidate>, bool)>,
    /// The mode and the depth of its stack at each end-of-input rule that has fired.
    pub(super) end_rules: Vec<(ModeId, usize)>,
}

#[derive(Clone)]
pub(super) struct Source {
    /// The last character that was read before `State::text`.
    pub(super) before: Option<char>,
    pub(super) unread: VecDeque<Cell>,
    end: Spot,
    /// Texts that have been put back since the last match, the one to read first last.
    pub(super) put_back: Vec<&'static str>,
    pub(super) is_popped: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Cell(pub(super) char, Spot);

#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) offset: usize,
    pub(super) position: Position,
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
    pub(super) fn new(text: &str) -> Self {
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
            let start = Spot {
                offset: 0,
                position,
            };
            for cell in start.cells(text.chars()).into_iter().rev() {
                self.unread.push_front(cell);
            }
        }
    }
}

impl State {
    pub(super) fn new(input: &str) -> Self {
        Self {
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
        }
    }

    pub(super) fn source(&mut self) -> &mut Source {
        &mut self.sources[self.current]
    }

    pub(super) fn open_sources(&mut self) -> impl DoubleEndedIterator<Item = (usize, &mut Source)> {
        self.sources
            .iter_mut()
            .enumerate()
            .filter(|(_, source)| !source.is_popped)
    }

    fn leaves_source(&self) -> bool {
        self.sources.len() > self.current + 1 || self.sources[self.current].is_popped
    }

    pub(super) fn is_switching(&self) -> bool {
        self.leaves_source() || !self.sources[self.current].put_back.is_empty()
    }

    pub(super) fn is_rejecting(&self) -> bool {
        self.losers.as_ref().is_some_and(|losers| losers.2)
    }

    pub(super) fn spot(&self, index: usize) -> Spot {
        self.base
            .after(self.text[..index].iter().map(|cell| cell.0))
    }

    /// Reads on or gives back, until `text` has `len` characters.
    pub(super) fn move_to(&mut self, len: usize) {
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

    pub(super) fn grow_into_put_back_text(&mut self) {
        if self.can_grow_into_put_back_text() {
            self.drop_text(self.kept_from.unwrap_or(usize::MAX).min(self.start));
            self.text = self.base.cells(self.text.iter().map(|cell| cell.0));
            self.source().insert_put_back_text();
            self.losers = None;
            self.end_rules.clear();
        }
    }

    /// Drops the last token, and makes the changes to the sources that have waited for that.
    pub(super) fn start_match(&mut self) {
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
    pub(super) fn announce_end(&mut self, mode_count: usize) -> bool {
        let this = (*self.modes.last().unwrap(), self.modes.len());
        if self.end_rules.iter().all(|earlier| this.1 < earlier.1) {
            self.end_rules.clear();
        }
        let is_due = self.end_rules.last() != Some(&this) && self.end_rules.len() < mode_count;
        self.end_rules.extend(is_due.then_some(this));
        is_due
    }
}
