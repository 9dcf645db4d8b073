use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", pop = true)]
    A,
}

fn main() {
    Token::lexer("").next();
}
