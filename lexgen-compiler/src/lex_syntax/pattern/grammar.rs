//! Parses the pieces of a pattern, with flex's precedence.

use std::iter::Peekable;
use std::vec::IntoIter;

use regex_syntax::hir::{Capture, Hir, Look, Repetition};

use super::pieces::Piece;
use super::sets::{from_hir, to_hir};
use super::{Failure, Patterns, fail};
use crate::exclusion::{difference, not_containing};
use crate::finding::{Finding, Place, Warning};
use crate::limits::Limit;
use crate::spec::Pattern;

/// How many levels of HIR it takes to exclude some texts.
const EXCLUSION_DEPTH: usize = 3;

/// An expression, and how deeply it nests.
type Nested = (Hir, usize);

pub fn parse(
    patterns: &Patterns<'_, '_>,
    mut pieces: Vec<(Piece, Place)>,
    whole: Place,
    findings: &mut Vec<Finding>,
) -> Result<Pattern, Failure> {
    let line_end = pieces.pop_if(|(piece, _)| *piece == Piece::Dollar);
    let mut parser = Parser {
        patterns,
        findings,
        pieces: pieces.into_iter().peekable(),
        last: whole.clone(),
        whole,
        names: Vec::new(),
    };
    let line_start = parser.eat(&Piece::LineStart);
    let mut pattern = Pattern::new(parser.alternatives(0)?.0);
    if parser.eat(&Piece::Slash) {
        let groups_in_token = parser.names.len();
        pattern.trailing = Some(parser.alternatives(0)?.0);
        if let Some((_, place)) = parser.names.get(groups_in_token) {
            return fail(
                place.clone(),
                "trailing context is no part of the token, so it cannot hold a named group",
            );
        }
    }
    match parser.pieces.next() {
        Some((Piece::Slash, place)) => {
            return fail(
                place,
                "a rule can have only one `/`; write `\"/\"` for the character",
            );
        }
        Some((_, place)) => return fail(place, "this `)` closes nothing"),
        None => {}
    }
    if let Some((_, place)) = line_end {
        if pattern.trailing.is_some() {
            return fail(
                place,
                "`$` is trailing context too, so it cannot go with `/`; write `\\n` instead",
            );
        }
        pattern.end_line(patterns.options.crlf);
    }
    if line_start {
        pattern.token = Hir::concat(vec![Hir::look(Look::StartLF), pattern.token]);
    }
    Ok(pattern)
}

struct Parser<'p, 'a, 't> {
    patterns: &'p Patterns<'a, 't>,
    findings: &'p mut Vec<Finding>,
    pieces: Peekable<IntoIter<(Piece, Place)>>,
    /// The piece that was taken last.
    last: Place,
    whole: Place,
    /// The name and the place of each named group so far.
    names: Vec<(String, Place)>,
}

impl Parser<'_, '_, '_> {
    fn take_if(&mut self, test: impl Fn(&Piece) -> bool) -> Option<Piece> {
        let (piece, place) = self.pieces.next_if(|(piece, _)| test(piece))?;
        self.last = place;
        Some(piece)
    }

    fn eat(&mut self, expected: &Piece) -> bool {
        self.take_if(|piece| piece == expected).is_some()
    }

    fn check_nesting(&self, depth: usize) -> Result<usize, Failure> {
        self.patterns
            .limits
            .check(Limit::Nesting, depth)
            .map_err(|too_big| Finding::too_big(self.whole.clone(), &too_big))?;
        Ok(depth)
    }

    /// `groups` is how many are open around it.
    fn alternatives(&mut self, groups: usize) -> Result<Nested, Failure> {
        let mut branches = vec![self.series(self.check_nesting(groups)?)?];
        while self.eat(&Piece::Or) {
            branches.push(self.series(groups)?);
        }
        Ok(join(branches, Hir::alternation))
    }

    fn series(&mut self, groups: usize) -> Result<Nested, Failure> {
        let options = &self.patterns.options;
        let counts_take_all = options.posix_compat || options.lex_compat;
        let mut parts = Vec::new();
        while let Some(piece) =
            self.take_if(|piece| !matches!(piece, Piece::Or | Piece::Close | Piece::Slash))
        {
            let part = match piece {
                Piece::Postfix(b'*') => self.repeat(parts.pop(), 0, None)?,
                Piece::Postfix(b'+') => self.repeat(parts.pop(), 1, None)?,
                Piece::Postfix(_) => self.repeat(parts.pop(), 0, Some(1))?,
                Piece::Count(min, max) if counts_take_all && !parts.is_empty() => self.repeat(
                    Some(join(std::mem::take(&mut parts), Hir::concat)),
                    min,
                    max,
                )?,
                Piece::Count(min, max) => self.repeat(parts.pop(), min, max)?,
                Piece::Dollar => (Hir::literal(*b"$"), 0),
                piece => self.joined_operands(piece, groups)?,
            };
            parts.push(part);
        }
        // Where the pattern ends inside a group, that is the better error, and `group` gives it.
        let ends_in_group = groups > 0 && self.pieces.peek().is_none();
        if parts.is_empty() && !ends_in_group {
            let place = self
                .pieces
                .peek()
                .map_or(&self.last, |next| &next.1)
                .clone();
            let help =
                "put an operator in quotes to match it, and write `(..)?` for what is optional";
            return Err(Finding::error(place, "a pattern is missing here")
                .help(help)
                .into());
        }
        Ok(join(parts, Hir::concat))
    }

    /// An operand, and those that `{-}` and `{+}` join to it. These bind more tightly than a repeat.
    fn joined_operands(&mut self, first: Piece, groups: usize) -> Result<Nested, Failure> {
        let is_operator = |piece: &Piece| matches!(piece, Piece::With | Piece::Without);
        let can_be_joined = self.can_be_joined(&first, &self.last);
        let mut left = self.operand(first, groups)?;
        while let Some(operator) = self.take_if(|piece| can_be_joined && is_operator(piece)) {
            let (place, names_before) = (self.last.clone(), self.names.len());
            let next = self.take_if(|_| true);
            let Some(next) = next.filter(|next| self.can_be_joined(next, &self.last)) else {
                return fail(
                    place,
                    "a class, a string, a `{NAME}` or a group in parentheses must follow this",
                );
            };
            let right = self.operand(next, groups)?;
            if operator == Piece::Without {
                self.refuse_names_from(names_before)?;
            }
            left = self.combine(left, &operator, right)?;
        }
        Ok(left)
    }

    /// A bare character cannot be, since `if{-}x` would look as if the whole word were.
    fn can_be_joined(&self, piece: &Piece, place: &Place) -> bool {
        match piece {
            Piece::Text(_) => matches!(
                self.patterns.text.as_bytes()[place.start],
                b'"' | b'\\' | b'.'
            ),
            Piece::Class(_) | Piece::Open | Piece::OpenNamed(_) | Piece::OpenAbsent => true,
            _ => false,
        }
    }

    fn operand(&mut self, piece: Piece, groups: usize) -> Result<Nested, Failure> {
        let hir_of = |set| to_hir(set, self.patterns.reads_bytes);
        match piece {
            Piece::Open => self.group(groups + 1),
            Piece::OpenNamed(name) => self.named_group(name, groups + 1),
            Piece::OpenAbsent => self.absent_group(groups + 1),
            Piece::Class(set) => Ok((hir_of(&set), 0)),
            Piece::Text(sets) => Ok((Hir::concat(sets.iter().map(hir_of).collect()), 0)),
            _ => {
                let message =
                    "`{-}` and `{+}` must follow a class, a string, a `{NAME}` or a group";
                let help = r#"put what stands before it in parentheses, as in `([a-z]+){-}("if")`"#;
                Err(Finding::error(self.last.clone(), message).help(help).into())
            }
        }
    }

    /// Two classes give a class, which needs no automaton of its own.
    fn combine(&self, left: Nested, operator: &Piece, right: Nested) -> Result<Nested, Failure> {
        let (reads_bytes, depth) = (self.patterns.reads_bytes, left.1.max(right.1));
        let sets = from_hir(&left.0, reads_bytes).zip(from_hir(&right.0, reads_bytes));
        let (hir, depth) = match (operator, sets) {
            (Piece::With, Some((left, right))) => (to_hir(&left.union(&right), reads_bytes), 0),
            (_, Some((left, right))) => (to_hir(&left.difference(&right), reads_bytes), 0),
            (Piece::With, None) => (Hir::alternation(vec![left.0, right.0]), depth + 1),
            (_, None) => (difference(left.0, right.0), depth + EXCLUSION_DEPTH),
        };
        Ok((hir, self.check_nesting(depth)?))
    }

    /// What follows `(?~`.
    fn absent_group(&mut self, groups: usize) -> Result<Nested, Failure> {
        let names_before = self.names.len();
        let (excluded, depth) = self.group(groups)?;
        self.refuse_names_from(names_before)?;
        let any_symbol = to_hir(&self.patterns.all_symbols(), self.patterns.reads_bytes);
        let depth = self.check_nesting(depth + EXCLUSION_DEPTH)?;
        Ok((not_containing(excluded, any_symbol), depth))
    }

    /// Fails if there are named groups from this index on, since they stand in what is excluded.
    fn refuse_names_from(&self, index: usize) -> Result<(), Failure> {
        match self.names.get(index) {
            Some((_, place)) => fail(
                place.clone(),
                "excluded text is no part of the token, so it cannot hold a named group",
            ),
            None => Ok(()),
        }
    }

    fn group(&mut self, groups: usize) -> Result<Nested, Failure> {
        let opening = self.last.clone();
        let (hir, depth) = self.alternatives(groups)?;
        match self.take_if(|_| true) {
            Some(Piece::Close) => Ok((hir, self.check_nesting(depth + 1)?)),
            Some(_) => fail(
                self.last.clone(),
                "trailing context cannot be in a group or a definition; write `\"/\"` for the character",
            ),
            None => fail(
                opening,
                "this `(` is never closed; a blank ends a pattern unless it is quoted",
            ),
        }
    }

    fn named_group(&mut self, name: String, groups: usize) -> Result<Nested, Failure> {
        if let Some((_, first)) = self.names.iter().find(|known| known.0 == name) {
            let error = Finding::error(
                self.whole.clone(),
                format!("this rule has two groups named `{name}`"),
            );
            return Err(error.related(first.clone(), "the first").into());
        }
        self.names.push((name.clone(), self.last.clone()));
        let index = self.names.len() as u32;
        let (inside, depth) = self.group(groups)?;
        let group = Capture {
            index,
            name: Some(name.into()),
            sub: Box::new(inside),
        };
        Ok((Hir::capture(group), depth))
    }

    fn repeat(
        &mut self,
        operand: Option<Nested>,
        min: u32,
        max: Option<u32>,
    ) -> Result<Nested, Failure> {
        let Some((hir, depth)) = operand else {
            return fail(
                self.last.clone(),
                "there is nothing to repeat; put the character in quotes to match it",
            );
        };
        if let Some((Piece::Postfix(b'?'), next)) = self
            .pieces
            .peek()
            .filter(|next| max.is_none() && next.1.start == self.last.end)
        {
            let warning = Finding::warning(
                Warning::NotLazy,
                self.last.start..next.end,
                "in flex this is not lazy: it makes the repeat optional",
            );
            self.findings.push(warning.help(
                "the longest match still wins; leave the closing text out of the class, or use a start condition",
            ));
        }
        Ok((
            Hir::repetition(Repetition {
                min,
                max,
                greedy: true,
                sub: Box::new(hir),
            }),
            self.check_nesting(depth + 1)?,
        ))
    }
}

fn join(parts: Vec<Nested>, with: fn(Vec<Hir>) -> Hir) -> Nested {
    let depth = parts.iter().map(|part| part.1).max().unwrap_or(0);
    (with(parts.into_iter().map(|part| part.0).collect()), depth)
}
