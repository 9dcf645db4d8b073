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
        // As whole nodes, each look-up needs one check of bounds, and that of the root none.
        let (branches, _) = self.branches.as_chunks::<{ CharacterClasses::NODE }>();
        let (leaves, _) = self.leaves.as_chunks::<{ CharacterClasses::NODE }>();
        let branch = |node: usize, byte: u8| {
            u16::from_le_bytes(branches[node][byte as usize % Self::NODE]) as usize
        };
        let leaf = |node: usize, byte: u8| leaves[node][byte as usize % Self::NODE];
        match bytes[at..] {
            [first @ ..0xE0, last, ..] => (leaf(branch(0, first), last), 2),
            [first @ ..0xF0, second, last, ..] => (leaf(branch(branch(0, first), second), last), 3),
            _ => {
                let node = branch(branch(0, bytes[at]), bytes[at + 1]);
                (leaf(branch(node, bytes[at + 2]), bytes[at + 3]), 4)
            }
        }
    }
}
