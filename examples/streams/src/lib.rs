//! One lexer, fed from a socket, from a rope, and from a file in UTF-16.

pub mod with_encoding_rs;
pub mod with_ropey;
pub mod with_tokio;

/// A token of commands such as `set name "a text";`. It owns its value, so it can outlive a piece.
#[derive(lexgen::Lexer, Clone, Debug, PartialEq)]
#[lexer(skip r"\s+")]
pub enum Token {
    #[regex(r"\w+", |lex| lex.slice().to_owned())]
    Word(String),
    #[regex(r#""[^"]*""#, |lex| lex.slice().trim_matches('"').to_owned())]
    Text(String),
    #[token(";")]
    End,
}

/// A token or an error token, with its byte offsets in the whole input as UTF-8.
pub type Item = (Result<Token, lexgen::Error>, lexgen::Span);
