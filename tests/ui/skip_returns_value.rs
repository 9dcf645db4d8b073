use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip(" ", |_| true))]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
