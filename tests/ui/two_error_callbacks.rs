use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(error((), |_| (), |_| ()))]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
