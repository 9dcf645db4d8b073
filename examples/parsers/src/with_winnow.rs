//! winnow takes a slice, which `fill` makes.

use lexgen::{Lexer, Span};
use winnow::combinator::{alt, delimited, separated_foldl1};
use winnow::error::ContextError;
use winnow::stream::TokenSlice;
use winnow::token::any;
use winnow::{Parser, Result};

use crate::Token;

type Input<'a> = TokenSlice<'a, (Token, Span)>;

pub fn sum(text: &str) -> Result<i64, usize> {
    let mut tokens = Vec::new();
    Token::lexer(text)
        .fill(&mut tokens)
        .map_err(|error| error.span().start)?;
    terms.parse(Input::new(&tokens)).map_err(|error| {
        tokens
            .get(error.offset())
            .map_or(text.len(), |(_, span)| span.start)
    })
}

fn terms(input: &mut Input<'_>) -> Result<i64> {
    let number = any.verify_map(|(token, _): &(Token, Span)| {
        if let Token::Number(value) = token {
            Some(*value)
        } else {
            None
        }
    });
    let term = alt((
        number,
        delimited(just(Token::Open), terms, just(Token::Close)),
    ));
    separated_foldl1(term, just(Token::Plus), |left, (), right| left + right).parse_next(input)
}

fn just<'a>(expected: Token) -> impl Parser<Input<'a>, (), ContextError> {
    any.verify(move |(token, _): &(Token, Span)| *token == expected)
        .void()
}
