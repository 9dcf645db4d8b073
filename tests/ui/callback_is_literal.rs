use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", callback = "f")]
    A,
}

fn main() {
    Token::lexer("").next();
}
