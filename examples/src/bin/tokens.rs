//! Prints the tokens of a C, Rust, JavaScript or JSON file:
//! `cargo run -p lexgen-examples --bin tokens FILE`

use std::error::Error;
use std::fmt::Debug;
use std::io::{self, Write};
use std::ops::Range;

use lexgen::Lexer;
use lexgen_examples::{c, javascript, json, rust};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("name a .c, .h, .rs, .js or .json file")?;
    let text = std::fs::read_to_string(&path)?;
    match path.rsplit('.').next() {
        Some("c" | "h") => print(c::Token::lexer(&text).spanned(), &text)?,
        Some("rs") => print(rust::Token::lexer(&text).spanned(), &text)?,
        Some("js" | "mjs" | "cjs") => print(javascript::Token::lexer(&text).spanned(), &text)?,
        Some("json") => print(json::Token::lexer(&text).spanned(), &text)?,
        _ => return Err("only .c, .h, .rs, .js and .json files are known".into()),
    }
    Ok(())
}

fn print(
    mut items: impl Iterator<Item = (impl Debug, Range<usize>)>,
    text: &str,
) -> io::Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    items.try_for_each(|(item, span)| {
        writeln!(output, "{span:?} {item:?} {:?}", &text[span.clone()])
    })?;
    output.flush()
}
