//! Storage of a fixed size, with the methods of the heap's types that the scanner uses.

use core::ops::{Deref, DerefMut, Index, IndexMut};

pub(crate) const LISTS_GROW: bool = false;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct List<T, const N: usize = { super::FIXED_CAPACITY }> {
    items: [Option<T>; N],
    len: usize,
}

/// Appends `item`, and tells whether there was room.
pub(crate) fn try_push<T, const N: usize>(list: &mut List<T, N>, item: T) -> bool {
    let Some(slot) = list.items.get_mut(list.len) else {
        return false;
    };
    *slot = Some(item);
    list.len += 1;
    true
}

impl<T, const N: usize> Default for List<T, N> {
    fn default() -> Self {
        Self {
            items: [const { None }; N],
            len: 0,
        }
    }
}

impl<T, const N: usize> List<T, N> {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.items[..self.len].iter().flatten()
    }

    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        self.items.get(index)?.as_ref()
    }

    pub(crate) fn front(&self) -> Option<&T> {
        self.get(0)
    }

    /// If the list is full, its last item makes room.
    pub(crate) fn push_front(&mut self, item: T) {
        self.items.rotate_right(1);
        self.items[0] = Some(item);
        self.len = N.min(self.len + 1);
    }

    pub(crate) fn pop_front(&mut self) -> Option<T> {
        self.remove(0)
    }

    pub(crate) fn pop_back(&mut self) -> Option<T> {
        self.remove(self.len.checked_sub(1)?)
    }

    pub(crate) fn remove(&mut self, index: usize) -> Option<T> {
        let item = self.items.get_mut(index)?.take()?;
        self.items[index..self.len].rotate_left(1);
        self.len -= 1;
        Some(item)
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        while self.len > len {
            self.pop_back();
        }
    }
}

impl<T, const N: usize> Index<usize> for List<T, N> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        self.get(index).expect("the index is in the list")
    }
}

impl<T, const N: usize> IndexMut<usize> for List<T, N> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        self.items[index]
            .as_mut()
            .expect("the index is in the list")
    }
}

/// Stands where the heap's types have a pointer.
#[derive(Clone, Default)]
pub(crate) struct InPlace<T>(T);

impl<T> Deref for InPlace<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for InPlace<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

pub(crate) type Lazy<T> = Option<InPlace<T>>;

pub(crate) type Shared<T> = Option<InPlace<T>>;

pub(crate) type Handle<T> = &'static T;

/// Whether both are known to be one value, or none.
pub(crate) fn is_same<T>(first: &Shared<T>, second: &Shared<T>) -> bool {
    first.is_none() && second.is_none()
}

/// The value, after making it if need be.
pub(crate) fn make_mut<T: Default>(shared: &mut Shared<T>) -> &mut T {
    shared.get_or_insert_default()
}

/// Each word holds at least one mode, so the limit on modes keeps this from filling up.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct WordStack(List<u32>);

impl WordStack {
    pub(crate) fn last(&self) -> Option<u32> {
        self.0.iter().next_back().copied()
    }

    pub(crate) fn push(&mut self, word: u32) {
        let had_room = try_push(&mut self.0, word);
        debug_assert!(had_room);
    }

    pub(crate) fn pop(&mut self) -> Option<u32> {
        self.0.pop_back()
    }
}
