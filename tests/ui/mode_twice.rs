use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(modes(Initial))]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
