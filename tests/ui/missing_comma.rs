use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a" priority = 1)]
    A,
}

fn main() {
    Token::lexer("").next();
}
