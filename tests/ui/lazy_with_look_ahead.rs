use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex(".+?", followed_by = "x")]
    A,
}

fn main() {
    Token::lexer("").next();
}
