use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip "[")]
pub enum Token {
    #[regex("")]
    A,
    #[token("b", mode = Nowhere)]
    B,
}

fn main() {
    Token::lexer("").next();
}
