//! `lexgen init`.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use crate::console::{self, Outcome};
use crate::sources::{cannot, is_standard, name_of};

pub(crate) const STARTER: &str = include_str!("starter.lex");

pub(crate) fn run(path: &Path) -> Outcome {
    if is_standard(path) {
        return console::print(STARTER);
    }
    File::create_new(path)
        .and_then(|mut file| file.write_all(STARTER.as_bytes()))
        .map_err(|error| cannot("create", path, &error))?;
    console::note(&format!(
        "wrote {0}; try `echo 'let x = 1' | lexgen run {0}`",
        name_of(path)
    ));
    Ok(())
}
