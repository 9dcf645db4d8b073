//! Patterns that are made of others, and patterns that exclude.

use lexgen::Lexer;

use crate::show;

#[test]
fn an_included_definition_means_what_it_does_in_its_file() {
    #[derive(Lexer, Debug)]
    #[lexer(include = "tests/derive/shared/parts.lex", skip " ")]
    enum Token<'src> {
        #[regex("(?&NUMBER)")]
        Number,
        #[regex("(?<before>[0-9]*)<(?i:(?&KEY))=(?<after>(?&DIGITS))")]
        Pair {
            before: &'src str,
            key: &'src str,
            after: u8,
        },
        #[regex("#[a-z&&[^(?&VOWEL)]]+")]
        Consonants,
        #[regex("(?U)%(?&DIGITS)")]
        Lazy,
    }
    assert_eq!(
        show(Token::lexer(".5 12.5 #xyo %12")),
        "Number:.5 Number:12.5 Consonants:#xy !:o Lazy:%1 !:2"
    );
    assert!(matches!(
        Token::lexer("12<aB=34").next(),
        Some(Ok(Token::Pair {
            before: "12",
            key: "aB",
            after: 34
        }))
    ));
}

#[test]
fn except_leaves_whole_texts_to_other_rules() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ", subpattern r#type = "int|bool")]
    enum Token {
        #[regex(
            "[a-z]+",
            except = "if",
            except = "(?&type)",
            ignore(case),
            priority = 9
        )]
        Name,
        #[regex("if|(?&type)", ignore(case))]
        Reserved,
        #[regex("[0-9]+", except = "0[0-9]+")]
        Number,
    }
    assert_eq!(
        show(Token::lexer("i IF iff bool ints 10 012")),
        "Name:i Reserved:IF Name:iff Reserved:bool Name:ints Number:10 Number:0 Number:12"
    );
}

#[test]
fn except_goes_with_groups_look_ahead_and_lazy_repeats() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip "[ ;]")]
    enum Token<'src> {
        #[regex("(?<key>[a-z]+)=(?<value>[a-z]*)", except = "x=.*", followed_by = ";")]
        Pair { key: &'src str, value: &'src str },
        #[regex("'.*?'", except = "''")]
        Text,
    }
    let (key, value) = ("xy", "abc");
    assert_eq!(
        Token::lexer("xy=abc;").next(),
        Some(Ok(Token::Pair { key, value }))
    );
    assert_eq!(show(Token::lexer("x=;")), "!:x !:=");
    assert_eq!(show(Token::lexer("'a' ''b'")), "Text:'a' !:' Text:'b'");
}

#[test]
fn a_named_class_can_stand_inside_another() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern line_end = r"\n|[\r\u{2028}]", subpattern blank = "[ (?&line_end)]")]
    #[lexer(subpattern not_a = "[^a]", skip "[(?&blank)]")]
    enum Token {
        #[regex("#[^(?&line_end)$]*")]
        Comment,
        #[regex("(?i)@[(?&not_a)--(?&blank)]+")]
        Handle,
    }
    assert_eq!(
        show(Token::lexer("#(a)\u{2028}# é$ @bB\r@bA")),
        "Comment:#(a) Comment:# é !:$ Handle:@bB Handle:@b !:A"
    );

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, subpattern high = b"[\x80-\xff]")]
    enum Bytes {
        #[regex(b"[(?&high)a]+")]
        Run,
    }
    let found: Vec<_> = Bytes::lexer(b"\x80a\xff").spanned().collect();
    assert_eq!(found, [(Ok(Bytes::Run), 0..3)]);
}

#[test]
fn a_macro_can_build_patterns_from_words_and_literals() {
    macro_rules! lexer {
        ($digits:expr, $($variant:ident $word:tt),*) => {
            #[derive(Lexer, Debug)]
            #[lexer(skip concat!("[", ' ', "]"))]
            enum Token {
                $(#[token(stringify!($word))] $variant,)*
                #[regex(core::concat!($digits, "{", 2, "}", stringify!(px),))]
                Size,
            }
        };
    }
    lexer!("[0-9]", While while, Arrow =>, Shift <<=, Static 'static);
    assert_eq!(
        show(Token::lexer("while => <<= 'static 12px")),
        "While:while Arrow:=> Shift:<<= Static:'static Size:12px"
    );
}

#[test]
fn a_negated_class_leaves_out_both_neighbors_of_the_surrogates() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[regex(r"[^\x{20}-\x{D7FF}\x{E000}-\x{FFFD}]")]
        NotXml,
    }
    let found = Token::lexer("\u{d7ff}\u{e000}\u{fffe}").map(|item| item.is_ok());
    assert_eq!(found.collect::<Vec<_>>(), [false, false, true]);
}
