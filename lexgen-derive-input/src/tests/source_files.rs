use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::includes::Includes;

use super::{check, described};
use crate::source_file::read;

#[test]
fn places_are_bytes_of_the_text_however_it_was_saved() {
    let source = "\u{feff}//! Größe\r\n#![allow(unused)]\r\n#[derive(Debug, lexgen::Lexer)]\r\n\
        pub(crate) enum Token { #[token(\"é\")] A, #[regex(\"é\", priority = 0)] B }\r\n";
    let expected = r#"
        "é" A
        "é" B
        `"é"`: the rule `B` can never win"#;
    check(source, expected);
}

#[test]
fn an_enum_is_chosen_by_its_name_or_its_path() {
    let source = r#"
        #[derive(Debug)] enum Plain { A }
        mod one { #[derive(Lexer)] enum Token { #[token("1")] One } }
        mod two { fn test() { #[derive(Logos)] enum Token { #[token("2")] Two } } }
        cfg_if! { #[derive(Lexer)] enum Inner { #[token("3")] Three } }
        macro_rules! make { ($text:literal)=> { #[derive(Lexer)] enum Made { #[token($text)] A } } }
    "#;
    let all = "`one::Token`, `two::test::Token`, `Inner`";
    check(
        source,
        &format!("`Token`: this file has several lexers: {all}"),
    );
    for (name, expected) in [
        ("Inner", r#""3" Three"#),
        ("one::Token", r#""1" One"#),
        ("test::Token", r#""2" Two"#),
        (
            "Token",
            "`Token`: this file has several lexers: `one::Token`, `two::test::Token`",
        ),
        (
            "Plain",
            &format!("``: unknown lexer `Plain`; expected one of {all}"),
        ),
    ] {
        let file = read(source.as_bytes(), Some(name), &Overrides::default());
        assert_eq!(described(file), [expected]);
    }
}

#[test]
fn a_file_without_a_readable_enum_gets_one_error() {
    let none = "``: no enum in this file derives `Lexer` or `Logos`";
    check("// #[derive(Lexer)] enum Token {}", none);
    check("#[derive(Lexer)] enum Token { A B }", "`B`: expected `,`");
    let deep = "`(`: this needs more than 250 levels of nesting (the limit `nesting`)";
    check(&("(".repeat(9000) + &")".repeat(9000)), deep);
    let open = read(b"fn a() {}\nfn b() {", None, &Overrides::default());
    assert_eq!(open.findings[0].place.start, 17);
}

#[test]
fn conditions_count_as_true_and_logos_gets_every_warning() {
    let source = r#"
        fn broken() { let = ; }
        #[cfg_attr(feature = "lex", derive(Logos), logos(skip " "))]
        enum Token {
            #[cfg_attr(all(a, b), cfg_attr(c, regex("[a-z]+", priority = 9)))] Name,
            #[cfg(d)] #[token("if")] If,
        }"#;
    let expected = r#"
        " " skip
        "[a-z]+" Name
        "if" If
        `"if"`: the rule `If` can never win"#;
    check(source, expected);
}

#[test]
fn a_callback_is_followed_through_the_file() {
    let source = r#"
        #[derive(Lexer)]
        #[lexer(modes(Other))]
        enum Token {
            #[token("a", |lex| (lex.extras.less, lex.extras.list.pop(), "lex.more()"))] A,
            #[token("b", |l: &mut Lex| assert!(l.bump_past("x")))] B,
            #[token("c", outer)] C,
            #[token("d", elsewhere::outer)] D,
            #[token("e", |lex| unseen(lex))] E,
            #[token("f", |lex| lex.own_method())] F,
            #[token("g", skip)] #[token("h", |_| lexgen::Skip)] #[token("i", lexgen::skip)] G,
            #[token("j", comment)] #[token("k", |_| Filter::Skip)] J,
        }
        fn outer(lex: &mut Lex) { inner(1, lex) }
        fn inner(n: u8, scanner: &mut Lex) { scanner.less(1); outer(scanner) }
        fn comment<'s>(lex: &mut Lex<'s>) -> Skip { lex.bump(2); Skip }
    "#;
    let expected = r#"
        "a" A by |lex| (lex.extras.less, lex.extras.list.pop(), "lex.more()")
        "b" B by |l: &mut Lex| assert!(l.bump_past("x")), which may read on, or end the input
        "c" C by outer, which may give text back
        "d" D by elsewhere::outer, which may change the mode
        "e" E by |lex| unseen(lex), which may change the mode
        "f" F by |lex| lex.own_method(), which may change the mode
        "g" skip
        "h" skip
        "i" skip
        "j" skip by comment, which may read on, or end the input
        "k" J by |_| Filter::Skip"#;
    check(source, expected);
}

#[test]
fn includes_count_from_the_manifest_and_need_permission() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("src")).unwrap();
    for (path, text) in [
        ("Cargo.toml", ""),
        ("src/token.rs", ""),
        ("src/a.lex", "A a+\n"),
    ] {
        std::fs::write(folder.path().join(path), text).unwrap();
    }
    let source =
        r#"#[derive(Lexer)] #[lexer(include = "src/a.lex")] enum T { #[regex("(?&A)")] A }"#;
    let mut overrides = Overrides {
        includes: Includes::of_file(&folder.path().join("src/token.rs")),
        ..Overrides::default()
    };
    assert_eq!(
        described(read(source.as_bytes(), None, &overrides)),
        [r#""(?&A)" A"#]
    );
    overrides.includes.permitted = Default::default();
    let refused = read(source.as_bytes(), None, &overrides);
    assert!(refused.findings[0].message.ends_with("not allowed here"));
}
