//! Patterns that exclude: the texts that one pattern matches and another does not.
//!
//! regex-syntax's HIR has no node for that. So a difference is stored as `kept|excluded`, in a
//! group with a number that no real group has. It nests like any other pattern, and the bounds on
//! its length that regex-syntax works out are true, though not tight.

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

const DIFFERENCE: u32 = u32::MAX;

/// The two sides of a pattern that [`difference`] has made.
#[derive(Clone, Copy)]
pub struct Difference<'h> {
    pub kept: &'h Hir,
    pub excluded: &'h Hir,
}

impl<'h> Difference<'h> {
    /// The sides of `hir`, if it is a difference.
    pub fn of(hir: &'h Hir) -> Option<Self> {
        let HirKind::Capture(Capture {
            index: DIFFERENCE,
            sub,
            ..
        }) = hir.kind()
        else {
            return None;
        };
        let side = |number: usize| sub.kind().subs().get(number)?.kind().subs().first();
        Some(Self {
            kept: side(0)?,
            excluded: side(1)?,
        })
    }
}

/// Matches each text that `kept` matches, unless `excluded` matches all of it.
///
/// `excluded` is a set of texts, so it must have no assertion and no lazy repeat.
pub fn difference(kept: Hir, excluded: Hir) -> Hir {
    debug_assert!(excluded.properties().look_set().is_empty());
    // Without a group around each side, regex-syntax would merge what the two have in common.
    let sides = vec![group(0, kept), group(0, excluded)];
    group(DIFFERENCE, Hir::alternation(sides))
}

/// Matches each text, the empty one too, that has no match of `excluded` in it.
pub fn not_containing(excluded: Hir, any_symbol: Hir) -> Hir {
    let any_text = Hir::repetition(Repetition {
        min: 0,
        max: None,
        greedy: true,
        sub: Box::new(any_symbol),
    });
    let containing = Hir::concat(vec![any_text.clone(), excluded, any_text.clone()]);
    difference(any_text, containing)
}

/// Whether some part of `hir` is a difference.
pub(crate) fn excludes(hir: &Hir) -> bool {
    Difference::of(hir).is_some() || hir.kind().subs().iter().any(excludes)
}

/// The assertions under which `hir` matches the empty text, or `None` if it never does.
pub(crate) fn empty_match(hir: &Hir) -> Option<Hir> {
    if let Some(Difference { kept, excluded }) = Difference::of(hir) {
        return empty_match(kept).filter(|_| empty_match(excluded).is_none());
    }
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => None,
        HirKind::Empty | HirKind::Look(_) => Some(hir.clone()),
        HirKind::Repetition(Repetition { min: 0, .. }) => Some(Hir::empty()),
        HirKind::Repetition(Repetition { sub, .. }) | HirKind::Capture(Capture { sub, .. }) => {
            empty_match(sub)
        }
        HirKind::Concat(parts) => {
            let mut conditions = Vec::new();
            for part in parts {
                conditions.push(empty_match(part)?);
            }
            Some(Hir::concat(conditions))
        }
        HirKind::Alternation(branches) => {
            let ways: Vec<Hir> = branches.iter().filter_map(empty_match).collect();
            (!ways.is_empty()).then(|| Hir::alternation(ways))
        }
    }
}

fn group(index: u32, inside: Hir) -> Hir {
    Hir::capture(Capture {
        index,
        name: None,
        sub: Box::new(inside),
    })
}

#[cfg(test)]
mod tests;
