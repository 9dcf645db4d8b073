//! Reads the textbook's regular expressions: `+` is union, and `ε` and `∅` are constants.

use regex_syntax::hir::{Capture, Class, Hir, Repetition};

use crate::automata::SymbolSet;
use crate::finding::Finding;
use crate::limits::{Limit, Limits};

/// What must be escaped to stand for itself.
pub(super) const SPECIAL: &str = r"\+|*()[ε∅";

pub fn parse(pattern: &str, limits: &Limits) -> Result<Hir, Box<Finding>> {
    let mut parser = Parser {
        pattern,
        at: 0,
        limits,
    };
    let hir = parser.union(0)?;
    if parser.peek().is_some() {
        Err(parser.error("this `)` closes nothing"))
    } else {
        Ok(hir)
    }
}

struct Parser<'a> {
    pattern: &'a str,
    at: usize,
    limits: &'a Limits,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        let rest = self.pattern[self.at..].trim_start();
        self.at = self.pattern.len() - rest.len();
        rest.chars().next()
    }

    fn eat(&mut self, any_of: &str) -> bool {
        let found = self.peek().filter(|&next| any_of.contains(next));
        self.at += found.map_or(0, char::len_utf8);
        found.is_some()
    }

    fn error(&self, message: &str) -> Box<Finding> {
        Box::new(Finding::error(
            self.at..self.pattern.len().min(self.at + 1),
            message,
        ))
    }

    fn union(&mut self, depth: usize) -> Result<Hir, Box<Finding>> {
        self.limits
            .check(Limit::Nesting, depth)
            .map_err(|too_big| Finding::too_big(self.at - 1..self.at, &too_big))?;
        let mut branches = Vec::new();
        loop {
            let mut factors = vec![self.factor(depth)?];
            while self.peek().is_some_and(|next| !"+|)".contains(next)) {
                factors.push(self.factor(depth)?);
            }
            branches.push(opaque(Hir::concat(factors)));
            if !self.eat("+|") {
                return Ok(Hir::alternation(branches));
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Hir, Box<Finding>> {
        let operand = opaque(self.operand(depth)?);
        if !self.eat("*") {
            return Ok(operand);
        }
        while self.eat("*") {}
        Ok(Hir::repetition(Repetition {
            min: 0,
            max: None,
            greedy: true,
            sub: Box::new(operand),
        }))
    }

    fn operand(&mut self, depth: usize) -> Result<Hir, Box<Finding>> {
        if self.eat("(") {
            let opening = self.at - 1..self.at;
            let inner = self.union(depth + 1)?;
            return if self.eat(")") {
                Ok(inner)
            } else {
                Err(Finding::error(opening, "this `(` is never closed").into())
            };
        }
        if self.eat("ε") {
            return Ok(Hir::empty());
        }
        if self.eat("∅") {
            return Ok(Hir::fail());
        }
        let rest = &self.pattern[self.at..];
        let (len, set) = match self.peek() {
            None | Some('+' | '|' | '*' | ')') => {
                return Err(self.error("expected a symbol, `ε`, `∅` or `(`; here `+` is union"));
            }
            Some('\\' | '[') => escape_or_class(rest)
                .ok_or_else(|| self.error("this is not a valid escape or class"))?,
            Some(symbol) => (symbol.len_utf8(), SymbolSet::single(symbol.into())),
        };
        self.at += len;
        Ok(Hir::class(Class::Unicode(set.to_class())))
    }
}

/// The shortest start of `text` that regex-syntax reads as one symbol or class.
fn escape_or_class(text: &str) -> Option<(usize, SymbolSet)> {
    if let Some(constant) = text
        .strip_prefix('\\')
        .and_then(|rest| rest.chars().next())
        .filter(|next| !next.is_ascii())
    {
        return Some((1 + constant.len_utf8(), SymbolSet::single(constant.into())));
    }
    let ends = text.char_indices().filter(|&(at, last)| {
        if text.starts_with('[') {
            last == ']'
        } else {
            at < 64
        }
    });
    ends.map(|(at, last)| at + last.len_utf8())
        .take(64)
        .find_map(|len| Some((len, SymbolSet::parse(&text[..len])?)))
}

/// Keeps regex-syntax from merging this with its neighbours, so the ε-NFA has the textbook's shape.
fn opaque(hir: Hir) -> Hir {
    Hir::capture(Capture {
        index: 1,
        name: None,
        sub: Box::new(hir),
    })
}
