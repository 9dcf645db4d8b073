use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", mode = "Str")]
    A,
}

fn main() {
    Token::lexer("").next();
}
