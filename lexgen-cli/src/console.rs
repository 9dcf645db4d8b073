//! Standard output and standard error, and the ways in which a command ends.

use std::io::{self, Write};

use anstyle::AnsiColor;
use lexgen_compiler::text::printable;

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

pub(crate) enum Stop {
    /// The rules or the input are at fault, and that has been said.
    Faulty,
    /// Wrong usage or an I/O failure, which is still to be said.
    Unable(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

/// For a failure to write the results.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Unable(format!("cannot write the output: {error}"))
        }
    }
}

/// Writes a result exactly as it is.
pub(crate) fn print(text: &str) -> Outcome {
    let mut output = io::stdout().lock();
    Ok(output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())?)
}

/// Writes a message, with its colours only on a terminal.
pub(crate) fn message(styled: &str) {
    // There is nowhere left to report a failure of this.
    let _ = anstream::stderr().write_all(styled.as_bytes());
}

pub(crate) fn error(text: &str) {
    labelled(AnsiColor::BrightRed, "error", text);
}

pub(crate) fn warning(text: &str) {
    labelled(AnsiColor::BrightYellow, "warning", text);
}

pub(crate) fn note(text: &str) {
    labelled(AnsiColor::BrightGreen, "note", text);
}

fn labelled(color: AnsiColor, label: &str, text: &str) {
    let style = color.on_default().bold();
    message(&format!("{style}{label}{style:#}: {}\n", printable(text)));
}

pub(crate) fn output_takes_color() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// JSON with no control character in it: serde_json leaves those above ASCII as they are.
pub(crate) fn json(value: &serde_json::Value, is_indented: bool) -> String {
    let text = if is_indented {
        format!("{value:#}")
    } else {
        value.to_string()
    };
    let is_left = |character: char| character.is_control() && character != '\n';
    if !text.contains(is_left) {
        return text;
    }
    text.chars()
        .map(|character| {
            if is_left(character) {
                format!("\\u{:04x}", u32::from(character))
            } else {
                character.into()
            }
        })
        .collect()
}
