//! The names of tokens and modes, as Rust has to spell them.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span};

use crate::read::LexFile;
use lexgen_compiler::finding::Finding;

pub fn token_name(name: &str) -> Result<Ident, String> {
    if matches!(name, "lexer" | "lexer_with_extras" | "reader") {
        return Err(format!(
            "a token cannot be called `{name}`, which would hide `Token::{name}`; choose another name"
        ));
    }
    identifier(name)
}

pub(super) fn mode_name_errors(file: &LexFile) -> Vec<Finding> {
    let mut taken = BTreeMap::new();
    let mut errors = Vec::new();
    for mode in &file.spec.modes {
        match identifier(&mode.name).map(|name| taken.insert(name, &mode.name)) {
            Ok(None) => {}
            Ok(Some(other)) => errors.push(Finding::error(
                mode.place.clone(),
                format!("in Rust this has the same name as `{other}`"),
            )),
            Err(message) => errors.push(Finding::error(mode.place.clone(), message)),
        }
    }
    errors
}

/// The name of a token or a mode as a Rust identifier: raw if it is a keyword, and with `_` for `-`.
pub fn identifier(name: &str) -> Result<Ident, String> {
    let plain = name.replace('-', "_");
    if matches!(name, "Self" | "self" | "super" | "crate") || plain == "_" {
        return Err(format!(
            "Rust does not allow `{name}` as the name of a variant; choose another"
        ));
    }
    // `gen` is a keyword only from edition 2024 on.
    let unraw = syn::parse_str(&plain).ok().filter(|_| plain != "gen");
    let mut parsed: Ident = unraw
        .or_else(|| syn::parse_str(&format!("r#{plain}")).ok())
        .ok_or_else(|| format!("`{name}` is not a name in Rust"))?;
    parsed.set_span(Span::call_site());
    Ok(parsed)
}
