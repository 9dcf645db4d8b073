//! JSON, whose strings borrow and whose numbers are parsed.

use crate::Pair;
use crate::loops::{Value, each_token, kind};

#[derive(logos::Logos, lexgen::Lexer, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[lexer(skip r"[ \t\r\n]+")]
enum Token<'s> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Bool(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lex| lex.slice().parse().ok())]
    Number(f64),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'s str),
}

impl Value for Token<'_> {
    #[inline(always)]
    fn value(&self) -> u64 {
        match self {
            Self::Text(text) => text.len() as u64,
            Self::Number(number) => number.to_bits() >> 32,
            Self::Bool(value) => u64::from(*value),
            other => kind(other),
        }
    }
}

pub const VALUES: Pair = each_token!(Iterator::next);
