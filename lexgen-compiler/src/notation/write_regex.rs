//! Writes a regular expression in regex-syntax's dialect or the textbook's.

use std::fmt;

use super::textbook::SPECIAL;
use super::write_set;
use crate::automata::{Regex, Shape, SymbolSet, Units};

/// The textbook has no classes, so a set of up to this many symbols is spelled out as a union.
const SPELLED_OUT: usize = 16;

/// How tightly something binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Atom,
}

/// The text of an expression, and how tightly its outermost operator binds.
struct Written {
    text: String,
    binding: Binding,
}

impl Written {
    fn new(text: impl Into<String>, binding: Binding) -> Self {
        Self {
            text: text.into(),
            binding,
        }
    }

    /// The text, in parentheses if it binds less tightly than `needed`.
    fn into_operand(self, needed: Binding) -> String {
        if self.binding < needed {
            format!("({})", self.text)
        } else {
            self.text
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let writer = Writer {
            units: self.units,
            is_textbook: false,
        };
        let text = writer.write(self).text;
        // Outside Unicode mode, `\xe9` is a byte.
        let is_high_byte = |after_escape: &str| after_escape.starts_with(|digit| digit >= '8');
        if self.units == Units::Bytes && text.split(r"\x").skip(1).any(is_high_byte) {
            f.write_str("(?-u)")?;
        }
        f.write_str(&text)
    }
}

impl Regex {
    /// The expression with `+` for union, and the constants `ε` and `∅`.
    pub fn to_textbook(&self) -> String {
        let writer = Writer {
            units: self.units,
            is_textbook: true,
        };
        writer.write(self).text
    }
}

struct Writer {
    units: Units,
    is_textbook: bool,
}

impl Writer {
    fn write(&self, regex: &Regex) -> Written {
        match regex.shape() {
            Shape::Nothing if self.is_textbook => Written::new("∅", Binding::Atom),
            Shape::Nothing => Written::new(r"[^\s\S]", Binding::Atom),
            Shape::Epsilon if self.is_textbook => Written::new("ε", Binding::Atom),
            Shape::Epsilon => Written::new("(?:)", Binding::Atom),
            Shape::Set(set) if self.is_textbook => self.textbook_set(set),
            Shape::Set(set) => self.set(set),
            Shape::Star(inner) => Written::new(self.atom(inner) + "*", Binding::Sequence),
            Shape::Sequence(factors) => self.sequence(factors),
            Shape::Choice(branches) if self.is_textbook => self.union(branches.iter(), "+"),
            Shape::Choice(branches) => self.choice(branches),
        }
    }

    fn atom(&self, regex: &Regex) -> String {
        self.write(regex).into_operand(Binding::Atom)
    }

    fn set(&self, set: &SymbolSet) -> Written {
        let text = write_set(set, self.units, r"\.+*?()|[]{}^$");
        if text == r"[^\n]" {
            return Written::new(".", Binding::Atom);
        }
        Written::new(text, Binding::Atom)
    }

    fn textbook_set(&self, set: &SymbolSet) -> Written {
        if (2..=SPELLED_OUT).contains(&set.len()) {
            let symbols: Vec<_> = set
                .symbols()
                .map(|symbol| write_set(&SymbolSet::single(symbol), self.units, &SPECIAL))
                .collect();
            return Written::new(symbols.join("+"), Binding::Union);
        }
        let text = write_set(set, self.units, &SPECIAL);
        let is_named_class = set.only().is_none() && !text.starts_with('[');
        if is_named_class {
            return Written::new(format!("[{text}]"), Binding::Atom);
        }
        Written::new(text, Binding::Atom)
    }

    /// A choice that includes ε becomes `R?`.
    fn choice(&self, branches: &[Regex]) -> Written {
        let epsilon = Regex::epsilon();
        let others = self.union(branches.iter().filter(|&branch| *branch != epsilon), "|");
        if !branches.contains(&epsilon) {
            return others;
        }
        Written::new(others.into_operand(Binding::Atom) + "?", Binding::Sequence)
    }

    fn union<'r>(&self, branches: impl Iterator<Item = &'r Regex>, separator: &str) -> Written {
        let mut written: Vec<_> = branches.map(|branch| self.write(branch)).collect();
        if written.len() == 1 {
            return written.remove(0);
        }
        let texts: Vec<_> = written.into_iter().map(|branch| branch.text).collect();
        Written::new(texts.join(separator), Binding::Union)
    }

    /// It works from the end, since the star of `RR*` tells which factors belong to `R`.
    fn sequence(&self, mut factors: &[Regex]) -> Written {
        let mut pieces = Vec::new();
        while let Some(last) = factors.last() {
            let (piece, taken) = self
                .repetition_at_end(factors)
                .unwrap_or_else(|| (self.write(last).into_operand(Binding::Sequence), 1));
            pieces.push(piece);
            factors = &factors[..factors.len() - taken];
        }
        pieces.reverse();
        Written::new(pieces.concat(), Binding::Sequence)
    }

    /// `R+` for a final `RR*`, or `R{n}` for a long row of `R`, and how many factors that covers.
    /// The textbook has neither.
    fn repetition_at_end(&self, factors: &[Regex]) -> Option<(String, usize)> {
        let (last, before) = factors.split_last().filter(|_| !self.is_textbook)?;
        if let Some(inner) = last.starred()
            && before.ends_with(inner.factors())
        {
            return Some((self.atom(inner) + "+", 1 + inner.factors().len()));
        }
        let count = factors
            .iter()
            .rev()
            .take_while(|&factor| factor == last)
            .count();
        if count == 1 {
            return None;
        }
        let counted = format!("{}{{{count}}}", self.atom(last));
        let is_shorter = counted.len() < count * last.len;
        is_shorter.then_some((counted, count))
    }
}
