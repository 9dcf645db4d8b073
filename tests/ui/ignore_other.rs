use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", ignore(ascii_case))]
    A,
}

fn main() {
    Token::lexer("").next();
}
