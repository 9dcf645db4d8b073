//! What the scripts keep in a lexer's extras.

/// A stream treats lexers with and without extras differently, so there are two of these.
pub(super) trait Journal: Clone + 'static {
    /// Counts a call that could make lexing go on for ever, and tells whether it may be made.
    fn spend_fuel(&mut self) -> bool;
    /// Notes that an action has run.
    fn note(&mut self, seen: &str);
}

#[derive(Clone)]
pub(super) struct Notes {
    fuel: usize,
    pub(super) notes: Vec<String>,
}

impl Notes {
    pub(super) fn new(fuel: usize) -> Self {
        Self {
            fuel,
            notes: Vec::new(),
        }
    }
}

impl Journal for Notes {
    fn spend_fuel(&mut self) -> bool {
        let had_fuel = self.fuel > 0;
        self.fuel = self.fuel.saturating_sub(1);
        had_fuel
    }

    fn note(&mut self, seen: &str) {
        self.notes.push(seen.into());
    }
}

impl Journal for () {
    fn spend_fuel(&mut self) -> bool {
        false
    }

    fn note(&mut self, _: &str) {}
}
