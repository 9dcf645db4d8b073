//! The ways to count lines and columns.

/// How a lexer counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counting {
    /// What takes one column.
    pub unit: ColumnUnit,
    /// A tab moves on to the column after the next multiple of this.
    pub tab: usize,
    /// Whether a `\r` ends a line if no `\n` follows it.
    pub lone_return_ends_line: bool,
}

/// What takes one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    /// A character.
    Characters,
    /// Sixteen bits of UTF-16, of which a character beyond U+FFFF has two.
    Utf16,
    /// A byte.
    Bytes,
}

impl Counting {
    /// What a lexer does unless it says otherwise.
    pub const USUAL: Self = Self {
        unit: ColumnUnit::Characters,
        tab: 1,
        lone_return_ends_line: false,
    };
}

impl Default for Counting {
    fn default() -> Self {
        Self::USUAL
    }
}
