//! The expansion under the strictest lints, with the prelude shadowed and the crate renamed.

#![deny(
    warnings,
    clippy::pedantic,
    clippy::nursery,
    unused_qualifications,
    rust_2018_idioms
)]
#![forbid(unsafe_code)]
#![no_implicit_prelude]

use ::lexgen as renamed;

#[allow(dead_code, non_camel_case_types)]
mod shadows {
    pub struct Option;
    pub struct Result;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    pub struct Default;
    pub struct Clone;
    pub struct str;
    pub struct u8;
    pub struct u32;
    pub struct bool;
    pub struct lex;
    pub struct action;
    pub mod core {}
    pub mod lexgen {}
    pub const TABLES: char = 't';
}
#[allow(clippy::wildcard_imports)]
use self::shadows::*;

#[derive(renamed::Lexer)]
#[lexer(crate = renamed, modes(Other), reject, skip(" ", |scanner| scanner.begin(TokenMode::Initial)))]
enum Token<'src> {
    #[token("type", push = Other)]
    Error,
    #[regex("[a-z]+", not_followed_by = "!", mode = *)]
    Source(&'src ::core::primitive::str),
    #[token("?", |_| TABLES)]
    Mode(char),
    #[token("_", renamed::skip)]
    Extras,
    #[eof]
    Text,
}

#[test]
fn it_compiles_and_lexes() {
    use ::core::iter::Iterator;
    use ::core::{option::Option::Some, result::Result::Ok};
    let mut scanner = <Token<'_> as renamed::Lexer<'_>>::lexer("_?ab");
    ::core::assert!(::core::matches!(scanner.next(), Some(Ok(Token::Mode('t')))));
    ::core::assert!(::core::matches!(
        scanner.next(),
        Some(Ok(Token::Source("ab")))
    ));
}
