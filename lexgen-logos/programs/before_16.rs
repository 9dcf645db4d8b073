//! The spellings that only logos 0.14 and 0.15 have. `.ci/like-logos` compares what it prints.

#![deny(warnings)]

use logos::Logos;

#[derive(Logos, Debug)]
#[logos(skip " +")]
enum Ascii {
    #[token("kés", ignore(ascii_case))]
    Keyword,
    #[regex("0x[0-9a-f]+", ignore(ascii_case))]
    Hex,
}

#[derive(Logos, Debug)]
#[logos(source = [u8])]
enum Declared<'s> {
    #[regex("[a-z]+")]
    Word(&'s [u8]),
}

#[derive(Logos, Debug)]
#[logos(skip " +")]
enum Inferred {
    #[token(b"GET")]
    Get,
    #[regex(b"[0-9]+")]
    Number,
}

#[derive(Logos, Debug)]
#[logos(source = [u8])]
enum Stray {
    #[regex("<[^>]*>")]
    Tag,
    #[regex(r"'([^'\\]|\\.)*'")]
    Text,
    #[regex("#[^\n]+")]
    Comment,
}

fn main() {
    for input in [
        &b"<na\xefve><\xc3\xa9>"[..],
        b"'\xff\\'\xc3'",
        b"#a\xff",
        b"#\xff",
    ] {
        let tokens = Stray::lexer(input).map_while(Result::ok);
        println!("{:?}", tokens.collect::<Vec<_>>());
    }
    println!(
        "{:?}",
        Ascii::lexer("KéS 0XaF \u{212a}")
            .spanned()
            .collect::<Vec<_>>()
    );
    for Declared::Word(word) in Declared::lexer(b"ab\xffc").flatten() {
        println!("{word:?}");
    }
    println!(
        "{:?}",
        Inferred::lexer(b"GET 12\xff").spanned().collect::<Vec<_>>()
    );
}
