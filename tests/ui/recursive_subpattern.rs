use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(subpattern a = "x(?&a)")]
pub enum Token {
    #[regex("(?&a)")]
    A,
}

fn main() {
    Token::lexer("").next();
}
