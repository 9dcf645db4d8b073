//! One lexer for sums such as `1 + (2 + 3)`, feeding three parsers.

pub mod recovering_lalrpop;
pub mod with_chumsky;
pub mod with_lalrpop;
pub mod with_winnow;

#[derive(lexgen::Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip " +")]
pub enum Token {
    #[regex("[0-9]+", |lex| lex.slice().parse())]
    Number(i64),
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// For a parser that takes errors as tokens.
    Invalid,
}

#[test]
fn each_parser_gives_the_sum_or_the_offset_of_the_fault() {
    for sum in [with_chumsky::sum, with_lalrpop::sum, with_winnow::sum] {
        assert_eq!(sum("1 + (20 + 300)"), Ok(321));
        assert_eq!(sum("1 + ?"), Err(4));
        assert_eq!(sum("10 20"), Err(3));
    }
}
