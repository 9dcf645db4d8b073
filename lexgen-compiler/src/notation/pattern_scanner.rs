//! Cuts the text of a pattern into pieces, knowing just enough of its syntax to rewrite some.

/// The flags that change how text is cut or rewritten.
#[derive(Clone, Copy, Default)]
pub struct Flags {
    /// `(?x)`, under which `#` starts a comment.
    pub is_verbose: bool,
    /// `(?i)`.
    pub ignores_case: bool,
    /// `(?U)`.
    pub swaps_greed: bool,
    /// `(?u)` or `(?-u)`, if the user has written either.
    pub unicode: Option<bool>,
}

impl Flags {
    /// The flags at the start of a subpattern, which sets Unicode anew.
    pub fn for_subpattern(self) -> Self {
        Self {
            unicode: None,
            ..self
        }
    }

    /// Applies the letters of a group such as `(?i-x)`.
    fn apply(&mut self, letters: &str) {
        let mut is_on = true;
        for letter in letters.chars() {
            match letter {
                '-' => is_on = false,
                'x' => self.is_verbose = is_on,
                'i' => self.ignores_case = is_on,
                'U' => self.swaps_greed = is_on,
                'u' => self.unicode = Some(is_on),
                _ => {}
            }
        }
    }
}

/// A part of a pattern's text.
pub enum Piece<'p> {
    /// `(?&name)`.
    Subpattern {
        /// Its name.
        name: &'p str,
        /// Whether it stands inside `[..]`.
        is_in_class: bool,
    },
    /// `\b` or one of its relatives, with neither `(?u)` nor `(?-u)` in force.
    PlainBoundary(&'p str),
    /// A comment, with its line end if it has one.
    Comment(&'p str),
    /// Any other text.
    Other(&'p str),
}

/// An iterator over the pieces of a pattern.
pub struct PatternScanner<'p> {
    rest: &'p str,
    /// The flags after the last piece.
    pub flags: Flags,
    /// The flags outside each open group.
    outer_flags: Vec<Flags>,
    class_depth: usize,
}

const BOUNDARIES: [&str; 8] = [
    r"\b{start}",
    r"\b{end}",
    r"\b{start-half}",
    r"\b{end-half}",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
];

impl<'p> PatternScanner<'p> {
    /// `flags` are those at the start of `pattern`.
    pub fn new(pattern: &'p str, flags: Flags) -> Self {
        Self {
            rest: pattern,
            flags,
            outer_flags: Vec::new(),
            class_depth: 0,
        }
    }

    fn take(&mut self, len: usize) -> &'p str {
        let taken;
        (taken, self.rest) = self.rest.split_at(len);
        taken
    }

    /// Reads `(`, `(?flags:` or `(?flags)`, and returns its length.
    fn open_group(&mut self) -> usize {
        let after = self.rest.strip_prefix("(?").unwrap_or_default();
        let letters = &after[..after
            .find(|letter| !"imsxuUR-".contains(letter))
            .unwrap_or(0)];
        let closing = after[letters.len()..].chars().next();
        if closing != Some(')') {
            self.outer_flags.push(self.flags);
        }
        if !matches!(closing, Some(':' | ')')) {
            return 1;
        }
        self.flags.apply(letters);
        "(?".len() + letters.len() + 1
    }
}

impl<'p> Iterator for PatternScanner<'p> {
    type Item = Piece<'p>;

    fn next(&mut self) -> Option<Piece<'p>> {
        let (first, is_in_class) = (self.rest.chars().next()?, self.class_depth > 0);
        if let Some(name) = subpattern_name(self.rest) {
            self.take("(?&)".len() + name.len());
            return Some(Piece::Subpattern { name, is_in_class });
        }
        let boundary = BOUNDARIES
            .into_iter()
            .find(|boundary| self.rest.starts_with(boundary));
        if let Some(boundary) = boundary.filter(|_| !is_in_class && self.flags.unicode.is_none()) {
            return Some(Piece::PlainBoundary(self.take(boundary.len())));
        }
        let len = match first {
            '#' if self.flags.is_verbose => {
                let len = self.rest.find('\n').map_or(self.rest.len(), |at| at + 1);
                return Some(Piece::Comment(self.take(len)));
            }
            '\\' => self.rest.chars().take(2).map(char::len_utf8).sum(),
            '[' => {
                self.class_depth += 1;
                // A `]` right after the opening of a class is a member.
                let opening = ["[^]", "[]"]
                    .into_iter()
                    .find(|opening| self.rest.starts_with(opening));
                opening.map_or(1, str::len)
            }
            ']' => {
                self.class_depth = self.class_depth.saturating_sub(1);
                1
            }
            '(' if !is_in_class => self.open_group(),
            ')' if !is_in_class => {
                self.flags = self.outer_flags.pop().unwrap_or(self.flags);
                1
            }
            _ => first.len_utf8(),
        };
        Some(Piece::Other(self.take(len)))
    }
}

/// `pattern`, with each plain `\b` made to know only ASCII, as it does in a rule.
pub fn with_ascii_boundaries(pattern: &str) -> String {
    let spelling = |piece| match piece {
        Piece::Subpattern { name, .. } => format!("(?&{name})"),
        Piece::PlainBoundary(boundary) => format!("(?-u:{boundary})"),
        Piece::Comment(text) | Piece::Other(text) => text.into(),
    };
    PatternScanner::new(pattern, Flags::default())
        .map(spelling)
        .collect()
}

fn subpattern_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix("(?&")?;
    let len =
        inside.find(|character: char| !"_-".contains(character) && !character.is_alphanumeric())?;
    (len > 0 && inside[len..].starts_with(')')).then(|| &inside[..len])
}
