/// Where a match's token ends, and its trailing context starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// After this many bytes.
    Head(usize),
    /// Before the last so many bytes.
    Tail(usize),
    /// Neither length is fixed. These start the token's automaton, and the context's reversed.
    Search(usize, usize),
}
