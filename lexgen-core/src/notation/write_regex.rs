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

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = Writer {
            units: self.units,
            is_textbook: false,
        }
        .write(self)
        .0;
        // Outside Unicode mode, `\xe9` is a byte.
        let is_high_byte = |after_escape: &str| after_escape.starts_with(|digit| digit >= '8');
        let needs_bytes =
            self.units == Units::Bytes && written.split(r"\x").skip(1).any(is_high_byte);
        write!(f, "{}{written}", if needs_bytes { "(?-u)" } else { "" })
    }
}

impl Regex {
    /// The expression with `+` for union, and the constants `ε` and `∅`.
    pub fn to_textbook(&self) -> String {
        Writer {
            units: self.units,
            is_textbook: true,
        }
        .write(self)
        .0
    }
}

struct Writer {
    units: Units,
    is_textbook: bool,
}

impl Writer {
    fn write(&self, regex: &Regex) -> (String, Binding) {
        match regex.shape() {
            Shape::Nothing => (
                if self.is_textbook { "∅" } else { r"[^\s\S]" }.into(),
                Binding::Atom,
            ),
            Shape::Epsilon => (
                if self.is_textbook { "ε" } else { "(?:)" }.into(),
                Binding::Atom,
            ),
            Shape::Set(set) => self.set(set),
            Shape::Star(inner) => (self.operand(inner, Binding::Atom) + "*", Binding::Sequence),
            Shape::Sequence(factors) => (self.sequence(factors), Binding::Sequence),
            Shape::Choice(branches) => self.choice(branches),
        }
    }

    fn operand(&self, regex: &Regex, needed: Binding) -> String {
        group(self.write(regex), needed)
    }

    fn set(&self, set: &SymbolSet) -> (String, Binding) {
        if self.is_textbook && (2..=SPELLED_OUT).contains(&set.len()) {
            let symbols: Vec<_> = set
                .symbols()
                .map(|symbol| write_set(&SymbolSet::single(symbol), self.units, SPECIAL))
                .collect();
            return (symbols.join("+"), Binding::Union);
        }
        let written = write_set(
            set,
            self.units,
            if self.is_textbook {
                SPECIAL
            } else {
                r"\.+*?()|[]{}^$"
            },
        );
        let written = match &*written {
            r"[^\n]" if !self.is_textbook => ".".into(),
            _ if self.is_textbook && set.only().is_none() && !written.starts_with('[') => {
                format!("[{written}]")
            }
            _ => written,
        };
        (written, Binding::Atom)
    }

    fn choice(&self, branches: &[Regex]) -> (String, Binding) {
        let (separator, is_optional) = if self.is_textbook {
            ("+", false)
        } else {
            ("|", branches.contains(&Regex::epsilon()))
        };
        let written: Vec<_> = branches
            .iter()
            .filter(|branch| !is_optional || **branch != Regex::epsilon())
            .map(|branch| self.write(branch))
            .collect();
        let binding = if let [only] = &written[..] {
            only.1
        } else {
            Binding::Union
        };
        let joined = written
            .into_iter()
            .map(|branch| branch.0)
            .collect::<Vec<_>>()
            .join(separator);
        if is_optional {
            (
                group((joined, binding), Binding::Atom) + "?",
                Binding::Sequence,
            )
        } else {
            (joined, binding)
        }
    }

    /// Outside the textbook, `RR*` becomes `R+` and a long row of one thing gets a count.
    fn sequence(&self, mut factors: &[Regex]) -> String {
        let mut pieces = Vec::new();
        while let Some((last, before)) = factors.split_last() {
            let plus = last
                .starred()
                .filter(|inner| !self.is_textbook && before.ends_with(inner.factors()));
            let repeats = factors
                .iter()
                .rev()
                .take_while(|factor| *factor == last)
                .count();
            let counted = format!(
                "{}{{{repeats}}}",
                if repeats > 1 {
                    self.operand(last, Binding::Atom)
                } else {
                    String::new()
                }
            );
            let (piece, taken) = match plus {
                Some(inner) => (
                    self.operand(inner, Binding::Atom) + "+",
                    1 + inner.factors().len(),
                ),
                None if !self.is_textbook && repeats > 1 && counted.len() < repeats * last.len => {
                    (counted, repeats)
                }
                None => (self.operand(last, Binding::Sequence), 1),
            };
            pieces.push(piece);
            factors = &factors[..factors.len() - taken];
        }
        pieces.into_iter().rev().collect()
    }
}

fn group((written, binding): (String, Binding), needed: Binding) -> String {
    if binding < needed {
        format!("({written})")
    } else {
        written
    }
}
