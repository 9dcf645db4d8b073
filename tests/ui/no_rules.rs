use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    A,
}

fn main() {
    Token::lexer("").next();
}
