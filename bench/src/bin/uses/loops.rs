//! The loops of a parser, for either crate. Each macro makes a `Pair` from the type `Token`.

use std::hash::{Hash, Hasher};
use std::ops::Range;

/// What a parser takes from a token.
pub trait Value {
    fn value(&self) -> u64;
}

impl<T: Value, E> Value for Result<T, E> {
    #[inline(always)]
    fn value(&self) -> u64 {
        self.as_ref().map_or(0, T::value)
    }
}

/// The number of a token's variant.
#[inline(always)]
pub fn kind<T>(token: &T) -> u64 {
    struct Number(u64);
    impl Hasher for Number {
        fn finish(&self) -> u64 {
            self.0
        }
        fn write(&mut self, _: &[u8]) {
            unreachable!("a discriminant hashes as an `isize`");
        }
        #[inline(always)]
        fn write_isize(&mut self, number: isize) {
            self.0 = number as u64;
        }
    }
    let mut number = Number(0);
    std::mem::discriminant(token).hash(&mut number);
    number.0
}

#[inline(always)]
pub fn mix(sum: u64, value: u64, span: Range<usize>) -> u64 {
    sum.rotate_left(1) ^ value.wrapping_add(((span.start as u64) << 8) + ((span.end as u64) << 32))
}

/// The same loop for both crates. It gets a scanner as `$lex`.
macro_rules! same {
    (|$lex:ident| $body:block) => {
        $crate::Pair {
            lexgen: |text| {
                let mut $lex = lexgen::Scanner::<Token>::new(text);
                $body
            },
            logos: |text| {
                let mut $lex = logos::Lexer::<Token>::new(text);
                $body
            },
        }
    };
}

/// Takes each token's value and span, from `$next(&mut lex)`.
macro_rules! each_token {
    ($next:path) => {
        $crate::loops::same!(|lex| {
            let mut sum = 0;
            while let Some(item) = $next(&mut lex) {
                sum = $crate::loops::mix(sum, $crate::loops::Value::value(&item), lex.span());
            }
            sum
        })
    };
}

/// Looks at each token before taking it. logos has no `peek`, so its users take `Peekable`.
macro_rules! peeking {
    () => {{
        use $crate::loops::{Value, mix};
        $crate::Pair {
            lexgen: |text| {
                let (mut lex, mut sum) = (lexgen::Scanner::<Token>::new(text), 0);
                while let Some(is_name) = lex.peek().map(|item| matches!(item, Ok(Token::Name(_))))
                {
                    let value = lex.next().map_or(0, |item| item.value());
                    sum = mix(sum, value + u64::from(is_name), lex.span());
                }
                sum
            },
            logos: |text| {
                let (mut lex, mut sum) = (logos::Lexer::<Token>::new(text).spanned().peekable(), 0);
                while let Some(is_name) = lex
                    .peek()
                    .map(|(item, _)| matches!(item, Ok(Token::Name(_))))
                {
                    let (value, span) = lex
                        .next()
                        .map_or((0, 0..0), |(item, span)| (item.value(), span));
                    sum = mix(sum, value + u64::from(is_name), span);
                }
                sum
            },
        }
    }};
}

/// A call that stays a call, as in a parser that asks for tokens in many places.
#[inline(never)]
pub fn call<I: Iterator>(lex: &mut I) -> Option<I::Item> {
    lex.next()
}

pub(crate) use {each_token, peeking, same};
