use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(lifetime = 'a)]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
