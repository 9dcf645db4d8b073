//! What pieces do with the stack of modes.
//!
//! A piece holds only how deep it looks, how many modes it pops, and which it pushes. So it is still
//! right when an edit before it has changed the stack further down. For example, where every `{`
//! pushes, one more `{` affects no later pair of braces, but only a `}` that used to pop nothing.

use alloc::collections::VecDeque;

use crate::cursor::ModeWords;

/// What one piece does with the stack that it finds.
#[derive(PartialEq)]
pub(super) struct StackUse {
    /// How many modes from the top it looks at. The empty stack beneath them counts as one more.
    pub(super) seen: usize,
    pub(super) change: StackChange,
}

impl StackUse {
    pub(super) fn sum(&self) -> StackSum {
        StackSum {
            seen: self.seen,
            popped: self.change.popped,
            pushed: self.change.pushed.len(),
        }
    }
}

/// The same for some pieces in a row, without the modes themselves.
#[derive(Clone, Copy, Default)]
pub(super) struct StackSum {
    pub(super) seen: usize,
    popped: usize,
    pub(super) pushed: usize,
}

impl StackSum {
    #[inline]
    pub(super) fn then(self, next: Self) -> Self {
        let undone = self.pushed.min(next.popped);
        Self {
            seen: self
                .seen
                .max(self.popped + next.seen.saturating_sub(self.pushed)),
            popped: self.popped + next.popped - undone,
            pushed: self.pushed + next.pushed - undone,
        }
    }
}

/// Some modes are popped, and then others are pushed.
#[derive(Default, PartialEq)]
pub(super) struct StackChange {
    pub(super) popped: usize,
    /// A word for each mode, in the order in which they are pushed.
    pub(super) pushed: VecDeque<u32>,
}

impl StackChange {
    pub(super) fn apply(&self, stack: &mut ModeWords) {
        for _ in 0..self.popped {
            stack.pop();
        }
        for &word in &self.pushed {
            stack.push(word);
        }
    }

    /// Takes in a change that comes before this one.
    pub(super) fn prepend(&mut self, earlier: &Self) {
        let undone = self.popped.min(earlier.pushed.len());
        for &word in earlier.pushed.iter().rev().skip(undone) {
            self.pushed.push_front(word);
        }
        self.popped = self.popped - undone + earlier.popped;
    }

    /// The same, if its sum is enough because this one pops all that it pushes.
    pub(super) fn try_prepend_sum(&mut self, earlier: StackSum) -> bool {
        let is_undone = earlier.pushed <= self.popped;
        if is_undone {
            self.popped = self.popped - earlier.pushed + earlier.popped;
        }
        is_undone
    }
}

/// Compares two stacks from the top, but no further than it is asked to, since they may be deep.
pub(super) struct Comparison {
    /// How many modes are known to be equal.
    equal: usize,
    /// The stacks beneath those, unless their tops are known to differ.
    rest: Option<(ModeWords, ModeWords)>,
}

impl Comparison {
    pub(super) fn new(first: &ModeWords, second: &ModeWords) -> Self {
        Self {
            equal: 0,
            rest: Some((first.clone(), second.clone())),
        }
    }

    /// Whether both look the same to a piece that sees this many modes.
    pub(super) fn agrees_to(&mut self, depth: usize) -> bool {
        while self.equal < depth {
            let Some((first, second)) = &mut self.rest else {
                return false;
            };
            match (first.pop(), second.pop()) {
                (None, None) => self.equal = usize::MAX,
                (first, second) if first == second => self.equal += 1,
                _ => self.rest = None,
            }
        }
        true
    }
}
