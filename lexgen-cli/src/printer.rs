//! Prints tokens, in each of `run`'s formats.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use lexgen_core::__internal::{Lexeme, Rule, printable, quoted};
use serde_json::json;

use crate::arguments::TokenFormat;
use crate::console;
use crate::sources::Lexer;

pub(crate) struct Printer<'a> {
    format: TokenFormat,
    /// For each rule: its name, its line and its colour.
    rules: Vec<(&'a str, usize, Style)>,
    name_width: usize,
    takes_color: bool,
    has_printed: bool,
}

const ERROR: &str = "!error";

impl<'a> Printer<'a> {
    pub(crate) fn new(lexer: &'a Lexer, format: TokenFormat) -> Self {
        const COLORS: [AnsiColor; 5] = [
            AnsiColor::Blue,
            AnsiColor::Green,
            AnsiColor::Yellow,
            AnsiColor::Magenta,
            AnsiColor::Cyan,
        ];
        let line_of = lexer.file.line_numbers();
        let mut colors = std::collections::HashMap::new();
        let describe = |rule: &'a Rule| {
            let (name, next_color) = (
                rule.effect.token.as_deref(),
                COLORS[colors.len() % COLORS.len()],
            );
            let style = name.map_or(Style::new().dimmed(), |name| {
                colors.entry(name).or_insert(next_color).on_default()
            });
            (
                name.unwrap_or("-"),
                if rule.is_implicit {
                    0
                } else {
                    line_of(&rule.place)
                },
                style,
            )
        };
        let rules: Vec<_> = lexer.file.spec.rules.iter().map(describe).collect();
        let name_width = rules
            .iter()
            .map(|rule| rule.0.chars().count())
            .fold(ERROR.len(), usize::max);
        Self {
            format,
            rules,
            name_width,
            takes_color: console::output_takes_color(),
            has_printed: false,
        }
    }

    pub(crate) fn print(&mut self, output: &mut impl Write, lexeme: &Lexeme<'_>) -> io::Result<()> {
        let (name, line, style) = lexeme
            .rule
            .as_ref()
            .map_or((ERROR, 0, AnsiColor::Red.on_default().invert()), |rule| {
                self.rules[rule.0]
            });
        let (
            Lexeme {
                span,
                position,
                text,
                ..
            },
            width,
        ) = (lexeme, self.name_width);
        let style = if self.takes_color {
            style
        } else {
            Style::new()
        };
        let is_first = !std::mem::replace(&mut self.has_printed, true);
        match self.format {
            TokenFormat::Tsv => writeln!(output, "{name}\t{}\t{}\t{line}", span.start, span.end),
            TokenFormat::Table if name == "-" && line > 0 => {
                writeln!(
                    output,
                    "{:<8} {name:<width$}  {}  (line {line})",
                    position.to_string(),
                    quoted(text)
                )
            }
            TokenFormat::Table => {
                writeln!(
                    output,
                    "{:<8} {style}{name:<width$}{style:#}  {}",
                    position.to_string(),
                    quoted(text)
                )
            }
            TokenFormat::Highlight => write!(output, "{style}{}{style:#}", laid_out(text)),
            TokenFormat::Json => {
                let text = String::from_utf8_lossy(text);
                let token = json!({ "name": name, "start": span.start, "end": span.end, "line": position.line, "column": position.column, "rule_line": line, "text": text });
                write!(
                    output,
                    "{}\n  {}",
                    if is_first { "[" } else { "," },
                    console::json(&token, false)
                )
            }
        }
    }

    pub(crate) fn finish(&self, output: &mut impl Write) -> io::Result<()> {
        if self.format == TokenFormat::Json {
            output.write_all(if self.has_printed { b"\n]\n" } else { b"[]\n" })?;
        }
        output.flush()
    }
}

/// Text with its tabs and line ends, and any other control character as an escape.
fn laid_out(text: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        let mut characters = chunk.valid().chars().peekable();
        while let Some(character) = characters.next() {
            let is_layout = matches!(character, '\t' | '\n')
                || (character == '\r' && characters.peek().is_none_or(|&next| next == '\n'));
            if character.is_control() && !is_layout {
                shown.push_str(&printable(&character.to_string()))
            } else {
                shown.push(character)
            }
        }
        shown.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    shown
}
