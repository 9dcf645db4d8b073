use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token(env!("PATTERN"))]
    A,
}

fn main() {
    Token::lexer("").next();
}
