//! The stack of sources, for include files and for text that an action puts back.
//!
//! A change to the stack takes effect at the next match, so that the current token keeps its span
//! and text. Until then, new frames wait above the current one.

#[cfg(feature = "std")]
mod joined_text;
#[cfg(feature = "std")]
mod kept_text;
mod put_back;

#[cfg(feature = "std")]
use self::joined_text::JOINING;
#[cfg(feature = "std")]
pub use self::kept_text::TextStore;
use super::rare::Learnt;
use super::{Cursor, Due, Origin, Place};
use crate::error::ErrorKind;
use crate::storage::{List, make_mut, try_push};
use crate::tables::{Neighbor, Tables};
use crate::text::{Counted, LineCache, Renumbering, Text};

#[derive(Clone, Default)]
pub(super) struct Sources<'s> {
    /// The outermost source comes first. The list is empty while there is no other.
    frames: List<Frame<'s>>,
    /// The frame that the cursor is in. The cursor has its own, newer copy of that frame's fields.
    current: usize,
    /// How many frames, from the current one down, are to be left unread.
    leaving: usize,
    /// The slow path comes here through pointers, which the first push sets. So a program that
    /// never pushes anything does not contain this code.
    switch: Option<fn(&mut Cursor<'_>, &Tables<'_>) -> bool>,
    pop: Option<fn(&mut Cursor<'_>) -> bool>,
    joining: Option<Joining>,
    /// Where to keep text that is made while lexing.
    #[cfg(feature = "std")]
    store: Option<&'s TextStore>,
}

/// What lets a token cross the end of text that was put back.
#[derive(Clone, Copy)]
struct Joining {
    enter: fn(&mut Cursor<'_>, &Tables<'_>),
    extend: fn(&mut Cursor<'_>, usize, Option<&[u8]>),
}

/// Without the standard library, nothing can own a joined text.
#[cfg(not(feature = "std"))]
const JOINING: Option<Joining> = None;

#[derive(Clone, Copy)]
pub(crate) struct Frame<'s> {
    pub(crate) text: Text<'s>,
    pub(super) origin: Origin,
    pub(super) last_counted: Counted,
    /// Where the cursor goes on in this frame, or last did.
    pub(crate) resume_at: usize,
    /// What was read just before `resume_at`, which may have been text from another frame. It is
    /// `Edge` if there was nothing, or if the frame's own text tells.
    before: Neighbor,
    /// For text that was put back, its length. Any more in `text` is a copy of the text beneath.
    put_back_len: Option<usize>,
    /// Text that was put back shares that of its source.
    renumbering: Renumbering,
}

impl<'s> Frame<'s> {
    fn new(text: Text<'s>, put_back_len: Option<usize>) -> Self {
        let (origin, last_counted, renumbering) = Default::default();
        Self {
            text,
            origin,
            last_counted,
            resume_at: 0,
            before: Neighbor::Edge,
            put_back_len,
            renumbering,
        }
    }
}

impl<'s> Sources<'s> {
    pub(super) fn is_empty(&self) -> bool {
        #[cfg(feature = "std")]
        if self.store.is_some() {
            return false;
        }
        self.frames.is_empty()
    }

    /// Whether the next match needs the slow path.
    pub(super) fn has_work(&self) -> bool {
        let is_plain =
            |frame: &Frame<'s>| frame.put_back_len.is_none() && frame.before == Neighbor::Edge;
        self.is_switching() || !self.frames.get(self.current).is_none_or(is_plain)
    }

    fn is_switching(&self) -> bool {
        self.leaving > 0 || self.frames.len() > self.current + 1
    }

    /// The indices of the pushed sources that will be there after the switch.
    fn staying(&self) -> impl DoubleEndedIterator<Item = usize> + use<'_, 's> {
        let leaving = self.current + 1 - self.leaving..=self.current;
        let is_source = |index: usize| self.frames[index].put_back_len.is_none();
        (1..self.frames.len()).filter(move |&index| !leaving.contains(&index) && is_source(index))
    }
}

impl<'s> Cursor<'s> {
    pub(crate) fn push_source(&mut self, text: Text<'s>) {
        self.push_frame(Frame::new(text, None));
    }

    pub(crate) fn pop_source(&mut self) -> bool {
        let Some(index) = self.sources().and_then(|stack| stack.staying().next_back()) else {
            return false;
        };
        let stack = self.sources_mut();
        stack.frames.truncate(index.max(stack.current + 1));
        stack.leaving = stack.leaving.max((stack.current + 1).saturating_sub(index));
        true
    }

    pub(crate) fn source_depth(&self) -> usize {
        self.sources().map_or(0, |stack| stack.staying().count())
    }

    pub(crate) fn is_in_outermost_text(&self) -> bool {
        self.sources().is_none_or(|stack| stack.current == 0)
    }

    /// Whether the cursor is in the outermost text, and will stay there.
    pub(crate) fn has_one_text(&self) -> bool {
        self.sources().is_none_or(|stack| stack.frames.len() == 1)
    }

    /// The outermost source. Its `resume_at` is the first offset that is still needed.
    pub(crate) fn outermost_frame(&self) -> Frame<'s> {
        match self.sources() {
            Some(stack) if stack.current > 0 => stack.frames[0],
            _ => Frame {
                resume_at: self.first_needed(),
                ..self.updated(Frame::new(self.text, None))
            },
        }
    }

    /// This cursor as it was at `place`, when it had no rare part.
    pub(crate) fn in_outermost_text_at(&self, place: Place) -> Self {
        let frame = self.outermost_frame();
        Self {
            lines: LineCache::new(frame.last_counted),
            ..Self::at(frame.text, place)
        }
    }

    /// Puts another copy of the outermost text in its place, which may be longer.
    pub(crate) fn set_outermost_text(&mut self, text: Text<'s>) {
        if self.sources().is_some() {
            self.sources_mut().frames[0].text = text;
        }
        if self.is_in_outermost_text() {
            self.text = text;
        }
    }

    /// Follows an outermost text whose first `len` bytes are dropped.
    pub(super) fn shift_outermost_frame(&mut self, origin: Origin, len: usize) {
        if self.sources().is_some() {
            let frame = &mut self.sources_mut().frames[0];
            (frame.origin, frame.last_counted) = (origin, origin.first);
            frame.resume_at = frame.resume_at.saturating_sub(len);
        }
    }

    /// Puts a copy in the place of each other text.
    #[cfg(feature = "alloc")]
    pub(crate) fn copy_inner_texts(&mut self, copy: impl Fn(Text<'s>) -> Text<'s>) {
        let Some(stack) = self.sources() else { return };
        let (current, own_text) = (stack.current, self.text);
        let frames = &mut self.sources_mut().frames;
        frames[current].text = own_text;
        for frame in frames.iter_mut().skip(1) {
            frame.text = copy(frame.text);
        }
        self.text = frames[current].text;
    }

    /// What anchors see before `at`.
    pub(super) fn neighbor_before(&self, tables: &Tables<'_>, at: usize) -> Neighbor {
        match self.current_frame() {
            Some(frame) if frame.resume_at == at && frame.before != Neighbor::Edge => frame.before,
            _ => tables.any_neighbor_before(self.text.bytes(), at),
        }
    }

    /// Moves to the frame that the next match is in, and tells whether that is another.
    pub(super) fn switch_source(&mut self, tables: &Tables<'_>) -> bool {
        let switch = self.sources().and_then(|stack| stack.switch);
        switch.is_some_and(|switch| switch(self, tables))
    }

    /// Leaves a pushed source that has ended, and tells whether it was one.
    pub(super) fn leave_source(&mut self) -> bool {
        let pop = self.sources().and_then(|stack| stack.pop);
        pop.is_some_and(|pop| pop(self))
    }

    fn switch_if_due(&mut self, tables: &Tables<'_>) -> bool {
        let is_keeping = JOINING.is_some() && self.place.due.has(Due::MORE);
        if is_keeping {
            self.enter_put_back_text(tables);
        }
        let Some(&Frame {
            resume_at,
            before,
            put_back_len,
            ..
        }) = self.current_frame()
        else {
            return false;
        };
        let at = self.place.end;
        match put_back_len {
            _ if self.sources().is_some_and(Sources::is_switching) => self.forget_end_rules(),
            Some(len) if at >= len && !is_keeping => self.record_end_rule(tables),
            None if (at > resume_at && !is_keeping) || before == Neighbor::Edge => {
                self.forget_resumption();
                return false;
            }
            _ => return false,
        }
        self.switch_frames(tables);
        true
    }

    /// Notes that what was read before the current frame no longer matters.
    fn forget_resumption(&mut self) {
        let is_settled = |stack: &Sources<'s>| stack.current > 0 && !stack.has_work();
        if !self.sources().is_some_and(is_settled) {
            let stack = self.sources_mut();
            let current = stack.current;
            stack.frames[current].before = Neighbor::Edge;
            stack
                .frames
                .truncate(if current == 0 { 0 } else { current + 1 });
        }
    }

    fn switch_frames(&mut self, tables: &Tables<'_>) {
        let Some(&frame) = self.current_frame() else {
            return;
        };
        let before = self.neighbor_before(tables, self.place.end);
        let left = Frame {
            before,
            ..self.updated(frame)
        };
        let stack = self.sources_mut();
        stack.frames[stack.current] = left;
        for _ in 0..core::mem::take(&mut stack.leaving) {
            stack.frames.remove(stack.current);
            stack.current -= 1;
        }
        stack.leave_used_up_text();
        while stack.current + 1 < stack.frames.len() {
            stack.current += 1;
            stack.place_put_back_text(tables);
        }
        let frame = stack.frames[stack.current];
        self.enter(frame);
    }

    /// `frame`, with the fields that the cursor has changed since it entered.
    fn updated(&self, frame: Frame<'s>) -> Frame<'s> {
        Frame {
            text: self.text,
            origin: self.origin(),
            last_counted: self.last_counted(),
            resume_at: self.place.end,
            renumbering: self.renumbering(),
            ..frame
        }
    }

    /// Goes on in `frame`, and forgets all about the last text.
    fn enter(&mut self, frame: Frame<'s>) {
        self.take_kept_from();
        (self.text, self.lines) = (frame.text, LineCache::new(frame.last_counted));
        (self.place.start, self.place.end) = (frame.resume_at, frame.resume_at);
        self.place.group_rule = 0;
        let rare = self.rare_mut();
        (rare.origin, rare.renumbering) = (frame.origin, frame.renumbering);
        rare.learnt = Learnt::default();
        let deferred = &mut rare.deferred;
        (
            deferred.next_best,
            deferred.empty_matches,
            deferred.group_match,
        ) = (None, None, None);
    }

    fn push_frame(&mut self, frame: Frame<'s>) {
        let outermost = Frame::new(self.text, None);
        let stack = self.sources_mut();
        stack.pop = Some(|cursor| cursor.pop_source());
        stack.switch = Some(|cursor, tables| cursor.switch_if_due(tables));
        if stack.frames.is_empty() {
            try_push(&mut stack.frames, outermost);
        }
        if !try_push(&mut stack.frames, frame) {
            self.raise(ErrorKind::Overflow);
        }
    }

    fn sources(&self) -> Option<&Sources<'s>> {
        self.rare()?
            .sources
            .as_deref()
            .filter(|stack| !stack.frames.is_empty())
    }

    fn sources_mut(&mut self) -> &mut Sources<'s> {
        make_mut(&mut self.rare_mut().sources)
    }

    fn current_frame(&self) -> Option<&Frame<'s>> {
        self.sources().map(|stack| &stack.frames[stack.current])
    }
}
