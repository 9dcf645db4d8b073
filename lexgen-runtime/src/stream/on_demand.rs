//! What a stream does for an action while it runs: it reads, and it keeps text.
//!
//! Both lend text for the lifetime of the scanner's input, on the terms that `lending` sets out.
//!
//! A scanner is `Send`, and a `Read` need not be. So the way from a [`Link`] to its reader is not in
//! the link, but in a thread-local list of the readers whose actions are running on this thread.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ptr::{self, NonNull};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::drive::Input;
use super::feed_error::{Cause, FeedError};
use super::{Link, Stream, Wanted, lending};
use crate::storage::Arc;
use crate::text::Text;

std::thread_local! {
    /// The innermost [`Session`].
    static SERVING: Cell<Option<NonNull<()>>> = const { Cell::new(None) };
}

/// A reader, while one of its actions runs.
struct Session<'r> {
    link: *const Link,
    reader: RefCell<(&'r mut Stream, &'r mut dyn Input)>,
    /// How many bytes have been read for this action.
    bytes_read: Cell<usize>,
    /// That of the action in which this reader is used, if any.
    outer: Option<NonNull<()>>,
}

impl Drop for Session<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        SERVING.set(self.outer);
    }
}

/// Runs `action`, and reads what it asks for if it `may_ask`. It is called in one place, so that
/// the lexer's actions are compiled once.
#[inline(always)]
pub(super) fn serve<O>(
    stream: &mut Stream,
    input: &mut dyn Input,
    may_ask: bool,
    action: impl FnOnce() -> O,
) -> O {
    let session;
    if may_ask {
        session = Session {
            link: Arc::as_ptr(&stream.link),
            reader: RefCell::new((stream, input)),
            bytes_read: Cell::new(0),
            outer: SERVING.get(),
        };
        SERVING.set(Some(NonNull::from(&session).cast()));
    }
    action()
}

/// The window of the link's reader, after reading. Outside its actions, or on another thread, the
/// reader cannot be reached.
pub(super) fn read<'s>(link: &Link, wanted: &Wanted) -> Option<Text<'s>> {
    let mut next = SERVING.get();
    loop {
        // SAFETY: `serve` puts a session on this thread's list only while it stays in place further
        // up the stack, and changes it only through its cells.
        let session = unsafe { next?.cast::<Session<'_>>().as_ref() };
        if ptr::eq(session.link, link) {
            let (stream, input) = &mut *session.reader.try_borrow_mut().ok()?;
            let len_before = stream.window.len();
            let result = stream.read_for_action(wanted, session.bytes_read.get(), *input);
            session
                .bytes_read
                .update(|bytes| bytes + stream.window.len() - len_before);
            // After a failure the action is undone, even if the text has come after all.
            stream.refusal = result.err();
            return stream
                .refusal
                .is_none()
                .then(|| lending::lend(&stream.window));
        }
        next = session.outer;
    }
}

impl Stream {
    fn read_for_action(
        &mut self,
        wanted: &Wanted,
        bytes_read: usize,
        input: &mut dyn Input,
    ) -> Result<(), FeedError> {
        while self.window.text().lacks(wanted.end - 1) {
            self.check_token_limit(wanted)?;
            let is_limited = wanted.remainder_len == 0 && wanted.needle_len == 0;
            if let Some(limit @ 1..) = self
                .lookahead
                .filter(|&limit| is_limited && bytes_read >= limit)
            {
                let offset = self.window.offset().wrapping_add(self.window.len());
                return Err(FeedError::new(offset, Cause::Lookahead(limit)));
            }
            input.fetch(&mut self.window, true)?;
        }
        Ok(())
    }
}

/// The text that a stream's actions have made.
#[derive(Default)]
pub(super) struct Kept(Mutex<Texts>);

#[derive(Default)]
struct Texts {
    all: Vec<Vec<u8>>,
    size: usize,
    /// How much of that was still in use at the last renewal.
    size_in_use: usize,
}

impl Kept {
    /// A copy of `bytes` that lives until the next renewal.
    pub(super) fn add<'s>(&self, bytes: &[u8]) -> &'s [u8] {
        let (mut texts, copy) = (self.texts(), bytes.to_vec());
        let start = copy.as_ptr();
        texts.size += size_of_val(&copy) + bytes.len();
        texts.all.push(copy);
        // SAFETY: the copy's bytes stay where they are until `renew`, which only `Stream::tidy` calls.
        unsafe { core::slice::from_raw_parts(start, bytes.len()) }
    }

    /// Whether there is so much that it pays to copy what is in use, and free the rest.
    pub(super) fn has_doubled(&self) -> bool {
        let texts = self.texts();
        texts.size > 2 * texts.size_in_use + (16 << 10)
    }

    /// Frees all texts, once `add_again` has made copies of those that are in use.
    pub(super) fn renew(&self, add_again: impl FnOnce()) {
        let _old = core::mem::take(&mut *self.texts());
        add_again();
        let mut texts = self.texts();
        texts.size_in_use = texts.size;
    }

    fn texts(&self) -> MutexGuard<'_, Texts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
