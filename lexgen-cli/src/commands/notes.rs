//! What `check` and `build` say about a file that passes, but may not be what its author wants.

use std::path::Path;

use lexgen_lexfile::read::LexFile;

use crate::console::{self, count};

pub(super) fn on_unfinished_port(file: &LexFile) {
    let unfinished = file.unfinished_actions();
    if let Some(first) = unfinished.first() {
        let actions = count(unfinished.len(), "action");
        let line = file.line_names()(first);
        console::note(&format!(
            "`todo!` still stands for {actions}, first on {line}"
        ));
    }
}

/// Code such as `return Name;` may be C, and so passes `check`. In a `.lex` file it is more likely
/// a mistake.
pub(super) fn on_code_taken_for_c(path: &Path, file: &LexFile) {
    let is_named_lex = path.extension().is_some_and(|extension| extension == "lex");
    if let Some(error) = file.first_error_if_rust().filter(|_| is_named_lex) {
        let line = file.line_names()(&error.place);
        console::note(&format!(
            "the code was taken for C, and not checked; `lexgen build` objects to {line}: {}",
            error.message
        ));
    }
}
