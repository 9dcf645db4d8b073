//! chumsky takes `pairs(..)`.

use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
use lexgen::{Lexer, Span};

use crate::Token;

pub fn sum(text: &str) -> Result<i64, usize> {
    let tokens = Stream::from_iter(Token::lexer(text).pairs(|_| Token::Invalid));
    let input = tokens.map(text.len()..text.len(), |pair| pair);
    parser()
        .parse(input)
        .into_result()
        .map_err(|errors| errors[0].span().start)
}

fn parser<'a, I: ValueInput<'a, Token = Token, Span = Span>>()
-> impl Parser<'a, I, i64, extra::Err<Rich<'a, Token, Span>>> {
    recursive(|sum| {
        let term = select! { Token::Number(value) => value }
            .or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        term.clone().foldl(
            just(Token::Plus).ignore_then(term).repeated(),
            |left, right| left + right,
        )
    })
}
