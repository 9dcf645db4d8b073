//! The stack of sources, for include files and for text that an action puts back.
//!
//! A change to the stack takes effect at the next match, so that the current token keeps its span
//! and text. Until then, new frames wait above the current one.

#[cfg(feature = "std")]
mod kept_text;
#[cfg(not(feature = "std"))]
mod no_kept_text;
mod put_back;

#[cfg(feature = "std")]
pub use self::kept_text::TextStore;
#[cfg(not(feature = "std"))]
use self::no_kept_text as kept_text;
#[cfg(not(feature = "std"))]
use self::no_kept_text::TextStore;
use super::checkpoint::Input;
use super::{Lexer, Origin, Scanner};
use crate::error::ErrorKind;
use crate::storage::{List, try_push};
use crate::tables::Neighbor;
use crate::text::{Counted, Renumbering, Source, TextEnd};

pub(crate) struct IncludeStack<'s, S: ?Sized> {
    /// The outermost source comes first. The list is empty while there is no other.
    frames: List<Frame<'s, S>>,
    /// The frame that the scanner is in. Its `input` and `text_end` are the scanner's to change.
    current: usize,
    /// How many frames, from the current one down, are to be left unread.
    leaving: usize,
    /// Where to keep text that is made while lexing.
    store: Option<&'s TextStore>,
}

struct Frame<'s, S: ?Sized> {
    input: Input<'s, S>,
    text_end: TextEnd,
    /// Where the scanner goes on in this frame, or last did.
    resume_at: usize,
    /// What was read just before `resume_at`, which may have been text from another frame. It is
    /// `Edge` if there was nothing, or if the frame's own text tells.
    before: Neighbor,
    /// For text that was put back, its length. Any more in `input` is a copy of the text beneath.
    put_back_len: Option<usize>,
    /// Text that was put back shares that of its source.
    renumbering: Renumbering,
}

impl<'s, S: ?Sized> IncludeStack<'s, S> {
    pub(crate) fn is_empty(&self) -> bool {
        self.frames.is_empty() && self.store.is_none()
    }

    /// Whether the scanner is in the outermost text, and will stay there.
    pub(crate) fn has_one_text(&self) -> bool {
        self.frames.len() <= 1
    }

    /// Whether the next match needs the slow path.
    pub(crate) fn is_pending(&self) -> bool {
        let is_plain =
            |frame: &Frame<'s, S>| frame.put_back_len.is_none() && frame.before == Neighbor::Edge;
        self.is_switching() || !self.frames.get(self.current).is_none_or(is_plain)
    }

    fn is_switching(&self) -> bool {
        self.leaving > 0 || self.frames.len() > self.current + 1
    }

    /// The frames that will be there after the switch, the outermost first.
    fn staying(&self) -> impl DoubleEndedIterator<Item = (usize, &Frame<'s, S>)> {
        let leaving = self.current + 1 - self.leaving..=self.current;
        let indices = (0..self.frames.len()).filter(move |index| !leaving.contains(index));
        indices.map(|index| (index, &self.frames[index]))
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Reads `source` next, then goes on after the current token: flex's `yypush_buffer_state`.
    ///
    /// Spans and positions refer to the source that a token is in, and no token crosses from one
    /// source into another. The end-of-input rule fires at the end of each.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("first last");
    /// lex.next();
    /// lex.push_source("inserted");
    /// lex.next();
    /// assert_eq!((lex.slice(), lex.span()), ("inserted", 0..8));
    /// ```
    pub fn push_source(&mut self, source: &'s T::Source) {
        self.push_frame(Frame::new(source, None));
    }

    /// Leaves the rest of a pushed source unread: flex's `yypop_buffer_state`. Returns `false`,
    /// and does nothing, in the outermost source.
    pub fn pop_source(&mut self) -> bool {
        let is_source = |(_, frame): &(usize, &Frame<'s, T::Source>)| frame.put_back_len.is_none();
        let Some((index @ 1.., _)) = self
            .sources()
            .and_then(|stack| stack.staying().rfind(is_source))
        else {
            return false;
        };
        self.interrupt();
        let stack = self.sources_mut();
        stack.frames.truncate(index.max(stack.current + 1));
        stack.leaving = stack.leaving.max((stack.current + 1).saturating_sub(index));
        true
    }

    /// How many pushed sources are open.
    pub fn source_depth(&self) -> usize {
        let frames = self.sources().into_iter().flat_map(IncludeStack::staying);
        frames
            .skip(1)
            .filter(|(_, frame)| frame.put_back_len.is_none())
            .count()
    }

    /// The outermost source, if the scanner is in another.
    pub(crate) fn outermost_input(&self) -> Option<Input<'s, T::Source>> {
        let stack = self.sources()?;
        Some(if stack.current == 0 {
            self.current_input()
        } else {
            stack.frames[0].input
        })
    }

    pub(super) fn is_in_outermost_source(&self) -> bool {
        self.source_depth() == 0
    }

    pub(super) fn leave_source(&mut self) -> bool {
        self.pop_source()
    }

    /// What anchors see before `at`.
    pub(super) fn neighbor_before(&self, at: usize) -> Neighbor {
        match self.current_frame() {
            Some(frame) if frame.resume_at == at && frame.before != Neighbor::Edge => frame.before,
            _ => T::tables(&self.extras).neighbor_before(self.source.raw(), at),
        }
    }

    pub(crate) fn has_one_text(&self) -> bool {
        self.sources().is_none_or(IncludeStack::has_one_text)
    }

    /// Lets go of the one text, whose first `len` bytes are about to be dropped.
    pub(crate) fn release_frame(&mut self, len: usize) {
        if self.sources().is_some() {
            let frame = &mut self.sources_mut().frames[0];
            frame.input.source = Source::EMPTY;
            frame.resume_at = frame.resume_at.saturating_sub(len);
        }
    }

    /// Moves to the frame that the next match is in, and tells whether that is another.
    pub(super) fn switch_source(&mut self) -> bool {
        let is_keeping = kept_text::IS_POSSIBLE && self.cursor.due().kept_from.is_some();
        if is_keeping {
            self.enter_put_back_text();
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
        if self.sources().is_some_and(IncludeStack::is_switching) {
            self.forget_end_rules();
            self.switch_frames();
            return true;
        }
        let at = self.cursor.end;
        match put_back_len {
            Some(len) if at >= len && !is_keeping => {
                self.record_announced_end();
                self.switch_frames();
                return true;
            }
            None if (at > resume_at && !is_keeping) || before == Neighbor::Edge => {
                self.forget_resumption()
            }
            _ => {}
        }
        false
    }

    /// Notes that what was read before the current frame no longer matters.
    fn forget_resumption(&mut self) {
        let is_settled =
            |stack: &IncludeStack<'s, T::Source>| stack.current > 0 && !stack.is_pending();
        if !self.sources().is_some_and(is_settled) {
            let stack = self.sources_mut();
            let current = stack.current;
            stack.frames[current].before = Neighbor::Edge;
            stack
                .frames
                .truncate(if current == 0 { 0 } else { current + 1 });
        }
    }

    fn switch_frames(&mut self) {
        let (input, before) = (self.current_input(), self.neighbor_before(self.cursor.end));
        let (resume_at, text_end) = (self.cursor.end, self.cursor.text_end);
        let rare = self.cursor.rare_mut();
        let stack = &mut rare.sources;
        let current = &mut stack.frames[stack.current];
        *current = Frame {
            input,
            text_end,
            resume_at,
            before,
            renumbering: rare.renumbering,
            ..*current
        };
        for _ in 0..core::mem::take(&mut stack.leaving) {
            stack.frames.remove(stack.current);
            stack.current -= 1;
        }
        stack.leave_used_up_text();
        while stack.current + 1 < stack.frames.len() {
            stack.current += 1;
            stack.place_put_back_text(T::tables(&self.extras));
        }
        let frame = stack.frames[stack.current];
        rare.renumbering = frame.renumbering;
        self.set_input(frame.input);
        self.cursor.start = frame.resume_at;
        self.cursor.end = frame.resume_at;
        self.cursor.text_end = frame.text_end;
        self.cursor.group_rule = 0;
        let due = self.due_mut();
        due.kept_from = None;
        due.next_best = None;
        due.empty_matches = None;
    }

    fn push_frame(&mut self, frame: Frame<'s, T::Source>) {
        self.interrupt();
        let outermost = Frame {
            input: self.current_input(),
            ..Frame::new(self.source, None)
        };
        let frames = &mut self.sources_mut().frames;
        if frames.is_empty() {
            try_push(frames, outermost);
        }
        if !try_push(frames, frame) {
            self.raise(ErrorKind::Overflow);
        }
    }

    fn sources(&self) -> Option<&IncludeStack<'s, T::Source>> {
        Some(&self.cursor.rare.as_ref()?.sources).filter(|stack| !stack.frames.is_empty())
    }

    fn sources_mut(&mut self) -> &mut IncludeStack<'s, T::Source> {
        self.set_pending();
        &mut self.cursor.rare_mut().sources
    }

    fn current_frame(&self) -> Option<&Frame<'s, T::Source>> {
        self.sources().map(|stack| &stack.frames[stack.current])
    }
}

impl<'s, S: ?Sized> Frame<'s, S> {
    fn new(source: &'s S, put_back_len: Option<usize>) -> Self {
        let goes_on = put_back_len.is_some() && kept_text::IS_POSSIBLE;
        Self {
            input: Input {
                source,
                origin: Origin::START,
                last_counted: Counted::START,
            },
            text_end: if goes_on {
                TextEnd::Open
            } else {
                TextEnd::Closed
            },
            resume_at: 0,
            before: Neighbor::Edge,
            put_back_len,
            renumbering: Renumbering::default(),
        }
    }
}

impl<S: ?Sized> Clone for Frame<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Frame<'_, S> {}

impl<S: ?Sized> Clone for IncludeStack<'_, S> {
    fn clone(&self) -> Self {
        Self {
            frames: self.frames.clone(),
            ..*self
        }
    }
}

impl<S: ?Sized> Default for IncludeStack<'_, S> {
    fn default() -> Self {
        Self {
            frames: List::default(),
            current: 0,
            leaving: 0,
            store: None,
        }
    }
}
