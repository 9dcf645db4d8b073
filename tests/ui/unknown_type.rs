use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(type T = u8)]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
