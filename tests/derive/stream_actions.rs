//! Callbacks that read on in a stream, and streams that fail.

use std::io::{self, Read};

use lexgen::{ErrorKind, Lexer, Reader, Scanner, Span};

use crate::streaming::{Parts, in_chunks};

fn number(lex: &mut Scanner<'_, Token>) -> Option<u32> {
    lex.slice().parse().ok()
}

fn long_bracket(lex: &mut Scanner<'_, Token>) -> bool {
    let closing = lex.slice().replace('[', "]");
    lex.bump_past(&closing)
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " +")]
enum Token {
    #[regex("[0-9]+", number)]
    Number(u32),
    #[regex(r"\[=*\[", long_bracket)]
    Long,
    #[token("<", |lex| while lex.input().is_some_and(|next| next != '>') {})]
    Tag,
    #[regex("@[a-z]+", |lex| lex.peek() == Some(&Ok(Token::End)))]
    Label(bool),
    #[regex("[a-z]+")]
    Name,
    #[token(";")]
    End,
}

type Item = (Result<Token, lexgen::Error>, Span);

/// All items. A read that would block is tried again.
fn drain(mut reader: Reader<impl Read, Token>) -> Vec<Item> {
    let mut items = Vec::new();
    loop {
        match reader.next_token() {
            Ok(Some(item)) => items.push((item, reader.span())),
            Ok(None) => return items,
            Err(error) => assert_eq!(error.kind(), io::ErrorKind::WouldBlock, "{error}"),
        }
    }
}

fn assert_same_as_slice(text: &str, input: impl Read) {
    let expected: Vec<Item> = Token::lexer(text).spanned().collect();
    assert!(drain(Token::reader(input)) == expected);
}

#[test]
fn a_function_that_does_not_read_on_waits_for_nothing() {
    struct Never;
    impl Read for Never {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("a terminal would wait here")
        }
    }
    let mut reader = Token::reader(b"get 12 <a>;".chain(Never));
    let tokens = [(); 4].map(|()| reader.next_token().unwrap().unwrap().unwrap());
    assert_eq!(
        tokens,
        [Token::Name, Token::Number(12), Token::Tag, Token::End]
    );
}

#[test]
fn a_callback_can_peek_past_the_end_of_a_read() {
    let text = "@a ; @bc 12 ".repeat(30_000);
    assert_same_as_slice(&text, text.as_bytes());
    assert_same_as_slice(&text[..600], in_chunks(&text.as_bytes()[..600], 1));
}

#[test]
fn bump_past_reads_as_far_as_it_must() {
    let text = format!("a [==[{}]] ]==] b", "x ".repeat(100_000));
    assert_eq!(Token::lexer(&text).count(), 3);
    assert_same_as_slice(&text, in_chunks(text.as_bytes(), 1000));
    assert_same_as_slice("[[ never closed", in_chunks(b"[[ never closed", 2));
}

#[test]
fn a_read_that_would_block_changes_no_token() {
    let text = "<abcd> @x ; [[é]] 123";
    for cut in 1..text.len() {
        for failures in [1, 9] {
            let (before, after) = text.as_bytes().split_at(cut);
            let mut parts = vec![Ok(before)];
            parts.extend((0..failures).map(|_| Err(io::ErrorKind::WouldBlock.into())));
            parts.push(Ok(after));
            assert_same_as_slice(text, Parts(parts.into_iter()));
        }
    }
}

#[test]
fn recovering_makes_a_token_of_each_invalid_sequence() {
    let items = drain(Token::reader(&b"ab\xff\xe6\xbc cd\xe6"[..]).recovering());
    let kinds: Vec<_> = items
        .into_iter()
        .map(|(item, span)| (item.map_err(|error| error.kind()), span))
        .collect();
    let invalid = || Err(ErrorKind::InvalidUtf8);
    assert_eq!(
        kinds,
        [
            (Ok(Token::Name), 0..2),
            (invalid(), 2..3),
            (invalid(), 3..5),
            (Ok(Token::Name), 6..8),
            (invalid(), 8..9)
        ]
    );
}

#[test]
fn a_bump_that_a_failure_cuts_short_gives_no_token() {
    #[derive(Lexer, Debug)]
    enum Record {
        #[token("3", |lex| lex.bump(3))]
        Three,
    }
    let mut reader = Record::reader(&b"3a\xffb"[..]);
    assert!(matches!(reader.next_token(), Ok(Some(Err(_)))));
    assert!(reader.next_token().is_err());
}

#[test]
fn the_token_limit_holds_within_one_read() {
    let text = "a".repeat(1000) + " b";
    let mut reader = Token::reader(text.as_bytes()).token_limit(10);
    let message = reader.next_token().unwrap_err().to_string();
    assert!(message.contains("longer than 10 bytes"), "{message}");
}

#[test]
fn utf16_is_named() {
    for text in [b"\xff\xfea\0", b"\xfe\xff\0a"] {
        let mut reader = Token::reader(in_chunks(text, 1));
        let message = reader.next_token().unwrap_err().to_string();
        assert!(message.contains("UTF-16"), "{message}");
    }
}

#[test]
fn next_spanned_gives_what_a_scanner_does() {
    let text = "12 [=[ a ]=] ? name";
    let (mut reader, mut items) = (Token::reader(text.as_bytes()), Vec::new());
    while let Some(item) = reader.next_spanned().unwrap() {
        items.push(item);
    }
    assert_eq!(items, Token::lexer(text).spanned().collect::<Vec<_>>());
}
