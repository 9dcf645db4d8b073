//! `lexgen port`.

use std::fs::File;
use std::io::{self, Write};

use lexgen_cli::port::{Ported, port};
use lexgen_compiler::diagram::shorten;
use lexgen_compiler::text::printable;
use lexgen_lexfile::driver::write_output;

use crate::arguments::Port;
use crate::console::{self, Outcome, Stop, count};
use crate::sources::{Origin, cannot, is_standard, name_of, read};
use crate::table::aligned;

pub(crate) fn run(arguments: &Port) -> Outcome {
    let (input, overrides) = (&arguments.file, arguments.reading.overrides());
    let short_name = name_of(input.file_name().unwrap_or_default().as_ref());
    let ported = port(&read(input, &overrides)?, &short_name, &overrides)
        .map_err(|refusal| Origin::of_file(input, &refusal.file).refuse(&refusal.findings))?;
    write(arguments, &ported.contents)?;
    report(&ported, &name_of(input));
    Ok(())
}

fn write(arguments: &Port, contents: &[u8]) -> Outcome {
    let Port {
        file,
        output,
        force,
        ..
    } = arguments;
    if is_standard(output) {
        let mut standard = io::stdout().lock();
        return Ok(standard
            .write_all(contents)
            .and_then(|()| standard.flush())?);
    }
    let is_device = output.metadata().is_ok_and(|own| !own.is_file());
    let written = if *force || is_device {
        write_output(output, contents, std::slice::from_ref(file))
    } else {
        File::create_new(output).and_then(|mut new| new.write_all(contents))
    };
    written.map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => Stop::Unable(format!(
            "{} exists; pass `--force` to replace it",
            name_of(output)
        )),
        _ => cannot("write", output, &error),
    })
}

fn report(ported: &Ported, input: &str) {
    const LONGEST_PATTERN: usize = 40;
    for note in &ported.notes {
        console::note(note);
    }
    let left = ported.untranslated.len();
    let mut summary = format!(
        "translated {} of {}",
        ported.rules - left,
        count(ported.rules, "rule")
    );
    if left > 0 {
        summary += &format!("; {left} left as `todo!`:");
    }
    let rows = ported.untranslated.iter().map(|rule| {
        let place = printable(&format!("  {input}:{}", rule.line));
        vec![
            place,
            shorten(&rule.pattern, LONGEST_PATTERN),
            printable(&rule.obstacle),
        ]
    });
    console::message(&format!(
        "{summary}\n{}",
        aligned(&rows.collect::<Vec<_>>())
    ));
}
