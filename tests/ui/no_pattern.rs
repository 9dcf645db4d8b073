use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token]
    A,
}

fn main() {
    Token::lexer("").next();
}
