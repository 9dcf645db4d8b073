use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip = " ")]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
