#![deny(deprecated)]

use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex("[a-z]+", priority = 9)]
    A,
    #[token("if")]
    If,
}

fn main() {
    Token::lexer("").next();
}
