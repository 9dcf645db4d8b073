use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex(NAME)]
    A,
}

fn main() {
    Token::lexer("").next();
}
