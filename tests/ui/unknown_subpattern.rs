use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex("(?&digit)")]
    A,
}

fn main() {
    Token::lexer("").next();
}
