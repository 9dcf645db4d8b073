extern crate lexgen_logos as logos;

use logos::Logos;

#[derive(Logos)]
pub enum Token {
    #[token("a")]
    A,
    #[error]
    #[regex(" +", logos::skip)]
    Error,
}

fn main() {
    Token::lexer("").next();
}
