use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(export_dir = "Cargo.toml/x")]
pub enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").next();
}
