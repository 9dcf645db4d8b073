use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(subpattern a = "a+")]
pub enum Token {
    #[regex("[(?&a)b]")]
    A,
}

fn main() {
    Token::lexer("").next();
}
