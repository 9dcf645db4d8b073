//! logos 0.16 on random input, errors and all. `.ci/like-logos` compares what it prints.

#![deny(warnings)]

use std::fmt::Debug;

use logos::{Lexer, Logos, Span};

#[derive(Clone, Debug, Default, PartialEq)]
struct Unmatched(Span);

#[derive(Logos, Debug)]
#[logos(error(Unmatched, |lex| Unmatched(lex.span())))]
#[logos(skip " +")]
#[logos(skip("//[^\n]*", allow_greedy = true))]
enum Text {
    #[token("...")]
    #[token("=>")]
    #[token("aé=")]
    Operator,
    #[regex(r"#\w+")]
    Tag,
    #[regex(r#""([^"\\\n]|\\[n"])*""#)]
    Quoted,
    #[regex(r"1+(\.1+)?(e1)?")]
    Number,
    #[regex("<[a=>]*?>")]
    Lazy,
    #[regex("(?m:n+$)")]
    LastOnLine,
}

#[derive(Logos, Debug)]
#[logos(utf8 = false)]
enum Bytes {
    #[regex(b"\xc3[\xa8\xa9]+=")]
    Raw,
    #[regex(r"#\w+")]
    Tag,
    #[token("1.1")]
    Number,
}

#[derive(Logos, Debug)]
enum Nothing {}

fn print<'s, T: Logos<'s> + Debug>(lex: Lexer<'s, T>) {
    println!("{:?}", lex.spanned().collect::<Vec<_>>());
}

fn main() {
    let alphabet: Vec<char> = "aaen11..==><##\"\"\\/ \néè—漢。🦀𝒜\u{feff}"
        .chars()
        .collect();
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state = state * 48_271 % 2_147_483_647;
        state as usize % bound
    };
    for _ in 0..5000 {
        let text: String = (0..below(12))
            .map(|_| alphabet[below(alphabet.len())])
            .collect();
        println!("{text:?}");
        print(Text::lexer(&text));
        print(Bytes::lexer(text.as_bytes()));
    }
    print(Nothing::lexer("aé"));
    println!("{:?}", Text::lexer("1"));
}
