use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", |_| 1u8)]
    A,
}

fn main() {
    Token::lexer("").next();
}
