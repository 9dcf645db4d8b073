//! Longest match by brute force, sharing nothing with the automata.

use std::collections::BTreeSet;

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::look::LookMatcher;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Item;
use crate::runtime::__private::ModeChange;
use crate::runtime::ErrorKind;
use crate::spec::{ModeId, Pattern, Spec};

/// Every match, skips included.
pub(super) fn tokenize(spec: &Spec, input: &str) -> Vec<Item> {
    let lazy: Vec<_> = spec
        .rules
        .iter()
        .map(|rule| regex_crate_if_lazy(&rule.pattern().unwrap().token))
        .collect();
    let (mut items, mut at, mut modes) = (Vec::new(), 0, vec![ModeId(0)]);
    while at < input.len() {
        let mode = *modes.last().unwrap();
        let candidates = spec
            .rule_ids()
            .filter(|&id| spec.rule(id).modes.contains(&mode))
            .filter_map(|id| {
                let (total, end) = longest(
                    spec.rule(id).pattern()?,
                    lazy[id.0].as_ref(),
                    input.as_bytes(),
                    at,
                )?;
                Some((total, spec.rule(id).priority, std::cmp::Reverse(id), end))
            });
        let Some((_, _, std::cmp::Reverse(id), end)) = candidates.max() else {
            let len = if spec.reads_bytes {
                1
            } else {
                input[at..].chars().next().unwrap().len_utf8()
            };
            items.push((Err(ErrorKind::Unmatched), at..at + len));
            at += len;
            continue;
        };
        let mut item = Ok(id);
        match spec.rule(id).effect.mode_change {
            Some(ModeChange::Begin(mode)) => *modes.last_mut().unwrap() = mode,
            Some(ModeChange::Push(mode)) => modes.push(mode),
            Some(ModeChange::Pop) if modes.len() == 1 => item = Err(ErrorKind::EmptyStack),
            Some(ModeChange::Pop) => drop(modes.pop()),
            None => {}
        }
        items.push((item, at..end));
        at = end;
    }
    items
}

/// Where the match ends with its trailing context, and without.
fn longest(
    pattern: &Pattern,
    lazy: Option<&PikeVM>,
    input: &[u8],
    at: usize,
) -> Option<(usize, usize)> {
    let token_ends = match lazy {
        Some(regex) => regex
            .find(
                &mut regex.create_cache(),
                Input::new(input).range(at..).anchored(Anchored::Yes),
            )
            .map(|found| found.end())
            .into_iter()
            .collect(),
        None => ends(&pattern.token, input, [at].into()),
    };
    let is_ahead = |hir: &Hir, end: usize| !ends(hir, input, [end].into()).is_empty();
    let allowed = |&end: &usize| {
        end > at
            && pattern.followed_by.iter().all(|hir| is_ahead(hir, end))
            && !pattern.not_followed_by.iter().any(|hir| is_ahead(hir, end))
    };
    let with_context = |end: usize| match &pattern.trailing {
        Some(trailing) => Some((*ends(trailing, input, [end].into()).last()?, end)),
        None => Some((end, end)),
    };
    token_ends
        .into_iter()
        .filter(allowed)
        .filter_map(with_context)
        .max()
}

fn regex_crate_if_lazy(hir: &Hir) -> Option<PikeVM> {
    fn is_lazy(hir: &Hir) -> bool {
        matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
            || hir.kind().subs().iter().any(is_lazy)
    }
    let nfa = || {
        thompson::Compiler::new()
            .configure(thompson::Config::new().utf8(false))
            .build_from_hir(hir)
            .unwrap()
    };
    is_lazy(hir).then(|| PikeVM::new_from_nfa(nfa()).unwrap())
}

/// Every offset at which `hir` can end, having started at one of `starts`.
fn ends(hir: &Hir, input: &[u8], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let each =
        |step: &dyn Fn(usize) -> Option<usize>| starts.iter().filter_map(|&at| step(at)).collect();
    match hir.kind() {
        _ if starts.is_empty() => starts,
        HirKind::Empty => starts,
        HirKind::Literal(literal) => each(&|at| {
            input[at..]
                .starts_with(&literal.0)
                .then_some(at + literal.0.len())
        }),
        HirKind::Class(Class::Bytes(class)) => each(&|at| {
            input
                .get(at)
                .filter(|byte| {
                    class
                        .iter()
                        .any(|range| (range.start()..=range.end()).contains(byte))
                })
                .map(|_| at + 1)
        }),
        HirKind::Class(Class::Unicode(class)) => each(&|at| {
            let next = input[at..input.len().min(at + 4)]
                .utf8_chunks()
                .next()?
                .valid()
                .chars()
                .next()?;
            class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&next))
                .then_some(at + next.len_utf8())
        }),
        HirKind::Look(look) => {
            let look = regex_automata::util::look::Look::from_repr(look.as_repr()).unwrap();
            each(&|at| LookMatcher::new().matches(look, input, at).then_some(at))
        }
        HirKind::Capture(group) => ends(&group.sub, input, starts),
        HirKind::Concat(parts) => parts
            .iter()
            .fold(starts, |starts, part| ends(part, input, starts)),
        HirKind::Alternation(branches) => branches
            .iter()
            .flat_map(|branch| ends(branch, input, starts.clone()))
            .collect(),
        HirKind::Repetition(repeat) => {
            for _ in 0..repeat.min {
                starts = ends(&repeat.sub, input, starts);
            }
            let mut all = starts.clone();
            for _ in repeat.min..repeat.max.unwrap_or(u32::MAX) {
                starts = ends(&repeat.sub, input, starts)
                    .into_iter()
                    .filter(|&end| all.insert(end))
                    .collect();
                if starts.is_empty() {
                    break;
                }
            }
            all
        }
    }
}
