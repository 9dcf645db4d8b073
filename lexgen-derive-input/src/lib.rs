//! From an enum that derives `Lexer` or `Logos` to its rules, and from those to its `impl`.
//!
//! It works in stages: read the attributes into a model, turn that into a `Spec`, run the compiler,
//! and expand. Every stage goes on after an error, so that all are shown at once.
//!
//! Its interface is for `lexgen-macro` and `lexgen-cli` of the same version, and is not stable.

#![forbid(unsafe_code)]

mod arguments;
mod covariance;
mod dialect;
mod expand;
mod export;
mod fields;
mod generics;
mod includes;
mod kinds;
mod lists;
mod literal;
mod look_ahead;
mod model;
mod modes;
mod named_class;
mod own_default;
mod patterns;
mod report;
mod rewrite;
mod rule;
mod settings;
#[cfg(any(test, feature = "source-files"))]
pub mod source_file;
mod splice;
#[cfg(test)]
mod tests;
mod to_spec;

use std::path::{Path, PathBuf};

use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::definitions::Definitions;
use lexgen_compiler::lex_syntax::includes::Includes;
use lexgen_compiler::pipeline::{Layout, compile};
use lexgen_compiler::spec::Spec;
use proc_macro2::TokenStream;

pub use crate::dialect::Dialect;
use crate::model::Model;
use crate::report::Report;

/// What the derive on `input` expands to. `file` holds that enum, if the compiler can tell.
pub fn derive(input: TokenStream, dialect: Dialect, file: Option<&Path>) -> TokenStream {
    match syn::parse2(input) {
        Ok(input) => expansion(&input, dialect, file),
        Err(error) => error.into_compile_error(),
    }
}

fn expansion(input: &syn::DeriveInput, dialect: Dialect, file: Option<&Path>) -> TokenStream {
    let mut report = Report::default();
    let model = Model::read(input, dialect, &mut report);
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let manifest = Includes::of_file(&package.join("Cargo.toml"));
    let (mut spec, definitions) = rules_of(&model, &manifest, &mut report);
    spec.allowed.extend(dialect.silent_warnings());
    let compiled = compile(&spec, &mut report.findings);
    if let Some(compiled) = &compiled {
        fields::check_tables(&model, &spec, &compiled.layout, &mut report);
    }
    if let (Some(compiled), Some(target)) = (&compiled, &model.settings.export_dir) {
        export::write(&package, target, &input.ident, &spec, compiled, &mut report);
    }
    // With empty tables the impl still exists, so no error follows from the first ones.
    let layout = compiled.map_or_else(Layout::default, |compiled| compiled.layout);
    let mut expansion = expand::expand(&model, &spec, &layout, file);
    expansion.extend(kinds::items(&model, &spec));
    expansion.extend(includes::dependencies(&definitions));
    expansion.extend(report.into_tokens(dialect));
    expansion
}

/// The enum's rules, and the definitions that it includes. Their paths count from `manifest`.
fn rules_of(model: &Model<'_>, manifest: &Includes, report: &mut Report) -> (Spec, Definitions) {
    let definitions = includes::read(model, manifest, report);
    let spec = to_spec::spec(model, &definitions, report);
    // A faulty pattern has no groups, which would only give more errors.
    if !report.findings.iter().any(Finding::is_error) {
        fields::check(model, &spec, report);
    }
    (spec, definitions)
}
