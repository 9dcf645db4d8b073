use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(subpattern a = "a)(b")]
pub enum Token {
    #[regex("(?&a)")]
    A,
}

fn main() {
    Token::lexer("").next();
}
