//! `export_dir`: pictures of the minimal DFA.

use std::fs;
use std::path::Path;

use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::Spec;
use syn::{Ident, LitStr};

use crate::report::Report;

/// A path that ends in `.dot` or `.mmd` is the one file to write; any other is a folder for both.
pub(crate) fn write(
    package: &Path,
    target: &LitStr,
    name: &Ident,
    spec: &Spec,
    compiled: &Compiled,
    report: &mut Report,
) {
    let path = package.join(target.value());
    let diagram = Diagram::of_lexer(spec, compiled);
    let named_format = path
        .extension()
        .filter(|extension| *extension == "dot" || *extension == "mmd");
    for (extension, picture) in [("dot", diagram.to_dot()), ("mmd", diagram.to_mermaid())] {
        let file = match named_format {
            None => path.join(format!("{}.{extension}", name.to_string().to_lowercase())),
            Some(named) if named == extension => path.clone(),
            Some(_) => continue,
        };
        // Rewriting an unchanged file would wake whatever watches the folder.
        let is_current = fs::read(&file).is_ok_and(|old| old == picture.as_bytes());
        let write = || {
            file.parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| fs::write(&file, picture))
        };
        if let Err(error) = if is_current { Ok(()) } else { write() } {
            return report.error(target.span(), format!("cannot write there: {error}"));
        }
    }
}
