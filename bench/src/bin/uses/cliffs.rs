//! Texts and calls that could leave the fast path: errors, steps back, tiny texts, and the like.

use crate::loops::{Value, each_token, kind, mix};
use crate::{Pair, Row};

/// Defines `Token`, with these variants beside a few common ones.
macro_rules! token {
    ($($variants:tt)*) => {
        #[derive(logos::Logos, lexgen::Lexer, Clone, Debug, PartialEq)]
        #[logos(skip "[ \n]+")]
        #[lexer(skip "[ \n]+")]
        enum Token {
            #[regex("[a-z]+")]
            Name,
            #[regex("[0-9]+")]
            Int,
            #[token(",")]
            Comma,
            $($variants)*
        }

        impl Value for Token {
            #[inline(always)]
            fn value(&self) -> u64 {
                kind(self) + 1
            }
        }
    };
}

const ERRORS: Pair = {
    token!();
    each_token!(Iterator::next)
};

const STEPS_BACK: Pair = {
    token! {
        #[regex(r"[0-9]+\.[0-9]+")] Float,
        #[token("..")] Range,
    }
    each_token!(Iterator::next)
};

const DOTS: Pair = {
    token! {
        #[token(".")] Dot,
        #[token("...")] Ellipsis,
    }
    each_token!(Iterator::next)
};

const TINY: Pair = {
    token! {
        #[token("true")] True,
        #[regex(r#""[^"]*""#)] Text,
    }
    each_token!(Iterator::next)
};

/// The quote has a rule of its own, since logos's errors cover all that a failed scan has read.
const UNCLOSED: Pair = {
    token! {
        #[regex(r#""[^"]*""#)] Text,
        #[token("\"")] Quote,
    }
    each_token!(Iterator::next)
};

const WORDS: Pair = {
    token! {
        #[regex(r"[\p{L}--a-z]\p{L}*")] Word,
        #[regex(r#""([^"\\]|\\.)*""#)] Text,
    }
    each_token!(Iterator::next)
};

/// The features that logos lacks stand against what its users do without them.
macro_rules! against {
    ($theirs:block, $($variants:tt)*) => {{
        #[derive(lexgen::Lexer, Clone)]
        #[lexer(skip "[ \n]+")]
        $($variants)*

        Pair {
            lexgen: |text| {
                let (mut lex, mut sum) = (lexgen::Scanner::<Ours>::new(text), 0);
                while let Some(item) = lex.next() {
                    sum = mix(sum, item.map_or(0, |token| kind(&token) + 1), 0..lex.span().end);
                }
                sum
            },
            logos: $theirs,
        }
    }};
}

/// logos's loop, in which `$values` gives the values that each token stands for.
macro_rules! by_hand {
    (|$token:ident| $values:expr) => {
        |text| {
            let (mut lex, mut sum) = (logos::Lexer::<Token>::new(text), 0);
            while let Some($token) = lex.next() {
                for value in $values.into_iter().flatten() {
                    sum = mix(sum, value, 0..lex.span().end);
                }
            }
            sum
        }
    };
}

const MORE: Pair = {
    token!(
        #[token("-")]
        Minus,
    );
    against! {
        { by_hand!(|token| [(token != Ok(Token::Minus)).then(|| token.value())]) },
        #[lexer(skip("-", |lex| lex.more()))]
        enum Ours { #[regex("[a-z]+")] Name, #[regex("[0-9]+")] Int }
    }
};

const ENQUEUE: Pair = {
    token!();
    against! {
        { by_hand!(|token| [Some(token.value()), (token == Ok(Token::Comma)).then_some(1)]) },
        enum Ours {
            #[regex("[a-z]+")] Name,
            #[regex("[0-9]+")] Int,
            #[token(",", |lex| lex.enqueue(Ours::Name))] Comma,
        }
    }
};

const LOOK_AHEAD: Pair = {
    token!(
        #[token("@", |lex| !lex.remainder().starts_with('@'))]
        At,
    );
    against! {
        { by_hand!(|token| [Some(token.value())]) },
        enum Ours {
            #[regex("[a-z]+")] Name,
            #[regex("[0-9]+")] Int,
            #[token(",")] Comma,
            #[token("@", not_followed_by = "@")] At,
        }
    }
};

/// A text of these pieces in a random order, so that no CPU can learn it by heart.
fn mixture(pieces: &[&str]) -> Vec<&'static str> {
    let mut random = fastrand::Rng::with_seed(1);
    let text: String = (0..100_000)
        .map(|_| *random.choice(pieces).unwrap())
        .collect();
    vec![text.leak()]
}

fn repeated(piece: &str) -> Vec<&'static str> {
    vec![piece.repeat(100_000).leak()]
}

/// The cases in which logos has the same feature.
pub fn texts() -> Vec<Row> {
    let mut random = fastrand::Rng::with_seed(1);
    let tiny = ["1", "ab", "true", "42", "x,y", "\"ab\"", "12345", "a b"];
    let tiny = (0..100_000).map(|_| random.choice(tiny).unwrap()).collect();
    let long_escapes = format!("\"{}\" ", "ab\\n".repeat(5));
    let unclosed = format!("\"{}", mixture(&["abc ", "x,", "12 ", "name\n"])[0]);
    vec![
        Row::new(
            "A string that is never closed, and then words",
            UNCLOSED,
            vec![unclosed.leak()],
        ),
        Row::new("Errors: `ab;` again and again", ERRORS, repeated("ab;")),
        Row::new(
            "Errors among other tokens",
            ERRORS,
            mixture(&["abc ", "x;", "12,", "?", "name#"]),
        ),
        Row::new(
            "Errors beyond ASCII",
            ERRORS,
            mixture(&["abc ", "x“", "12,", "é", "name→"]),
        ),
        Row::new(
            "Backing up: `1..20` again and again",
            STEPS_BACK,
            repeated("1..20 "),
        ),
        Row::new(
            "Backing up among other tokens",
            STEPS_BACK,
            mixture(&["1..20 ", "0..n ", "1.5 ", "abc,", "100..", "7 "]),
        ),
        Row::new(
            "Backing up: `..` beside `.` and `...`",
            DOTS,
            mixture(&["a..b ", "x.y ", "... ", "..ab "]),
        ),
        Row::new("A scanner for each text of 1 to 5 bytes", TINY, tiny),
        Row::new(
            "Short words beyond ASCII",
            WORDS,
            mixture(&["é ", "Über ", "да,", "漢字 ", "abc "]),
        ),
        Row::new(
            "Strings full of escapes",
            WORDS,
            mixture(&[&long_escapes, "\"\\t\",", "abc "]),
        ),
    ]
}

/// The cases in which it has none.
pub fn features() -> Vec<Row> {
    vec![
        Row::new(
            "`more` before half of the tokens",
            MORE,
            mixture(&["-12 ", "-abc ", "7 ", "name "]),
        ),
        Row::new(
            "`enqueue` at a third of the tokens",
            ENQUEUE,
            mixture(&["12,", "abc,", "7 ", "name "]),
        ),
        Row::new(
            "`not_followed_by` on a third of the tokens",
            LOOK_AHEAD,
            mixture(&["@12 ", "@abc ", "7 ", "name "]),
        ),
    ]
}
