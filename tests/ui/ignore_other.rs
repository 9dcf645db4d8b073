use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token {
    #[token("a", ignore(blanks))]
    A,
}

fn main() {
    Token::lexer("").next();
}
