use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex("((a{1000}){1000}){1000}")]
    A,
}

fn main() {
    Token::lexer("").next();
}
