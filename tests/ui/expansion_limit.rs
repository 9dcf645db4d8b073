use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(limit(expansion = 40), subpattern a = "xx", subpattern b = "(?&a)(?&a)")]
pub enum Token {
    #[regex("(?&b)(?&b)(?&b)")]
    A,
}

fn main() {
    Token::lexer("").next();
}
