//! What a pattern's syntax tells about its named groups.

use regex_syntax::hir::{Hir, HirKind};

use crate::exclusion::Difference;
use lexgen_runtime::tables::{Bound, TOKEN_END, TOKEN_START};

/// One `(?<name>..)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedGroup {
    /// Its name.
    pub name: String,
    /// Whether a match can do without it.
    pub is_optional: bool,
    /// The marks that Thompson's construction puts at its start and its end.
    pub marks: [u32; 2],
    /// For each of those, its distance from an end of the token, if that is always the same.
    pub(crate) fixed: [Option<Bound>; 2],
}

/// The named groups of `pattern`, in the order of their opening brackets.
pub fn named_groups(pattern: &Hir) -> Vec<NamedGroup> {
    let mut groups = Vec::new();
    let whole = Surroundings {
        before: Some(0),
        after: Some(0),
        is_optional: false,
    };
    collect(pattern, whole, &mut groups);
    groups
}

/// The length in bytes of every match of `hir`, if all have the same.
pub(crate) fn fixed_len(hir: &Hir) -> Option<usize> {
    let properties = hir.properties();
    properties
        .minimum_len()
        .filter(|&len| properties.maximum_len() == Some(len))
}

/// What is known about the token around some part of the pattern.
#[derive(Clone, Copy)]
struct Surroundings {
    /// How many bytes come before it, if that is fixed.
    before: Option<usize>,
    after: Option<usize>,
    is_optional: bool,
}

fn collect(hir: &Hir, around: Surroundings, groups: &mut Vec<NamedGroup>) {
    if let Some(Difference { kept, .. }) = Difference::of(hir) {
        return collect(kept, around, groups);
    }
    let sum = |known: Option<usize>, part: &Hir| known?.checked_add(fixed_len(part)?);
    let anywhere = |is_optional: bool| Surroundings {
        before: None,
        after: None,
        is_optional: is_optional || around.is_optional,
    };
    match hir.kind() {
        _ if hir.properties().explicit_captures_len() == 0 => {}
        HirKind::Capture(group) => {
            let bound = |before: Option<usize>, after: Option<usize>| {
                let from = |base, distance| Bound { base, distance };
                let from_start = before.map(|len| from(TOKEN_START, len as isize));
                from_start.or(after.map(|len| from(TOKEN_END, -(len as isize))))
            };
            groups.extend(group.name.as_ref().map(|name| NamedGroup {
                name: name.to_string(),
                is_optional: around.is_optional,
                marks: crate::automata::marks_of(group),
                fixed: [
                    bound(around.before, sum(around.after, hir)),
                    bound(sum(around.before, hir), around.after),
                ],
            }));
            collect(&group.sub, around, groups);
        }
        HirKind::Concat(parts) => {
            let mut afters = vec![around.after];
            for part in parts.iter().rev() {
                afters.push(sum(afters[afters.len() - 1], part));
            }
            let mut before = around.before;
            for (part, &after) in parts.iter().zip(afters.iter().rev().skip(1)) {
                collect(
                    part,
                    Surroundings {
                        before,
                        after,
                        ..around
                    },
                    groups,
                );
                before = sum(before, part);
            }
        }
        HirKind::Alternation(branches) => {
            for branch in branches {
                collect(branch, anywhere(true), groups);
            }
        }
        HirKind::Repetition(repetition) => {
            collect(&repetition.sub, anywhere(repetition.min == 0), groups)
        }
        _ => {}
    }
}
