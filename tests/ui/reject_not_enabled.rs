use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", |lex| lex.reject())]
    A,
}

fn main() {
    Token::lexer("").next();
}
