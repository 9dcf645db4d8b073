//! The tokens of a sample. The page gets the place of each, and the rest a batch at a time.

use std::ops::Range;

use lexgen_cli::inspect::{Loser, losers};
use lexgen_compiler::interpreter::interpret;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};
use lexgen_compiler::text::quoted;
use lexgen_runtime::{Error, ErrorKind, Position, Span};
use serde::Serialize;

use super::offsets::{PageOffsets, PageSpan};

/// The tokens that start within one stretch of this many bytes are a batch.
const BATCH_BYTES: usize = 512;

/// A sample with its tokens.
pub(super) struct Lexed<'a> {
    pub(super) spec: &'a Spec,
    pub(super) compiled: &'a Compiled,
    pub(super) sample: &'a str,
    pub(super) tokens: &'a [Token],
}

/// A match, a skip or an error.
pub(super) struct Token {
    pub(super) rule: Result<RuleId, Error>,
    pub(super) mode: ModeId,
    pub(super) span: Span,
    pub(super) position: Position,
    /// The named groups that took part.
    groups: Vec<(String, Span)>,
}

/// What it takes to colour a token: its start, its end, its mode, and its rule unless it is an error.
#[derive(Serialize)]
pub(super) struct TokenOutline(usize, usize, usize, Option<usize>);

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TokenBatch {
    /// The number of the first of `tokens`.
    first_token: usize,
    tokens: Vec<PageToken>,
}

#[derive(Serialize)]
struct PageToken {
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

impl Lexed<'_> {
    pub(super) fn outlines(&self) -> Vec<TokenOutline> {
        let offsets = PageOffsets::new(self.sample);
        let outline = |token: &Token| {
            let [start, end] = offsets.covering(&token.span);
            let rule = token.rule.as_ref().ok().map(|rule| rule.0);
            TokenOutline(start, end, token.mode.0, rule)
        };
        self.tokens.iter().map(outline).collect()
    }

    /// The numbers of the tokens in the batch that holds `wanted`, or else in the last batch.
    pub(super) fn batch_around(&self, wanted: usize) -> Range<usize> {
        let batch_of = |token: &Token| token.span.start / BATCH_BYTES;
        let batch = self
            .tokens
            .get(wanted)
            .or(self.tokens.last())
            .map_or(0, batch_of);
        let first = self.tokens.partition_point(|token| batch_of(token) < batch);
        first
            ..self
                .tokens
                .partition_point(|token| batch_of(token) <= batch)
    }

    /// All about the tokens in the batch that holds `wanted`.
    pub(super) fn details(&self, wanted: usize) -> TokenBatch {
        let (batch, offsets) = (self.batch_around(wanted), PageOffsets::new(self.sample));
        let tokens = self.tokens[batch.clone()].iter();
        TokenBatch {
            first_token: batch.start,
            tokens: tokens.map(|token| self.for_page(token, &offsets)).collect(),
        }
    }

    /// The rules that matched where `token` starts, and lost.
    pub(super) fn losers(&self, token: &Token) -> Vec<Loser> {
        let Ok(winner) = token.rule else {
            return Vec::new();
        };
        let input = self.sample.as_bytes();
        losers(
            (self.spec, self.compiled),
            input,
            winner,
            token.mode,
            &token.span,
        )
    }

    fn for_page(&self, token: &Token, offsets: &PageOffsets) -> PageToken {
        let sample = self.sample;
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
            losers: self.losers(token).iter().map(loser).collect(),
        }
    }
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
