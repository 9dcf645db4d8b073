//! The iterator over [`Tokens`](super::Tokens).

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::piece::Piece;
use super::tree::Tree;
use super::{Item, Keepable};

/// Gives each token or error of a [`Tokens`](super::Tokens) with its span, from either end.
///
/// `nth` and `skip` jump, and do not visit the tokens between.
#[derive(Clone)]
pub struct TokensIter<'t, T: Keepable> {
    tree: &'t Tree<T>,
    /// Those of the tokens that are left.
    indices: Range<usize>,
    front: Finger<'t, T>,
    back: Finger<'t, T>,
}

/// Points at the piece that was read last, since the next token is nearly always in the same node.
#[derive(Clone)]
struct Finger<'t, T: Keepable> {
    node: &'t [Piece<T>],
    index: usize,
    /// Where that piece starts, and the index of its first token.
    offset: usize,
    first_token: usize,
}

impl<'t, T: Keepable> TokensIter<'t, T> {
    pub(super) fn new(tree: &'t Tree<T>, indices: Range<usize>) -> Self {
        let nowhere = Finger {
            node: &[],
            index: 0,
            offset: 0,
            first_token: 0,
        };
        Self {
            tree,
            indices,
            front: nowhere.clone(),
            back: nowhere,
        }
    }
}

impl<'t, T: Keepable> Finger<'t, T> {
    /// Moves to the token with this index, and gives it.
    fn read(&mut self, tree: &'t Tree<T>, token: usize) -> Option<Item<T>> {
        if !self.move_in_node(token) {
            let found = tree.find_token(token)?;
            *self = Self {
                node: found.node,
                index: found.index,
                offset: found.before.bytes,
                first_token: found.before.tokens,
            };
        }
        Some(self.node[self.index].item(self.offset, token - self.first_token))
    }

    /// Tells whether the token is in this node.
    fn move_in_node(&mut self, token: usize) -> bool {
        while token < self.first_token {
            if self.index == 0 {
                return false;
            }
            self.index -= 1;
            let sum = self.node[self.index].sum();
            self.offset -= sum.bytes;
            self.first_token -= sum.tokens;
        }
        while let Some(sum) = self.node.get(self.index).map(Piece::sum) {
            if token < self.first_token + sum.tokens {
                return true;
            }
            self.index += 1;
            self.offset += sum.bytes;
            self.first_token += sum.tokens;
        }
        false
    }
}

impl<T: Keepable> Iterator for TokensIter<'_, T> {
    type Item = Item<T>;

    fn next(&mut self) -> Option<Item<T>> {
        self.front.read(self.tree, self.indices.next()?)
    }

    fn nth(&mut self, skipped: usize) -> Option<Item<T>> {
        self.front.read(self.tree, self.indices.nth(skipped)?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<Item<T>> {
        self.next_back()
    }
}

impl<T: Keepable> DoubleEndedIterator for TokensIter<'_, T> {
    fn next_back(&mut self) -> Option<Item<T>> {
        self.back.read(self.tree, self.indices.next_back()?)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<Item<T>> {
        self.back.read(self.tree, self.indices.nth_back(skipped)?)
    }
}

impl<T: Keepable> ExactSizeIterator for TokensIter<'_, T> {}

impl<T: Keepable> FusedIterator for TokensIter<'_, T> {}

impl<T: Keepable<Failure: fmt::Debug> + fmt::Debug> fmt::Debug for TokensIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
