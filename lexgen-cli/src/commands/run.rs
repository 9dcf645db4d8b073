//! `lexgen run`.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use lexgen_core::__internal::{
    Lexeme, ModeId, Purpose, RuleId, decode_utf16, interpret, is_utf16, quoted,
};
use lexgen_core::runtime::{ErrorKind, Position};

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
    let mut unfollowed = Unfollowed::new(&lexer);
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
            if let Ok(rule) = lexeme.rule {
                unfollowed.note(rule, lexeme.position);
            }
            let is_skip = |&rule: &RuleId| spec.rule(rule).effect.only_skips();
            if !lists_skips && lexeme.rule.as_ref().is_ok_and(is_skip) {
                return Ok(());
            }
            printer
                .print(&mut *output.borrow_mut(), &lexeme)
                .map_err(|error| write_failure.insert(error).kind().into())
        },
    );
    write_failure.map_or_else(|| printer.finish(&mut *output.borrow_mut()), Err)?;
    unfollowed.report(&arguments.input);
    errors.report(&arguments.input);
    if errors.has_seen_nul && !spec.reads_bytes {
        console::note(&format!(
            "{} holds NUL bytes; if it is UTF-16 with no byte-order mark, convert it to UTF-8",
            name_of(&arguments.input)
        ));
    }
    match read {
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            console::error(&format!("{}, {error}", name_of(&arguments.input)));
            console::note(
                "if the text is Latin-1, another code page or UTF-16, convert it to UTF-8, or pass `--8bit` to match bytes",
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
    let mut start = read_start(&mut input).map_err(|error| cannot("read", path, &error))?;
    if start.is_empty() {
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

/// Enough of the input to tell UTF-16. A line from a terminal is not kept waiting for more.
fn read_start(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    const SAMPLE: usize = 64;
    let mut start = vec![0; 4096];
    let mut len = input.read(&mut start)?;
    let is_in_doubt = |bytes: &[u8]| match bytes {
        [] | [b'\n'] => false,
        [_] => true,
        _ => bytes.len() < SAMPLE && bytes.contains(&0),
    };
    while is_in_doubt(&start[..len]) {
        match input.read(&mut start[len..])? {
            0 => break,
            more => len += more,
        }
    }
    start.truncate(len);
    Ok(start)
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

/// The rules that have fired whose code may change the mode or the text, which `run` cannot follow.
struct Unfollowed<'a> {
    lexer: &'a Lexer,
    /// Where each first fired, and what its code may do.
    fired: BTreeMap<RuleId, (Position, &'static str)>,
}

impl<'a> Unfollowed<'a> {
    fn new(lexer: &'a Lexer) -> Self {
        Self {
            lexer,
            fired: BTreeMap::new(),
        }
    }

    fn note(&mut self, rule: RuleId, position: Position) {
        let effect = &self.lexer.file.spec.rule(rule).effect;
        if let Some(what) = effect.hidden_in_code() {
            self.fired.entry(rule).or_insert((position, what));
        }
    }

    fn report(&self, input: &Path) {
        let line_of = self.lexer.file.line_names();
        for (&id, (position, what)) in &self.fired {
            let rule = self.lexer.file.spec.rule(id);
            console::note(&format!(
                "{}:{position}: the code of the rule on {} may {what}, which `run` cannot follow",
                name_of(input),
                line_of(&rule.place),
            ));
        }
    }
}

#[derive(Default)]
struct Errors {
    count: usize,
    first: Option<String>,
    has_seen_nul: bool,
}

impl Errors {
    fn note(&mut self, lexeme: &Lexeme<'_>) {
        self.has_seen_nul |= lexeme.text.contains(&0);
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
