//! `lexgen build`.

use std::path::Path;
use std::{fs, io};

use lexgen_compiler::lex_syntax::Overrides;
use lexgen_lexfile::driver::{LoadOptions, Loaded, render, write_output};

use super::notes;
use crate::arguments::Build;
use crate::console::{self, Outcome, Stop};
use crate::rules_file::RulesFile;
use crate::sources::{cannot, for_file, is_standard, name_of, read};

pub(crate) fn run(arguments: &Build) -> Outcome {
    let Build {
        file,
        output,
        check,
        safe,
        no_std,
        no_alloc,
        runtime,
        warnings,
        reading,
    } = arguments;
    if RulesFile::named(file).is_named_as_rust() {
        return Err(Stop::Unable(
            "`build` takes a .lex file; an enum's lexer is made by its derive".into(),
        ));
    }
    if *check && is_standard(output) {
        return Err(Stop::Unable(
            "`--check` needs the file to compare with: add `-o FILE`".into(),
        ));
    }
    let overrides = Overrides {
        safe: *safe,
        no_std: *no_std,
        no_alloc: *no_alloc,
        runtime: *runtime,
        allowed: warnings.allow.clone(),
        ..for_file(file, &reading.overrides())
    };
    let mut loaded = Loaded::new(&read(file, &overrides)?, &overrides, LoadOptions::BUILD);
    let code = loaded.generate(&name_of(file.file_name().unwrap_or_default().as_ref()));
    console::message(&render(
        &loaded.findings,
        loaded.file.document(&name_of(file)),
    ));
    let code = code
        .filter(|_| !warnings.deny_warnings || loaded.findings.is_empty())
        .ok_or(Stop::Faulty)?;
    notes::on_unfinished_port(&loaded.file);
    let inputs = loaded.file.paths(file);
    // The process is about to end, so freeing the automata would only take time.
    std::mem::forget(loaded);
    if is_standard(output) {
        console::print(&code)
    } else if *check {
        check_is_current(output, &code)
    } else {
        write_output(output, code.as_bytes(), &inputs)
            .map_err(|error| cannot("write", output, &error))
    }
}

fn check_is_current(output: &Path, code: &str) -> Outcome {
    let state = match fs::read(output) {
        // A checkout on Windows may have changed the line ends, which rustc does not mind.
        Ok(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == code => return Ok(()),
        Ok(_) => "is stale",
        Err(error) if error.kind() == io::ErrorKind::NotFound => "does not exist",
        Err(error) => return Err(cannot("read", output, &error)),
    };
    console::error(&format!(
        "{} {state}; run this again without `--check`",
        name_of(output)
    ));
    Err(Stop::Faulty)
}
