//! Checks the Rust in a file's `%token` lines and options.

use std::collections::BTreeMap;

use super::facts::Facts;
use super::names::{mode_name_errors, token_name};
use super::syntax::parse;
use super::visitor;
use crate::read::LexFile;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::{Language, identifiers, mask};

/// What the declarations say in Rust.
#[derive(Default)]
pub(crate) struct Declarations {
    /// The facts about each type that an option names.
    pub(super) types: Vec<Facts>,
    /// What `%token` calls each kind in messages, by the name of its token.
    pub(crate) shown_names: BTreeMap<String, String>,
}

pub(super) fn read(file: &LexFile, errors: &mut Vec<Finding>) -> Declarations {
    let (mut types, mut shown_names) = (Vec::new(), BTreeMap::new());
    let options = &file.options;
    let mut results = Vec::new();
    for token in &file.tokens {
        results.push(check_token_name(file, &token.name));
        if let Some(literal) = &token.shown_name {
            results.push(shown_name(file, literal).map(|shown| {
                shown_names.insert(file.text[token.name.clone()].into(), shown);
            }));
        }
        if let (Some(payload), None) = (&token.payload, &options.token_type) {
            let fields = parse::<syn::FieldsUnnamed>(file, payload, "", "");
            results.push(fields.and_then(|_| check_lifetimes(file, payload)));
        }
    }
    if let Some(traits) = &options.token_derive {
        results.push(parse::<syn::Expr>(file, traits, "[", "]").map(drop));
    }
    for place in options.types() {
        let parsed = if Some(place) == options.token_type.as_ref() {
            parse::<syn::TypePath>(file, place, "", "")
                .map(|(ty, origin)| (syn::Type::Path(ty), origin))
        } else {
            parse::<syn::Type>(file, place, "", "")
        };
        results.push(parsed.map(|(ty, origin)| types.push(visitor::of_type(&ty, origin))));
    }
    errors.extend(
        results
            .into_iter()
            .filter_map(|result| Some(*result.err()?)),
    );
    errors.extend(mode_name_errors(file));
    Declarations { types, shown_names }
}

fn shown_name(file: &LexFile, literal: &Place) -> Result<String, Box<Finding>> {
    if !file.options.kinds {
        let error = Finding::error(literal.clone(), "only a kind has a name");
        return Err(error.help("add `%option kinds`").into());
    }
    parse::<syn::LitStr>(file, literal, "", "").map(|(name, _)| name.value())
}

pub(super) fn check_token_name(file: &LexFile, name: &Place) -> Result<(), Box<Finding>> {
    match token_name(&file.text[name.clone()]) {
        Ok(_) => Ok(()),
        Err(message) => Err(Finding::error(name.clone(), message).into()),
    }
}

/// The generated enum has one lifetime, so a value that borrows must name it.
fn check_lifetimes(file: &LexFile, payload: &Place) -> Result<(), Box<Finding>> {
    let masked = mask(&file.text[payload.clone()], Language::Rust);
    let names_another = identifiers(&masked).any(|(place, name)| {
        masked[..place.start].ends_with('\'') && !matches!(name, "src" | "static")
    });
    let names_none = masked
        .split('&')
        .skip(1)
        .any(|referent| !referent.trim_start().starts_with('\''));
    // A function's type has lifetimes of its own.
    let is_function =
        identifiers(&masked).any(|(_, name)| matches!(name, "fn" | "Fn" | "FnMut" | "FnOnce"));
    if (names_another || names_none) && !is_function {
        return Err(
            Finding::error(payload.clone(), "the input's lifetime is `'src`")
                .help("write, for example, `Name(&'src str)`")
                .into(),
        );
    }
    Ok(())
}
