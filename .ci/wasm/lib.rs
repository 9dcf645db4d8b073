//! A lexer for node to call. `../other-cpus` supplies `lexer.rs` and `input.json`.

mod lexer;

/// The sum of the offsets at which the tokens end. A slice and a stream must agree on it.
#[unsafe(no_mangle)]
pub extern "C" fn sum_of_ends() -> usize {
    let text = include_str!("input.json");
    let mut reader = lexer::Token::reader(text.as_bytes());
    let mut sum = 0;
    for (item, span) in lexer::Token::lexer(text).spanned() {
        assert!(item.is_ok() && reader.next_token().unwrap() == Some(item));
        assert_eq!(reader.span(), span);
        sum += span.end;
    }
    sum
}
