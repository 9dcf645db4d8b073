extern crate lexgen_logos as logos;

use logos::Logos;

#[derive(Logos)]
#[logos(source = String)]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
