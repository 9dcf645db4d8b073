use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(extra = u8)]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
