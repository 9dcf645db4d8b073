use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[regex("[0-9]+", |_| true)]
    A(i64),
}

fn main() {
    Token::lexer("").next();
}
