//! Runs the scanner over a [`DynamicLexer`](super::DynamicLexer)'s tables.
//!
//! To the scanner every action only yields its own number, which is its quickest path. Changes of
//! mode are made here, after the token.

use std::fmt;
use std::marker::PhantomData;

use super::TokenKind;
use lexgen_compiler::spec::ModeId;
use lexgen_runtime::__private::{Action, ModeChange, Outcome, SKIP, Tables};
use lexgen_runtime::{Error, Lexer, Position, Scanner, Source, Span};

/// The tokens of one text, each with its span. See [`DynamicLexer::lex`](super::DynamicLexer::lex).
pub struct DynamicTokens<'l, 's> {
    effects: &'l [ActionEffect],
    scanner: EitherScanner<'l, 's>,
}

/// What one action does.
pub(super) struct ActionEffect {
    pub(super) kind: Option<TokenKind>,
    pub(super) mode_changes: Vec<ModeChange<ModeId>>,
}

enum EitherScanner<'l, 's> {
    Characters(Scanner<'s, Matched<'l, str>>),
    Bytes(Scanner<'s, Matched<'l, [u8]>>),
}

struct Matched<'l, S: ?Sized>(Action, PhantomData<&'l S>);

impl<'l, 's> DynamicTokens<'l, 's> {
    pub(super) fn of_text(text: &'s str, tables: Tables<'l>, effects: &'l [ActionEffect]) -> Self {
        let scanner = EitherScanner::Characters(Scanner::with_extras(text, tables));
        Self { effects, scanner }
    }

    pub(super) fn of_bytes(
        bytes: &'s [u8],
        tables: Tables<'l>,
        effects: &'l [ActionEffect],
    ) -> Self {
        let scanner = EitherScanner::Bytes(Scanner::with_extras(bytes, tables));
        Self { effects, scanner }
    }

    /// The line and the column at which the last token starts.
    pub fn position(&mut self) -> Position {
        match &mut self.scanner {
            EitherScanner::Characters(scanner) => Scanner::position(scanner),
            EitherScanner::Bytes(scanner) => Scanner::position(scanner),
        }
    }

    /// The byte offsets of the group `(?<name>..)` in the last token, if it has one.
    pub fn group_span(&self, name: &str) -> Option<Span> {
        match &self.scanner {
            EitherScanner::Characters(scanner) => scanner.group_span(name),
            EitherScanner::Bytes(scanner) => scanner.group_span(name),
        }
    }
}

impl Iterator for DynamicTokens<'_, '_> {
    type Item = (Result<TokenKind, Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.scanner {
            EitherScanner::Characters(scanner) => next_token(scanner, self.effects),
            EitherScanner::Bytes(scanner) => next_token_of_bytes(scanner, self.effects),
        }
    }
}

/// Apart, so that a caller's loop holds one copy of the scanner.
#[inline(never)]
fn next_token_of_bytes(
    scanner: &mut Scanner<'_, Matched<'_, [u8]>>,
    effects: &[ActionEffect],
) -> Option<(Result<TokenKind, Error>, Span)> {
    next_token(scanner, effects)
}

#[inline(always)]
fn next_token<S: Source + ?Sized>(
    scanner: &mut Scanner<'_, Matched<'_, S>>,
    effects: &[ActionEffect],
) -> Option<(Result<TokenKind, Error>, Span)> {
    loop {
        let effect = match scanner.next()? {
            Ok(Matched(action, _)) => &effects[action as usize],
            Err(error) => return Some((Err(error), scanner.span())),
        };
        let stands = effect.mode_changes.is_empty() || change_mode(scanner, &effect.mode_changes);
        if let (Some(kind), true) = (effect.kind, stands) {
            return Some((Ok(kind), scanner.span()));
        }
    }
}

/// Tells whether the token stands. If a pop fails, the error takes its place.
#[inline(never)]
fn change_mode<S: Source + ?Sized>(
    scanner: &mut Scanner<'_, Matched<'_, S>>,
    changes: &[ModeChange<ModeId>],
) -> bool {
    for &change in changes {
        scanner.change_mode(None, change);
    }
    !scanner.has_fault()
}

impl<'s, 'l, S: Source + ?Sized> Lexer<'s> for Matched<'l, S> {
    type Source = S;
    type Extras = Tables<'l>;
    type Error = Error;
    type Mode = ModeId;
    const UNITS: Action = SKIP;

    #[inline(always)]
    fn tables<'a>(tables: &'a Tables<'l>) -> &'a Tables<'a> {
        tables
    }

    #[inline(always)]
    fn unit(action: Action) -> Self {
        Self(action, PhantomData)
    }

    fn act(_: &mut Scanner<'s, Self>, _: Action) -> Outcome<'s, Self> {
        unreachable!("every action is below `UNITS`")
    }

    fn make_error(lex: &mut Scanner<'s, Self>) -> Error {
        lex.error()
    }
}

impl fmt::Debug for DynamicTokens<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynamicTokens").finish_non_exhaustive()
    }
}
