#![deny(deprecated)]

extern crate lexgen_logos as logos;

use logos::Logos;

#[derive(Logos)]
pub enum Token {
    #[token("a")]
    A,
    #[regex("[a-z]+")]
    Word,
}

fn main() {
    Token::lexer("").next();
}
