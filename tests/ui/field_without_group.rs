#[derive(lexgen::Lexer)]
enum Token<'src> {
    #[regex("(?<key>[a-z]+):")]
    Label { kye: &'src str },
}

fn main() {}
