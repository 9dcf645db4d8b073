use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[eof("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
