//! `lexgen run`.

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use lexgen_core::__internal::{Lexeme, ModeId, Purpose, Rule, decode_utf16, interpret, is_utf16, printable, quoted};
use lexgen_core::runtime::ErrorKind;
use serde_json::json;

use crate::arguments::{Run, TokenFormat};
use crate::console::{self, Outcome, Stop, count};
use crate::sources::{Lexer, cannot, is_standard, name_of, open};

pub(crate) fn run(arguments: &Run) -> Outcome {
    if is_standard(&arguments.file) && is_standard(&arguments.input) {
        return Err(Stop::Unable("the rules and the input cannot both come from standard input".into()));
    }
    let lists_skips = arguments.all || arguments.format == TokenFormat::Highlight;
    let lexer = Lexer::load(
        &arguments.file,
        &arguments.reading.overrides(),
        if lists_skips { Purpose::ListEveryMatch } else { Purpose::Inspect },
    )?;
    let (spec, mode) = (&lexer.file.spec, lexer.mode(arguments.mode.as_deref())?.unwrap_or(ModeId(0)));
    let input = if spec.reads_bytes { open(&arguments.input)? } else { open_text(&arguments.input)? };
    let output = RefCell::new(BufWriter::new(io::stdout().lock()));
    let mut printer = Printer::new(&lexer, arguments.format);
    let mut errors = Errors::default();
    let mut write_failure = None;
    let read = interpret(spec, &lexer.compiled.layout, mode, FlushFirst { input, output: &output }, |lexeme| {
        errors.note(&lexeme);
        let is_skip = |rule: &Rule| rule.effect.token.is_none() && rule.effect.code.is_none();
        if !lists_skips && lexeme.rule.as_ref().is_ok_and(|&rule| is_skip(spec.rule(rule))) {
            return Ok(());
        }
        printer.print(&mut *output.borrow_mut(), &lexeme).map_err(|error| write_failure.insert(error).kind().into())
    });
    write_failure.map_or_else(|| printer.finish(&mut *output.borrow_mut()), Err)?;
    errors.report(&arguments.input);
    match read {
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            console::error(&format!("{}, {error}", name_of(&arguments.input)));
            console::note(
                "if the text is Latin-1 or another code page, convert it to UTF-8, or pass `--8bit` to match bytes",
            );
            Err(Stop::Faulty)
        }
        Err(error) => Err(cannot("read", &arguments.input, &error)),
        Ok(()) if errors.count > 0 => Err(Stop::Faulty),
        Ok(()) => Ok(()),
    }
}

/// The input as UTF-8, also if it was saved as UTF-16.
fn open_text(path: &Path) -> Outcome<Box<dyn Read>> {
    let mut input = open(path)?;
    let mut start = vec![0; 4096];
    let len = input.read(&mut start).map_err(|error| cannot("read", path, &error))?;
    start.truncate(len);
    if len == 0 {
        return Ok(Box::new(io::empty()));
    }
    if !is_utf16(&start) {
        return Ok(Box::new(io::Cursor::new(start).chain(input)));
    }
    input.read_to_end(&mut start).map_err(|error| cannot("read", path, &error))?;
    let text = decode_utf16(&start).map_err(|message| {
        console::error(&format!("{}: {message}", name_of(path)));
        Stop::Faulty
    })?;
    console::note(&format!("{} is UTF-16; offsets count the bytes of its text in UTF-8", name_of(path)));
    Ok(Box::new(io::Cursor::new(text)))
}

/// Shows the tokens so far before waiting for more input, as someone at a terminal expects.
struct FlushFirst<'a, W> {
    input: Box<dyn Read>,
    output: &'a RefCell<W>,
}

impl<W: Write> Read for FlushFirst<'_, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A failure comes again with the next write, where it is reported as one of the output.
        let _ = self.output.borrow_mut().flush();
        self.input.read(buffer)
    }
}

#[derive(Default)]
struct Errors {
    count: usize,
    first: Option<String>,
}

impl Errors {
    fn note(&mut self, lexeme: &Lexeme<'_>) {
        let Err(error) = &lexeme.rule else { return };
        self.count += 1;
        self.first.get_or_insert_with(|| {
            let what = if error.kind() == ErrorKind::EmptyStack {
                "there is no mode to return to after"
            } else {
                "no rule matches"
            };
            let unfinished = format!("; a token starts there, but is unfinished at byte {}", error.reach());
            format!(
                "{}: {what} {}{}",
                lexeme.position,
                quoted(lexeme.text),
                if error.reach() > lexeme.span.end { &unfinished } else { "" }
            )
        });
    }

    fn report(&self, input: &Path) {
        let Some(first) = &self.first else { return };
        let more =
            if self.count > 1 { format!(" (the first of {})", count(self.count, "error")) } else { String::new() };
        console::error(&format!("{}:{first}{more}", name_of(input)));
    }
}

struct Printer<'a> {
    format: TokenFormat,
    /// For each rule: its name, its line and its colour.
    rules: Vec<(&'a str, usize, Style)>,
    name_width: usize,
    takes_color: bool,
    has_printed: bool,
}

const ERROR: &str = "!error";

impl<'a> Printer<'a> {
    fn new(lexer: &'a Lexer, format: TokenFormat) -> Self {
        const COLORS: [AnsiColor; 5] =
            [AnsiColor::Blue, AnsiColor::Green, AnsiColor::Yellow, AnsiColor::Magenta, AnsiColor::Cyan];
        let line_of = lexer.file.line_numbers();
        let mut colors = std::collections::HashMap::new();
        let describe = |rule: &'a Rule| {
            let (name, next_color) = (rule.effect.token.as_deref(), COLORS[colors.len() % COLORS.len()]);
            let style =
                name.map_or(Style::new().dimmed(), |name| colors.entry(name).or_insert(next_color).on_default());
            (name.unwrap_or("-"), if rule.is_implicit { 0 } else { line_of(&rule.place) }, style)
        };
        let rules: Vec<_> = lexer.file.spec.rules.iter().map(describe).collect();
        let name_width = rules.iter().map(|rule| rule.0.chars().count()).fold(ERROR.len(), usize::max);
        Self { format, rules, name_width, takes_color: console::output_takes_color(), has_printed: false }
    }

    fn print(&mut self, output: &mut impl Write, lexeme: &Lexeme<'_>) -> io::Result<()> {
        let (name, line, style) =
            lexeme.rule.as_ref().map_or((ERROR, 0, AnsiColor::Red.on_default().invert()), |rule| self.rules[rule.0]);
        let (Lexeme { span, position, text, .. }, width) = (lexeme, self.name_width);
        let style = if self.takes_color { style } else { Style::new() };
        let is_first = !std::mem::replace(&mut self.has_printed, true);
        match self.format {
            TokenFormat::Tsv => writeln!(output, "{name}\t{}\t{}\t{line}", span.start, span.end),
            TokenFormat::Table if name == "-" && line > 0 => {
                writeln!(output, "{:<8} {name:<width$}  {}  (line {line})", position.to_string(), quoted(text))
            }
            TokenFormat::Table => {
                writeln!(output, "{:<8} {style}{name:<width$}{style:#}  {}", position.to_string(), quoted(text))
            }
            TokenFormat::Highlight => write!(output, "{style}{}{style:#}", laid_out(text)),
            TokenFormat::Json => {
                let text = String::from_utf8_lossy(text);
                let token = json!({ "name": name, "start": span.start, "end": span.end, "line": position.line, "column": position.column, "rule_line": line, "text": text });
                write!(output, "{}\n  {}", if is_first { "[" } else { "," }, console::json(&token, false))
            }
        }
    }

    fn finish(&self, output: &mut impl Write) -> io::Result<()> {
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
