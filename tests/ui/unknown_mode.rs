use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", push = Str)]
    A,
}

fn main() {
    Token::lexer("").next();
}
