use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(extras)]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
