use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", |_| (), |_| ())]
    A,
}

fn main() {
    Token::lexer("").next();
}
