//! Union, concatenation and star, applying the usual identities on the way.

use super::regex::{Regex, Shape};

impl Regex {
    /// `self + other`.
    pub(crate) fn or(&self, other: &Self) -> Self {
        let mut branches = self.branches().to_vec();
        for branch in other.branches() {
            add_branch(&mut branches, branch.clone());
        }
        match branches.len() {
            0 => Self::nothing(),
            1 => branches.remove(0),
            _ => {
                branches.sort_by_key(first_symbol);
                Self::new(Shape::Choice(branches))
            }
        }
    }

    /// `self` and then `other`.
    pub(crate) fn then(&self, other: &Self) -> Self {
        if self.branches().is_empty() || other.branches().is_empty() {
            return Self::nothing();
        }
        let mut factors = self.factors().to_vec();
        for factor in other.factors() {
            add_factor(&mut factors, factor.clone());
        }
        sequence(&factors)
    }

    /// `self*`.
    pub(crate) fn star(&self) -> Self {
        let inner = self.under_star();
        if inner.branches().is_empty() {
            Self::epsilon()
        } else {
            Self::new(Shape::Star(inner))
        }
    }

    /// Something simpler with the same star: (R*)* = (R+ε)* = (RR*)* = R*, and (R*S*)* = (R+S)*.
    fn under_star(&self) -> Self {
        let any_of = |parts: &[Self]| {
            parts
                .iter()
                .fold(Self::nothing(), |all, part| all.or(&part.under_star()))
        };
        match self.shape() {
            Shape::Epsilon => Self::nothing(),
            Shape::Star(inner) => inner.clone(),
            Shape::Choice(branches) => any_of(branches),
            Shape::Sequence(factors) if self.is_nullable => any_of(factors),
            _ => self
                .as_plus()
                .and_then(Self::starred)
                .unwrap_or(self)
                .clone(),
        }
    }

    /// `R*`, if this is `RR*`.
    fn as_plus(&self) -> Option<&Self> {
        let (last, before) = self.factors().split_last()?;
        (last.starred()?.factors() == before).then_some(last)
    }

    /// Whether their shapes alone show that this matches all that `other` does.
    fn includes(&self, other: &Self) -> bool {
        match (self.shape(), other.shape()) {
            _ if self == other => true,
            (_, Shape::Epsilon) => self.is_nullable,
            (_, Shape::Choice(branches)) => branches.iter().all(|branch| self.includes(branch)),
            (Shape::Set(mine), Shape::Set(theirs)) => theirs.difference(mine).is_empty(),
            (Shape::Choice(branches), _) => branches.iter().any(|branch| branch.includes(other)),
            (Shape::Star(_), Shape::Star(inner)) => self.includes(inner),
            (Shape::Star(inner), Shape::Sequence(factors)) => {
                inner.includes(other) || factors.iter().all(|factor| self.includes(factor))
            }
            (Shape::Star(inner), _) => inner.includes(other),
            (Shape::Sequence(factors), _) => {
                covers(factors.iter(), other.factors().iter())
                    || covers(factors.iter().rev(), other.factors().iter().rev())
            }
            _ => false,
        }
    }
}

/// Whether each of `theirs`, in order, falls to one of `mine`, and the rest of mine may be empty.
fn covers<'a>(
    mine: impl Iterator<Item = &'a Regex>,
    theirs: impl Iterator<Item = &'a Regex>,
) -> bool {
    let mut theirs = theirs.peekable();
    for factor in mine {
        let mut take_next = || theirs.next_if(|next| factor.includes(next)).is_some();
        if !take_next() && !factor.is_nullable {
            return false;
        }
        // A star can take any number of them.
        while factor.starred().is_some() && take_next() {}
    }
    theirs.peek().is_none()
}

fn sequence(factors: &[Regex]) -> Regex {
    match factors {
        [] => Regex::epsilon(),
        [only] => only.clone(),
        _ => Regex::new(Shape::Sequence(factors.to_vec())),
    }
}

fn add_factor(factors: &mut Vec<Regex>, next: Regex) {
    if let Some(joined) = factors.last().and_then(|last| join_factors(last, &next)) {
        factors.pop();
        return add_factor(factors, joined);
    }
    factors.push(next);
    // R*R = RR*, which is the form that the other identities look for.
    let repeats_after = |at: usize| {
        factors[at]
            .starred()
            .is_some_and(|inner| inner.factors() == &factors[at + 1..])
    };
    if let Some(at) = (0..factors.len()).rfind(|&at| repeats_after(at)) {
        let mut moved = factors.split_off(at);
        moved.rotate_left(1);
        for factor in moved {
            add_factor(factors, factor);
        }
    }
}

/// One factor that does for two: R*(R+ε) = R*R* = R*, and R*(SR*)* = (R*S)*R* = (R+S)*.
fn join_factors(left: &Regex, right: &Regex) -> Option<Regex> {
    for (star, other) in [(left, right), (right, left)] {
        if star.starred().is_some() && other.is_nullable && star.includes(other) {
            return Some(star.clone());
        }
    }
    let (in_left, in_right) = (left.starred()?, right.starred()?);
    match (in_left.factors(), in_right.factors()) {
        (_, [rest @ .., last]) if last == left => Some(in_left.or(&sequence(rest)).star()),
        ([first, rest @ ..], _) if first == right => Some(in_right.or(&sequence(rest)).star()),
        _ => None,
    }
}

fn add_branch(branches: &mut Vec<Regex>, next: Regex) {
    if branches.iter().any(|branch| branch.includes(&next)) {
        return;
    }
    branches.retain(|branch| !next.includes(branch));
    let joined = branches
        .iter()
        .enumerate()
        .find_map(|(at, branch)| Some((at, join_branches(branch, &next)?)));
    match joined {
        Some((at, joined)) => {
            branches.remove(at);
            add_branch(branches, joined);
        }
        None => branches.push(next),
    }
}

/// One branch that does for two: a class, ε+RR* = R*, or common factors where that is no longer.
fn join_branches(left: &Regex, right: &Regex) -> Option<Regex> {
    match (left.shape(), right.shape()) {
        (Shape::Set(a), Shape::Set(b)) => return Some(Regex::set(a.union(b))),
        (Shape::Epsilon, _) => return right.as_plus().cloned(),
        (_, Shape::Epsilon) => return left.as_plus().cloned(),
        _ => {}
    }
    let (a, b) = (left.factors(), right.factors());
    let prefix = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let suffix = a[prefix..]
        .iter()
        .rev()
        .zip(b[prefix..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    if prefix + suffix == 0 {
        return None;
    }
    let middle = |factors: &[Regex]| sequence(&factors[prefix..factors.len() - suffix]);
    let joined = sequence(&a[..prefix])
        .then(&middle(a).or(&middle(b)))
        .then(&sequence(&a[a.len() - suffix..]));
    (joined.len <= left.len + right.len + 1 && joined.branches().len() == 1).then_some(joined)
}

/// Orders branches as a dictionary would, with ε first.
fn first_symbol(regex: &Regex) -> Option<u32> {
    match regex.shape() {
        Shape::Nothing | Shape::Epsilon => None,
        Shape::Set(symbols) => Some(symbols.ranges()[0].0),
        Shape::Sequence(parts) | Shape::Choice(parts) => parts.iter().find_map(first_symbol),
        Shape::Star(inner) => first_symbol(inner),
    }
}
