use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(limit(nesting = 2))]
pub enum Token {
    #[regex("(((a)))")]
    A,
}

fn main() {
    Token::lexer("").next();
}
