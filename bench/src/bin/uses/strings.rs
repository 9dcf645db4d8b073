//! JSON whose strings come in pieces, by rules of their own: through `morph`, or through a mode.

use crate::Pair;
use crate::loops::{mix, same};

#[derive(logos::Logos, lexgen::Lexer, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[lexer(skip r"[ \t\r\n]+")]
enum Token {
    #[token("\"")]
    Quote = 1,
    #[regex(r"[{}\[\]:,]")]
    Sign,
    #[regex("[-0-9][0-9.eE+-]*")]
    Number,
    #[regex("true|false|null")]
    Word,
}

#[derive(logos::Logos, lexgen::Lexer, Clone, Copy, Debug, PartialEq)]
enum Inside {
    #[token("\"")]
    Quote = 1,
    #[regex(r#"[^"\\]+"#)]
    Text = 5,
    #[regex(r"\\.")]
    Escape,
}

/// Both of the above.
#[derive(lexgen::Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"[ \t\r\n]+", modes(Inside))]
enum WithModes {
    #[token("\"", push = Inside)]
    #[token("\"", mode = Inside, pop)]
    Quote = 1,
    #[regex(r"[{}\[\]:,]")]
    Sign,
    #[regex("[-0-9][0-9.eE+-]*")]
    Number,
    #[regex("true|false|null")]
    Word,
    #[regex(r#"[^"\\]+"#, mode = Inside)]
    Text,
    #[regex(r"\\.", mode = Inside)]
    Escape,
}

pub const MORPHING: Pair = same!(|lex| {
    let mut sum = 0;
    while let Some(Ok(token)) = lex.next() {
        sum = mix(sum, token as u64, lex.span());
        if token == Token::Quote {
            let mut inside = lex.morph::<Inside>();
            while let Some(Ok(token)) = inside.next() {
                sum = mix(sum, token as u64, inside.span());
                if token == Inside::Quote {
                    break;
                }
            }
            lex = inside.morph();
        }
    }
    sum
});

pub const MODES: Pair = Pair {
    lexgen: |text| {
        let (mut lex, mut sum) = (lexgen::Scanner::<WithModes>::new(text), 0);
        while let Some(Ok(token)) = lex.next() {
            sum = mix(sum, token as u64, lex.span());
        }
        sum
    },
    logos: MORPHING.logos,
};
