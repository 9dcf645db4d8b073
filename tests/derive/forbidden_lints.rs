//! The expansion where the user forbids lints, which makes any `#[allow]` of them an error.

#![forbid(
    missing_docs,
    dead_code,
    non_camel_case_types,
    non_upper_case_globals,
    single_use_lifetimes,
    unreachable_code,
    unused_braces,
    unused_imports,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all
)]

use lexgen::Lexer;

/// A token.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Text), skip " ")]
pub enum Token<'src> {
    /// A quote.
    #[token("\"", push = Text)]
    #[token("\"", mode = Text, pop)]
    Quote,
    /// What stands between quotes.
    #[regex("[^\"]+", mode = Text)]
    Inside(&'src str),
    /// A number.
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u8),
}

#[test]
fn it_compiles_and_lexes() {
    let tokens: Vec<_> = Token::lexer("1 \"a").flatten().collect();
    assert_eq!(tokens, [Token::Number(1), Token::Quote, Token::Inside("a")]);
}
