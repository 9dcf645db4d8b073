//! LALRPOP goes on after an error of the lexer, if that error reaches it as a token.

use lalrpop_util::{ParseError, lalrpop_mod};
use lexgen::Lexer;

use crate::Token;

lalrpop_mod!(
    #[allow(clippy::ptr_arg)]
    grammar,
    "/recovering.rs"
);

/// The sum of the terms that are sound, and the offset of each fault.
pub fn sum(text: &str) -> (Option<i64>, Vec<usize>) {
    let mut faults = Vec::new();
    let tokens = Token::lexer(text).pairs(|_| Token::Invalid);
    let triples = tokens.map(|(token, span)| (span.start, token, span.end));
    let sum = grammar::SumParser::new().parse(&mut faults, triples);
    let errors = faults.into_iter().map(|fault| fault.error);
    let offsets = errors.chain(sum.clone().err()).map(|error| match error {
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => token.0,
        ParseError::InvalidToken { location } | ParseError::UnrecognizedEof { location, .. } => {
            location
        }
    });
    (sum.ok(), offsets.collect())
}

#[test]
fn it_reports_each_fault_and_parses_the_rest() {
    assert_eq!(sum("1 + ? + (20 + $$) + 300"), (Some(321), vec![4, 14]));
    assert_eq!(sum("1 + 99999999999999999999 + 2"), (Some(3), vec![4]));
}
