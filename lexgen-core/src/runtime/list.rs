//! The storage of the scanner's stacks and queue: unbounded with an allocator, small without.

#[cfg(not(feature = "alloc"))]
const CAPACITY: usize = 16;

#[derive(Clone)]
pub(super) struct List<T> {
    #[cfg(feature = "alloc")]
    items: alloc::collections::VecDeque<T>,
    #[cfg(not(feature = "alloc"))]
    items: [Option<T>; CAPACITY],
}

#[cfg(feature = "alloc")]
impl<T> List<T> {
    pub(super) const fn new() -> Self {
        Self {
            items: alloc::collections::VecDeque::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn last(&self) -> Option<&T> {
        self.items.back()
    }

    /// Tells whether there was room.
    pub(super) fn push(&mut self, item: T) -> bool {
        self.items.push_back(item);
        true
    }

    pub(super) fn pop_last(&mut self) -> Option<T> {
        self.items.pop_back()
    }

    pub(super) fn pop_first(&mut self) -> Option<T> {
        self.items.pop_front()
    }
}

#[cfg(not(feature = "alloc"))]
impl<T> List<T> {
    pub(super) const fn new() -> Self {
        Self {
            items: [const { None }; CAPACITY],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.items.partition_point(Option::is_some)
    }

    pub(super) fn last(&self) -> Option<&T> {
        self.items[self.len().checked_sub(1)?].as_ref()
    }

    /// Tells whether there was room.
    pub(super) fn push(&mut self, item: T) -> bool {
        let len = self.len();
        self.items
            .get_mut(len)
            .map(|slot| *slot = Some(item))
            .is_some()
    }

    pub(super) fn pop_last(&mut self) -> Option<T> {
        self.items[self.len().checked_sub(1)?].take()
    }

    pub(super) fn pop_first(&mut self) -> Option<T> {
        let first = self.items[0].take()?;
        self.items.rotate_left(1);
        Some(first)
    }
}

impl<T> List<T> {
    pub(super) fn is_empty(&self) -> bool {
        self.last().is_none()
    }
}
