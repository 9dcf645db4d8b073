//! Reads the textbook's regular expressions: `+` is union, and `ε` and `∅` are constants.

use std::sync::LazyLock;

use regex_syntax::hir::{Capture, Class, Hir, Repetition};

use super::look_alikes::{all_signs, sign_of};
use super::remark::Remarks;
use crate::automata::SymbolSet;
use crate::finding::{Finding, Place};
use crate::limits::{Limit, Limits};

/// What must be escaped to stand for itself.
pub(super) static SPECIAL: LazyLock<String> =
    LazyLock::new(|| r"\()[".chars().chain(all_signs()).collect());

/// Letters that other notations give a meaning, each with the way to say that here.
const FOREIGN_SIGNS: [(&str, &str); 13] = [
    ("Σ∑", "for any letter, list them, as in `(a+b)`"),
    (".", "for concatenation write `ab` or `a·b`"),
    ("?", "for an optional `a` write `(a+ε)`"),
    ("^", "for a star write `a*`, and for one or more `aa*`"),
    ("{,", "for a set of letters write `(a+b)`"),
    ("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "write a power out, as `aa` for `a²`"),
    ("∈∊є", "for the empty text write `ε`"),
    ("＋｜∨", "for union write `a+b`"),
    ("（）", "for a group write `(` and `)`"),
    ("∩", "an expression has no intersection"),
    ("=", "give only the expression, with no name before it"),
    ("$", "leave out the dollars of LaTeX"),
    (
        "\u{ad}\u{200b}\u{2060}\u{feff}",
        "it has no width, so type that part again",
    ),
];

/// The commands of LaTeX for each sign.
const LATEX_COMMANDS: [(char, &[&str]); 5] = [
    ('ε', &[r"\epsilon", r"\varepsilon", r"\lambda", r"\Lambda"]),
    ('∅', &[r"\emptyset", r"\varnothing", r"\phi"]),
    ('+', &[r"\cup", r"\mid"]),
    ('·', &[r"\cdot", r"\circ"]),
    ('*', &[r"\ast", r"\star"]),
];

pub(super) fn parse(
    pattern: &str,
    limits: &Limits,
    remarks: &mut Remarks,
) -> Result<Hir, Box<Finding>> {
    let mut parser = Parser {
        pattern,
        at: 0,
        limits,
        remarks,
    };
    if parser.peek().is_none() {
        let error = Finding::error(0..0, "the expression is empty");
        return Err(error
            .help("write `ε` for the empty text, or `∅` for no text")
            .into());
    }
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
    remarks: &'a mut Remarks,
}

impl Parser<'_> {
    /// The next character that is no blank, or the sign that it stands for.
    fn peek(&mut self) -> Option<char> {
        let rest = self.pattern[self.at..].trim_start();
        self.at = self.pattern.len() - rest.len();
        let next = rest.chars().next()?;
        Some(sign_of(next).unwrap_or(next))
    }

    fn place_of_next(&self) -> Place {
        let next = self.pattern[self.at..].chars().next();
        self.at..self.at + next.map_or(0, char::len_utf8)
    }

    fn eat(&mut self, sign: char) -> bool {
        let is_next = self.peek() == Some(sign);
        if is_next {
            self.at = self.place_of_next().end;
        }
        is_next
    }

    fn error(&self, message: &str) -> Box<Finding> {
        Box::new(Finding::error(self.place_of_next(), message))
    }

    fn union(&mut self, depth: usize) -> Result<Hir, Box<Finding>> {
        self.limits
            .check(Limit::Nesting, depth)
            .map_err(|too_big| Finding::too_big(self.at - 1..self.at, &too_big))?;
        let mut branches = Vec::new();
        loop {
            let mut factors = vec![self.factor(depth)?];
            while self.eat('·') || !matches!(self.peek(), None | Some('+' | ')')) {
                factors.push(self.factor(depth)?);
            }
            branches.push(opaque(Hir::concat(factors)));
            if !self.eat('+') {
                return Ok(Hir::alternation(branches));
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Hir, Box<Finding>> {
        let operand = opaque(self.operand(depth)?);
        if !matches!(self.peek(), Some('*' | '⁺')) {
            return Ok(operand);
        }
        let mut min = 1;
        loop {
            if self.eat('*') {
                min = 0;
            } else if !self.eat('⁺') {
                break;
            }
        }
        Ok(Hir::repetition(Repetition {
            min,
            max: None,
            greedy: true,
            sub: Box::new(operand),
        }))
    }

    fn operand(&mut self, depth: usize) -> Result<Hir, Box<Finding>> {
        if self.eat('(') {
            let opening = self.at - 1..self.at;
            let inner = self.union(depth + 1)?;
            return if self.eat(')') {
                Ok(inner)
            } else {
                Err(Finding::error(opening, "this `(` is never closed").into())
            };
        }
        let (len, set) = match self.peek() {
            None | Some('+' | '·' | '*' | '⁺' | ')') => {
                return Err(self.error("expected a symbol, `ε`, `∅` or `(`; here `+` is union"));
            }
            Some('ε') => return Ok(self.constant("ε", Hir::empty())),
            Some('∅') => return Ok(self.constant("∅", Hir::fail())),
            Some('\\' | '[') => self.escape_or_class()?,
            Some(letter) => {
                self.note_foreign_sign(letter);
                (letter.len_utf8(), SymbolSet::single(letter.into()))
            }
        };
        self.at += len;
        Ok(Hir::class(Class::Unicode(set.to_class())))
    }

    /// Passes over a constant, with a note if it is written as something that could be a letter.
    fn constant(&mut self, sign: &str, meaning: Hir) -> Hir {
        let place = self.place_of_next();
        let written = &self.pattern[place.clone()];
        self.at = place.end;
        if written != sign {
            let message =
                format!("`{written}` is read as {sign}; for the letter, write `\\{written}`");
            self.remarks.note(place, message);
        }
        meaning
    }

    fn note_foreign_sign(&mut self, letter: char) {
        if let Some((_, advice)) = FOREIGN_SIGNS
            .iter()
            .find(|(signs, _)| signs.contains(letter))
        {
            let message = format!("`{}` is read as a letter; {advice}", letter.escape_debug());
            self.remarks.note(self.place_of_next(), message);
        }
    }

    /// Reads an escape or a class. Some of LaTeX's commands start with one, as `\ast` does.
    fn escape_or_class(&mut self) -> Result<(usize, SymbolSet), Box<Finding>> {
        let rest = &self.pattern[self.at..];
        let advice = LATEX_COMMANDS.iter().find_map(|(sign, commands)| {
            let command = commands.iter().find(|&command| rest.starts_with(command))?;
            Some(format!("LaTeX is not read; for `{command}` write `{sign}`"))
        });
        let Some(read) = escape_or_class(rest) else {
            let mut error = self.error("this is not a valid escape or class");
            error.help = advice;
            return Err(error);
        };
        if let Some(advice) = advice {
            self.remarks.warn(self.place_of_next(), advice);
        }
        Ok(read)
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
