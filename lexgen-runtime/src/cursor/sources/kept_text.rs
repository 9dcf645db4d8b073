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

use super::Cursor;
use crate::text::Text;

/// Owns the text that a scanner [keeps](crate::Scanner::keep), and frees it when it is dropped.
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

impl<'s> Cursor<'s> {
    /// A copy of `bytes`, which are valid text, that lives as long as the input.
    pub(crate) fn keep(&self, bytes: &[u8]) -> Text<'s> {
        let kept = match self.rare().and_then(|rare| rare.sources.as_ref()?.store) {
            Some(store) => Some(store.add(bytes.to_vec())),
            None => self
                .supplier()
                .and_then(|supplier| supplier.keep(&self.text, bytes)),
        };
        self.text
            .with_bytes(kept.unwrap_or_else(|| keep_for_ever(bytes)))
    }

    pub(crate) fn keep_in(&mut self, store: &'s TextStore) {
        self.sources_mut().store = Some(store);
    }
}

/// Equal texts are kept once, so that lexing the same input again takes no more memory.
fn keep_for_ever(bytes: &[u8]) -> &'static [u8] {
    static KEPT: Mutex<BTreeSet<&'static [u8]>> = Mutex::new(BTreeSet::new());
    let mut all = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = all
        .get(bytes)
        .copied()
        .unwrap_or_else(|| bytes.to_vec().leak());
    all.insert(kept);
    kept
}
