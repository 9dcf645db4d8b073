use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", priorty = 3)]
    A,
}

fn main() {
    Token::lexer("").next();
}
