#![deny(deprecated)]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9]")]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
