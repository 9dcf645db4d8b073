//! Prints the tokens of a Python file: `cargo run -p lexgen-examples --bin python FILE`
//!
//! Each line has a kind as CPython's `tokenize` names it, a position, and the text.

use std::io::{self, Write};
use std::process::ExitCode;

use lexgen::{ErrorKind, Lexer, Position};
use lexgen_examples::python::Token;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("error: name a Python file");
        return ExitCode::FAILURE;
    };
    match std::fs::read(&path).and_then(|bytes| print(&decode(bytes))) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {}: {error}", path.display());
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A file that is not UTF-8 is read as Latin-1, whichever encoding it declares.
fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect())
}

fn print(text: &str) -> io::Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    let mut tokens = Token::lexer(text).indented();
    // Where the last token ended, if it was in the same statement.
    let mut last_end = None;
    while let Some((item, span)) = tokens.next() {
        let position = tokens.position();
        let name = match &item {
            Ok(token) => token.cpython_name(),
            Err(error) if error.kind() == ErrorKind::Unmatched => {
                let gap = &text[last_end.unwrap_or(span.start)..span.start];
                print_blanks_before_error(&mut output, gap, position)?;
                Some("ERRORTOKEN")
            }
            Err(error) => return Err(io::Error::other(format!("{position}: {error}"))),
        };
        if let Some(name) = name {
            writeln!(output, "{name} {position} {:?}", &text[span.clone()])?;
        }
        last_end = (item != Ok(Token::Newline)).then_some(span.end);
    }
    output.flush()
}

/// `tokenize` counts each blank before a stray character as an error too.
fn print_blanks_before_error(
    output: &mut impl Write,
    gap: &str,
    error: Position,
) -> io::Result<()> {
    let blanks = &gap[gap.trim_end_matches([' ', '\t', '\x0c']).len()..];
    for (column, blank) in (error.column - blanks.len()..).zip(blanks.chars()) {
        let position = Position { column, ..error };
        writeln!(output, "ERRORTOKEN {position} {:?}", blank.to_string())?;
    }
    Ok(())
}
