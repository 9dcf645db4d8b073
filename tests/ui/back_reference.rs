use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex(r"(=+)a\1")]
    A,
}

fn main() {
    Token::lexer("").next();
}
