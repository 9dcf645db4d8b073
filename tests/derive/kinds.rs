//! `#[lexer(kinds)]`.

#![forbid(dead_code, unreachable_pub, missing_docs)]

use std::collections::BTreeSet;

use lexgen::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(kinds, skip " ")]
enum Token<'src> {
    #[token(")")]
    RightParen,
    #[regex("[0-9]+", |lex| lex.slice().parse())]
    #[lexer(name = "a number")]
    Int(i64),
    #[regex("[a-z]+")]
    LowerName(&'src str),
    #[regex("#(?<tag>[a-z]+)")]
    Tag { tag: &'src str },
    #[token("SELECT", ignore(case))]
    Select,
    #[token("!=")]
    #[token("<>")]
    NotEqual,
    #[regex(r"\{")]
    #[lexer(name = "a {block}")]
    Block,
    #[unmatched]
    Error,
}

#[test]
fn a_kind_is_a_token_without_its_fields() {
    let tokens = Token::lexer(") 7 ab #c select <> { ?").map(Result::unwrap);
    let kinds: Vec<TokenKind> = tokens.map(|token| token.kind()).collect();
    assert_eq!(kinds, TokenKind::ALL);
    assert!(kinds.is_sorted() && BTreeSet::from_iter(&kinds).len() == 8);
    assert_eq!(size_of::<TokenKind>(), 2);
}

#[test]
fn a_kind_has_a_number() {
    for (number, kind) in (0..).zip(TokenKind::ALL) {
        assert_eq!((kind as u16, u16::from(kind)), (number, number));
        assert_eq!(TokenKind::try_from(number), Ok(kind));
    }
    assert_eq!(TokenKind::try_from(8), Err(8));
}

#[test]
fn a_kind_is_shown_by_its_name_its_literal_or_its_words() {
    assert_eq!(
        TokenKind::ALL.map(|kind| kind.to_string()).join(", "),
        "`)`, a number, lower name, tag, `SELECT`, not equal, a {block}, error"
    );
    assert_eq!(
        TokenKind::ALL.map(TokenKind::literal),
        [
            Some(")"),
            None,
            None,
            None,
            Some("SELECT"),
            None,
            Some("{"),
            None
        ]
    );
    assert_eq!(format!("{:>5}", TokenKind::Tag), "  tag");
}

#[test]
fn any_enum_can_have_kinds() {
    #[derive(Lexer)]
    #[lexer(kinds, type T = u8)]
    #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
    enum Odd<T: Copy, const N: usize = 1>
    where
        T: Default,
    {
        #[token("all")]
        ALL,
        #[token("1", |_| 1)]
        r#type(T),
    }
    assert_eq!(Odd::<i32>::r#type(1).kind().to_string(), "`1`");
    assert!(matches!(
        Odd::<u8>::lexer("1").next(),
        Some(Ok(Odd::r#type(1)))
    ));
    assert_eq!(OddKind::try_from(0), Ok(OddKind::ALL));
}
