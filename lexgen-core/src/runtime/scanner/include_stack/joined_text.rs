//! Joins pieces of text into one that lives for ever.
//!
//! A token may borrow its text for as long as the input lives, which can be longer than the scanner
//! does. So a joined text is never freed. Equal ones are kept once, so that lexing the same input
//! again takes no more memory.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use std::sync::{Mutex, PoisonError};

use crate::runtime::text::Source;

pub(super) const IS_POSSIBLE: bool = true;

static KEPT: Mutex<BTreeSet<&'static [u8]>> = Mutex::new(BTreeSet::new());

/// The first `len` bytes of `pieces`, or a few more if that would split a character.
pub(super) fn join<'s, S: Source + ?Sized>(
    pieces: impl Iterator<Item = &'s S>,
    len: usize,
) -> &'s S {
    let mut joined = Vec::new();
    for piece in pieces {
        let (missing, all) = (len.saturating_sub(joined.len()), piece.raw().len());
        let taken = (missing..all)
            .find(|&end| piece.is_boundary(end))
            .unwrap_or(all);
        joined.extend_from_slice(&piece.raw()[..taken]);
    }
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let bytes = kept
        .get(&joined[..])
        .copied()
        .unwrap_or_else(|| joined.leak());
    kept.insert(bytes);
    S::from_raw(bytes).expect("whole characters join into valid text")
}
