//! Regular expressions, as automata turn back into them.

use std::sync::Arc;

use super::symbols::{SymbolSet, Units};

/// A regular expression. It displays in regex-syntax's dialect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Regex {
    /// About how many characters it takes to write. It comes first to make `==` fail fast.
    pub len: usize,
    pub(super) depth: usize,
    pub(super) is_nullable: bool,
    pub(crate) units: Units,
    shape: Arc<Shape>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Shape {
    /// ∅.
    Nothing,
    Epsilon,
    Set(SymbolSet),
    /// Two or more, none of them a sequence.
    Sequence(Vec<Regex>),
    /// Two or more, none of them a choice.
    Choice(Vec<Regex>),
    Star(Regex),
}

impl Regex {
    /// Builds exactly this shape; the methods in `simplify` are the way to combine expressions.
    pub(super) fn new(shape: Shape) -> Self {
        let parts = match &shape {
            Shape::Sequence(parts) | Shape::Choice(parts) => &parts[..],
            Shape::Star(inner) => std::slice::from_ref(inner),
            _ => &[],
        };
        let is_nullable = match &shape {
            Shape::Nothing | Shape::Set(_) => false,
            Shape::Epsilon | Shape::Star(_) => true,
            Shape::Sequence(_) => parts.iter().all(|part| part.is_nullable),
            Shape::Choice(_) => parts.iter().any(|part| part.is_nullable),
        };
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Self {
            len: written_len(&shape),
            depth,
            is_nullable,
            units: Units::default(),
            shape: Arc::new(shape),
        }
    }

    pub(crate) fn nothing() -> Self {
        Self::new(Shape::Nothing)
    }

    pub(crate) fn epsilon() -> Self {
        Self::new(Shape::Epsilon)
    }

    pub(crate) fn set(symbols: SymbolSet) -> Self {
        if symbols.is_empty() {
            Self::nothing()
        } else {
            Self::new(Shape::Set(symbols))
        }
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// What is written one after the other: nothing for ε, and just itself for most.
    pub(crate) fn factors(&self) -> &[Self] {
        match self.shape() {
            Shape::Sequence(factors) => factors,
            Shape::Epsilon => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// What it chooses between: nothing for ∅, and just itself for most.
    pub(crate) fn branches(&self) -> &[Self] {
        match self.shape() {
            Shape::Choice(branches) => branches,
            Shape::Nothing => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// `R`, if this is `R*`.
    pub(crate) fn starred(&self) -> Option<&Self> {
        match self.shape() {
            Shape::Star(inner) => Some(inner),
            _ => None,
        }
    }

    /// The same expression, to be printed as one over `units`.
    pub(super) fn over(&self, units: Units) -> Self {
        Self {
            units,
            ..self.clone()
        }
    }
}

fn written_len(shape: &Shape) -> usize {
    let as_atom = |regex: &Regex| {
        regex.len
            + if matches!(regex.shape(), Shape::Set(_)) {
                0
            } else {
                2
            }
    };
    match shape {
        Shape::Nothing | Shape::Epsilon => 0,
        Shape::Set(symbols) if symbols.only().is_some() => 1,
        // A very long class is usually one that has a name.
        Shape::Set(symbols) => 2 + symbols.len().min(3 * symbols.ranges().len()).min(20),
        Shape::Star(inner) => as_atom(inner) + 1,
        Shape::Sequence(factors) => {
            let is_bare_choice = |factor: &Regex| {
                factor.branches().len() > 1 && !factor.branches().contains(&Regex::epsilon())
            };
            factors
                .iter()
                .map(|factor| factor.len + 2 * usize::from(is_bare_choice(factor)))
                .sum()
        }
        Shape::Choice(branches) => match &branches[..] {
            [empty, only] | [only, empty] if *empty.shape() == Shape::Epsilon => as_atom(only) + 1,
            _ => {
                branches
                    .iter()
                    .map(|branch| if branch.len == 0 { 3 } else { branch.len + 1 })
                    .sum::<usize>()
                    - 1
            }
        },
    }
}
