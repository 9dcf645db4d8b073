//! `Token::reader`.

use std::io::{self, Read};

use lexgen::{Lexer, Reader, StreamError};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip r"\s+")]
enum Token {
    #[regex(r"\w+", |lex| lex.slice().to_owned())]
    Word(String),
    #[regex(r"(?m)^#|/\*(?s:.)*?\*/")]
    Note,
    #[token(";", |lex| lex.enqueue(Token::Note))]
    End,
}

/// Gives each part as one read.
pub struct Parts<'a>(pub std::vec::IntoIter<io::Result<&'a [u8]>>);

impl Read for Parts<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or(Ok(&[]))?.read(buffer)
    }
}

pub fn in_chunks(bytes: &[u8], len: usize) -> Parts<'_> {
    Parts(bytes.chunks(len).map(Ok).collect::<Vec<_>>().into_iter())
}

/// The text of each token, or the offset and kind of each failure.
fn texts(mut reader: Reader<impl Read, Token>) -> Vec<String> {
    let describe = |error: io::Error| {
        format!(
            "{:?}@{}",
            error.kind(),
            error
                .get_ref()
                .unwrap()
                .downcast_ref::<StreamError>()
                .unwrap()
                .offset()
        )
    };
    std::iter::from_fn(|| {
        Some(
            reader
                .next_token()
                .transpose()?
                .map_or_else(describe, |_| reader.slice().into()),
        )
    })
    .take(9)
    .collect()
}

#[test]
fn gives_the_slices_tokens_wherever_it_is_cut() {
    let text = "\u{feff}#héllo 🦀 漢字;\r\n# # /* a\n */ /* open".repeat(30);
    for len in [1, 2, 3, 5, 16, 700, 4096] {
        let (mut lex, mut reader) = (
            Token::lexer(&text),
            Token::reader(in_chunks(text.as_bytes(), len)),
        );
        while let Some(item) = lex.next() {
            assert_eq!(reader.next_token().unwrap(), Some(item));
            assert_eq!(
                (reader.span(), reader.slice(), reader.position()),
                (lex.span(), lex.slice(), lex.start_position())
            );
        }
        assert_eq!(reader.next_token().unwrap(), None);
    }
}

#[test]
fn failures_come_with_their_offset_after_the_tokens_before_them() {
    assert_eq!(
        texts(Token::reader(&b"ab cd\xffef"[..])),
        ["ab", "cd", "InvalidData@5"]
    );
    assert_eq!(
        texts(Token::reader(&b"ab \xe6\xbc"[..])),
        ["ab", "InvalidData@3"]
    );
    let [interrupted, would_block] =
        [io::ErrorKind::Interrupted, io::ErrorKind::WouldBlock].map(|kind| Err(kind.into()));
    let parts = vec![
        Ok(&b"ab c"[..]),
        interrupted,
        Ok(b"d"),
        would_block,
        Ok(b"e f"),
    ];
    assert_eq!(
        texts(Token::reader(Parts(parts.into_iter()))),
        ["ab", "WouldBlock@5", "cde", "f"]
    );
}

#[test]
fn a_token_past_the_limit_is_refused() {
    let mut reader = Token::reader(b"ab ".chain(io::repeat(b'x'))).token_limit(100_000);
    assert_eq!(
        reader.next_token().unwrap(),
        Some(Ok(Token::Word("ab".into())))
    );
    assert_eq!(
        reader.next_token().unwrap_err().to_string(),
        "at byte 3: a token is longer than 100000 bytes; raise `Reader::token_limit`"
    );
}

#[test]
fn a_finished_token_needs_no_further_read() {
    struct Never;
    impl Read for Never {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("a terminal would block here")
        }
    }
    let mut reader = Token::reader(b"ab;".chain(Never));
    assert_eq!(
        [(); 3].map(|()| reader.next_token().unwrap().unwrap().unwrap()),
        [Token::Word("ab".into()), Token::End, Token::Note]
    );
}

#[test]
fn a_callback_can_read_ahead() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("<", |lex| while lex.input().is_some_and(|next| next != '>') {})]
        Tag,
    }
    let text = "<a><bcdefghij><k>";
    let mut reader = Token::reader(in_chunks(text.as_bytes(), 1));
    assert_eq!(
        [(); 3].map(|()| reader.next_token().map(|_| reader.span()).unwrap()),
        [0..3, 3..14, 14..17]
    );
    let mut reader = Token::reader(in_chunks(text.as_bytes(), 1)).lookahead(4);
    let failure = (0..3).find_map(|_| reader.next_token().err()).unwrap();
    assert!(
        failure.to_string().contains("raise `Reader::lookahead`"),
        "{failure}"
    );
}

#[cfg(not(feature = "forbid_unsafe"))]
#[test]
fn tokens_can_borrow_from_the_buffer() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip(" ", |_| ()))]
    enum Token<'src> {
        #[regex("[a-z]+")]
        Word(&'src str),
        #[regex("@[a-z]+", |lex| { lex.enqueue(Token::Word(lex.slice())); lex.push_source(&lex.slice()[1..]) })]
        Echo,
    }
    let (mut reader, mut seen) = (
        Token::reader(in_chunks(b"ab @cd ef", 2)).lookahead(0),
        Vec::new(),
    );
    while let Some(token) = reader.next_token().unwrap() {
        seen.push(format!("{:?}", token.unwrap()));
    }
    assert_eq!(
        seen.join(" "),
        r#"Word("ab") Echo Word("@cd") Word("cd") Word("ef")"#
    );
}
