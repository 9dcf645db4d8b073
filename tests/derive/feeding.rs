//! `Token::feeder`: which tokens it gives, and when.

use lexgen::{ErrorKind, Feeder, Lexer, Scanner};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip "[ \n]+", extras = Vec<char>)]
enum Token {
    #[regex(r"\w+")]
    Word,
    #[token(";")]
    End,
    #[token("=")]
    Is,
    #[token("==")]
    Equals,
    #[regex(r#""[^"]*""#)]
    Text,
    #[token("[[", |lex| lex.bump_past("]]"))]
    Long,
    #[token("<", tag)]
    Tag,
    #[token("@", |lex| lex.peek() == Some(&Ok(Token::End)))]
    Last(bool),
}

/// Notes each character in the extras, so they show a run that was not undone.
fn tag(lex: &mut Scanner<'_, Token>) {
    while let Some(next) = lex.input().filter(|&next| next != '>') {
        lex.extras.push(next);
    }
}

/// The text of each token that is there to take.
fn take(lex: &mut Feeder<Token>) -> Vec<String> {
    std::iter::from_fn(|| lex.next_token().unwrap().map(|_| lex.slice().to_owned())).collect()
}

#[test]
fn it_gives_the_slices_tokens_and_extras_wherever_it_is_cut() {
    let text = "\u{feff}é == 漢字=\"a\n🦀\" [[ ] ]] <aé> @; @ x ? \n".repeat(20) + "[[ open";
    for len in [1, 2, 3, 7, 64, 4096] {
        let (mut slice, mut lex) = (Token::lexer(&text), Token::feeder());
        for piece in text.as_bytes().chunks(len).map(Some).chain([None]) {
            match piece {
                Some(piece) => lex.feed(piece),
                None => lex.finish(),
            }
            while let Some(item) = lex.next_token().unwrap() {
                assert_eq!(Some(item), slice.next());
                assert_eq!(
                    (lex.span(), lex.slice(), lex.position(), lex.extras()),
                    (slice.span(), slice.slice(), slice.position(), &slice.extras)
                );
            }
        }
        assert_eq!(slice.next(), None);
    }
}

#[test]
fn a_token_comes_with_the_byte_that_settles_it() {
    for (text, first) in [
        (";", ";"),
        ("ab ", "ab"),
        ("=a", "="),
        ("==", "=="),
        ("\"é\"", "\"é\""),
        ("a→", "a"),
        ("[[a]b]]", "[[a]b]]"),
        ("<ab>", "<ab>"),
        ("@ ;", "@"),
    ] {
        let (last, before) = text.as_bytes().split_last().unwrap();
        let mut lex = Token::feeder();
        for &byte in before {
            lex.feed(&[byte]);
            assert_eq!(lex.next_token(), Ok(None), "{text}");
        }
        lex.feed(&[*last]);
        assert_eq!(take(&mut lex)[0], first);
    }
}

#[test]
fn a_change_of_mode_applies_to_the_text_that_is_waiting() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(modes(Raw), allow(unused_mode))]
    enum Modal {
        #[token("[", |lex| lex.bump_past("]"))]
        Bracket,
        #[regex("(?s).", mode = Raw)]
        Any,
    }
    let mut lex = Modal::feeder();
    lex.feed(b"[a");
    assert_eq!(lex.next_token(), Ok(None));
    lex.begin(ModalMode::Raw);
    assert_eq!(lex.next_spanned(), Ok(Some((Ok(Modal::Any), 0..1))));
}

#[test]
fn a_token_past_the_limit_is_an_error_however_it_is_read() {
    for opening in ["x", "\"", "[[", "<"] {
        for len in [1, 1000] {
            let mut lex = Token::feeder().token_limit(100);
            lex.feed(format!(";  {opening}").as_bytes());
            assert_eq!(take(&mut lex), [";"]);
            let error = (0..101).find_map(|_| {
                lex.feed(&b"x".repeat(len));
                lex.next_token().err()
            });
            assert_eq!(
                error.as_ref().expect(opening).to_string(),
                "at byte 3: a token is longer than 100 bytes; raise `Feeder::token_limit`"
            );
            assert_eq!(lex.next_token().err(), error);
        }
    }
}

#[test]
fn a_token_may_be_just_as_long_as_the_limit() {
    for text in ["abcdef", "\"abcd\"", "[[ab]]", "<abcd>"] {
        let (mut lex, mut texts) = (Token::feeder().token_limit(6), Vec::new());
        for byte in text.bytes().chain(*b";") {
            lex.feed(&[byte]);
            texts.extend(take(&mut lex));
        }
        assert_eq!(texts, [text, ";"]);
    }
}

#[derive(Lexer, Debug, PartialEq)]
pub enum Rest {
    #[token("#", |lex| while !lex.remainder().is_empty() { lex.bump(lex.remainder().len()) })]
    All,
}

#[test]
fn the_limit_holds_for_an_action_that_goes_on_by_remainder() {
    let mut lex = Rest::feeder().lookahead(10).token_limit(100);
    lex.feed(b"#");
    let error = (0..200).find_map(|_| {
        lex.feed(b"x");
        lex.next_token().err()
    });
    assert_eq!(error.map(|error| error.offset()), Some(0));
}

#[test]
fn remainder_waits_for_as_much_as_lookahead_says() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Shown {
        #[token("?", |lex| lex.remainder().len())]
        Len(usize),
    }
    for (lookahead, bytes_fed) in [(0, 1), (5, 6)] {
        let mut lex = Shown::feeder().lookahead(lookahead).token_limit(1);
        let first = (1..10).find_map(|count| {
            lex.feed(b"?");
            Some((count, lex.next_token().unwrap()?))
        });
        assert_eq!(first, Some((bytes_fed, Ok(Shown::Len(lookahead)))));
    }
}

#[test]
fn invalid_utf8_comes_after_the_tokens_before_it_and_ends_the_input() {
    let mut lex = Token::feeder();
    lex.feed(b"ab c\xc3");
    assert_eq!(take(&mut lex), ["ab"]);
    lex.feed(b"; d;");
    assert_eq!(lex.next_spanned(), Ok(Some((Ok(Token::Word), 3..4))));
    let error = lex.next_token().unwrap_err();
    assert_eq!(error.to_string(), "at byte 4: invalid UTF-8");
    lex.feed(b"e;");
    assert_eq!(lex.next_token(), Ok(None));
}

#[test]
fn a_recovering_feeder_goes_on_after_it() {
    let mut lex = Token::feeder().recovering();
    lex.feed(b"\xc3;");
    let (item, span) = lex.next_spanned().unwrap().unwrap();
    assert_eq!(
        (item.unwrap_err().kind(), span),
        (ErrorKind::InvalidUtf8, 0..1)
    );
    assert_eq!(take(&mut lex), [";"]);
}

#[test]
fn input_after_the_end_is_an_error() {
    let mut lex = Token::feeder();
    lex.feed(b"ab");
    lex.finish();
    lex.feed(b"cd");
    assert_eq!(lex.next_spanned(), Ok(Some((Ok(Token::Word), 0..2))));
    let error = lex.next_token().unwrap_err();
    assert_eq!(
        error.to_string(),
        "at byte 2: more input was fed after `finish`"
    );
}

#[cfg(feature = "std")]
#[test]
fn its_error_converts_into_that_of_io() {
    let mut lex = Token::feeder();
    lex.feed(b"  \xff");
    let error = std::io::Error::from(lex.next_token().unwrap_err());
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidData);
    assert_eq!(error.downcast::<lexgen::FeedError>().unwrap().offset(), 2);
}

#[cfg(not(feature = "forbid_unsafe"))]
#[test]
fn tokens_can_borrow_even_while_they_wait_in_the_queue() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Borrowing<'src> {
        #[regex("[a-z]+", |lex| { lex.enqueue(Borrowing::Word(&lex.slice()[1..])); lex.slice() })]
        Word(&'src str),
    }
    let mut lex = Borrowing::feeder();
    // The buffer grows, and loses its start, between a token and the one that it has queued.
    for len in 2..200 {
        let word: String = ('a'..='z').cycle().take(len).collect();
        lex.feed(format!("{word} ").as_bytes());
        assert_eq!(lex.next_token(), Ok(Some(Ok(Borrowing::Word(&word)))));
        lex.feed(" ".repeat(len * len).as_bytes());
        assert_eq!(lex.next_token(), Ok(Some(Ok(Borrowing::Word(&word[1..])))));
    }
}

#[test]
fn it_can_move_to_another_thread_inside_a_token() {
    let mut lex = Token::feeder();
    lex.feed(b"<a");
    assert_eq!(lex.next_token(), Ok(None));
    let finish = move || {
        lex.feed(b"b>");
        take(&mut lex)
    };
    assert_eq!(std::thread::spawn(finish).join().unwrap(), ["<ab>"]);
}

#[test]
fn a_partial_scanner_stops_before_an_action_that_lacks_text() {
    let mut lex = Scanner::<Token>::new_partial("a [[ b c");
    assert_eq!(lex.next(), Some(Ok(Token::Word)));
    assert_eq!((lex.next(), lex.span()), (None, 2..2));
}

#[cfg(not(feature = "forbid_unsafe"))]
#[test]
fn unmatched_text_after_a_rejection_comes_before_the_source_that_was_pushed() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(reject)]
    enum Token {
        #[token("@", |lex| { lex.push_source("a"); lex.reject() })]
        Sign,
        #[unmatched(|lex| lex.slice().to_owned())]
        Text(String),
    }
    let (mut lex, mut tokens) = (Token::feeder(), Vec::new());
    for byte in b"@bc" {
        lex.feed(&[*byte]);
        assert_eq!(lex.next_token(), Ok(None));
    }
    lex.finish();
    tokens.extend(std::iter::from_fn(|| lex.next_token().unwrap()));
    assert_eq!(
        tokens,
        ["@bc", "a"].map(|text| Ok(Token::Text(text.into())))
    );
}
