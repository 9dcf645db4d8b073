//! Included definitions, unmatched text, and the ways to count and set positions.

use lexgen::{Lexer, Position, Scanner};

use crate::show;

#[test]
fn included_definitions_are_subpatterns() {
    #[derive(Lexer, Debug)]
    #[lexer(include = "tests/derive/shared/numbers.lex", skip ",")]
    enum Token {
        #[regex("(?x) (?&DECIMAL-NUMBER) (?&UNIT)", ignore(case))]
        Size { whole: u8 },
    }
    assert_eq!(
        show(Token::lexer("1.5 KB,2m")),
        "Size { whole: 1 }:1.5 KB Size { whole: 2 }:2m"
    );
    assert!(matches!(
        Token::lexer("7b").next(),
        Some(Ok(Token::Size { whole: 7 }))
    ));
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Tag, Comment), skip("#}", mode = Comment, pop), unmatched(mode = Comment))]
#[lexer(skip(r"\{#", push = Comment))]
enum Template<'src> {
    #[token("{{", push = Tag)]
    Open,
    #[token("}}", mode = Tag, pop)]
    Close,
    #[unmatched]
    Text(&'src str),
}

#[test]
fn unmatched_text_is_one_token_in_its_modes() {
    assert_eq!(
        show(Template::lexer("a { é{{xy}}{# } #}{")),
        r#"Text("a { é"):a { é Open:{{ !:x !:y Close:}} Text("{"):{"#
    );
    assert_eq!(TemplateMode::default(), TemplateMode::Initial);
}

#[test]
fn a_partial_input_does_not_end_unmatched_text() {
    let mut lex = Scanner::<Template>::new_partial("{{}}ab{");
    assert_eq!((lex.by_ref().count(), lex.span()), (2, 4..4));
}

#[test]
fn a_default_that_the_user_wrote_stays() {
    #[derive(Lexer)]
    #[lexer(modes(Other))]
    enum Own {
        #[token("a", begin = Other)]
        A,
    }
    #[allow(clippy::derivable_impls)]
    impl Default for OwnMode {
        fn default() -> Self {
            Self::Other
        }
    }
    assert_eq!(
        (OwnMode::default(), Own::lexer("a").count()),
        (OwnMode::Other, 1)
    );
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(columns = utf16, tab = 4, line_ends = any, skip "[^a-z#]")]
#[lexer(skip("#(?<line>[0-9]+)\n", jump))]
enum Counted {
    #[regex("[a-z]")]
    Letter,
}

fn jump(lex: &mut Scanner<'_, Counted>) {
    let line = lex.group("line").unwrap().parse().unwrap();
    lex.set_position(Position { line, column: 1 });
}

fn positions(mut lex: Scanner<'_, Counted>) -> String {
    let mut all = Vec::new();
    while lex.next().is_some() {
        // The next token's skips run now, and must not move this one.
        lex.peek();
        all.push(lex.position().to_string());
    }
    all.join(" ")
}

#[test]
fn positions_follow_the_settings() {
    assert_eq!(
        positions(Counted::lexer("🦀a\tb\rc\r\nd")),
        "1:3 1:5 2:1 3:1"
    );
}

#[test]
fn set_position_holds_for_the_text_after_the_token() {
    assert_eq!(
        positions(Counted::lexer("a#40\nb\n c#7\nd")),
        "1:1 40:1 41:2 7:1"
    );
    let mut lex = Counted::lexer("ab\nc");
    lex.next();
    let checkpoint = lex.checkpoint();
    lex.set_position(Position { line: 9, column: 5 });
    assert_eq!(
        [lex.position(), lex.end_position()].map(|own| own.to_string()),
        ["1:1", "9:5"]
    );
    lex.push_source("x");
    assert_eq!(positions(lex.clone()), "1:1 9:5 10:1");
    lex.rewind(checkpoint);
    assert_eq!(positions(lex), "1:2 2:1");
}

#[cfg(feature = "std")]
#[test]
fn a_stream_asks_whether_a_line_feed_follows_a_return() {
    use std::io::Read;

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(line_ends = any)]
    enum Token {
        #[regex("(?s:.)", |lex| lex.end_position().line)]
        Any(usize),
    }
    let mut reader = Token::reader(b"\r".chain(&b"\n\r"[..]).chain(&b"a"[..]));
    for line in [1, 2, 3, 3] {
        assert_eq!(reader.next_token().unwrap(), Some(Ok(Token::Any(line))));
    }
    reader.set_position(Position { line: 8, column: 1 });
    assert_eq!(reader.position().line, 3);
}
