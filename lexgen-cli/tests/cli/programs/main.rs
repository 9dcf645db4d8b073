//! Checks the lexers of this folder. `tests/cli/generated.rs` generates them and runs this.

mod actions;
mod own_types;
mod rejecting;
mod included {
    include!("rejecting.rs");
}

fn lex(text: &str) -> String {
    let shown = actions::Token::lexer(text).map(|item| item.map_or_else(|error| format!("{:?}", error.kind()), |token| format!("{token:?}")));
    shown.collect::<Vec<_>>().join(" ")
}

fn main() {
    assert_eq!(lex("type ab 1,20 1,999"), r#"type Word("ab") Pair(1, 20) Invalid"#);
    assert_eq!(lex("\n@\n\n --a =b"), r#"Line(4) Word("--a") Equals Word("b")"#);
    assert_eq!(lex("a # b\nc ! d"), r#"Word("a") Word("c")"#);
    assert_eq!(lex("%+ab"), r#"Word("x") Word("y") Word("ab")"#);
    assert_eq!(lex("<a b>{ c }}(("), "Raw EmptyStack Close Close");
    assert_eq!(lex("[a] [b]"), "");

    let mut scanner = actions::Token::lexer("a b ");
    scanner.extras.first = true;
    assert_eq!((scanner.next(), scanner.by_ref().count()), (Some(Ok(actions::Token::Start)), 2));
    assert_eq!((scanner.extras.calls, scanner.extras.matches), (4, 4));

    let items: Vec<_> = own_types::Lexeme::lexer(b"\xff\x801*/\"#\\\x01?12").collect();
    assert_eq!(items, [Ok(own_types::Lexeme::Bytes(b"\xff\x80")), Ok(own_types::Lexeme::Odd), Err(own_types::Fault::At(9)), Err(own_types::Fault::Number)]);

    let mut scanner = rejecting::Token::lexer("abcd");
    assert_eq!((scanner.next(), scanner.span()), (Some(Ok(rejecting::Token::Letter)), 0..1));
    assert_eq!(scanner.extras, ["abc", "ab", "second", "a"]);

    let text = "abcd cab".repeat(20_000);
    let (mut reader, mut scanner) = (included::Token::reader(text.as_bytes()), included::Token::lexer(&text));
    while let Some(item) = reader.next_token().unwrap() {
        assert_eq!((Some(item), reader.span()), (scanner.next(), scanner.span()));
    }
    assert!(scanner.next().is_none() && *reader.extras() == scanner.extras);
}
