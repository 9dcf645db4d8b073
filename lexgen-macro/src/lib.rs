//! `#[derive(Lexer)]` for the package `lexgen-rs`, and `#[derive(Logos)]` for `lexgen-logos`.

#![forbid(unsafe_code)]

use lexgen_derive_input::Dialect;
use proc_macro::{Span, TokenStream};

/// Makes an enum a lexer.
///
#[doc = include_str!("attributes.md")]
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof, unmatched))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    derive(input, Dialect::Lexgen)
}

/// Makes an enum a lexer, by the rules of logos 0.14 to 0.16.
///
/// Besides logos's own attributes it takes all those of lexgen's `#[derive(Lexer)]`, with
/// `#[logos(..)]` in place of `#[lexer(..)]`.
#[proc_macro_derive(
    Logos,
    attributes(logos, token, regex, eof, unmatched, error, end, extras)
)]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    derive(input, Dialect::Logos)
}

fn derive(input: TokenStream, dialect: Dialect) -> TokenStream {
    let file = Span::call_site().local_file();
    lexgen_derive_input::derive(input.into(), dialect, file.as_deref()).into()
}
