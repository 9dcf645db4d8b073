//! Modes, positions, looking ahead, and flex's ways to steer a scan.

use lexgen::{ErrorKind, Lexer, Scanner, Skip};

use crate::show;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Str), skip r"\s+", extras = u32)]
enum Token {
    #[regex(r"\w+", |lex| lex.extras += 1)]
    Word,
    #[token("\"", push = Str)]
    #[token("\"", mode = Str, pop)]
    Quote,
    #[token(")", pop)]
    Close,
    #[regex("[^\"]+", mode = Str)]
    Text,
    #[eof(mode = Str, pop)]
    Unclosed,
}

#[test]
fn modes() {
    assert_eq!(
        show(Token::lexer(r#"a "b c" "d"#)),
        r#"Word:a Quote:" Text:b c Quote:" Quote:" Text:d Unclosed:"#
    );
    let mut lex = Token::lexer(") a");
    assert_eq!(
        lex.next().unwrap().unwrap_err().kind(),
        ErrorKind::EmptyStack
    );
    lex.push(TokenMode::Str);
    assert_eq!(
        (lex.mode(), lex.saved_mode(), lex.next()),
        (
            TokenMode::Str,
            Some(TokenMode::Initial),
            Some(Ok(Token::Text))
        )
    );
}

#[test]
fn end_rules_that_hand_the_turn_around_still_end() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(Other))]
    enum Token {
        #[eof(begin = Other)]
        First,
        #[eof(mode = Other, begin = Initial)]
        Second,
    }
    assert_eq!(show(Token::lexer("")), "First: Second:");
}

#[test]
fn positions() {
    let mut lex = Token::lexer("\u{feff}é a\r\n\r\n  漢b \"x\ny\"");
    let (start, mut seen) = (lex.checkpoint(), Vec::new());
    while lex.next().is_some() {
        seen.push(format!("{}-{}", lex.position(), lex.end_position()));
    }
    assert_eq!(
        seen,
        [
            "1:1-1:2", "1:3-1:4", "3:3-3:5", "3:6-3:7", "3:7-4:2", "4:2-4:3"
        ]
    );
    lex.rewind(start);
    assert_eq!(
        (lex.nth(1), lex.position().to_string()),
        (Some(Ok(Token::Word)), "1:3".into())
    );
}

#[test]
fn peek_keeps_the_scanner_usable() {
    let mut lex = Token::lexer("a b c\"");
    lex.next();
    assert_eq!(lex.peek(), Some(&Ok(Token::Word)));
    assert_eq!(lex.peek(), Some(&Ok(Token::Word)));
    assert_eq!((lex.slice(), lex.remainder()), ("a", " b c\""));
    assert_eq!(
        (lex.next(), lex.slice(), lex.extras),
        (Some(Ok(Token::Word)), "b", 2)
    );
    lex.peek();
    lex.begin(TokenMode::Str);
    assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Text)), " c"));
}

#[test]
fn rewind_restores_modes_and_extras() {
    let text = r#"a "b" "#.repeat(2000);
    let mut lex = Token::lexer(&text);
    lex.nth(4001);
    let (checkpoint, rest) = (lex.checkpoint(), show(lex.clone()));
    for distance in [1, 3, 500, 9000] {
        lex.nth(distance);
        lex.rewind(checkpoint.clone());
        assert_eq!((lex.mode(), lex.extras), (TokenMode::Str, 1001));
    }
    assert_eq!(show(lex), rest);
}

#[test]
fn look_ahead_and_anchors() {
    #[derive(Lexer, Debug)]
    #[lexer(skip "[ \n]")]
    enum Token {
        #[regex("[0-9]+")]
        Int,
        #[regex(r"[0-9]+\.", not_followed_by = r"\.")]
        Float,
        #[token("..")]
        Range,
        #[regex("[a-z]+", followed_by = r" *\(", priority = 3)]
        Call,
        #[token("if")]
        If,
        #[regex("[a-z]+|[(#;]")]
        Other,
        #[regex("(?m)^#", priority = 3)]
        Directive,
        #[regex(";$", priority = 3)]
        Last,
        #[regex(r"@[a-z]\b")]
        Letter,
    }
    assert_eq!(
        show(Token::lexer("1..2 3. f (if(")),
        "Int:1 Range:.. Int:2 Float:3. Call:f Other:( If:if Other:("
    );
    assert_eq!(
        show(Token::lexer("# #\n#;@a @ab;")),
        "Directive:# Other:# Directive:# Other:; Letter:@a !:@ Other:ab Last:;"
    );
}

#[test]
fn lazy_repeats_stop_early() {
    #[derive(Lexer, Debug)]
    #[lexer(skip r"//[^\n]*")]
    enum Token {
        #[regex(r"/\*.*?\*/")]
        Comment,
        #[regex(".")]
        Other,
    }
    assert_eq!(
        show(Token::lexer("/*a*/b*/// c")),
        "Comment:/*a*/ Other:b Other:*"
    );
}

#[test]
fn steering_a_scan() {
    fn twice(lex: &mut Scanner<'_, Token>) {
        lex.enqueue(Token::Queued);
        lex.enqueue(Token::Queued);
    }
    #[derive(Lexer, Debug)]
    #[lexer(reject, skip " ", skip("-", |lex| lex.more()), skip("@", |lex| lex.push_source("x y")), skip("!", |lex| lex.terminate()))]
    enum Token {
        #[regex("[a-z]+", |lex| if lex.slice().ends_with('z') { lex.reject() })]
        Word,
        #[regex("[0-9é]+", |lex| lex.less(1))]
        Digit,
        #[token("=", twice)]
        #[token("<", |lex| while lex.input().is_some_and(|next| next != '>') {})]
        #[token("~", |lex| { lex.unput("q"); Skip })]
        Sign,
        Queued,
    }
    let lex = |text| show(Token::lexer(text));
    assert_eq!(lex("abzz"), "Word:ab !:z !:z");
    assert_eq!(lex("1é2 --a"), "Digit:1 Digit:é Digit:2 Word:--a");
    assert_eq!(
        lex("=a <b c> ~"),
        "Sign:= Queued: Queued: Word:a Sign:<b c> Word:q"
    );
    assert_eq!(lex("a@b ! c"), "Word:a Word:x Word:y Word:b");
}

#[cfg(not(feature = "alloc"))]
#[test]
fn without_an_allocator_a_full_stack_is_an_error_token() {
    let mut lex = Token::lexer("a");
    (0..17).for_each(|_| lex.push(TokenMode::Initial));
    assert_eq!(lex.next().unwrap().unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(lex.next(), Some(Ok(Token::Word)));
}

#[test]
fn adapters_give_the_shapes_that_parsers_take() {
    assert_eq!(
        Token::lexer("a ?")
            .triples()
            .map(Result::ok)
            .collect::<Vec<_>>(),
        [Some((0, Token::Word, 1)), None]
    );
    assert_eq!(
        Token::lexer("a ?")
            .pairs(|_| Token::Text)
            .collect::<Vec<_>>(),
        [(Token::Word, 0..1), (Token::Text, 2..3)]
    );
}
