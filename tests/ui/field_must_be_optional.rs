#[derive(lexgen::Lexer)]
enum Token {
    #[regex("x(?<size>[0-9]+)?")]
    Cross { size: u32 },
}

fn main() {}
