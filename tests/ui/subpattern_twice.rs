use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(subpattern a = "a", subpattern a = "b")]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
