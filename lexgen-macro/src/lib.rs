//! `#[derive(Lexer)]` for the package `lexgen-rs`, and `#[derive(Logos)]` for `lexgen-logos`.
//!
//! It works in stages: read the attributes into a model, turn that into a `Spec`, run the core's
//! pipeline, and expand. Every stage goes on after an error, so that all are shown at once.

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

use lexgen_core::__internal::{Finding, Layout, compile};

use crate::dialect::Dialect;

/// Makes an enum a lexer.
///
#[doc = include_str!("attributes.md")]
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof, unmatched))]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(&syn::parse_macro_input!(input), Dialect::Lexgen).into()
}

/// Makes an enum a lexer, by the rules of logos 0.14 to 0.16.
///
/// Besides logos's own attributes it takes all those of lexgen's `#[derive(Lexer)]`, with
/// `#[logos(..)]` in place of `#[lexer(..)]`.
#[proc_macro_derive(
    Logos,
    attributes(logos, token, regex, eof, unmatched, error, end, extras)
)]
pub fn derive_logos(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(&syn::parse_macro_input!(input), Dialect::Logos).into()
}

fn derive(input: &syn::DeriveInput, dialect: Dialect) -> proc_macro2::TokenStream {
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
    let mut expansion = expand::expand(&model, &spec, &layout);
    expansion.extend(includes::dependencies(&definitions));
    expansion.extend(report.into_tokens(dialect));
    expansion
}
