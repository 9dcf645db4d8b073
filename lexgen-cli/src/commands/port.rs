//! `lexgen port`.

use std::fs::File;
use std::io::{self, Write};

use lexgen_cli::port::{Blockers, Cause, Handling, Hints, Ported, listed_tokens, port};
use lexgen_compiler::diagram::shorten;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::decode::decode;
use lexgen_compiler::text::printable;
use lexgen_lexfile::driver::{render, write_output};

use crate::arguments::Port;
use crate::console::{self, Outcome, Stop, count};
use crate::rules_file::RulesFile;
use crate::sources::{Origin, cannot, is_standard, name_of, read};
use crate::table::aligned;

pub(crate) fn run(arguments: &Port) -> Outcome {
    let (input, overrides) = (&arguments.file, arguments.reading.overrides());
    if RulesFile::named(input).is_named_as_rust() {
        return Err(Stop::Unable(
            "`port` takes a flex or grmtools file; an enum that derives `Logos` needs no port"
                .into(),
        ));
    }
    let short_name = name_of(input.file_name().unwrap_or_default().as_ref());
    let hints = hints(arguments, &overrides)?;
    let ported = port(&read(input, &overrides)?, &short_name, &hints, &overrides)
        .map_err(|refusal| Origin::of_file(input, &refusal.file).refuse(&refusal.findings))?;
    write(arguments, &ported.contents)?;
    let original = Origin::of_file(input, &ported.original);
    console::message(&render(&ported.warnings, original.document()));
    report(&ported, &name_of(input));
    advise(&ported);
    Ok(())
}

fn hints(arguments: &Port, overrides: &Overrides) -> Outcome<Hints> {
    let mut hints = Hints::default();
    for (names, handling) in [
        (&arguments.ignore, Handling::Ignore),
        (&arguments.error, Handling::Error),
    ] {
        for name in names {
            if *hints.calls.entry(name.clone()).or_insert(handling) != handling {
                return Err(Stop::Unable(format!(
                    "`{name}` is given to both `--ignore` and `--error`"
                )));
            }
        }
    }
    for path in &arguments.tokens {
        let refuse = |reason: &str| {
            Stop::Unable(format!(
                "cannot take tokens from {}: {reason}",
                name_of(path)
            ))
        };
        let decoded = decode(&read(path, overrides)?).map_err(|reason| refuse(&reason))?;
        let names = listed_tokens(&decoded.text);
        if names.is_empty() {
            return Err(refuse(
                "it has no `%token`, no `enum`, and no `#define` of a number",
            ));
        }
        hints.tokens.get_or_insert_default().extend(names);
    }
    Ok(hints)
}

fn write(arguments: &Port, contents: &[u8]) -> Outcome {
    let Port {
        file,
        output,
        force,
        tokens,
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
        write_output(
            output,
            contents,
            &[std::slice::from_ref(file), tokens].concat(),
        )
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

/// Says what blocks the most rules, and what would free them.
fn advise(ported: &Ported) {
    const MOST_CAUSES: usize = 8;
    let blockers = Blockers::of(&ported.untranslated, MOST_CAUSES);
    if blockers.counts.is_empty() {
        return;
    }
    let row = |(cause, rules): &(Cause, usize)| {
        let (what, remedy) = match cause {
            Cause::DroppableCall(name) => (
                &**name,
                format!("`--ignore {name}`, if it only tracks positions or logs"),
            ),
            Cause::Report(name) => (&**name, format!("`--error {name}`, if it reports an error")),
            Cause::NeededCall(name) => (&**name, "by hand".into()),
            Cause::DoubtfulToken => (
                "names that may be variables",
                "`--tokens FILE`, with the grammar or its header".into(),
            ),
            Cause::Other => ("other code", "by hand".into()),
        };
        vec![
            format!("  {}", printable(what)),
            count(*rules, "rule"),
            printable(&remedy),
        ]
    };
    let rows: Vec<_> = blockers.counts.iter().map(row).collect();
    let mut advice = format!("what blocks the most rules:\n{}", aligned(&rows));
    if blockers.freed_by_flags > 0 {
        advice += &format!(
            "these flags can free up to {}\n",
            count(blockers.freed_by_flags, "rule")
        );
    }
    console::message(&advice);
}
