//! Prints the tokens of JSON on standard input. It needs no crate and no cargo:
//!
//! ```text
//! lexgen build json.lex -o lexer.rs && rustc --edition 2024 -O main.rs && ./main < sample.json
//! ```

mod lexer;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let mut lex = lexer::Token::lexer(&text);
    while let Some(token) = lex.next() {
        println!("{} {:?}", lex.position(), token?);
    }
    Ok(())
}
