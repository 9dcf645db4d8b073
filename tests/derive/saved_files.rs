//! Text as people save it, and patterns as they write them.

use lexgen::Lexer;

use crate::show;

#[test]
fn a_byte_order_mark_is_skipped_unless_it_is_asked_for() {
    #[derive(Lexer, Debug)]
    enum Plain {
        #[regex(r"[^\s()]+")]
        Word,
    }
    #[derive(Lexer, Debug)]
    #[lexer(bom = keep)]
    enum Keeping {
        #[regex(".")]
        Any,
    }
    #[derive(Lexer, Debug)]
    enum Naming {
        #[token("\u{feff}")]
        Mark,
        #[regex("[a-z]")]
        Letter,
    }
    assert_eq!(show(Plain::lexer("\u{feff}a\u{feff}")), "Word:a\u{feff}");
    assert_eq!(show(Keeping::lexer("\u{feff}a")), "Any:\u{feff} Any:a");
    assert_eq!(show(Naming::lexer("\u{feff}a")), "Mark:\u{feff} Letter:a");
    let mut lex = Plain::lexer("\u{feff}a");
    lex.next();
    assert_eq!((lex.span(), lex.position().column), (3..4, 1));
}

#[test]
fn a_byte_that_is_not_utf8_takes_a_column() {
    #[derive(Lexer)]
    #[lexer(utf8 = false, skip b"[^!]")]
    enum Token {
        #[token("!")]
        Mark,
    }
    for text in [&b"\xa3\xb0\xe9!"[..], "£°é!".as_bytes()] {
        let mut lex = Token::lexer(text);
        lex.next();
        assert_eq!(lex.position().column, 4);
    }
}

#[test]
fn a_word_boundary_knows_unicode_when_asked() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[regex(r"\w+(?u:\b)")]
        Word,
    }
    assert_eq!(show(Token::lexer("café 漢字")), "Word:café Word:漢字");
}

#[test]
fn ascii_case_folds_no_other_letters() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[token("ké", ignore(ascii_case))]
        Word,
        #[regex("#[a-f]+", ignore(ascii_case))]
        Hex,
        #[regex("-[^x]", ignore(ascii_case))]
        Flag,
    }
    assert_eq!(show(Token::lexer("Ké #aF -É")), "Word:Ké Hex:#aF Flag:-É");
    for other in ["kÉ", "\u{212a}é", "-X"] {
        assert!(Token::lexer(other).all(|item| item.is_err()), "{other}");
    }
}

#[test]
fn comments_in_verbose_patterns_are_no_syntax() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern digit = "[0-9]", subpattern hex = "(?ix) [0-9a-f]+ # digits")]
    enum Token {
        #[regex("(?x) \\[  # an opening [ \n (?&digit)+")]
        Index,
        #[regex("0x(?&hex) ")]
        Hex,
    }
    assert_eq!(show(Token::lexer("0xaF [1")), "Hex:0xaF  Index:[1");
}
