//! Methods of the scanner that have to work together. Expected values are flex's or the manual's.

use lexgen::Lexer;

use crate::show;

#[test]
fn a_dropped_peek_keeps_the_tokens_that_were_queued_before_it() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(modes(Other), allow(unused_mode))]
    enum Token {
        #[token("\n", |lex| { lex.enqueue(Token::Dedent); lex.enqueue(Token::Dedent) })]
        Newline,
        Dedent,
        #[regex("[a-z]+", mode = *)]
        Name,
    }
    let mut lex = Token::lexer("\nx");
    assert_eq!(lex.next(), Some(Ok(Token::Newline)));
    lex.peek();
    lex.begin(TokenMode::Other);
    assert_eq!(show(lex), "Dedent: Dedent: Name:x");
}

#[test]
fn beginning_the_same_mode_keeps_a_peeked_token() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(Other), extras = usize, allow(unused_mode))]
    enum Token {
        #[regex("[a-z]", mode = *, |lex| lex.extras += 1)]
        Letter,
    }
    let mut lex = Token::lexer("a");
    lex.peek();
    lex.begin(TokenMode::Initial);
    assert_eq!((lex.by_ref().count(), lex.extras), (1, 1));
}

#[test]
fn rejecting_the_end_of_input_does_nothing() {
    #[derive(Lexer, Debug)]
    #[lexer(reject)]
    enum Token {
        #[token("a", |_| ())]
        A,
        #[regex("[a-z]")]
        Letter,
        #[eof(|lex| lex.reject())]
        End,
    }
    assert_eq!(show(Token::lexer("a")), "A:a End:");
}

#[test]
fn reject_goes_on_in_the_scan_that_found_the_match() {
    #[derive(Lexer, Debug)]
    #[lexer(reject, modes(Other), allow(unused_mode))]
    enum Token {
        #[token("ab", |lex| { lex.begin(TokenMode::Other); lex.reject() })]
        Both,
        #[token("a")]
        Outer,
        #[regex("[ab]", mode = Other)]
        Inner,
    }
    assert_eq!(show(Token::lexer("ab")), "Outer:a Inner:b");
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip "[ \n]", skip("!", |lex| lex.unput("x")))]
enum PutBack {
    #[regex("(?m)^x", priority = 9)]
    First,
    #[regex("[a-z]+")]
    Word,
}

#[test]
fn text_that_is_put_back_stands_in_the_line() {
    let mut lex = PutBack::lexer("\n\nab ! cd");
    assert_eq!(lex.nth(1), Some(Ok(PutBack::Word)));
    assert_eq!((lex.slice(), lex.position().line), ("x", 3));
}

#[cfg(feature = "std")]
#[test]
fn a_token_runs_on_from_text_that_is_put_back() {
    assert_eq!(show(PutBack::lexer("a!yz b")), "Word:a Word:xyz Word:b");
}

#[cfg(feature = "alloc")]
#[test]
fn a_deep_stack_of_modes_survives_peeks_and_checkpoints() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(modes(Inner))]
    enum Token {
        #[token("(", mode = *, push = Inner)]
        Open,
        #[token(")", mode = Inner, pop)]
        Close,
    }
    const DEPTH: usize = 100_000;
    let text = "(".repeat(DEPTH) + &")".repeat(DEPTH);
    let (mut lex, mut count) = (Token::lexer(&text), 0);
    while let Some(peeked) = lex.peek().cloned() {
        let before = lex.checkpoint();
        lex.next();
        lex.rewind(before);
        assert!(peeked.is_ok() && lex.next() == Some(peeked));
        count += 1;
    }
    assert_eq!((count, lex.mode()), (2 * DEPTH, TokenMode::Initial));
}

#[test]
fn pop_is_a_callback_where_there_is_no_stack() {
    fn pop(lex: &mut lexgen::Scanner<'_, Token>) {
        lex.extras += 1;
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = usize)]
    enum Token {
        #[token(")", pop)]
        Close,
    }
    let mut lex = Token::lexer("))");
    assert!(lex.by_ref().all(|item| item == Ok(Token::Close)));
    assert_eq!(lex.extras, 2);
}
