#![deny(deprecated)]

use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex(r"\w+\b")]
    A,
}

fn main() {
    Token::lexer("").next();
}
