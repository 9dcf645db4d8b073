//! What an enum that was written for logos relies on.

use lexgen::{Lexer, Scanner, Span};

use crate::show;

#[test]
fn priorities_follow_the_formula() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ", allow(unreachable_rule))]
    enum Token {
        #[regex("[a-zé]+")]
        Word,
        #[regex("[a-z][a-z]")]
        Pair,
        #[regex("(foo|hello)(bar)?")]
        Greeting,
        #[regex("éé", priority = 5)]
        Regex,
        #[token("éé")]
        Bytes,
        #[token("low", priority = 1)]
        #[token("foobar")]
        Literal,
    }
    assert_eq!(
        show(Token::lexer("a ab foo foobar low éé")),
        "Word:a Pair:ab Greeting:foo Literal:foobar Word:low Bytes:éé"
    );
}

#[test]
fn subpatterns_and_case() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern letter = "[a-c]", subpattern either = "(?&letter)|[0-9]", skip("x+", ignore(case)))]
    enum Token {
        #[regex("(?&either){2}")]
        Two,
        #[token(ignore(case), "É.", priority = 9)]
        Accent,
        #[regex(r"\(?&[]?]", allow_greedy = true)]
        NoSubpattern,
    }
    assert_eq!(
        show(Token::lexer("a1xXé.É.(&?")),
        "Two:a1 Accent:é. Accent:É. NoSubpattern:(&?"
    );
}

#[test]
fn bytes() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Token<'a> {
        #[token(b"\xCA\xFE")]
        Magic,
        #[regex(b"\xFF.")]
        Pair(&'a [u8]),
        #[regex(r"\p{Greek}")]
        Greek,
    }
    let items: Vec<_> = Token::lexer(b"\xCA\xFE\xFF\x80\xCE\xB1\xC3\xA9")
        .spanned()
        .map(|(item, span)| (item.ok(), span))
        .collect();
    assert_eq!(
        items,
        [
            (Some(Token::Magic), 0..2),
            (Some(Token::Pair(b"\xFF\x80")), 2..4),
            (Some(Token::Greek), 4..6),
            (None, 6..7),
            (None, 7..8)
        ]
    );
}

#[test]
fn types_lifetimes_and_error_callbacks() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type S = &str, type N = u8, error(Span, |lex| lex.span()))]
    enum Generic<S, N> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
        Number(N),
    }
    assert_eq!(
        Generic::lexer("a1?300").collect::<Vec<_>>(),
        [
            Ok(Generic::Word("a")),
            Ok(Generic::Number(1)),
            Err(2..3),
            Err(3..6)
        ]
    );

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = 'i, extras = &'e str)]
    enum Two<'i, 'e> {
        #[token("a")]
        Input(&'i str),
        #[token("b", |lex| lex.extras)]
        Extra(&'e str),
    }
    assert_eq!(
        Two::lexer_with_extras("ab", "x").collect::<Vec<_>>(),
        [Ok(Two::Input("a")), Ok(Two::Extra("x"))]
    );

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = none, extras = &'a u8, error(&'s str, callback = |lex| lex.slice()))]
    enum Unrelated<'a> {
        #[token("a", |lex| lex.extras)]
        Extra(&'a u8),
    }
    assert_eq!(
        Unrelated::lexer_with_extras("a!", &1).collect::<Vec<_>>(),
        [Ok(Unrelated::Extra(&1)), Err("!")]
    );

    #[derive(Lexer, Debug)]
    #[lexer(extras = Vec<&'s str>)]
    enum Implicit<'a> {
        #[regex(".", |lex| { lex.extras.push(lex.slice()); lex.slice() })]
        Any(&'a str),
    }
    let mut lex = Implicit::lexer("xy");
    assert!(matches!(lex.nth(1), Some(Ok(Implicit::Any("y")))));
    assert_eq!(lex.extras, ["x", "y"]);
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " +", extras = u8)]
enum Outer {
    #[regex("[a-z]+")]
    Word,
    #[token("'", |lex| lex.remainder().find('\'').map(|len| lex.bump(len + 1)))]
    Quoted,
    #[token(";")]
    End,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = u32)]
enum Inner {
    #[regex("(?s).")]
    Any,
}

#[test]
fn bump_clone_and_morph() {
    let line = "a 'b; c' d;";
    assert_eq!(
        show(Outer::lexer(&line.repeat(900))),
        ["Word:a Quoted:'b; c' Word:d End:;"; 900].join(" ")
    );
    let mut lex = Outer::lexer_with_extras("ab c", 7);
    lex.next();
    assert_eq!(
        (lex.source(), lex.remainder(), show(lex.clone())),
        ("ab c", " c", "Word:c".into())
    );
    let inner: Scanner<'_, Inner> = lex.clone().morph();
    assert_eq!(
        (inner.extras, inner.span(), show(inner)),
        (7, 0..2, "Any:  Any:c".into())
    );
    assert_eq!(lex.clone().morph_with_extras::<Inner>(1).extras, 1);
    assert_eq!(
        lex.clone()
            .morph_map_extras::<Inner, _>(|old| u32::from(old) * 2)
            .extras,
        14
    );
    assert_eq!(lex.morph_default_extras::<Inner>().extras, 0);
}

#[test]
#[should_panic = "split no character"]
fn bump_refuses_to_split_a_character() {
    Outer::lexer("é").bump(1);
}

#[test]
fn partial_input_holds_back_what_could_grow() {
    let mut lex = Scanner::<Outer>::new_partial("ab; cd");
    assert_eq!(
        lex.by_ref().collect::<Vec<_>>(),
        [Ok(Outer::Word), Ok(Outer::End)]
    );
    assert_eq!((lex.span(), lex.remainder()), (4..4, "cd"));
    assert_eq!(
        show(Scanner::<Outer>::partial_with_extras("ab;", 0)),
        "Word:ab End:;"
    );
}

#[test]
fn export_dir_writes_both_pictures() {
    #[derive(Lexer)]
    #[lexer(export_dir = "target/exported")]
    enum Pictured {
        #[token("\"")]
        Quote,
    }
    let read = |name| {
        std::fs::read_to_string(format!(
            "{}/target/exported/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    assert!(read("pictured.dot").contains(r#"s0 -> s1 [label="\""]"#));
    assert_eq!(Pictured::lexer("\"").count(), 1);
    assert!(read("pictured.mmd").contains("Quote"));
}
