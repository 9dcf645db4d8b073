//! A program for logos 0.14, 0.15 and 0.16. `.ci/like-logos` compares what it prints.

#![deny(warnings)]

use std::cell::Cell;
use std::fmt::Debug;
use std::num::ParseIntError;

use logos::source::Source;
use logos::{Filter, FilterResult, Lexer, Logos, Skip, Span, SpannedIter};

/// Generic code that leans on the bounds of the trait.
fn print_all<'s, T>(source: &'s T::Source)
where
    T: Logos<'s> + Debug,
    T::Extras: Default,
{
    let mut lex = T::lexer(source);
    while let Some(item) = lex.next() {
        let is_default = item.as_ref().err().cloned() == Some(<T as Logos>::Error::default());
        let slice: <T::Source as Source>::Slice<'s> = lex.slice();
        assert!(source.slice(lex.span()).as_ref() == Some(&slice));
        println!("{item:?} {is_default} {:?} {slice:?}", lex.span());
    }
    println!("end {:?} of {}", lex.span(), source.len());
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Error {
    #[default]
    Unknown,
    Number(String),
}

impl From<ParseIntError> for Error {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error.to_string())
    }
}

fn push<'s>(lex: &mut Lexer<'s, Code<'s>>) {
    lex.extras.push(lex.span());
}

fn pop<'s>(lex: &mut Lexer<'s, Code<'s>>) -> Option<Span> {
    lex.extras.pop()
}

fn comment<'s>(lex: &mut Lexer<'s, Code<'s>>) -> FilterResult<(), Error> {
    match lex.remainder().find("*/") {
        Some(end) => {
            lex.bump(end + 2);
            FilterResult::Skip
        }
        None => FilterResult::Error(Error::Unknown),
    }
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \n]+", error = Error, extras = Vec<Span>)]
#[logos(subpattern digit = "[0-9]", subpattern unused = "x")]
enum Code<'a> {
    #[token("let", ignore(case))]
    Let,
    #[regex(r"\p{Alphabetic}+")]
    Name(&'a str),
    #[regex("(?&digit)+", |lex| lex.slice().parse())]
    Int(u8),
    #[token("(", push)]
    Open,
    #[token(")", pop)]
    Close(Span),
    #[token("/*", comment)]
    #[token(";", logos::skip)]
    #[token(",", |_| Skip)]
    Ignored,
    #[regex("-+", |lex| if lex.slice().len() > 1 { Filter::Emit(lex.slice().len()) } else { Filter::Skip })]
    Rule(usize),
    #[token("\"")]
    #[token("'", |lex| lex.extras.clear(); lex.bump(1))]
    Quote,
}

/// A trait whose items have names that a lexer generator might use.
trait Own {
    type Mode: Default + Debug;
    fn unit() -> u8;
}

impl Own for Inside {
    type Mode = u8;
    fn unit() -> u8 {
        1
    }
}

fn print_own<'s, T: Logos<'s> + Own>() {
    println!("{:?} {}", T::Mode::default(), T::unit());
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = Vec<Span>)]
enum Inside {
    #[regex("[^\"]+")]
    Text,
    #[token("\"")]
    Quote,
}

/// A token that is not covariant in its lifetime.
#[derive(Logos, Debug)]
enum Held<'s> {
    #[regex("[a-z]+", |lex| Cell::new(lex.slice()))]
    Word(Cell<&'s str>),
}

#[derive(Clone)]
struct Parser<'s> {
    tokens: SpannedIter<'s, Code<'s>>,
}

fn main() {
    print_all::<Code>("\u{feff}LET größe (1 (300)) ) ; , - --- /* x */ ? ('x) /* open");
    print_own::<Inside>();

    let mut code = Code::lexer("(a \"b c\" d");
    code.find(|item| *item == Ok(Code::Quote));
    let mut inside = code.morph::<Inside>();
    println!("{:?} {:?}", inside.next(), inside.slice());
    inside.next();
    let code: Lexer<Code> = inside.morph();
    let parser = Parser {
        tokens: code.spanned(),
    };
    println!("{:?}", parser.clone().tokens.collect::<Vec<_>>());
    println!("{:?} {:?}", parser.tokens.extras, parser.tokens.source());

    for Held::Word(word) in Held::lexer("a1b").flatten() {
        println!("{}", word.get());
    }
    let read = ("éa".read::<u8>(2), "éa".read::<&[u8; 2]>(2));
    println!("{read:?} {}", "éa".find_boundary(1));
}
