use lexgen::Lexer;

#[derive(Lexer)]
#[lexer("a")]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
