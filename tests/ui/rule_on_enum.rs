use lexgen::Lexer;

#[derive(Lexer)]
#[token("b")]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
