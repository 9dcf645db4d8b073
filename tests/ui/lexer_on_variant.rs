use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[lexer(skip " ")]
    A,
}

fn main() {
    Token::lexer("").next();
}
