//! Checks the feeder of `rules.lex` in each kind of generated file. `mod.rs` builds and runs this.

mod safe;
mod usual;
mod without_std;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static COPIES: AtomicUsize = AtomicUsize::new(0);

#[derive(Default)]
pub struct Extras {
    actions: usize,
}

impl Clone for Extras {
    fn clone(&self) -> Self {
        COPIES.fetch_add(1, Relaxed);
        Self { actions: self.actions }
    }
}

macro_rules! check {
    ($module:ident) => {{
        use $module::Token;

        let text = "ab 12 -3 # [[é] ]] <x y> +é /* a\n*/\n#;".repeat(20) + "[[ open";
        for len in [1, 3, 4096] {
            let (mut slice, mut lex) = (Token::lexer(&text), Token::feeder());
            for piece in text.as_bytes().chunks(len).map(Some).chain([None]) {
                match piece {
                    Some(piece) => lex.feed(piece),
                    None => lex.finish(),
                }
                while let Some(item) = lex.next_spanned().unwrap() {
                    assert_eq!(item, (slice.next().unwrap(), slice.span()));
                    assert_eq!((lex.position(), lex.extras().actions), (slice.position(), slice.extras.actions));
                }
            }
            assert_eq!(slice.next(), None);
        }

        // Each token comes with the last byte. Only an action that looks ahead has the extras copied.
        for (text, copies) in [(";", 0), ("12 ", 0), ("/*a*/", 0), ("[[a]]", 2), ("<a>", 3), ("+a", 2)] {
            COPIES.store(0, Relaxed);
            let mut lex = Token::feeder();
            let is_settled_by = |byte| {
                lex.feed(&[byte]);
                lex.next_token().unwrap().is_some()
            };
            let last = text.bytes().position(is_settled_by);
            assert_eq!((last, COPIES.load(Relaxed)), (Some(text.len() - 1), copies), "{text}");
        }

        let mut lex = Token::feeder().token_limit(5);
        lex.feed(b" /* 3456");
        let message = lex.next_token().unwrap_err().to_string();
        assert_eq!(message, "at byte 1: a token is longer than 5 bytes; raise `Feeder::token_limit`");
    }};
}

fn main() {
    check!(usual);
    check!(safe);
    check!(without_std);

    let mut lex = usual::Token::feeder();
    lex.feed(b"\x80");
    assert_eq!(std::io::Error::from(lex.next_token().unwrap_err()).kind(), std::io::ErrorKind::InvalidData);
}
