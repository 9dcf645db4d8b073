//! What a rule does to the mode, apart from its action.

/// A change of mode that is part of a rule. Each does what the scanner's method of that name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange<M> {
    /// Switches to this mode.
    Begin(M),
    /// Saves the present mode, and switches to this one.
    Push(M),
    /// Goes back to the mode that was saved last.
    Pop,
    /// Does the same if a mode has been saved, and otherwise nothing.
    TryPop,
    /// Switches to the second mode, and saves the first as the one to come back to.
    BeginAndPush(M, M),
}
