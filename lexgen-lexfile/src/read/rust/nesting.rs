//! Keeps code that nests too deeply away from syn, which would overflow the stack on it.

use lexgen_compiler::lex_syntax::code::identifiers;
use lexgen_compiler::limits::{Limit, Limits, TooBig};

/// syn recurses on operators as well as brackets, so this many count as one level of nesting.
const OPERATORS_PER_LEVEL: usize = 16;

/// Bounds the parser's recursion from above, by the brackets, operators and keywords that can be
/// open at any point of one statement, arm or item.
pub(super) fn check_depth(masked: &str, limits: &Limits) -> Result<(), TooBig> {
    /// How much is open: now, at the start of the statement, and at the start of a list's element.
    #[derive(Clone, Copy, Default)]
    struct Open {
        now: usize,
        statement: usize,
        element: usize,
    }
    let afresh = |at| Open {
        now: at,
        statement: at,
        element: at,
    };
    let (mut open, mut outer) = (Open::default(), Vec::new());
    let mut words = identifiers(masked).peekable();
    for (at, byte) in masked.bytes().enumerate() {
        let follows_item = || {
            masked[..at]
                .trim_end_matches("pub ")
                .trim_end()
                .ends_with(['}', ']'])
        };
        match (byte, words.next_if(|(place, _)| place.start == at)) {
            (b'(' | b'[' | b'{', _) => {
                outer.push(Open {
                    now: open.now + 1,
                    ..open
                });
                open = afresh(open.now + OPERATORS_PER_LEVEL);
            }
            (b')' | b']' | b'}', _) => open = outer.pop().unwrap_or_default(),
            (b';', _) => open = afresh(open.statement),
            (b'>', _) if masked[..at].ends_with('=') => open = afresh(open.statement),
            (_, Some((_, "fn" | "impl"))) if follows_item() => open = afresh(open.statement),
            (_, Some((_, word))) => {
                open.now += usize::from(word.bytes().all(|letter| letter.is_ascii_lowercase()))
            }
            (b',', _) => open.now = open.element,
            // Closures' parameters and generic arguments hold commas without any bracket.
            (b'|' | b'<', _) => (open.now, open.element) = (open.now + 1, open.now + 1),
            _ => {
                open.now += usize::from(byte.is_ascii_punctuation() && !matches!(byte, b'"' | b'_'))
            }
        }
        limits.check(Limit::Nesting, open.now / OPERATORS_PER_LEVEL)?;
    }
    Ok(())
}
