//! `#[derive(Lexer)]`. Use it through the package `lexgen-rs`.
//!
//! It works in stages: read the attributes into a model, turn that into a `Spec`, run the core's
//! pipeline, and expand. Every stage goes on after an error, so that all are shown at once.

#![forbid(unsafe_code)]

mod arguments;
mod covariance;
mod expand;
mod export;
mod generics;
mod model;
mod pattern_scanner;
mod patterns;
mod report;
mod rule;
mod settings;
mod to_spec;

use lexgen_core::__internal::{Layout, compile};

/// Makes an enum a lexer.
///
/// | on a variant | |
/// |---|---|
/// | `#[token("text", ..)]` | Matches the text. |
/// | `#[regex("pattern", ..)]` | Matches the pattern, in the regex crate's syntax. |
/// | `#[eof(..)]` | Fires at the end of input. |
///
/// Their other arguments, in any order: a callback, `priority = 3`, `ignore(case)`, `mode = M`,
/// `begin = M`, `push = M`, `pop`, `followed_by = ".."` and `not_followed_by = ".."`.
///
/// | in `#[lexer(..)]` on the enum | |
/// |---|---|
/// | `skip ".."`, `skip("..", ..)`, `eof(..)` | A rule that yields no token. |
/// | `extras = Type` | The user's state. |
/// | `error = Type`, `error(Type, callback)` | The error token. |
/// | `subpattern name = ".."` | Defines `(?&name)`. |
/// | `modes(A, B)` | Defines `enum TokenMode { Initial, A, B }`. |
/// | `bom = keep` | Treats an opening byte-order mark as a character. |
/// | `utf8 = false` | Reads `[u8]`. |
/// | `lifetime = 'a`, `type T = Type` | Fills in the enum's parameters. |
/// | `crate = path` | Where this crate is. |
/// | `export_dir = ".."` | Writes the automaton as DOT and Mermaid. |
/// | `reject`, `reader = false` | Turns `Scanner::reject` on, or streaming off. |
/// | `allow(warning)`, `limit(name = 1000)` | Silences a warning, or sets a limit. |
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof))]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(&syn::parse_macro_input!(input)).into()
}

fn derive(input: &syn::DeriveInput) -> proc_macro2::TokenStream {
    let mut report = report::Report::default();
    let model = model::Model::read(input, &mut report);
    let spec = to_spec::spec(&model, &mut report);
    let compiled = compile(&spec, &mut report.findings);
    if let (Some(compiled), Some(target)) = (&compiled, &model.settings.export_dir) {
        export::write(target, &input.ident, &spec, compiled, &mut report);
    }
    // With empty tables the impl still exists, so no error follows from the first ones.
    let layout = compiled.map_or_else(Layout::default, |compiled| compiled.layout);
    let mut expansion = expand::expand(&model, &spec, &layout);
    expansion.extend(report.into_tokens());
    expansion
}
