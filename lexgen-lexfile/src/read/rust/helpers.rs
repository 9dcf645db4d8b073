//! Follows the scanner from an action into the file's own functions and macros.

use std::collections::{BTreeMap, BTreeSet};

use super::facts::{Facts, MethodCall, Receiver};

/// The file's items, as code that an action can hand the scanner to.
pub(crate) struct Helpers<'f> {
    items: Vec<&'f Facts>,
    /// For each name, the indices of the items that define it.
    by_name: BTreeMap<&'f str, Vec<usize>>,
}

impl<'f> Helpers<'f> {
    pub(crate) fn new(items: impl Iterator<Item = &'f Facts>) -> Self {
        let items: Vec<&Facts> = items.collect();
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for (index, item) in items.iter().enumerate() {
            for name in &item.definitions {
                by_name.entry(name.as_str()).or_default().push(index);
            }
        }
        Self { items, by_name }
    }

    /// Whether `action` hands the scanner to other code, if only to a method that the file adds.
    pub(crate) fn get_scanner_from(&self, action: &Facts) -> bool {
        let is_added = |call: &MethodCall| {
            let mut definers = self.definers(&call.name);
            definers.any(|index| !self.items[index].impls.is_empty())
        };
        !action.borrowers.is_empty() || action.scanner_calls().any(is_added)
    }

    /// The scanner's methods that may be called by way of the code that `action` hands it to.
    pub(crate) fn calls_for(&self, action: &'f Facts) -> BTreeSet<&'f str> {
        let mut calls = BTreeSet::new();
        if !self.get_scanner_from(action) {
            return calls;
        }
        calls.extend(unsure_calls(action));
        for item in self.reached_from(action) {
            calls.extend(item.scanner_calls().map(|call| call.name.as_str()));
            calls.extend(unsure_calls(item));
        }
        // A function from elsewhere is taken to do what its name says.
        let borrowers = action.borrowers.iter().flatten().map(String::as_str);
        calls.extend(borrowers.filter(|name| !self.has_body_for(name)));
        calls
    }

    /// The items that `action` names, those that they name, and so on. Once the scanner is out of
    /// sight, it could reach any.
    fn reached_from(&self, action: &Facts) -> Vec<&'f Facts> {
        let mut reached = BTreeSet::new();
        let mut pending = vec![action];
        while let Some(code) = pending.pop() {
            let is_in_sight = |borrower: &Option<String>| {
                borrower
                    .as_ref()
                    .is_some_and(|name| self.has_body_for(name))
            };
            if !code.borrowers.iter().all(is_in_sight) {
                return self.items.clone();
            }
            let methods = code.method_calls.iter().map(|call| call.name.as_str());
            let names = code.paths.iter().map(|path| path.last()).chain(methods);
            for index in names.flat_map(|name| self.definers(name)) {
                if reached.insert(index) {
                    pending.push(self.items[index]);
                }
            }
        }
        reached.into_iter().map(|index| self.items[index]).collect()
    }

    fn definers(&self, name: &str) -> impl Iterator<Item = usize> {
        self.by_name.get(name).into_iter().flatten().copied()
    }

    fn has_body_for(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }
}

/// The methods that `code` calls on something that may be the scanner under another name.
pub(crate) fn unsure_calls(code: &Facts) -> impl Iterator<Item = &str> {
    let calls = code.method_calls.iter();
    calls
        .filter(|call| call.receiver == Receiver::Unknown)
        .map(|call| call.name.as_str())
        // These are far more likely those of a list.
        .filter(|name| !matches!(*name, "push" | "pop"))
}
