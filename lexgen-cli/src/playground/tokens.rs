//! The tokens of a sample, each with the rules that lost to it.

use lexgen_cli::inspect::{Loser, losers};
use lexgen_compiler::interpreter::interpret;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};
use lexgen_compiler::text::quoted;
use lexgen_runtime::{Error, ErrorKind, Position, Span};
use serde::Serialize;

use super::offsets::{PageOffsets, PageSpan};

/// A match, a skip or an error.
pub(super) struct Token {
    pub(super) rule: Result<RuleId, Error>,
    pub(super) mode: ModeId,
    pub(super) span: Span,
    position: Position,
    /// The named groups that took part.
    groups: Vec<(String, Span)>,
    pub(super) losers: Vec<Loser>,
}

#[derive(Serialize)]
pub(super) struct PageToken {
    /// `None` for an error.
    rule: Option<usize>,
    error: Option<&'static str>,
    mode: usize,
    span: PageSpan,
    /// Its span as the lexer gives it.
    bytes: [usize; 2],
    position: String,
    text: String,
    /// The name and the text of each group.
    groups: Vec<(String, String)>,
    losers: Vec<PageLoser>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageLoser {
    rule: usize,
    text: String,
    is_tie: bool,
}

pub(super) fn lex(spec: &Spec, compiled: &Compiled, sample: &str) -> Vec<Token> {
    let input = sample.as_bytes();
    let mut tokens = Vec::new();
    let read = interpret(spec, &compiled.layout, ModeId(0), input, |lexeme| {
        let groups = lexeme.groups.iter();
        let groups = groups.filter_map(|(name, span)| Some((name.to_string(), span.clone()?)));
        tokens.push(Token {
            groups: groups.collect(),
            losers: losers(spec, compiled, input, &lexeme),
            rule: lexeme.rule,
            mode: lexeme.mode,
            span: lexeme.span,
            position: lexeme.position,
        });
        Ok(())
    });
    read.expect("reading a string cannot fail");
    tokens
}

pub(super) fn for_page(tokens: &[Token], sample: &str) -> Vec<PageToken> {
    let offsets = PageOffsets::new(sample);
    let convert = |token: &Token| {
        let loser = |loser: &Loser| PageLoser {
            rule: loser.rule.0,
            text: excerpt(sample, token.span.start..loser.end),
            is_tie: loser.is_tie,
        };
        let group = |(name, span): &(String, Span)| (name.clone(), excerpt(sample, span.clone()));
        PageToken {
            rule: token.rule.as_ref().ok().map(|rule| rule.0),
            error: token.rule.as_ref().err().map(describe),
            mode: token.mode.0,
            span: offsets.covering(&token.span),
            bytes: [token.span.start, token.span.end],
            position: token.position.to_string(),
            text: excerpt(sample, token.span.clone()),
            groups: token.groups.iter().map(group).collect(),
            losers: token.losers.iter().map(loser).collect(),
        }
    };
    tokens.iter().map(convert).collect()
}

pub(super) fn describe(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::EmptyStack => "there is no mode to return to",
        _ => "no rule matches here",
    }
}

/// The part of `sample` at `span`, in quotes, and cut short if it is long.
pub(super) fn excerpt(sample: &str, span: Span) -> String {
    const LONGEST: usize = 40;
    let cut = (span.start + LONGEST..span.end).find(|&at| sample.is_char_boundary(at));
    let shown = quoted(&sample.as_bytes()[span.start..cut.unwrap_or(span.end)]);
    if cut.is_some() { shown + "…" } else { shown }
}
