//! Text that is made while lexing: an include file, or pieces that one token spans.
//!
//! A token may borrow its text for as long as the input lives, which can be longer than the scanner
//! does. So the scanner cannot own such text. A stream keeps it, or a store that the user has lent,
//! or else the program does until it ends.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::scanner::{Lexer, Scanner};
use crate::text::Source;

pub(super) const IS_POSSIBLE: bool = true;

/// Owns the text that a scanner [keeps](Scanner::keep), and frees it when it is dropped.
///
/// ```
/// use lexgen::{Lexer, TextStore};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip("[a-z]+", |lex| lex.unput(lex.keep(lex.slice().to_uppercase()))))]
/// enum Token<'src> {
///     #[regex("[A-Z]+")]
///     Word(&'src str),
/// }
///
/// let store = TextStore::new();
/// let tokens: Vec<_> = Token::lexer("abc").keeping_in(&store).collect();
/// assert_eq!(tokens, [Ok(Token::Word("ABC"))]);
/// ```
pub struct TextStore {
    len: AtomicUsize,
    /// Row `n` has room for `2ⁿ` texts. None ever moves, so more can be added while some are lent.
    rows: [OnceLock<Box<[Slot]>>; usize::BITS as usize],
}

type Slot = OnceLock<Vec<u8>>;

impl TextStore {
    /// An empty store.
    pub const fn new() -> Self {
        Self {
            len: AtomicUsize::new(0),
            rows: [const { OnceLock::new() }; usize::BITS as usize],
        }
    }

    fn add(&self, bytes: Vec<u8>) -> &[u8] {
        let number = self.len.fetch_add(1, Ordering::Relaxed) + 1;
        let row = number.ilog2() as usize;
        let slots = self.rows[row].get_or_init(|| (0..1 << row).map(|_| Slot::new()).collect());
        slots[number - slots.len()].get_or_init(|| bytes)
    }
}

impl Default for TextStore {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for TextStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextStore").finish_non_exhaustive()
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A copy of `text` that lives as long as the input, for [`unput`](Self::unput) and
    /// [`push_source`](Self::push_source).
    ///
    /// A stream frees the copy once it has been read. A scanner over a slice puts it in the store
    /// that it got from [`keeping_in`](Self::keeping_in). Without one, each distinct text stays
    /// until the program ends.
    pub fn keep(&self, text: impl AsRef<T::Source>) -> &'s T::Source {
        self.keep_bytes(text.as_ref().raw().to_vec())
    }

    /// Makes `store` the owner of all text that this scanner [keeps](Self::keep).
    #[must_use]
    pub fn keeping_in(mut self, store: &'s TextStore) -> Self {
        self.interrupt();
        self.cursor.rare_mut().sources.store = Some(store);
        self
    }

    /// The first `len` bytes of `pieces`, or a few more if that would split a character.
    pub(super) fn join(
        &self,
        pieces: impl Iterator<Item = &'s T::Source>,
        len: usize,
    ) -> &'s T::Source {
        let mut joined = Vec::new();
        for piece in pieces {
            let (missing, all) = (len.saturating_sub(joined.len()), piece.raw().len());
            let taken = (missing..all)
                .find(|&end| piece.is_boundary(end))
                .unwrap_or(all);
            joined.extend_from_slice(&piece.raw()[..taken]);
        }
        self.keep_bytes(joined)
    }

    fn keep_bytes(&self, bytes: Vec<u8>) -> &'s T::Source {
        let store = self
            .cursor
            .rare
            .as_ref()
            .and_then(|rare| rare.sources.store);
        let kept = match (store, self.link()) {
            (Some(store), _) => store.add(bytes),
            (None, Some(link)) => link
                .keep(bytes)
                .unwrap_or_else(|bytes| keep_for_ever(bytes)),
            (None, None) => keep_for_ever(bytes),
        };
        Source::from_raw(kept).expect("only whole characters are kept")
    }
}

/// Equal texts are kept once, so that lexing the same input again takes no more memory.
fn keep_for_ever(bytes: Vec<u8>) -> &'static [u8] {
    static KEPT: Mutex<BTreeSet<&'static [u8]>> = Mutex::new(BTreeSet::new());
    let mut all = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = all.get(&bytes[..]).copied().unwrap_or_else(|| bytes.leak());
    all.insert(kept);
    kept
}
