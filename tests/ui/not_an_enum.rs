use lexgen::Lexer;

#[derive(Lexer)]
pub struct Token {
    pub a: u8,
}

fn main() {
    Token::lexer("").next();
}
