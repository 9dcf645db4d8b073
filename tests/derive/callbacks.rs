//! Every type that a callback may return.

use std::num::ParseIntError;

use lexgen::{ErrorKind, Filter, FilterResult, Lexer, Scanner, Skip};

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Other,
    Number,
    Own,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

fn is_long(lex: &mut Scanner<'_, Token>) -> bool {
    lex.slice().len() > 1
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(error = Fault, extras = u32, skip " ")]
#[lexer(skip("#", |lex| lex.extras += 1), skip("%+", |lex| if is_long(lex) { Err(Fault::Own) } else { Ok(Skip) }))]
enum Token {
    #[regex("a+", |lex| lex.extras += 10)]
    #[regex("b+", is_long)]
    #[regex("c+", |lex| is_long(lex).then_some(()))]
    #[regex("d+", |lex| if is_long(lex) { Ok(()) } else { Err(Fault::Own) })]
    #[regex("e+", |_| Skip)]
    #[regex("f+", |lex| if is_long(lex) { Ok(Skip) } else { Err(Fault::Own) })]
    #[regex("g+", |lex| if is_long(lex) { Filter::Emit(()) } else { Filter::Skip })]
    #[regex("h+", |_| Token::Value(7))]
    #[regex("i+", |lex| if is_long(lex) { Ok(Token::Value(8)) } else { Err(Fault::Own) })]
    #[regex("j+", |lex| if is_long(lex) { FilterResult::Emit(Token::Value(9)) } else { FilterResult::Error(Fault::Own) })]
    Unit,
    #[regex("k+", |l| (l.slice().len() as u8) * 100)]
    #[regex("[0-9]+", |lex| lex.slice().parse())]
    #[regex("l[0-9]+", callback = |lex| lex.slice()[1..].parse().ok())]
    #[regex("m+", |lex| if is_long(lex) { Filter::Emit(2) } else { Filter::Skip })]
    #[regex("n+", |lex| match lex.slice().len() { 1 => FilterResult::Emit(1), 2 => FilterResult::Skip, _ => FilterResult::Error(Fault::Own) })]
    #[regex("o+", |_| Skip)]
    Value(u8),
    #[token("_", lexgen::skip)]
    Ignored,
}

#[test]
fn each_return_type() {
    use {Fault::*, Token::*};
    let cases: [(&str, &[Result<Token, Fault>]); 15] = [
        ("a _ ?", &[Ok(Unit), Err(Other)]),
        ("b bb", &[Err(Other), Ok(Unit)]),
        ("c cc", &[Err(Other), Ok(Unit)]),
        ("d dd", &[Err(Own), Ok(Unit)]),
        ("e o", &[]),
        ("f ff", &[Err(Own)]),
        ("g gg", &[Ok(Unit)]),
        ("h i ii", &[Ok(Value(7)), Err(Own), Ok(Value(8))]),
        ("j jj", &[Err(Own), Ok(Value(9))]),
        ("kk", &[Ok(Value(200))]),
        ("255 256", &[Ok(Value(255)), Err(Number)]),
        ("l1 l999", &[Ok(Value(1)), Err(Other)]),
        ("m mm", &[Ok(Value(2))]),
        ("n nn nnn", &[Ok(Value(1)), Err(Own)]),
        ("% %%", &[Err(Own)]),
    ];
    for (input, expected) in cases {
        assert_eq!(
            Token::lexer(input).collect::<Vec<_>>(),
            expected,
            "on {input:?}"
        );
        // Through each way of consuming tokens.
        let (long, mut folded) = (format!("{input} ").repeat(400), Vec::new());
        Token::lexer(&long).for_each(|item| folded.push(item));
        assert!(
            folded
                .iter()
                .eq(expected.iter().cycle().take(400 * expected.len())),
            "on {input:?}"
        );
    }
    let mut lex = Token::lexer_with_extras("# a #", 100);
    assert_eq!((lex.by_ref().count(), lex.extras), (1, 112));
}

#[test]
fn the_default_error_knows_its_span() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[regex("[0-9]+", |lex| lex.slice().parse::<u8>().map(drop))]
        #[token("no", |_| false)]
        Any,
    }
    let errors: Vec<_> = Token::lexer("1 999 no é")
        .filter_map(Result::err)
        .map(|error| (error.kind(), error.span(), error.to_string()))
        .collect();
    assert_eq!(
        errors,
        [
            (
                ErrorKind::Invalid,
                2..5,
                "integer out of range at byte 2".into()
            ),
            (ErrorKind::Invalid, 6..8, "invalid token at byte 6".into()),
            (
                ErrorKind::Unmatched,
                9..11,
                "no rule matches at byte 9".into()
            ),
        ]
    );
}
