use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token('a')]
    A,
}

fn main() {
    Token::lexer("").next();
}
