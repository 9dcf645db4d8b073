use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a")]
    A { text: u8 },
}

fn main() {
    Token::lexer("").next();
}
