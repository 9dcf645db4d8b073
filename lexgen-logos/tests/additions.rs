//! lexgen's additions, in a lexer that is derived as logos's are.

extern crate lexgen_logos as logos;

use logos::Logos;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip "[ \n]+", modes(Text))]
enum Token<'s> {
    #[regex("[a-z]+", not_followed_by = "[a-z(]")]
    Name(&'s str),
    #[regex("[a-z]+", priority = 1)]
    Call,
    #[token("(")]
    Open,
    #[token("...")]
    Dots,
    #[token("\"", push = Text)]
    #[token("\"", mode = Text, pop)]
    Quote,
    #[regex("[^\"]+", mode = Text)]
    Inside,
    #[eof(mode = Text)]
    Unclosed,
}

#[test]
fn modes_look_ahead_and_the_end_of_input() {
    use Token::{Call, Inside, Name, Open, Quote, Unclosed};
    let tokens: Result<Vec<_>, ()> = Token::lexer("f(x \"a").collect();
    assert_eq!(
        tokens,
        Ok(vec![Call, Open, Name("x"), Quote, Inside, Unclosed])
    );
}

#[test]
fn peeking_and_positions_see_errors_as_logos_spans_them() {
    let mut lex = Token::lexer("a\n ..b");
    lex.next();
    assert_eq!((lex.peek().cloned(), lex.span()), (Some(Err(())), 0..1));
    assert_eq!((lex.next(), lex.slice()), (Some(Err(())), ".."));
    assert_eq!(lex.position().to_string(), "2:2");
}

#[cfg(all(feature = "std", not(feature = "forbid_unsafe")))]
#[test]
fn a_stream_gives_the_slices_tokens() {
    use std::io::Read;
    let text = "ab ..c ... \"d\"";
    for cut in 0..text.len() {
        let (before, after) = text.as_bytes().split_at(cut);
        let mut reader = Token::reader(before.chain(after));
        for (item, span) in Token::lexer(text).spanned() {
            assert_eq!(reader.next_token().unwrap(), Some(item));
            assert_eq!(reader.span(), span);
        }
    }
}
