use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token(concat!("a", "b"))]
    A,
}

fn main() {
    Token::lexer("").next();
}
