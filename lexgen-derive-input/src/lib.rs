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
mod lists;
mod model;
mod patterns;
mod report;
mod rewrite;
mod rule;
mod settings;
mod to_spec;

use std::path::Path;

use lexgen_compiler::finding::Finding;
use lexgen_compiler::pipeline::{Layout, compile};
use proc_macro2::TokenStream;

pub use crate::dialect::Dialect;

/// What the derive on `input` expands to. `file` holds that enum, if the compiler can tell.
pub fn derive(input: TokenStream, dialect: Dialect, file: Option<&Path>) -> TokenStream {
    match syn::parse2(input) {
        Ok(input) => expansion(&input, dialect, file),
        Err(error) => error.into_compile_error(),
    }
}

fn expansion(input: &syn::DeriveInput, dialect: Dialect, file: Option<&Path>) -> TokenStream {
    let mut report = report::Report::default();
    let model = model::Model::read(input, dialect, &mut report);
    let definitions = includes::read(&model, &mut report);
    let spec = to_spec::spec(&model, &definitions, &mut report);
    // A faulty pattern has no groups, which would only give more errors.
    if !report.findings.iter().any(Finding::is_error) {
        fields::check(&model, &spec, &mut report);
    }
    let compiled = compile(&spec, &mut report.findings);
    if let Some(compiled) = &compiled {
        fields::check_tables(&model, &spec, &compiled.layout, &mut report);
    }
    if let (Some(compiled), Some(target)) = (&compiled, &model.settings.export_dir) {
        export::write(target, &input.ident, &spec, compiled, &mut report);
    }
    // With empty tables the impl still exists, so no error follows from the first ones.
    let layout = compiled.map_or_else(Layout::default, |compiled| compiled.layout);
    let mut expansion = expand::expand(&model, &spec, &layout, file);
    expansion.extend(includes::dependencies(&definitions));
    expansion.extend(report.into_tokens(dialect));
    expansion
}
