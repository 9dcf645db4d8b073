//! A stable sort that is quick to compile.
//!
//! rustc makes a large copy of the standard library's sort for each closure that it is given, and
//! every user of the derive waits for that. Here only pairs of numbers are ever sorted.

/// `items` in the order of their keys. Those with equal keys stay in order.
pub(crate) fn sorted_by_key<T>(items: Vec<T>, key: impl Fn(&T) -> usize) -> Vec<T> {
    let mut order = Vec::with_capacity(items.len());
    let mut unsorted = Vec::with_capacity(items.len());
    for item in items {
        order.push((key(&item), unsorted.len()));
        unsorted.push(Some(item));
    }
    order.sort_unstable();
    let mut sorted = Vec::with_capacity(order.len());
    for (_, index) in order {
        sorted.push(unsorted[index].take().expect("each index comes once"));
    }
    sorted
}

/// The same with the greatest key first.
pub(crate) fn sorted_by_falling_key<T>(items: Vec<T>, key: impl Fn(&T) -> usize) -> Vec<T> {
    sorted_by_key(items, |item| usize::MAX - key(item))
}
