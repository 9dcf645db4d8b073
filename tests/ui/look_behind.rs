use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex("(?<=a)b")]
    A,
}

fn main() {
    Token::lexer("").next();
}
