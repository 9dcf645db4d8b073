//! Where a stream's scanner, and its clones, ask for text.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};

#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(feature = "std")]
use super::on_demand::{self, Kept};
use crate::cursor::{Cursor, Request, Supplier};
use crate::text::Text;

/// How much `remainder` shows, unless the user says.
pub(super) const USUAL_LOOKAHEAD: usize = 64 << 10;
/// So many bytes at the end of a needle tell well enough when to search for all of it again.
const NEEDLE_END: usize = 16;

/// Text that the scanner needs, in offsets of the window.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    /// The window must be this long.
    pub(super) end: usize,
    /// The start of the token that needs it, to which the limit applies.
    pub(super) token_start: usize,
    /// How much of the text up to `end` is only to be shown after that token.
    pub(super) remainder_len: usize,
    /// The first `needle_len` bytes of this must appear too, and end at `end` or later.
    pub(super) needle: [u8; NEEDLE_END],
    pub(super) needle_len: usize,
    /// Whether an action has to run again for it.
    pub(super) is_for_action: bool,
}

impl Wanted {
    pub(super) fn token(token_start: usize, end: usize) -> Self {
        Self {
            end,
            token_start,
            remainder_len: 0,
            needle: [0; NEEDLE_END],
            needle_len: 0,
            is_for_action: false,
        }
    }
}

/// It is atomic only so that a scanner stays `Sync`, without the standard library's locks.
pub(super) struct Link {
    remainder_len: AtomicUsize,
    was_used: AtomicBool,
    /// The first [`Wanted`] that was not supplied. What an action does after that does not count.
    end: AtomicUsize,
    token_start: AtomicUsize,
    is_for_remainder: AtomicBool,
    needle: [AtomicU8; NEEDLE_END],
    needle_len: AtomicUsize,
    #[cfg(not(feature = "forbid_unsafe"))]
    #[cfg(feature = "std")]
    kept: Kept,
}

impl Default for Link {
    fn default() -> Self {
        Self {
            remainder_len: USUAL_LOOKAHEAD.into(),
            was_used: false.into(),
            end: 0.into(),
            token_start: 0.into(),
            is_for_remainder: false.into(),
            needle: Default::default(),
            needle_len: 0.into(),
            #[cfg(not(feature = "forbid_unsafe"))]
            #[cfg(feature = "std")]
            kept: Kept::default(),
        }
    }
}

impl Link {
    pub(super) fn set_remainder_len(&self, len: usize) {
        self.remainder_len.store(len, Relaxed);
    }

    /// Whether anything has been asked for or kept since the last [`take`](Self::take).
    #[inline(always)]
    pub(super) fn was_used(&self) -> bool {
        self.was_used.load(Relaxed)
    }

    /// What was asked for in vain.
    pub(super) fn take(&self) -> Option<Wanted> {
        let end = self.end.load(Relaxed);
        self.was_used.store(false, Relaxed);
        self.end.store(0, Relaxed);
        (end > 0).then(|| Wanted {
            remainder_len: if self.is_for_remainder.load(Relaxed) {
                self.remainder_len.load(Relaxed)
            } else {
                0
            },
            needle: self.needle.each_ref().map(|byte| byte.load(Relaxed)),
            needle_len: self.needle_len.load(Relaxed),
            ..Wanted::token(self.token_start.load(Relaxed), end)
        })
    }

    fn note(&self, wanted: &Wanted) {
        self.end.store(wanted.end, Relaxed);
        self.token_start.store(wanted.token_start, Relaxed);
        self.is_for_remainder
            .store(wanted.remainder_len > 0, Relaxed);
        self.needle_len.store(wanted.needle_len, Relaxed);
        for (cell, byte) in self.needle.iter().zip(wanted.needle) {
            cell.store(byte, Relaxed);
        }
    }

    fn wanted_for(&self, request: Request<'_>) -> Wanted {
        match request {
            Request::Remainder { start, at } => {
                let remainder_len = self.remainder_len.load(Relaxed);
                Wanted {
                    remainder_len,
                    ..Wanted::token(start, at.saturating_add(remainder_len))
                }
            }
            Request::Token { start, end, needle } => {
                let needle = needle.unwrap_or_default();
                let needle_len = needle.len().min(NEEDLE_END);
                let mut wanted = Wanted {
                    needle_len,
                    ..Wanted::token(start, end)
                };
                wanted.needle[..needle_len].copy_from_slice(&needle[needle.len() - needle_len..]);
                wanted
            }
        }
    }
}

impl Supplier for Link {
    fn supply<'s>(&self, text: Text<'s>, request: Request<'_>) -> Text<'s> {
        let wanted = self.wanted_for(request);
        if wanted.end <= text.len() || self.end.load(Relaxed) > 0 {
            return text;
        }
        self.was_used.store(true, Relaxed);
        #[cfg(not(feature = "forbid_unsafe"))]
        #[cfg(feature = "std")]
        let text = on_demand::read(self, &wanted).unwrap_or(text);
        if text.lacks(wanted.end - 1) {
            self.note(&wanted);
        }
        text
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[cfg(feature = "std")]
    fn keep<'s>(&self, _: &Text<'s>, bytes: &[u8]) -> Option<&'s [u8]> {
        self.was_used.store(true, Relaxed);
        Some(self.kept.add(bytes))
    }
}

#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(feature = "std")]
impl Link {
    pub(super) fn has_much_kept(&self) -> bool {
        self.kept.has_doubled()
    }

    /// Makes the cursor borrow from nothing but the window and fresh copies, and frees all else.
    pub(super) fn free_kept_text(&self, cursor: &mut Cursor<'_>) -> bool {
        self.kept
            .renew(|| cursor.copy_inner_texts(|text| text.with_bytes(self.kept.add(text.bytes()))));
        true
    }
}

#[cfg(any(feature = "forbid_unsafe", not(feature = "std")))]
impl Link {
    pub(super) fn has_much_kept(&self) -> bool {
        false
    }

    /// Nothing can be kept. So this only tells whether the window is all that the cursor borrows.
    pub(super) fn free_kept_text(&self, cursor: &mut Cursor<'_>) -> bool {
        cursor.has_one_text()
    }
}
