//! `#[lexer(include = "..")]`: definitions from `.lex` files, as subpatterns.

use lexgen_compiler::lex_syntax::definitions::{Definitions, WantedDefinitions};
use lexgen_compiler::lex_syntax::includes::Includes;
use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

use crate::literal::Literal;
use crate::model::Model;
use crate::report::Report;

/// Reads the files, and parses the definitions that some pattern names. Paths count from the folder
/// of `manifest`.
pub(crate) fn read(model: &Model<'_>, manifest: &Includes, report: &mut Report) -> Definitions {
    let settings = &model.settings;
    if settings.includes.is_empty() {
        return Definitions::default();
    }
    let paths: Vec<String> = settings.includes.iter().map(LitStr::value).collect();
    let mut definitions = Definitions::read(&WantedDefinitions {
        includes: manifest,
        paths: &paths,
        names: &names_in_patterns(model),
        reads_bytes: settings.utf8 == Some(false),
        limits: &settings.limits,
    });
    for error in std::mem::take(&mut definitions.errors) {
        // Its place is the number of the include that led to it.
        report.add(settings.includes[error.place.start].span(), error);
    }
    for (name, _) in &settings.subpatterns {
        if definitions.names.iter().any(|included| name == included) {
            report.error(
                name.span(),
                format!("an included file defines `{name}` too; rename one"),
            );
        }
    }
    definitions
}

/// Items that make cargo rebuild the crate when one of the files changes.
pub(crate) fn dependencies(definitions: &Definitions) -> TokenStream {
    let absolute = definitions
        .files
        .iter()
        .filter_map(|file| std::path::absolute(file).ok());
    let paths = absolute.filter_map(|path| path.into_os_string().into_string().ok());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}

/// Whatever follows a `(?&`, once. A name too many does no harm.
fn names_in_patterns(model: &Model<'_>) -> Vec<String> {
    let mut literals: Vec<&Literal> = Vec::new();
    for rule in &model.rules {
        literals.append(&mut rule.arguments.literals());
    }
    for (_, literal) in &model.settings.subpatterns {
        literals.push(literal);
    }
    let mut names = Vec::new();
    for literal in literals {
        for rest in literal.text().split("(?&").skip(1) {
            let name = rest.split_once(')').map_or("", |(name, _)| name);
            if !name.contains('\n') && !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
        }
    }
    names
}
