#![deny(deprecated)]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(modes(Str))]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
