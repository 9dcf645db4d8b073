//! The pieces of a text, in a tree that finds and replaces any of them in logarithmic time.
//!
//! It is a treap: the nodes are in the text's order from left to right, and each has a random
//! priority above those of its children, which keeps it balanced. A node holds a short list of
//! pieces, and the [`Sum`] of all pieces beneath it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::Keepable;
use super::piece::Piece;
use super::stack::{StackChange, StackSum};

const PIECES_IN_A_NODE: usize = 64;

/// What some pieces in a row amount to.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub(super) pieces: usize,
    pub(super) tokens: usize,
    pub(super) bytes: usize,
    /// How many bytes from the start of the first on any of them has looked at.
    pub(super) reach: usize,
    pub(super) looks_back: bool,
    pub(super) stack: StackSum,
}

impl Sum {
    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            pieces: self.pieces + next.pieces,
            tokens: self.tokens + next.tokens,
            bytes: self.bytes + next.bytes,
            reach: self.reach.max(self.bytes.saturating_add(next.reach)),
            looks_back: self.looks_back || next.looks_back,
            stack: self.stack.then(next.stack),
        }
    }
}

#[derive(Clone)]
pub(super) struct Tree<T: Keepable> {
    root: Link<T>,
    /// The state of the generator of priorities.
    random: u64,
}

type Link<T> = Option<Box<Node<T>>>;

#[derive(Clone)]
struct Node<T: Keepable> {
    left: Link<T>,
    pieces: Vec<Piece<T>>,
    right: Link<T>,
    priority: u64,
    /// That of `pieces`.
    own: Sum,
    /// That of its children too.
    all: Sum,
}

/// A piece that was looked for.
pub(super) struct Found<'t, T: Keepable> {
    /// The sum of all pieces before it.
    pub(super) before: Sum,
    /// The pieces of its node, and its index among them.
    pub(super) node: &'t [Piece<T>],
    pub(super) index: usize,
}

impl<'t, T: Keepable> Found<'t, T> {
    pub(super) fn piece(&self) -> &'t Piece<T> {
        &self.node[self.index]
    }
}

impl<T: Keepable> Tree<T> {
    pub(super) fn of(pieces: impl Iterator<Item = Piece<T>>) -> Self {
        let mut tree = Self {
            root: None,
            random: 1,
        };
        tree.append(pieces, PIECES_IN_A_NODE);
        tree
    }

    pub(super) fn sum(&self) -> Sum {
        sum_of(&self.root)
    }

    pub(super) fn first(&self) -> &Piece<T> {
        self.find(|_, _| true)
            .expect("there is always a piece")
            .piece()
    }

    /// The first wanted piece. `test` is given the sum of all pieces before some others, and the sum
    /// of those. It tells whether a wanted one may be among them; for a single piece it must be exact.
    pub(super) fn find(&self, mut test: impl FnMut(&Sum, &Sum) -> bool) -> Option<Found<'_, T>> {
        find(&self.root, Sum::default(), &mut test)
    }

    /// The piece that holds the token with this index.
    pub(super) fn find_token(&self, index: usize) -> Option<Found<'_, T>> {
        self.find(|before, part| before.tokens + part.tokens > index)
    }

    /// The piece that holds the byte at `offset`.
    pub(super) fn find_byte(&self, offset: usize) -> Option<Found<'_, T>> {
        self.find(|before, part| before.bytes + part.bytes > offset)
    }

    /// Each piece from `first` on, with its offset.
    pub(super) fn iter_from<'t>(
        &'t self,
        first: &Found<'t, T>,
    ) -> impl Iterator<Item = (usize, &'t Piece<T>)> + use<'t, T> {
        let (mut index, mut offset) = (first.before.pieces, first.before.bytes);
        let mut in_node = &first.node[first.index..];
        core::iter::from_fn(move || {
            if in_node.is_empty() {
                in_node = self
                    .find(|before, part| before.pieces + part.pieces > index)?
                    .node;
            }
            let (start, piece) = (offset, in_node.split_off_first()?);
            (index, offset) = (index + 1, offset + piece.sum().bytes);
            Some((start, piece))
        })
    }

    /// What the pieces with these indices do to the stack of modes, all told.
    pub(super) fn stack_change(&self, indices: Range<usize>) -> StackChange {
        let mut change = StackChange::default();
        prepend_changes(&self.root, 0, &indices, &mut change);
        change
    }

    /// Puts `new` in the place of the pieces with these indices, of which there must be some.
    pub(super) fn replace(&mut self, indices: Range<usize>, new: Vec<Piece<T>>) {
        let (before, rest) = split(self.root.take(), indices.start);
        let first = sum_of(&before).pieces;
        // Taking a neighbour in keeps the nodes from getting ever smaller.
        let (touched, after) = split(rest, indices.end - first + PIECES_IN_A_NODE);
        let mut pieces = Vec::new();
        flatten(touched, &mut pieces);
        pieces.splice(indices.start - first..indices.end - first, new);
        self.root = before;
        let node_len = pieces
            .len()
            .div_ceil(pieces.len().div_ceil(PIECES_IN_A_NODE));
        self.append(pieces.into_iter(), node_len);
        self.root = join(self.root.take(), after);
    }

    fn append(&mut self, pieces: impl Iterator<Item = Piece<T>>, node_len: usize) {
        let mut rest = pieces.peekable();
        while rest.peek().is_some() {
            let mut pieces = Vec::with_capacity(node_len);
            pieces.extend(rest.by_ref().take(node_len));
            let own = pieces
                .iter()
                .map(Piece::sum)
                .fold(Sum::default(), Sum::then);
            let node = Node {
                left: None,
                pieces,
                right: None,
                priority: self.next_priority(),
                own,
                all: own,
            };
            self.root = join(self.root.take(), Some(Box::new(node)));
        }
    }

    /// Marsaglia's xorshift.
    fn next_priority(&mut self) -> u64 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        self.random
    }
}

fn sum_of<T: Keepable>(link: &Link<T>) -> Sum {
    link.as_ref().map_or_else(Sum::default, |node| node.all)
}

fn find<'t, T: Keepable>(
    link: &'t Link<T>,
    before: Sum,
    test: &mut impl FnMut(&Sum, &Sum) -> bool,
) -> Option<Found<'t, T>> {
    let node = link.as_ref().filter(|node| test(&before, &node.all))?;
    if let Some(found) = find(&node.left, before, test) {
        return Some(found);
    }
    let before_own = before.then(sum_of(&node.left));
    if test(&before_own, &node.own) {
        let mut before_piece = before_own;
        for (index, piece) in node.pieces.iter().enumerate() {
            let sum = piece.sum();
            if test(&before_piece, &sum) {
                return Some(Found {
                    before: before_piece,
                    node: &node.pieces,
                    index,
                });
            }
            before_piece = before_piece.then(sum);
        }
    }
    find(&node.right, before_own.then(node.own), test)
}

/// Goes backwards through the pieces beneath `link`, the first of which has the index `first`. It
/// enters only the nodes that push a mode which stays, and those at either end of `indices`.
fn prepend_changes<T: Keepable>(
    link: &Link<T>,
    first: usize,
    indices: &Range<usize>,
    later: &mut StackChange,
) {
    let passes_over = |first: usize, part: &Sum, later: &mut StackChange| {
        let end = first + part.pieces;
        let is_outside = end <= indices.start || indices.end <= first;
        let is_inside = indices.start <= first && end <= indices.end;
        is_outside || (is_inside && later.try_prepend_sum(part.stack))
    };
    let Some(node) = link
        .as_ref()
        .filter(|node| !passes_over(first, &node.all, later))
    else {
        return;
    };
    let first_own = first + sum_of(&node.left).pieces;
    prepend_changes(&node.right, first_own + node.own.pieces, indices, later);
    if !passes_over(first_own, &node.own, later) {
        let from = indices.start.saturating_sub(first_own);
        let to = node.pieces.len().min(indices.end - first_own);
        for earlier in node.pieces[from..to]
            .iter()
            .rev()
            .filter_map(Piece::stack_use)
        {
            later.prepend(&earlier.change);
        }
    }
    prepend_changes(&node.left, first, indices, later);
}

/// The nodes that lie wholly within the first `count` pieces, and the others.
fn split<T: Keepable>(link: Link<T>, count: usize) -> (Link<T>, Link<T>) {
    let Some(mut node) = link else {
        return (None, None);
    };
    match count.checked_sub(sum_of(&node.left).pieces + node.own.pieces) {
        Some(count_on_right) => {
            let (within, beyond) = split(node.right.take(), count_on_right);
            node.right = within;
            (summed(node), beyond)
        }
        None => {
            let (within, beyond) = split(node.left.take(), count);
            node.left = beyond;
            (within, summed(node))
        }
    }
}

fn join<T: Keepable>(first: Link<T>, second: Link<T>) -> Link<T> {
    match (first, second) {
        (None, only) | (only, None) => only,
        (Some(mut first), Some(second)) if first.priority > second.priority => {
            first.right = join(first.right.take(), Some(second));
            summed(first)
        }
        (first, Some(mut second)) => {
            second.left = join(first, second.left.take());
            summed(second)
        }
    }
}

/// The node, after its children have changed.
fn summed<T: Keepable>(mut node: Box<Node<T>>) -> Link<T> {
    node.all = sum_of(&node.left).then(node.own).then(sum_of(&node.right));
    Some(node)
}

fn flatten<T: Keepable>(link: Link<T>, pieces: &mut Vec<Piece<T>>) {
    if let Some(node) = link {
        flatten(node.left, pieces);
        pieces.extend(node.pieces);
        flatten(node.right, pieces);
    }
}
