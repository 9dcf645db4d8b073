//! Readers whose input fails or blocks inside an action, and actions that do unusual things.

use std::io::{self, ErrorKind, Read};

use lexgen::{Lexer, Scanner};

use crate::streaming::Parts;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip("!", to_end_of_line))]
enum Token {
    #[regex(r"\([a-z]*\)")]
    ByPattern,
    #[token("[", |lex| lex.bump_past("]"))]
    ByAction,
}

fn to_end_of_line(lex: &mut Scanner<'_, Token>) {
    if !lex.bump_past("\n") {
        lex.terminate();
    }
}

/// Each item's text and each failure's message. In `reads`, a capital letter is a read that fails.
fn events(reads: &str) -> String {
    fn read(part: &str) -> io::Result<&[u8]> {
        if part.starts_with(char::is_uppercase) {
            return Err(io::Error::other(part));
        }
        Ok(part.as_bytes())
    }
    let parts: Vec<_> = reads.split(' ').map(read).collect();
    let mut reader = Token::reader(Parts(parts.into_iter()));
    let next = || match reader.next_token() {
        Ok(item) => item.map(|_| reader.slice().to_owned()),
        Err(error) => Some(error.to_string().replace("at byte ", "")),
    };
    let events: Vec<_> = std::iter::from_fn(next).take(20).collect();
    events.join(", ")
}

#[test]
fn each_failed_read_reaches_the_caller_once() {
    assert_eq!(events("(ab A cd)"), "3: A, (abcd)");
    assert_eq!(events("[ab A cd]"), "3: A, [abcd]");
    assert_eq!(events("(a A b B c)"), "2: A, 3: B, (abc)");
    assert_eq!(events("[a A b B c]"), "2: A, 3: B, [abc]");
    assert_eq!(events("() A B []"), "(), 2: A, 2: B, []");
}

#[test]
fn two_failures_in_a_row_end_the_token() {
    assert_eq!(events("[ A B ()"), "[, 1: A, 1: B, ()");
}

#[test]
fn a_failed_read_is_reported_even_if_the_action_ends_the_input() {
    assert_eq!(events("!ab A"), "3: A");
    assert_eq!(events("!ab A B"), "3: A, 3: B");
}

#[test]
fn a_read_that_would_block_is_not_tried_again_within_the_call() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = u32)]
    enum Counting {
        #[token("[[", |lex| { lex.extras += 1; lex.bump_past("]]") })]
        Long,
    }
    let blocked = Err(ErrorKind::WouldBlock.into());
    let parts = vec![Ok(&b"[[ a"[..]), blocked, Ok(b"]]")];
    let mut reader = Counting::reader(Parts(parts.into_iter())).lookahead(0);
    let error = reader.next_token().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WouldBlock);
    assert_eq!(
        reader.next_spanned().unwrap(),
        Some((Ok(Counting::Long), 0..6))
    );
    assert_eq!(*reader.extras(), 2, "the action runs again");
}

#[test]
fn the_limit_holds_for_an_action_that_goes_on_by_remainder() {
    let mut input = b"#".chain(io::repeat(b'x')).take(10 << 20);
    let mut reader = crate::feeding::Rest::reader(&mut input).token_limit(100_000);
    let message = reader.next_token().unwrap_err().to_string();
    assert!(message.contains("longer than 100000 bytes"), "{message}");
    assert!(input.limit() > 9 << 20);
}

#[test]
fn the_end_is_final_even_if_the_input_grows() {
    let parts = vec![Ok(&b"()"[..]), Ok(b""), Ok(b"()")];
    let mut reader = Token::reader(Parts(parts.into_iter()));
    let items = [(); 3].map(|()| reader.next_token().unwrap());
    assert_eq!(items, [Some(Ok(Token::ByPattern)), None, None]);
}

#[test]
fn a_reader_inside_an_action_can_read_from_the_outer_one() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Outer {
        #[token("<", body)]
        Body(Vec<String>),
    }
    /// The outer input up to `>`.
    struct Until<'a, 's>(&'a mut Scanner<'s, Outer>);
    impl Read for Until<'_, '_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let next = self.0.input().filter(|&next| next != '>');
            Ok(next.map_or(0, |next| next.encode_utf8(buffer).len()))
        }
    }
    fn body(lex: &mut Scanner<'_, Outer>) -> Vec<String> {
        let mut inner = Token::reader(Until(lex));
        std::iter::from_fn(|| inner.next_token().unwrap().map(|_| inner.slice().into())).collect()
    }
    let mut reader = Outer::reader(b"<[a".chain(&b"bc]>"[..]));
    let expected = Outer::Body(vec!["[abc]".into()]);
    assert_eq!(reader.next_token().unwrap(), Some(Ok(expected)));
}

#[test]
fn an_action_can_replace_the_scanner() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip("@", |lex| *lex = Switching::lexer(lex.keep("b"))))]
    enum Switching {
        #[token("a")]
        A,
        #[token("b")]
        B,
    }
    let mut reader = Switching::reader(&b"a@a"[..]);
    let items = [(); 3].map(|()| reader.next_token().map_err(|error| error.kind()));
    assert_eq!(items[0], Ok(Some(Ok(Switching::A))));
    if cfg!(feature = "forbid_unsafe") {
        assert_eq!(items[1..], [const { Err(ErrorKind::Unsupported) }; 2]);
    } else {
        assert_eq!(items[1..], [Ok(Some(Ok(Switching::B))), Ok(None)]);
    }
}

#[cfg(not(feature = "forbid_unsafe"))]
#[test]
fn memory_is_constant_when_each_token_starts_in_text_that_was_put_back() {
    use crate::promises::bytes_in_use;

    /// Replaces `1+2` by `3`, which is scanned again.
    fn add(lex: &mut Scanner<'_, Sum>) {
        let digits = lex.slice().chars().filter_map(|digit| digit.to_digit(10));
        lex.unput(lex.keep((digits.sum::<u32>() % 10).to_string()));
        lex.extras = lex.extras.max(bytes_in_use());
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip(r"[0-9]\+[0-9]", add), extras = isize)]
    enum Sum {
        #[regex("[0-9]")]
        Digit,
    }
    let text = format!("1{}", "+2".repeat(20_001));
    let input = crate::streaming::in_chunks(text.as_bytes(), 1000);
    let before = bytes_in_use();
    let mut reader = lexgen::Reader::<_, Sum>::with_extras(input, before).token_limit(100);
    assert_eq!(reader.next_token().unwrap(), Some(Ok(Sum::Digit)));
    assert_eq!(reader.slice(), "3");
    // Most of it is the room for one read.
    let most = reader.extras() - before;
    assert!(most < 128 << 10, "{most}");
}

#[cfg(not(feature = "forbid_unsafe"))]
#[test]
fn a_reader_can_be_passed_by_value_while_it_holds_tokens_that_borrow() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Twice<'src> {
        #[regex("[a-z]+", |lex| { lex.enqueue(Twice::Word(lex.slice())); lex.slice() })]
        Word(&'src str),
    }
    /// It frees the buffer while its argument is still alive.
    fn count(mut reader: lexgen::Reader<impl Read, Twice<'_>>) -> usize {
        assert_eq!(reader.next_token().unwrap(), Some(Ok(Twice::Word("ab"))));
        std::iter::from_fn(|| reader.next_token().unwrap().map(drop)).count()
    }
    let text = "ab cde ".repeat(30);
    let mut reader = Twice::reader(crate::streaming::in_chunks(text.as_bytes(), 5));
    assert_eq!(reader.next_token().unwrap(), Some(Ok(Twice::Word("ab"))));
    assert_eq!(count(reader), 118);
}
