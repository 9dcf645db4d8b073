//! The tokens ahead of the cursor, found a block at a time.
//!
//! A batch is only a cache. When an action moves the cursor or changes the mode, or a match has to
//! back up, the exact scanner takes over until it lands on the start of a cached token.

use super::block::{Block, Piece};
use super::cursor::Text;
use super::tables::{Action, SKIP, Tables};

/// Fewer bytes than this are not worth a block.
const SHORTEST_BLOCK: usize = 256;
/// A new scanner lexes this many bytes exactly, so that one that is soon dropped never allocates.
const WARM_UP: usize = 128;
/// How many bytes go unbatched after a block whose tokens were of too little use.
const REST: usize = 64 * 1024;
/// Leaving a batch and returning is dear, so one token in this many going unused is already too much.
const WASTE_SHARE: usize = 5;
/// So many unused tokens in a block are not worth doing anything about.
const FEW: usize = 48;
const SUSPENDED: usize = usize::MAX;
/// Input lengths at which the scanner starts to use another kind of block.
#[cfg(test)]
pub(crate) const BLOCK_ENDS: [usize; 4] = {
    let full = WARM_UP + super::lanes::BLOCK;
    [
        WARM_UP + SHORTEST_BLOCK,
        full,
        full + SHORTEST_BLOCK,
        2 * full,
    ]
};

pub(super) struct Batch {
    block: Block,
    #[cfg(not(feature = "forbid_unsafe"))]
    #[cfg(feature = "std")]
    #[cfg(target_arch = "x86_64")]
    squeezed: super::avx512::Squeezed,
    /// The piece to hand out next, or `SUSPENDED`.
    head: usize,
    /// Where the block starts in the text.
    base: usize,
    /// Where `head` stood when it was suspended.
    parked: usize,
    /// How many pieces of this block the exact scanner has passed.
    wasted: usize,
    /// No block starts before this offset, which keeps the work on blocks linear.
    next_block: usize,
}

impl Batch {
    #[inline]
    pub(super) fn new(at: usize) -> Self {
        let next_block = at + WARM_UP;
        Self {
            block: Block::default(),
            #[cfg(not(feature = "forbid_unsafe"))]
            #[cfg(feature = "std")]
            #[cfg(target_arch = "x86_64")]
            squeezed: Default::default(),
            head: SUSPENDED,
            base: 0,
            parked: 0,
            wasted: 0,
            next_block,
        }
    }

    /// Forgets all tokens, because offsets now refer to another text.
    #[cfg(feature = "std")]
    pub(super) fn restart(&mut self, at: usize) {
        (self.head, self.parked, self.block.last, self.wasted) = (SUSPENDED, 0, 0, 0);
        self.next_block = at;
    }

    /// The next piece's start, end and action. After an action above [`SKIP`], call `suspend`.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<(usize, usize, Action)> {
        let piece = *self.block.pieces.get(self.head)?;
        self.head += 1;
        Some((
            self.base + piece.start(),
            self.base + piece.end(),
            piece.action(),
        ))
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
        while let Some(&piece) = self.block.pieces.get(head) {
            let action = piece.action();
            if action >= bound {
                break;
            }
            folded = each(folded, base + piece.start(), base + piece.end(), action);
            head += 1;
        }
        self.head = head;
        folded
    }

    #[inline]
    pub(super) fn is_active(&self) -> bool {
        self.head != SUSPENDED
    }

    #[inline]
    pub(super) fn suspend(&mut self) {
        if self.is_active() {
            (self.parked, self.head) = (self.head.min(self.block.last), SUSPENDED);
        }
    }

    /// Tries to go on from a token that starts at `at`, in the first mode. If it cannot, the error
    /// is an offset before which there is no use in trying again.
    #[inline]
    pub(super) fn resume(
        &mut self,
        tables: &Tables<'_>,
        text: &Text<'_>,
        at: usize,
    ) -> Result<(), usize> {
        if self.block.last > 0 && at >= self.base {
            self.seek(at - self.base);
            if self.parked < self.block.last {
                let start = self.base + self.block.pieces[self.parked].start();
                return if start == at {
                    self.start_at(self.parked)
                } else {
                    Err(start)
                };
            }
        }
        if self.wasted > FEW {
            // Repairs get their chance first.
            if self.block.wants_repair && WASTE_SHARE * self.wasted > self.block.last {
                self.next_block = at + REST;
            }
            self.block.wants_repair = true;
        }
        (self.parked, self.block.last, self.wasted) = (0, 0, 0);
        if text.bytes.len() < at.max(self.next_block) + SHORTEST_BLOCK {
            return Err(usize::MAX);
        }
        if at < self.next_block {
            return Err(self.next_block);
        }
        self.refill(tables, text, at);
        // Only skipped text lies before the first piece.
        self.start_at(0)
    }

    /// Parks at the first piece that starts at or after `offset`.
    fn seek(&mut self, offset: usize) {
        let pieces = &self.block.pieces[..self.block.last];
        while self.parked > 0 && pieces[self.parked - 1].start() >= offset {
            self.parked -= 1;
        }
        while pieces
            .get(self.parked)
            .is_some_and(|piece| piece.start() < offset)
        {
            (self.parked, self.wasted) = (self.parked + 1, self.wasted + 1);
        }
    }

    fn start_at(&mut self, index: usize) -> Result<(), usize> {
        let has_failed = |piece: &Piece| piece.action() > SKIP;
        let piece = &self.block.pieces[index];
        // What follows a failed piece may have been scanned from a guessed state.
        let is_guess = self.block.pieces[..index]
            .last()
            .is_some_and(|before| has_failed(before) && before.end() == piece.start());
        if has_failed(piece) || is_guess {
            return Err(0);
        }
        self.head = index;
        Ok(())
    }

    fn refill(&mut self, tables: &Tables<'_>, text: &Text<'_>, at: usize) {
        let len = self.scan(tables, &text.bytes[at..], text.complete);
        self.base = at;
        self.next_block = at + self.block.pieces[self.block.last].start().max(len / 2);
    }

    fn scan(&mut self, tables: &Tables<'_>, text: &[u8], is_complete: bool) -> usize {
        self.block.reserve(text.len());
        #[cfg(not(feature = "forbid_unsafe"))]
        #[cfg(feature = "std")]
        #[cfg(target_arch = "x86_64")]
        if let Some(len) = self
            .squeezed
            .scan(&mut self.block, tables, text, is_complete)
        {
            return len;
        }
        super::baseline::scan(&mut self.block, tables, text, is_complete)
    }
}
