//! What a feeder costs: how often actions run and extras are copied, and how much memory it holds.

use std::cell::Cell;

use lexgen::{Feeder, Lexer, Scanner};

use crate::promises::bytes_in_use;

thread_local! {
    static COPIES: Cell<usize> = const { Cell::new(0) };
    static CHARACTERS_READ: Cell<usize> = const { Cell::new(0) };
}

/// Extras that count their copies. There is one for each run of an action that may look ahead.
#[derive(Default)]
struct Counted(usize);

impl Clone for Counted {
    fn clone(&self) -> Self {
        COPIES.set(COPIES.get() + 1);
        Self(self.0)
    }
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " +", extras = Counted)]
enum Token {
    #[regex(r#""[^"]*""#)]
    Text,
    #[token("[[", |lex| lex.bump_past("]]"))]
    Long,
    #[token("<", tag)]
    Tag,
    #[regex("[0-9]+", |lex| { lex.extras.0 += lex.span().len(); lex.slice().parse() })]
    Number(u8),
    #[token("_", |_| ())]
    Unused,
    #[token(":", |lex: &mut Scanner<'_, Token>| format!("{}", lex.position()))]
    Typed(String),
    #[token("+", |lex| format!("{:?}", lex.input()))]
    InMacro(String),
    #[token("&", |lex| { let other = lex; other.input(); })]
    Renamed,
    #[token("^", |lex| { r#lex.input(); })]
    Raw,
    #[token("*", |lex| lex.by_ref().take(1).count())]
    Iterating(usize),
}

fn tag(lex: &mut Scanner<'_, Token>) {
    while lex.input().is_some_and(|next| next != '>') {
        CHARACTERS_READ.set(CHARACTERS_READ.get() + 1);
    }
}

/// Feeds each byte alone, and counts the items.
fn trickle(lex: &mut Feeder<Token>, text: &str) -> usize {
    let items_after = |byte| {
        lex.feed(&[byte]);
        std::iter::from_fn(|| lex.next_token().unwrap()).count()
    };
    text.bytes().map(items_after).sum()
}

#[test]
fn the_extras_are_not_copied_for_code_that_stays_in_its_token() {
    assert_eq!(trickle(&mut Token::feeder(), "\"a\" 12 999 _ : ? "), 6);
    assert_eq!(COPIES.get(), 0);
}

#[test]
fn code_that_looks_ahead_is_noticed_however_it_is_written() {
    for text in ["+_", "&_", "^_", "*_"] {
        let mut lex = Token::feeder();
        COPIES.set(0);
        assert_eq!(trickle(&mut lex, &text[..1]), 0, "{text}");
        assert_eq!(trickle(&mut lex, &text[1..]), 1, "{text}");
        assert_eq!((lex.span().end, COPIES.get()), (2, 2), "{text}");
    }
}

#[test]
fn so_is_an_error_callback_that_does() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = usize, error(usize, |lex| { lex.extras += 1; lex.bump_past(";"); lex.span().end }))]
    enum Strict {
        #[regex("[0-9]", |lex| lex.slice() != "0")]
        Digit,
    }
    for start in [b"?", b"0"] {
        let mut lex = Strict::feeder();
        lex.feed(start);
        assert_eq!(lex.next_token(), Ok(None));
        lex.feed(b"a;");
        assert_eq!((lex.next_token(), *lex.extras()), (Ok(Some(Err(3))), 1));
    }
}

#[test]
fn bump_past_runs_again_only_when_its_text_has_come() {
    let text = format!("[[{}]]", "] ".repeat(10_000));
    assert_eq!(trickle(&mut Token::feeder(), &text), 1);
    assert_eq!(COPIES.get(), 2);
}

const LONG: usize = 30_000;

/// Starting anew for each byte would read over two hundred times as much.
fn assert_tag_was_read_in_linear_time() {
    let read = CHARACTERS_READ.get();
    assert!((LONG..(1 << 20) + 20 * LONG).contains(&read), "{read}");
}

#[test]
fn a_loop_over_input_takes_linear_time_and_a_second_call_completes_it() {
    let mut lex = Token::feeder();
    assert_eq!(trickle(&mut lex, &format!("<{}>", "a".repeat(LONG))), 0);
    assert_eq!(lex.next_spanned(), Ok(Some((Ok(Token::Tag), 0..LONG + 2))));
    assert_tag_was_read_in_linear_time();
}

#[test]
fn it_does_so_after_a_long_token_and_with_the_extras_changing() {
    let mut lex = Token::feeder().token_limit(LONG + 2);
    lex.feed(format!("\"{}\"<", "a".repeat(LONG)).as_bytes());
    assert_eq!(lex.next_token(), Ok(Some(Ok(Token::Text))));
    for _ in 0..LONG {
        lex.extras_mut().0 += 1;
        assert_eq!(trickle(&mut lex, "a"), 0);
    }
    lex.finish();
    assert_eq!(lex.next_token(), Ok(Some(Ok(Token::Tag))));
    assert_tag_was_read_in_linear_time();
}

#[test]
fn a_token_of_a_kilobyte_is_never_put_off() {
    let text = format!("<{}>", "a".repeat(1022));
    let mut lex = Token::feeder();
    assert_eq!([(); 3].map(|()| trickle(&mut lex, &text)), [1; 3]);
}

#[test]
fn a_token_that_is_put_off_comes_within_a_sixteenth_of_its_length() {
    let text = format!("<{}>{}", "a".repeat(LONG), " ".repeat(LONG / 15));
    assert_eq!(trickle(&mut Token::feeder(), &text), 1);
}

#[test]
fn memory_is_a_few_times_the_longest_token() {
    for (opening, closing) in [("\"", "\""), ("[[", "]]"), ("<", ">")] {
        let token = [opening, &"a".repeat(5000), closing].concat();
        let text = (token + &" 12".repeat(1000)).repeat(30);
        let (before, mut lex, mut items) = (bytes_in_use(), Token::feeder(), 0);
        for piece in text.as_bytes().chunks(500) {
            lex.feed(piece);
            assert!(bytes_in_use() - before < 8 * 5000, "{opening}");
            items += std::iter::from_fn(|| lex.next_token().unwrap()).count();
        }
        assert_eq!(items, 30 * 1001 - 1);
    }
}
