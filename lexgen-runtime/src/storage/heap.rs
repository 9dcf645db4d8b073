//! Storage that grows without bound.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Arc;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc;

pub(crate) const LISTS_GROW: bool = true;

pub(crate) type List<T, const N: usize = { super::FIXED_CAPACITY }> = VecDeque<T>;

/// Appends `item`, and tells whether there was room.
pub(crate) fn try_push<T>(list: &mut List<T>, item: T) -> bool {
    list.push_back(item);
    true
}

pub(crate) type Lazy<T> = Option<Box<T>>;

pub(crate) type Shared<T> = Option<Arc<T>>;

pub(crate) type Handle<T> = Arc<T>;

/// Whether both are known to be one value, or none.
#[inline]
pub(crate) fn is_same<T>(first: &Shared<T>, second: &Shared<T>) -> bool {
    first.as_ref().map(Arc::as_ptr) == second.as_ref().map(Arc::as_ptr)
}

/// The value, after making it or copying it if need be.
pub(crate) fn make_mut<T: Clone + Default>(shared: &mut Shared<T>) -> &mut T {
    Arc::make_mut(shared.get_or_insert_default())
}

/// A linked list, so that clones share all that they have in common.
#[derive(Clone, Default)]
pub(crate) struct WordStack(Option<Arc<(u32, WordStack)>>);

impl WordStack {
    pub(crate) fn last(&self) -> Option<u32> {
        self.0.as_ref().map(|node| node.0)
    }

    pub(crate) fn push(&mut self, word: u32) {
        self.0 = Some(Arc::new((word, Self(self.0.take()))));
    }

    pub(crate) fn pop(&mut self) -> Option<u32> {
        let node = self.0.take()?;
        *self = node.1.clone();
        Some(node.0)
    }
}

impl PartialEq for WordStack {
    fn eq(&self, other: &Self) -> bool {
        let (mut own, mut other) = (self, other);
        while let (Some(a), Some(b)) = (&own.0, &other.0) {
            if Arc::ptr_eq(a, b) || a.0 != b.0 {
                return a.0 == b.0;
            }
            (own, other) = (&a.1, &b.1);
        }
        own.0.is_none() && other.0.is_none()
    }
}

impl Eq for WordStack {}

impl Drop for WordStack {
    /// Unlinks the nodes in a loop, since dropping each inside the next would overflow the stack.
    fn drop(&mut self) {
        while let Some((_, mut below)) = self.0.take().and_then(Arc::into_inner) {
            self.0 = below.0.take();
        }
    }
}
