use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex("(a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
