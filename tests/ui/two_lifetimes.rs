use lexgen::Lexer;

#[derive(Lexer)]
pub enum Token<'a, 'b> {
    #[token("a", |_| ("", ""))]
    A((&'a str, &'b str)),
}

fn main() {
    Token::lexer("").next();
}
