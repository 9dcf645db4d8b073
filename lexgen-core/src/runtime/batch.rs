//! The tokens ahead of the cursor, found a block at a time.
//!
//! A batch is only a cache. When an action moves the cursor or changes the mode, or a match has to
//! back up, the exact scanner takes over until it lands on the start of a cached token.

use alloc::vec::Vec;

use super::lanes::{self, LANES, Piece};
use super::tables::{Action, SKIP, Tables};

const LONG_LANE: usize = 1024 + 64;
const SHORT_LANE: usize = 128;
/// A new scanner lexes this many bytes exactly, so that one that is soon dropped never allocates.
const WARM_UP: usize = 256;
/// How many bytes go unbatched after a block whose tokens were mostly of no use.
const REST: usize = 64 * 1024;
const SUSPENDED: usize = usize::MAX;
/// Input lengths at which the scanner starts to use another block.
#[cfg(test)]
pub(crate) const BLOCK_ENDS: [usize; 4] = [
    WARM_UP + LANES * SHORT_LANE,
    WARM_UP + 2 * LANES * SHORT_LANE,
    WARM_UP + LANES * LONG_LANE,
    WARM_UP + LANES * (LONG_LANE + SHORT_LANE),
];

pub(super) struct Batch {
    pieces: Vec<Piece>,
    /// The piece to hand out next, or `SUSPENDED`.
    head: usize,
    /// Where the block starts in the text.
    base: usize,
    /// Before this offset, seeking is of no use.
    wake_at: usize,
    /// Where `head` stood when it was suspended.
    parked: usize,
    /// The index of the block's unfinished piece.
    last: usize,
    /// How many pieces of this block the exact scanner has passed.
    wasted: usize,
    /// No block starts before this offset, which keeps the work on blocks linear.
    next_block: usize,
    scratch: Vec<u16>,
}

impl Batch {
    #[inline]
    pub(super) fn new(at: usize) -> Self {
        Self {
            pieces: Vec::new(),
            head: SUSPENDED,
            base: 0,
            wake_at: at + WARM_UP,
            parked: 0,
            last: 0,
            wasted: 0,
            next_block: at + WARM_UP,
            scratch: Vec::new(),
        }
    }

    /// Forgets all tokens, because offsets now refer to another text.
    #[cfg(feature = "std")]
    pub(super) fn restart(&mut self, at: usize) {
        (self.head, self.parked, self.last, self.wasted) = (SUSPENDED, 0, 0, 0);
        (self.wake_at, self.next_block) = (at, at);
    }

    /// The next piece's start, end and action. After an action above [`SKIP`], call `suspend`.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<(usize, usize, Action)> {
        let piece = *self.pieces.get(self.head)?;
        self.head += 1;
        Some((self.base + piece.start as usize, self.base + piece.end as usize, piece.action))
    }

    /// Hands the pieces to `each` for as long as their actions are below `bound`.
    #[inline(always)]
    pub(super) fn fold_below<B>(
        &mut self,
        bound: Action,
        mut folded: B,
        mut each: impl FnMut(B, usize, usize, Action) -> B,
    ) -> B {
        let (base, mut head) = (self.base, self.head);
        while let Some(piece) = self.pieces.get(head).filter(|piece| piece.action < bound) {
            folded = each(folded, base + piece.start as usize, base + piece.end as usize, piece.action);
            head += 1;
        }
        self.head = head;
        folded
    }

    #[inline]
    pub(super) fn suspend(&mut self) {
        if self.head != SUSPENDED {
            (self.parked, self.head, self.wake_at) = (self.head.min(self.last), SUSPENDED, 0);
        }
    }

    /// Tries to go on with a token that starts at `at`, in the first mode.
    #[inline(always)]
    pub(super) fn resume(&mut self, tables: &Tables<'_>, bytes: &[u8], at: usize) -> bool {
        at >= self.wake_at && (self.seek(at) || self.refill(tables, bytes, at))
    }

    #[inline(never)]
    fn seek(&mut self, at: usize) -> bool {
        let Some(offset) = at.checked_sub(self.base).filter(|_| self.last > 0) else { return false };
        let pieces = &self.pieces[..self.last];
        let mut index = self.parked;
        while index > 0 && pieces[index - 1].start as usize >= offset {
            index -= 1;
        }
        while pieces.get(index).is_some_and(|piece| (piece.start as usize) < offset) {
            index += 1;
            self.wasted += 1;
        }
        self.parked = index;
        let Some(piece) = pieces.get(index) else { return false };
        // What follows a failed piece may have been scanned from a guessed state.
        let guessed = index > 0 && pieces[index - 1].action > SKIP && pieces[index - 1].end == piece.start;
        let usable = piece.start as usize == offset && piece.action < SKIP && !guessed;
        if usable {
            self.head = index;
        }
        usable
    }

    #[inline(never)]
    fn refill(&mut self, tables: &Tables<'_>, bytes: &[u8], at: usize) -> bool {
        if self.parked < self.last && at >= self.base {
            self.wake_at = self.base + self.pieces[self.parked].start as usize;
            return false;
        }
        if 2 * self.wasted > self.last {
            self.next_block = at + REST;
        }
        (self.parked, self.last, self.wasted) = (0, 0, 0);
        let rest = bytes.get(at..).unwrap_or_default();
        if rest.len() < LANES * SHORT_LANE {
            self.next_block = usize::MAX;
        }
        if at < self.next_block {
            self.wake_at = self.next_block;
            return false;
        }
        if rest.len() >= LANES * LONG_LANE {
            self.scan::<LONG_LANE>(tables, rest, at);
        } else {
            self.scan::<SHORT_LANE>(tables, rest, at);
        }
        // Only skipped text lies before the first piece.
        let usable = self.pieces[0].action < SKIP;
        if usable {
            self.head = 0;
        }
        usable
    }

    fn scan<const LANE: usize>(&mut self, tables: &Tables<'_>, rest: &[u8], at: usize) {
        let len = LANES * LANE;
        if self.pieces.len() <= len {
            self.pieces.resize(len + 1, Piece::default());
            self.scratch.resize(lanes::scratch_len(len), 0);
        }
        self.last = lanes::scan::<LANE>(tables, rest, &mut self.scratch, &mut self.pieces);
        self.base = at;
        self.next_block = at + (self.pieces[self.last].start as usize).max(len / 2);
    }
}
