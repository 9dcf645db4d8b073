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
    /// Two cells for each first byte of a character of two bytes: the first and the last character,
    /// in UTF-8, of a range that has only one class. An alphabet such as Greek is mostly one range.
    pub ranges: &'t [[u8; 2]],
}

impl CharacterClasses<'_> {
    /// The entries in each node.
    pub const NODE: usize = 64;

    /// Whether the rules tell many characters beyond ASCII apart. If not, those mostly stand in
    /// strings and comments, which runs pass over, and a lexer needs no code of its own for them.
    #[inline(always)]
    pub(crate) fn has_alphabets(&self) -> bool {
        self.leaves.len() > 3 * Self::NODE
    }

    /// Skips the characters from `at` on that lie in one of the `ranges`, and so share a class. The
    /// byte at `at`, which must start a character of two bytes, chooses the range. The result is `at`
    /// if that character lies outside it, and the last 15 bytes of the text may be left unskipped.
    #[inline(never)]
    pub(crate) fn skip_range(&self, bytes: &[u8], mut at: usize) -> usize {
        // Four characters fit in a `u64`, each in a lane of sixteen bits. To compare them all at
        // once, a subtraction starts with the top bit of each lane set, which a borrow clears. ASCII
        // fails in any case, because its own top bit is clear.
        const LANES: u64 = 0x0001_0001_0001_0001;
        const TOPS: u64 = 0x8000 * LANES;
        let range = &self.ranges.as_chunks::<2>().0[bytes[at] as usize % 32];
        let first = u16::from_be_bytes(range[0]) as u64 * LANES;
        let last = u16::from_be_bytes(range[1]) as u64 * LANES;
        let outside = |four: u64| {
            let is_from_first = (four | TOPS) - (first & !TOPS);
            let is_up_to_last = (last | TOPS) - (four & !TOPS);
            !(four & is_from_first & is_up_to_last) & TOPS
        };
        while let Some(chunk) = bytes[at..].first_chunk() {
            let eight = u128::from_be_bytes(*chunk);
            let (early, late) = (outside((eight >> 64) as u64), outside(eight as u64));
            let stops = (early as u128) << 64 | late as u128;
            if stops != 0 {
                return at + stops.leading_zeros() as usize / 8;
            }
            at += chunk.len();
        }
        at
    }

    /// [`class_at`](Self::class_at), in one copy for all tables that are not constants.
    #[inline(never)]
    pub(crate) fn any_class_at(&self, bytes: &[u8], at: usize) -> (u8, usize) {
        self.class_at(bytes, at)
    }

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
