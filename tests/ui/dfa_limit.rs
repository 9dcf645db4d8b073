use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(limit(dfa_states = 500))]
pub enum Token {
    #[regex("[a-z]+")]
    Word,
    #[regex("[ab]*a[ab]{30}")]
    A,
}

fn main() {
    Token::lexer("").next();
}
