use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", priority = 1, priority = 2)]
    A,
}

fn main() {
    Token::lexer("").next();
}
