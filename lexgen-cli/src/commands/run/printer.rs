//! Prints tokens, in each of `run`'s formats.

use std::collections::HashMap;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use lexgen_compiler::interpreter::Lexeme;
use lexgen_compiler::spec::Rule;
use lexgen_compiler::text::{printable, quoted};
use lexgen_runtime::Span;
use serde_json::{Map, Value, json};

use crate::arguments::TokenFormat;
use crate::console;
use crate::sources::Lexer;

const COLORS: [AnsiColor; 5] = [
    AnsiColor::Blue,
    AnsiColor::Green,
    AnsiColor::Yellow,
    AnsiColor::Magenta,
    AnsiColor::Cyan,
];

pub(crate) struct Printer<'a> {
    format: TokenFormat,
    rules: Vec<Label<'a>>,
    error: Label<'a>,
    name_width: usize,
    has_printed: bool,
}

/// How the tokens of one rule are shown.
struct Label<'a> {
    name: &'a str,
    /// The rule's line, or 0 if it has none.
    line: usize,
    /// The included file that the line is in.
    file: Option<String>,
    /// What stands after the text of a rule that has no name.
    origin: String,
    style: Style,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(lexer: &'a Lexer, format: TokenFormat) -> Self {
        let (line_of, line_name) = (lexer.file.line_numbers(), lexer.file.line_names());
        let takes_color = console::output_takes_color();
        let if_colored = |style| if takes_color { style } else { Style::new() };
        let mut colors = HashMap::new();
        let label = |rule: &'a Rule| {
            let next_color = COLORS[colors.len() % COLORS.len()];
            let name = rule.effect.token.as_deref();
            let color = name.map(|name| colors.entry(name).or_insert(next_color).on_default());
            let included = lexer.file.included_at(&rule.place);
            let is_nameless = name.is_none() && !rule.is_implicit;
            Label {
                name: name.unwrap_or("-"),
                line: if rule.is_implicit {
                    0
                } else {
                    line_of(&rule.place)
                },
                file: included.map(|own| own.path.display().to_string()),
                origin: if is_nameless {
                    format!("  ({})", printable(&line_name(&rule.place)))
                } else {
                    String::new()
                },
                style: if_colored(color.unwrap_or(Style::new().dimmed())),
            }
        };
        let rules: Vec<_> = lexer.file.spec.rules.iter().map(label).collect();
        let error = Label {
            name: "!error",
            line: 0,
            file: None,
            origin: String::new(),
            style: if_colored(AnsiColor::Red.on_default().invert()),
        };
        let widths = rules.iter().map(|label| label.name.chars().count());
        Self {
            format,
            name_width: widths.fold(error.name.len(), usize::max),
            rules,
            error,
            has_printed: false,
        }
    }

    pub(crate) fn print(&mut self, output: &mut impl Write, lexeme: &Lexeme<'_>) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_printed, true);
        let label = lexeme
            .rule
            .as_ref()
            .map_or(&self.error, |rule| &self.rules[rule.0]);
        let Label {
            name,
            line,
            origin,
            style,
            ..
        } = label;
        let Span { start, end } = lexeme.span;
        match self.format {
            TokenFormat::Tsv => writeln!(output, "{name}\t{start}\t{end}\t{line}"),
            TokenFormat::Table => {
                let (position, width) = (lexeme.position.to_string(), self.name_width);
                let style = if origin.is_empty() {
                    *style
                } else {
                    Style::new()
                };
                write!(
                    output,
                    "{position:<8} {style}{name:<width$}{style:#}  {}",
                    quoted(lexeme.text)
                )?;
                for (name, span) in &lexeme.groups {
                    if let Some(span) = span {
                        write!(output, "  {name}={}", quoted(text_of(lexeme, span)))?;
                    }
                }
                writeln!(output, "{origin}")
            }
            TokenFormat::Highlight => write!(output, "{style}{}{style:#}", laid_out(lexeme.text)),
            TokenFormat::Json => {
                let separator = if is_first { "[" } else { "," };
                write!(
                    output,
                    "{separator}\n  {}",
                    console::json(&token_json(label, lexeme), false)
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

fn token_json(label: &Label<'_>, lexeme: &Lexeme<'_>) -> Value {
    let mut token = json!({
        "name": label.name,
        "start": lexeme.span.start,
        "end": lexeme.span.end,
        "line": lexeme.position.line,
        "column": lexeme.position.column,
        "rule_line": label.line,
        "text": String::from_utf8_lossy(lexeme.text),
    });
    if let Some(file) = &label.file {
        token["rule_file"] = json!(file);
    }
    let group = |(name, span): &(&str, Option<Span>)| {
        let group = span.as_ref().map(|span| {
            let text = String::from_utf8_lossy(text_of(lexeme, span));
            json!({ "start": span.start, "end": span.end, "text": text })
        });
        (name.to_string(), json!(group))
    };
    if !lexeme.groups.is_empty() {
        token["groups"] = lexeme
            .groups
            .iter()
            .map(group)
            .collect::<Map<_, _>>()
            .into();
    }
    token
}

/// The part of the token at `span`.
fn text_of<'t>(lexeme: &Lexeme<'t>, span: &Span) -> &'t [u8] {
    &lexeme.text[span.start - lexeme.span.start..span.end - lexeme.span.start]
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
