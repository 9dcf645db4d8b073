//! The ways to lex an input. Each consumes every kind and span, and returns their sum.

use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;

use lexgen::__private::Streamed;
use lexgen::Span;
use lexgen_bench::timing::Contender;

/// Lexes `len` bytes that are followed by two NULs.
pub type Peer = unsafe extern "C" fn(text: *mut u8, len: usize) -> u64;

/// What the generated token enums have in common.
pub trait Kind: Copy + PartialEq + std::fmt::Debug + 'static {
    fn number(self) -> u64;
    /// Calls another function for each kind, as a parser would.
    fn branch(self, sum: u64, span: Span) -> u64;
}

pub struct Grammar {
    pub name: &'static str,
    /// The contenders for an input, or why the tools do not agree on it.
    pub contenders: Box<dyn Fn(&'static str) -> Result<Vec<Contender>, String>>,
}

const SHORT: usize = 100;

#[inline(always)]
pub fn add(sum: u64, kind: u64, span: Span) -> u64 {
    sum.wrapping_add((span.start as u64 ^ kind) + span.end as u64)
}

#[inline(never)]
pub fn handle<const KIND: u64>(sum: u64, span: Span) -> u64 {
    add(sum, KIND, span)
}

#[inline(always)]
fn add_item<T: Kind, E>(sum: u64, item: Result<T, E>, span: Span) -> u64 {
    add(sum, item.map_or(0xFFFF, T::number), span)
}

/// The same four consumers for either crate's scanner.
macro_rules! consumers {
    ($module:ident, $lexer:path, $($bound:tt)*) => {
        mod $module {
            use super::*;

            #[inline(never)]
            pub fn next<T: Kind + $($bound)*>(text: &'static str) -> u64 {
                let (mut lex, mut sum) = (<$lexer>::new(text), 0);
                while let Some(item) = lex.next() {
                    sum = add_item(sum, item, lex.span());
                }
                sum
            }

            #[inline(never)]
            pub fn for_each<T: Kind + $($bound)*>(text: &'static str) -> u64 {
                let mut sum = 0;
                <$lexer>::new(text).spanned().for_each(|(item, span)| sum = add_item(sum, item, span));
                sum
            }

            #[inline(never)]
            pub fn branching<T: Kind + $($bound)*>(text: &'static str) -> u64 {
                let (mut lex, mut sum) = (<$lexer>::new(text), 0);
                while let Some(Ok(token)) = lex.next() {
                    sum = token.branch(sum, lex.span());
                }
                sum
            }

            pub fn tokens<T: Kind + $($bound)*>(text: &'static str) -> Vec<(Option<T>, Span)> {
                <$lexer>::new(text).spanned().map(|(item, span)| (item.ok(), span)).collect()
            }
        }
    };
}

consumers!(
    ours,
    lexgen::Scanner<'static, T>,
    lexgen::Lexer<'static, Source = str, Extras = ()>
);
consumers!(
    theirs,
    logos::Lexer<'static, T>,
    logos::Logos<'static, Source = str, Extras = ()>
);

#[inline(never)]
fn stream<
    T: Kind
        + for<'a> Streamed<Text = str, State = (), Token<'a> = T>
        + for<'a> lexgen::Lexer<'a, Source = str, Extras = (), Error = lexgen::Error>,
>(
    text: &str,
) -> u64 {
    let (mut reader, mut sum) = (lexgen::Reader::<_, T>::with_extras(text.as_bytes(), ()), 0);
    while let Some(item) = reader.next_token().unwrap() {
        let kind = item.map_or(0xFFFF, T::number);
        sum = add(sum, kind, reader.span());
    }
    sum
}

/// The input in pieces of about `SHORT` bytes, cut between tokens. Each is another text, so the
/// branch predictor cannot learn one by heart.
fn short_pieces<T>(text: &'static str, tokens: &[(T, Span)]) -> Rc<[&'static str]> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for end in tokens.iter().map(|(_, span)| span.end) {
        if end - start >= SHORT * 9 / 10 {
            pieces.extend((end - start <= SHORT * 12 / 10).then(|| &text[start..end]));
            start = end;
        }
    }
    pieces.into()
}

pub fn grammar<T>(
    name: &'static str,
    peers: &'static [(&'static str, Peer)],
    minimal: fn(&str) -> u64,
) -> Grammar
where
    T: Kind
        + logos::Logos<'static, Source = str, Extras = ()>
        + for<'a> lexgen::Lexer<'a, Source = str, Extras = (), Error = lexgen::Error>,
    T: for<'a> Streamed<Text = str, State = (), Token<'a> = T>,
{
    let contenders = move |text: &'static str| {
        let tokens = ours::tokens::<T>(text);
        let expected = theirs::tokens::<T>(text);
        if tokens != expected || tokens.iter().any(|token| token.0.is_none()) {
            let first = tokens
                .iter()
                .zip(&expected)
                .find(|(ours, theirs)| ours != theirs || ours.0.is_none());
            return Err(format!("lexgen and logos give {first:?}"));
        }
        let mut all = Vec::new();
        let mut enter = |name, run: Box<dyn FnMut() -> u64>| all.push(Contender { name, run });
        let whole: &[(_, fn(_) -> _)] = &[
            ("lexgen next", ours::next::<T>),
            ("logos next", theirs::next::<T>),
            ("lexgen for_each", ours::for_each::<T>),
            ("logos for_each", theirs::for_each::<T>),
            ("lexgen branching", ours::branching::<T>),
            ("logos branching", theirs::branching::<T>),
            ("lexgen stream", stream::<T>),
            ("lexgen minimal", minimal),
        ];
        whole
            .iter()
            .for_each(|&(name, run)| enter(name, Box::new(move || run(black_box(text)))));
        for (name, run) in [
            ("lexgen short", ours::next::<T> as fn(_) -> u64),
            ("logos short", theirs::next::<T>),
        ] {
            let pieces = short_pieces(text, &tokens);
            enter(
                name,
                Box::new(move || {
                    pieces
                        .iter()
                        .map(|&piece| run(black_box(piece)))
                        .fold(0, u64::wrapping_add)
                }),
            );
        }
        // One vector, already grown, so that neither side pays for fresh pages.
        let vector = Rc::new(RefCell::new(Vec::<(T, Span)>::with_capacity(tokens.len())));
        let fills: [(_, fn(_, &mut Vec<_>)); 2] = [
            ("lexgen Vec", |text, vector| {
                drop(lexgen::Scanner::<T>::new(text).fill(vector))
            }),
            ("logos Vec", |text, vector| {
                vector.extend(
                    logos::Lexer::<T>::new(text)
                        .spanned()
                        .map_while(|(item, span)| Some((item.ok()?, span))),
                )
            }),
        ];
        for (name, fill) in fills {
            let vector = Rc::clone(&vector);
            let run = move || {
                let mut vector = vector.borrow_mut();
                vector.clear();
                fill(black_box(text), &mut vector);
                black_box(&vector).last().map_or(0, |(token, span)| {
                    add(vector.len() as u64, token.number(), span.clone())
                })
            };
            enter(name, Box::new(run));
        }
        for &(name, peer) in peers.iter().filter(|_| !text.contains('\0')) {
            let mut padded = [text.as_bytes(), &[0, 0]].concat();
            // SAFETY: the text has its two NULs, at which every peer stops.
            enter(
                name,
                Box::new(move || unsafe { peer(black_box(padded.as_mut_ptr()), text.len()) }),
            );
        }
        Ok(all)
    };
    Grammar {
        name,
        contenders: Box::new(contenders),
    }
}
