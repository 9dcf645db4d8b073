use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(limit(dfa_state = 1))]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
