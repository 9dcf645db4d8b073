use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", pop, begin = Initial)]
    A,
}

fn main() {
    Token::lexer("").next();
}
