//! LALRPOP takes `triples()`.

use lalrpop_util::{ParseError, lalrpop_mod};
use lexgen::Lexer;

use crate::Token;

lalrpop_mod!(grammar, "/sum.rs");

pub fn sum(text: &str) -> Result<i64, usize> {
    grammar::SumParser::new()
        .parse(Token::lexer(text).triples())
        .map_err(|error| match error {
            ParseError::User { error } => error.span().start,
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                token.0
            }
            ParseError::InvalidToken { location }
            | ParseError::UnrecognizedEof { location, .. } => location,
        })
}
