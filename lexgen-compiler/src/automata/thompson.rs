//! Thompson's construction: from a regular expression to an ε-NFA.
//!
//! Each subexpression becomes a fragment with one start, which no arc enters, and one end, which
//! no arc leaves. Fragments are joined by ε-arcs, the preferred way first.

use regex_syntax::hir::{Capture, Class, Hir, HirKind, Repetition};

use super::ids::{Label, StateId};
use super::lazy::has_lazy_repeat;
use super::nfa::Nfa;
use super::subtraction::subtract;
use super::symbols::{Symbol, SymbolSet, Units};
use super::utf8;
use crate::exclusion::Difference;
use crate::limits::{Limit, Limits, TooBig};

/// How the characters of a pattern become the symbols of an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Each is its bytes in UTF-8, as the scanner reads them.
    Utf8,
    /// Each is one symbol, as people read them.
    Whole,
}

/// The ε-NFA of `pattern`, whose one accepting state has `label`. `used` counts against the limit.
pub fn thompson(
    pattern: &Hir,
    encoding: Encoding,
    label: Label,
    limits: &Limits,
    used: usize,
) -> Result<Nfa, TooBig> {
    let builder = Builder {
        nfa: Nfa::new(encoding.units()),
        encoding,
        keeps_preference: has_lazy_repeat(pattern),
        marks_groups: false,
        limits,
        used,
    };
    builder.finish(pattern, label)
}

/// The same, with a state for each of the [marks](marks_of) of each named group.
pub fn thompson_with_marks(
    pattern: &Hir,
    encoding: Encoding,
    limits: &Limits,
) -> Result<Nfa, TooBig> {
    let builder = Builder {
        nfa: Nfa::new(encoding.units()),
        encoding,
        keeps_preference: true,
        marks_groups: true,
        limits,
        used: 0,
    };
    let mut nfa = builder.finish(pattern, Label::new(0))?;
    super::tagged::distinguish_neighbors(&mut nfa);
    Ok(nfa)
}

/// The numbers that stand for the start and the end of a group.
pub fn marks_of(group: &Capture) -> [u32; 2] {
    [2 * group.index, 2 * group.index + 1]
}

impl Encoding {
    pub fn units(self) -> Units {
        match self {
            Self::Utf8 => Units::Bytes,
            Self::Whole => Units::Characters,
        }
    }
}

#[derive(Clone, Copy)]
struct Fragment {
    start: StateId,
    end: StateId,
}

struct Builder<'a> {
    nfa: Nfa,
    encoding: Encoding,
    /// Whether the order of paths must be the regex crate's, and not only the language.
    keeps_preference: bool,
    marks_groups: bool,
    limits: &'a Limits,
    used: usize,
}

impl Builder<'_> {
    fn finish(mut self, pattern: &Hir, label: Label) -> Result<Nfa, TooBig> {
        let whole = self.fragment(pattern)?;
        self.reserve(0)?;
        self.nfa.starts.push(whole.start);
        self.nfa.state_mut(whole.end).label = Some(label);
        Ok(self.nfa)
    }

    fn fragment(&mut self, hir: &Hir) -> Result<Fragment, TooBig> {
        self.reserve(0)?;
        if let Some(difference) = Difference::of(hir) {
            return self.difference(difference);
        }
        match hir.kind() {
            HirKind::Empty => Ok(self.epsilon()),
            HirKind::Literal(literal) => Ok(self.literal(&literal.0)),
            HirKind::Class(class) => Ok(self.class(class)),
            HirKind::Look(look) => {
                let fragment = self.epsilon();
                self.nfa.state_mut(fragment.start).assertion = Some(*look);
                Ok(fragment)
            }
            HirKind::Capture(group) if self.marks_groups && group.name.is_some() => {
                let [opening, closing] = marks_of(group).map(|mark| {
                    let fragment = self.epsilon();
                    self.nfa.state_mut(fragment.start).mark = Some(mark);
                    fragment
                });
                let inside = self.fragment(&group.sub)?;
                Ok(self.chain(&[opening, inside, closing]))
            }
            HirKind::Capture(group) => self.fragment(&group.sub),
            HirKind::Concat(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.fragment(part))
                    .collect::<Result<Vec<_>, _>>()?;
                Ok(self.chain(&parts))
            }
            HirKind::Alternation(branches) => {
                let start = self.nfa.add_state();
                let branches = branches
                    .iter()
                    .map(|branch| self.fragment(branch))
                    .collect::<Result<Vec<_>, _>>()?;
                let end = self.nfa.add_state();
                for branch in branches {
                    self.nfa.add_epsilon(start, branch.start);
                    self.nfa.add_epsilon(branch.end, end);
                }
                Ok(Fragment { start, end })
            }
            HirKind::Repetition(repetition) => self.repetition(repetition),
        }
    }

    fn difference(&mut self, sides: Difference<'_>) -> Result<Fragment, TooBig> {
        let apart = Builder {
            nfa: Nfa::new(self.nfa.units),
            used: self.used + self.nfa.size(),
            ..*self
        };
        let kept = apart.finish(sides.kept, Label::new(0))?;
        let rest = subtract(&kept, sides.excluded, self.encoding, self.limits)?;
        let end = self.nfa.add_state();
        let start = self.nfa.append(rest, |label| label)[0];
        for state in &mut self.nfa.states[end.index()..] {
            if state.label.take().is_some() {
                state.epsilon.push(end);
            }
        }
        Ok(Fragment { start, end })
    }

    fn epsilon(&mut self) -> Fragment {
        let (start, end) = (self.nfa.add_state(), self.nfa.add_state());
        self.nfa.add_epsilon(start, end);
        Fragment { start, end }
    }

    fn literal(&mut self, bytes: &[u8]) -> Fragment {
        let symbols: Vec<Symbol> = match self.encoding {
            Encoding::Utf8 => bytes.iter().map(|&byte| byte.into()).collect(),
            Encoding::Whole => String::from_utf8_lossy(bytes)
                .chars()
                .map(Symbol::from)
                .collect(),
        };
        let start = self.nfa.add_state();
        let mut end = start;
        for symbol in symbols {
            let next = self.nfa.add_state();
            self.nfa.add_arc(end, &SymbolSet::single(symbol), next);
            end = next;
        }
        Fragment { start, end }
    }

    fn class(&mut self, class: &Class) -> Fragment {
        let (start, end) = (self.nfa.add_state(), self.nfa.add_state());
        match class {
            Class::Unicode(class) if self.encoding == Encoding::Utf8 => {
                utf8::connect(&mut self.nfa, start, class, end)
            }
            _ => self.nfa.add_arc(start, &SymbolSet::from_class(class), end),
        }
        Fragment { start, end }
    }

    fn chain(&mut self, parts: &[Fragment]) -> Fragment {
        let (Some(first), Some(last)) = (parts.first(), parts.last()) else {
            return self.epsilon();
        };
        for pair in parts.windows(2) {
            self.nfa.add_epsilon(pair[0].end, pair[1].start);
        }
        Fragment {
            start: first.start,
            end: last.end,
        }
    }

    /// A row of copies of the operand. After the required ones, each may leave for the end; with
    /// no upper bound, the last may also go round again.
    fn repetition(&mut self, repetition: &Repetition) -> Result<Fragment, TooBig> {
        let required = repetition.min as usize;
        let count = repetition.max.map_or(required.max(1), |max| max as usize);
        let start = self.nfa.add_state();
        let copies = self.copies(&repetition.sub, count)?;
        let end = self.nfa.add_state();
        // Preferences show through a star in a loop that can be empty. There the regex crate's
        // meaning rests on the star having one fork, both for entering and for going round.
        let is_star = (required, repetition.max) == (0, None)
            && repetition.sub.properties().minimum_len() != Some(0);
        let only_fork = (self.keeps_preference && is_star).then(|| self.nfa.add_state());
        let mut fork = |from: StateId, again: Option<StateId>, leave: Option<StateId>| {
            let ways = if repetition.greedy {
                [again, leave]
            } else {
                [leave, again]
            };
            for to in ways.into_iter().flatten() {
                self.nfa.add_epsilon(from, to);
            }
        };
        if let Some(only_fork) = only_fork {
            fork(start, Some(only_fork), None);
            fork(only_fork, Some(copies[0].start), Some(end));
            fork(copies[0].end, Some(only_fork), None);
            return Ok(Fragment { start, end });
        }
        let mut from = start;
        for (done, copy) in copies.iter().enumerate() {
            fork(from, Some(copy.start), (done >= required).then_some(end));
            from = copy.end;
        }
        let round_again = copies.last().filter(|_| repetition.max.is_none());
        fork(from, round_again.map(|last| last.start), Some(end));
        Ok(Fragment { start, end })
    }

    fn copies(&mut self, hir: &Hir, count: usize) -> Result<Vec<Fragment>, TooBig> {
        let (first_state, size_before) = (self.nfa.state_count(), self.nfa.size());
        let original = self.fragment(hir)?;
        let states = first_state..self.nfa.state_count();
        self.reserve((self.nfa.size() - size_before).saturating_mul(count.saturating_sub(1)))?;
        let mut copies = vec![original];
        for offset in (1..count).map(|copy| copy * states.len()) {
            for index in states.clone() {
                let mut state = self.nfa.states[index].clone();
                state.shift(offset);
                self.nfa.push_state(state);
            }
            let shifted = |state: StateId| StateId::new(state.index() + offset);
            copies.push(Fragment {
                start: shifted(original.start),
                end: shifted(original.end),
            });
        }
        copies.truncate(count);
        Ok(copies)
    }

    fn reserve(&self, more: usize) -> Result<(), TooBig> {
        self.limits.check(
            Limit::NfaSize,
            (self.used + self.nfa.size()).saturating_add(more),
        )
    }
}
