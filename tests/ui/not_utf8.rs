use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex(b"\xff")]
    A,
}

fn main() {
    Token::lexer("").next();
}
