//! The tokens of a rope. Only the chunks that the current token touches are in memory twice.

use std::iter;

use lexgen::{FeedError, Lexer};
use ropey::Rope;

use crate::{Item, Token};

/// It takes no more chunks than the tokens that you ask for need.
pub fn tokens(rope: &Rope) -> impl Iterator<Item = Result<Item, FeedError>> {
    let (mut lex, mut chunks, mut is_finished) = (Token::feeder(), rope.chunks(), false);
    iter::from_fn(move || {
        loop {
            let item = lex.next_spanned().transpose();
            if item.is_some() || is_finished {
                return item;
            }
            match chunks.next() {
                Some(chunk) => lex.feed(chunk.as_bytes()),
                None => {
                    lex.finish();
                    is_finished = true;
                }
            }
        }
    })
}

#[test]
fn an_edited_rope_gives_the_tokens_of_its_text() {
    let mut rope = Rope::from_str(&"set größe \"漢字 🦀\";\n".repeat(5000));
    rope.insert(40_000, &"long".repeat(3000));
    rope.remove(100..103);
    assert!(rope.chunks().count() > 100);
    let expected: Vec<Item> = Token::lexer(&rope.to_string()).spanned().collect();
    assert!(tokens(&rope).collect::<Result<Vec<_>, _>>() == Ok(expected));
}
