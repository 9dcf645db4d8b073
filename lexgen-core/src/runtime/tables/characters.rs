//! From a character beyond ASCII to its class.

/// A trie over the bytes of UTF-8, whose equal parts are stored once.
///
/// Each node has 64 entries, and the low six bits of a byte pick one. The first byte picks from
/// branch 0. The last byte picks the class from a leaf, and any byte between picks from a branch.
#[derive(Clone, Copy, Debug)]
pub struct CharacterClasses<'t> {
    /// Each entry is the number of another branch or of a leaf.
    pub branches: &'t [[u8; 2]],
    /// Each entry is a class.
    pub leaves: &'t [u8],
}

impl CharacterClasses<'_> {
    /// The entries in each node.
    pub const NODE: usize = 64;

    /// The class and the length of the character at `at`, which must not be ASCII.
    #[inline(always)]
    pub(crate) fn class_at(&self, bytes: &[u8], at: usize) -> (u8, usize) {
        let entry = |node: usize, at: usize| node * Self::NODE + bytes[at] as usize % Self::NODE;
        let branch = |node, at| u16::from_le_bytes(self.branches[entry(node, at)]) as usize;
        let node = branch(0, at);
        match bytes[at] {
            ..0xE0 => (self.leaves[entry(node, at + 1)], 2),
            0xE0..0xF0 => (self.leaves[entry(branch(node, at + 1), at + 2)], 3),
            _ => {
                let leaf = branch(branch(node, at + 1), at + 2);
                (self.leaves[entry(leaf, at + 3)], 4)
            }
        }
    }
}
