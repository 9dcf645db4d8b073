use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", "b")]
    A,
}

fn main() {
    Token::lexer("").next();
}
