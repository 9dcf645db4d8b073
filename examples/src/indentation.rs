//! Blocks by indentation, as in Python: one line end can close several.

use lexgen::{Lexer, Scanner};

/// A token of a language whose blocks are indented.
#[allow(missing_docs)]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(extras = Vec<usize>, skip " +", skip "#[^\n]*", eof(close_all))]
pub enum Token<'src> {
    #[regex("[a-z]+")]
    Name(&'src str),
    #[token(":")]
    Colon,
    /// With the blank lines after it, and the next line's indentation if there is a next line.
    #[regex(r"(\r?\n *(#[^\n]*)?)*\r?\n *", indent)]
    #[regex(r"(\r?\n *(#[^\n]*)?)+\z", close_all, priority = 9)]
    Newline,
    /// The first line has no line end before it.
    #[regex(r"\A +", followed_by = r"[^ #\r\n]", priority = 9, |lex| lex.extras.push(lex.span().len()))]
    Indent,
    Dedent,
}

/// The extras are the widths of the open blocks.
fn indent<'src>(lex: &mut Scanner<'src, Token<'src>>) -> Result<(), &'static str> {
    let width = lex.slice().len() - lex.slice().trim_end_matches(' ').len();
    let innermost = |lex: &Scanner<'src, Token<'src>>| lex.extras.last().copied().unwrap_or(0);
    if width > innermost(lex) {
        lex.extras.push(width);
        lex.enqueue(Token::Indent);
    }
    while width < innermost(lex) {
        lex.extras.pop();
        lex.enqueue(Token::Dedent);
    }
    if width == innermost(lex) {
        Ok(())
    } else {
        Err("this indentation matches no open block")
    }
}

fn close_all<'src>(lex: &mut Scanner<'src, Token<'src>>) {
    while lex.extras.pop().is_some() {
        lex.enqueue(Token::Dedent);
    }
}
