use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(allow(unreachable))]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
