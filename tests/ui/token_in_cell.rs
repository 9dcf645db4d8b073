#![deny(deprecated)]

use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token<'s> {
    #[regex("[a-z]+", |lex| std::cell::Cell::new(lex.slice()))]
    A(std::cell::Cell<&'s str>),
}

fn main() {
    Token::lexer("").next();
}
