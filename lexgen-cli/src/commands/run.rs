//! `lexgen run`.

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use lexgen_core::__internal::{
    Lexeme, ModeId, Purpose, Rule, decode_utf16, interpret, is_utf16, quoted,
};
use lexgen_core::runtime::ErrorKind;

use crate::arguments::{Run, TokenFormat};
use crate::console::{self, Outcome, Stop, count};
use crate::printer::Printer;
use crate::sources::{Lexer, cannot, is_standard, name_of, open};

pub(crate) fn run(arguments: &Run) -> Outcome {
    if is_standard(&arguments.file) && is_standard(&arguments.input) {
        return Err(Stop::Unable(
            "the rules and the input cannot both come from standard input".into(),
        ));
    }
    let lists_skips = arguments.all || arguments.format == TokenFormat::Highlight;
    let lexer = Lexer::load(
        &arguments.file,
        &arguments.reading.overrides(),
        if lists_skips {
            Purpose::ListEveryMatch
        } else {
            Purpose::Inspect
        },
    )?;
    let (spec, mode) = (
        &lexer.file.spec,
        lexer.mode(arguments.mode.as_deref())?.unwrap_or(ModeId(0)),
    );
    let input = if spec.reads_bytes {
        open(&arguments.input)?
    } else {
        open_text(&arguments.input)?
    };
    let output = RefCell::new(BufWriter::new(io::stdout().lock()));
    let mut printer = Printer::new(&lexer, arguments.format);
    let mut errors = Errors::default();
    let mut write_failure = None;
    let read = interpret(
        spec,
        &lexer.compiled.layout,
        mode,
        FlushFirst {
            input,
            output: &output,
        },
        |lexeme| {
            errors.note(&lexeme);
            let is_skip = |rule: &Rule| rule.effect.token.is_none() && rule.effect.code.is_none();
            if !lists_skips
                && lexeme
                    .rule
                    .as_ref()
                    .is_ok_and(|&rule| is_skip(spec.rule(rule)))
            {
                return Ok(());
            }
            printer
                .print(&mut *output.borrow_mut(), &lexeme)
                .map_err(|error| write_failure.insert(error).kind().into())
        },
    );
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
    let len = input
        .read(&mut start)
        .map_err(|error| cannot("read", path, &error))?;
    start.truncate(len);
    if len == 0 {
        return Ok(Box::new(io::empty()));
    }
    if !is_utf16(&start) {
        return Ok(Box::new(io::Cursor::new(start).chain(input)));
    }
    input
        .read_to_end(&mut start)
        .map_err(|error| cannot("read", path, &error))?;
    let text = decode_utf16(&start).map_err(|message| {
        console::error(&format!("{}: {message}", name_of(path)));
        Stop::Faulty
    })?;
    console::note(&format!(
        "{} is UTF-16; offsets count the bytes of its text in UTF-8",
        name_of(path)
    ));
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
            let unfinished = format!(
                "; a token starts there, but is unfinished at byte {}",
                error.reach()
            );
            format!(
                "{}: {what} {}{}",
                lexeme.position,
                quoted(lexeme.text),
                if error.reach() > lexeme.span.end {
                    &unfinished
                } else {
                    ""
                }
            )
        });
    }

    fn report(&self, input: &Path) {
        let Some(first) = &self.first else { return };
        let more = if self.count > 1 {
            format!(" (the first of {})", count(self.count, "error"))
        } else {
            String::new()
        };
        console::error(&format!("{}:{first}{more}", name_of(input)));
    }
}
