//! `lexgen run`.

mod input;
mod printer;
mod remarks;

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use lexgen_compiler::interpreter::interpret;
use lexgen_compiler::spec::{ModeId, RuleId};
use lexgen_lexfile::driver::LoadOptions;

use self::input::open_text;
use self::printer::Printer;
use self::remarks::Remarks;
use crate::arguments::{Run, TokenFormat};
use crate::console::{self, Outcome, Stop};
use crate::sources::{Lexer, cannot, is_standard, name_of, open};

pub(crate) fn run(arguments: &Run) -> Outcome {
    if is_standard(&arguments.file) && is_standard(&arguments.input) {
        let message = "the rules and the input cannot both come from standard input";
        return Err(Stop::Unable(message.into()));
    }
    let lists_skips = arguments.all || arguments.format == TokenFormat::Highlight;
    let options = LoadOptions {
        reports_every_match: lists_skips,
        ..LoadOptions::default()
    };
    let lexer = Lexer::load(&arguments.file, &arguments.reading.overrides(), options)?;
    let spec = &lexer.file.spec;
    let mode = lexer.mode(arguments.mode.as_deref())?.unwrap_or(ModeId(0));
    let open_input = if spec.reads_bytes { open } else { open_text };
    let output = RefCell::new(BufWriter::new(io::stdout().lock()));
    let input = FlushFirst {
        input: open_input(&arguments.input)?,
        output: &output,
    };

    let mut printer = Printer::new(&lexer, arguments.format);
    let mut remarks = Remarks::new(&lexer);
    let mut written = Ok(());
    let read = interpret(spec, &lexer.compiled.layout, mode, input, |lexeme| {
        remarks.note(&lexeme);
        let is_skip = |&rule: &RuleId| spec.rule(rule).effect.only_skips();
        if lists_skips || !lexeme.rule.as_ref().is_ok_and(is_skip) {
            written = printer.print(&mut *output.borrow_mut(), &lexeme);
        }
        // This only stops the lexing. The failure is reported below, as one of the output.
        written
            .as_ref()
            .copied()
            .map_err(|error| error.kind().into())
    });
    written?;
    printer.finish(&mut *output.borrow_mut())?;
    remarks.report(&name_of(&arguments.input));
    read.map_err(|error| read_failure(&lexer, &arguments.input, &error))?;
    if remarks.error_count > 0 {
        Err(Stop::Faulty)
    } else {
        Ok(())
    }
}

fn read_failure(lexer: &Lexer, input: &Path, error: &io::Error) -> Stop {
    if error.kind() != io::ErrorKind::InvalidData {
        return cannot("read", input, error);
    }
    console::error(&format!("{}, {error}", name_of(input)));
    let for_bytes = match lexer.derived {
        Some(_) => "give the enum `utf8 = false`",
        None => "pass `--8bit`",
    };
    console::note(&format!(
        "if the text is Latin-1, another code page or UTF-16, convert it to UTF-8, \
         or {for_bytes} to match bytes"
    ));
    Stop::Faulty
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
