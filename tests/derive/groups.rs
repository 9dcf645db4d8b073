//! Named groups, as fields and through `group`.

use lexgen::{ErrorKind, Lexer, Scanner, Span};

type Text<'a> = &'a str;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ", type N = u8)]
enum Token<'src, N> {
    #[regex("(?<key>[a-zé]+)(=(?<value>[0-9]+))?")]
    #[regex("--(?<key>[a-z]+)")]
    Pair { key: &'src str, value: Option<N> },
    #[regex("'(?<type>(?<inside>[^']*))'")]
    Quoted { inside: Span, r#type: Text<'src> },
    #[regex("#(?<number>[0-9]+)", |lex| lex.slice().len() < 4)]
    Short { number: u32 },
    #[regex("<<(?<tag>[A-Z]+) ", heredoc)]
    Heredoc,
    #[regex("@(?<a>[0-9]+):(?<b>[0-9]*)")]
    Unit,
    #[token("+")]
    Plus,
}

fn heredoc<'s>(lex: &mut Scanner<'s, Token<'s, u8>>) -> bool {
    lex.group("tag").is_some_and(|tag| lex.bump_past(tag))
}

#[test]
fn they_fill_fields() {
    let tokens: Result<Vec<_>, _> = Token::lexer("é=12 b --c 'x y' #7").collect();
    let pair = |key, value| Token::Pair { key, value };
    let quoted = Token::Quoted {
        inside: 13..16,
        r#type: "x y",
    };
    let short = Token::Short { number: 7 };
    assert_eq!(
        tokens.unwrap(),
        [
            pair("é", Some(12)),
            pair("b", None),
            pair("c", None),
            quoted,
            short
        ]
    );
}

#[test]
fn a_failed_parse_or_callback_is_an_error_token() {
    let errors = Token::lexer("a=256 #123").map(|item| item.unwrap_err());
    let errors: Vec<_> = errors.map(|error| (error.kind(), error.span())).collect();
    assert_eq!(
        errors,
        [(ErrorKind::Invalid, 0..5), (ErrorKind::Invalid, 6..10)]
    );
}

#[test]
fn they_belong_to_the_current_token() {
    let mut lex = Token::lexer("@1:23 + <<END a END @4: ?");
    assert_eq!(lex.group("a"), None);
    lex.next();
    let checkpoint = lex.checkpoint();
    lex.peek();
    assert_eq!(
        (lex.group("a"), lex.group_span("b"), lex.group("c")),
        (Some("1"), Some(3..5), None)
    );
    lex.next();
    assert_eq!(lex.group("a"), None);
    lex.peek();
    assert_eq!(
        (lex.next(), lex.slice()),
        (Some(Ok(Token::Heredoc)), "<<END a END")
    );
    assert_eq!(lex.group("tag"), Some("END"));
    lex.next();
    assert_eq!((lex.group("tag"), lex.group("b")), (None, Some("")));
    lex.next();
    assert_eq!(lex.group("a"), None);
    lex.rewind(checkpoint);
    lex.less(2);
    assert_eq!(lex.group("b"), Some("23"));
}

#[test]
fn a_lexer_of_bytes_has_them() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Record<'src> {
        #[regex(b"(?<len>[0-9]+):(?<raw>[^,]*),(?<name>[^;]*);")]
        Field {
            len: u8,
            raw: &'src [u8],
            name: &'src str,
        },
    }
    let mut lex = Record::lexer(b"2:\xff\xfe,n;1:,\xff;");
    let (len, raw, name) = (2, &b"\xff\xfe"[..], "n");
    assert_eq!(lex.next(), Some(Ok(Record::Field { len, raw, name })));
    assert!(lex.next().unwrap().is_err());
}

#[cfg(feature = "std")]
#[test]
fn a_stream_has_them() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Line {
        #[regex("(?<key>[a-z]+)=(?<value>[0-9]+)\n")]
        Setting { key: String, value: Span },
    }
    let text = "width=12\n".repeat(20_000);
    let mut reader = Line::reader(text.as_bytes());
    for start in (0..text.len()).step_by(9) {
        let (key, value) = ("width".into(), start + 6..start + 8);
        assert_eq!(
            reader.next_token().unwrap(),
            Some(Ok(Line::Setting { key, value }))
        );
        assert_eq!(
            (reader.group("value"), reader.group_span("key")),
            (Some("12"), Some(start..start + 5))
        );
    }
}
