//! The lexer yields a token for each line end, and its token type implements `Indents`. Then
//! `Scanner::indented` adds the tokens that open and close blocks, and drops the line ends that do
//! not end a statement. `Indented::new` does the same for any other tokens with spans, and `Blocks`
//! for a stream.

use alloc::vec::Vec;
use core::fmt;

use crate::{Error, Lexer, Position, Scanner, Span, SpannedIter};

const MISMATCH: &str = "this indentation matches no open block";

/// A token type whose blocks are indented.
pub trait Indents: Sized {
    /// Comes before a line that is indented further than its block.
    const INDENT: Self;
    /// Comes before a line once for each block that it closes, and at the end of the input.
    const DEDENT: Self;
    /// Ends the last line, if the input does not.
    const LINE_END: Self;
    /// Takes the place of the end of a line that has no code, or that is inside brackets. By default
    /// such a line end is dropped.
    const IGNORED_LINE_END: Option<Self> = None;
    /// A tab moves to the next multiple of this width.
    const TAB: usize = 8;

    /// What this token does to the layout.
    fn role(&self) -> Role;
}

/// What a token does to the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// An ordinary token. An error counts as one too.
    Code,
    /// An opening bracket. Until it is closed, line ends and indentation mean nothing.
    Open,
    /// A closing bracket.
    Close,
    /// A line end.
    LineEnd,
    /// A comment or blanks. A line that has nothing else is blank.
    Trivia,
}

/// A line that is indented less than its block, but more than the block around that one.
///
/// The block goes on with the new indentation, so that each `INDENT` still has its `DEDENT`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mismatch {
    span: Span,
}

/// Gives `(result, span)` for each token, with those for blocks among them. Their spans are empty,
/// and lie at the line's first token.
#[derive(Clone, Debug)]
pub struct Indented<'s, I: Iterator> {
    tokens: I,
    text: &'s [u8],
    blocks: Blocks,
    /// The item that waits for the tokens before it.
    held: Option<I::Item>,
    /// Where those tokens stand.
    offset: usize,
    margin: Margin,
}

/// The indentation that was measured last. Many statements may share its line, as they do if `;`
/// is a line end, and each searches only the text since the one before.
#[derive(Clone, Debug, Default)]
struct Margin {
    /// The offset for which it was measured.
    offset: usize,
    width: usize,
}

/// The open blocks and brackets. Use it directly where the text is not in memory.
///
/// ```
/// use lexgen::indentation::{Blocks, Indents, Role};
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip "[ \t]+", tab = 8)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Name,
///     #[token("\n")]
///     Newline,
///     Indent,
///     Dedent,
/// }
///
/// impl Indents for Token {
///     const INDENT: Self = Self::Indent;
///     const DEDENT: Self = Self::Dedent;
///     const LINE_END: Self = Self::Newline;
///
///     fn role(&self) -> Role {
///         if *self == Self::Newline { Role::LineEnd } else { Role::Code }
///     }
/// }
///
/// let (mut reader, mut blocks) = (Token::reader(&b"a\n\n\tb"[..]), Blocks::new());
/// let mut tokens = Vec::new();
/// while let Some(item) = reader.next_token()? {
///     let token = item?;
///     let counts = blocks.take(token.role(), reader.span(), || reader.position().column - 1);
///     while let Some(due) = blocks.next_due() {
///         tokens.push(due?);
///     }
///     tokens.extend(counts.then_some(token));
/// }
/// blocks.finish();
/// while let Some(due) = blocks.next_due() {
///     tokens.push(due?);
/// }
/// use Token::*;
/// assert_eq!(tokens, [Name, Newline, Indent, Name, Newline, Dedent]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Blocks {
    /// The indentation of each open block.
    widths: Vec<usize>,
    open_brackets: usize,
    line_has_code: bool,
    /// What the blocks have yet to be brought in line with.
    due: Option<Due>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Due {
    Line { width: usize, first_token: Span },
    End,
}

impl<'s, T> Scanner<'s, T>
where
    T: Lexer<'s, Source: AsRef<[u8]>, Error: From<Mismatch>> + Indents,
{
    /// Gives each item with its span, and adds the tokens for indentation. See [`Indents`].
    pub fn indented(self) -> Indented<'s, SpannedIter<'s, T>> {
        Indented::new(self.source().as_ref(), self.spanned())
    }
}

impl<'s, I: Iterator> Indented<'s, I> {
    /// `tokens` gives `(result, span)`, with spans in `text`.
    pub fn new(text: &'s (impl AsRef<[u8]> + ?Sized), tokens: I) -> Self {
        Self {
            tokens,
            text: text.as_ref(),
            blocks: Blocks::new(),
            held: None,
            offset: 0,
            margin: Margin::default(),
        }
    }

    /// The tokens beneath, such as a scanner for its `slice` and `extras`. While the tokens for
    /// blocks come, its current token is the one that follows them.
    pub fn inner(&mut self) -> &mut I {
        &mut self.tokens
    }
}

impl<'s, T: Lexer<'s>> Indented<'s, SpannedIter<'s, T>> {
    /// Where the last item starts.
    pub fn position(&mut self) -> Position {
        SpannedIter::position(&mut self.tokens)
    }
}

impl<T, E, I> Iterator for Indented<'_, I>
where
    T: Indents,
    E: From<Mismatch>,
    I: Iterator<Item = (Result<T, E>, Span)>,
{
    type Item = I::Item;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(due) = self.blocks.next_due() {
                return Some((due.map_err(E::from), self.offset..self.offset));
            }
            if self.held.is_some() || self.blocks.due == Some(Due::End) {
                return self.held.take();
            }
            let Some((item, span)) = self.tokens.next() else {
                self.offset = self.text.len();
                self.blocks.finish();
                continue;
            };
            self.offset = span.start;
            let role = item.as_ref().map_or(Role::Code, T::role);
            let width = || self.margin.width_at(self.text, span.start, T::TAB);
            self.held = if self.blocks.take(role, span.clone(), width) {
                Some((item, span))
            } else {
                T::IGNORED_LINE_END.map(|token| (Ok(token), span))
            };
        }
    }
}

impl Margin {
    /// The width of the blanks that open the line in which `offset` lies.
    fn width_at(&mut self, text: &[u8], offset: usize, tab: usize) -> usize {
        let before = text.get(..offset).unwrap_or_default();
        let searched = if self.offset <= before.len() {
            self.offset
        } else {
            0
        };
        if let Some(start) = (searched..=before.len()).rfind(|&at| starts_line(&before[..at])) {
            self.width = width_of_blanks(&before[start..], tab);
        }
        self.offset = before.len();
        self.width
    }
}

/// Whether a line starts after this text: it is empty, a byte-order mark, or ends in a line end,
/// which may be U+2028 or U+2029.
fn starts_line(before: &[u8]) -> bool {
    matches!(
        before,
        [] | [0xEF, 0xBB, 0xBF] | [.., b'\n' | b'\r'] | [.., 0xE2, 0x80, 0xA8 | 0xA9]
    )
}

/// The width of the blanks with which `line` starts.
fn width_of_blanks(line: &[u8], tab: usize) -> usize {
    const FORM_FEED: u8 = 0x0C;
    let mut width = 0usize;
    for &byte in line {
        width = match byte {
            b' ' => width + 1,
            b'\t' => (width + 1).next_multiple_of(tab.max(1)),
            FORM_FEED => 0,
            _ => break,
        };
    }
    width
}

impl Blocks {
    /// The state at the start of an input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes note of the next token, and tells whether it counts: only a line end may not. `width`
    /// is asked for the indentation if the token is the first of its line.
    pub fn take(&mut self, role: Role, span: Span, width: impl FnOnce() -> usize) -> bool {
        match role {
            Role::Trivia => return true,
            Role::LineEnd => {
                return self.open_brackets == 0 && core::mem::take(&mut self.line_has_code);
            }
            Role::Open => self.open_brackets += 1,
            Role::Close => self.open_brackets = self.open_brackets.saturating_sub(1),
            Role::Code => {}
        }
        if !core::mem::replace(&mut self.line_has_code, true) {
            self.due = Some(Due::Line {
                width: width(),
                first_token: span,
            });
        }
        true
    }

    /// Takes note of the end of the input, which ends the last line and closes all blocks.
    pub fn finish(&mut self) {
        self.due = Some(Due::End);
    }

    /// The next token that goes before the one that was taken last. Call it until it gives `None`.
    pub fn next_due<T: Indents>(&mut self) -> Option<Result<T, Mismatch>> {
        let (width, span) = match self.due.as_ref()? {
            Due::Line { width, first_token } => (*width, first_token.clone()),
            Due::End if core::mem::take(&mut self.line_has_code) => return Some(Ok(T::LINE_END)),
            Due::End => return self.widths.pop().map(|_| Ok(T::DEDENT)),
        };
        let mut innermost_first = self.widths.iter().rev().copied();
        let inner = innermost_first.next().unwrap_or(0);
        let outer = innermost_first.next().unwrap_or(0);
        if width == inner {
            self.due = None;
            None
        } else if width > inner {
            self.widths.push(width);
            Some(Ok(T::INDENT))
        } else if width <= outer {
            self.widths.pop();
            Some(Ok(T::DEDENT))
        } else {
            self.widths.pop();
            self.widths.push(width);
            Some(Err(Mismatch { span }))
        }
    }
}

impl Mismatch {
    /// The first token of the line.
    pub fn span(&self) -> Span {
        self.span.clone()
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MISMATCH} at byte {}", self.span.start)
    }
}

impl core::error::Error for Mismatch {}

impl From<Mismatch> for Error {
    fn from(mismatch: Mismatch) -> Self {
        let mut error = Self::from(MISMATCH);
        error.locate(mismatch.span);
        error
    }
}
