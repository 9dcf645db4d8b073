//! Longest match by brute force, sharing nothing with the automata.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::look::LookMatcher;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Item;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{ModeId, Pattern, RuleId, Spec};
use lexgen_runtime::ErrorKind;

/// One way for a rule to match.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) rule: RuleId,
    pub(super) token_len: usize,
}

/// All matches at `at`, the best first. One is empty only if its rule leaves the mode.
pub(super) fn candidates(spec: &Spec, mode: ModeId, input: &str, at: usize) -> Vec<Candidate> {
    let mut ranked = Vec::new();
    for id in spec
        .rule_ids()
        .filter(|&id| spec.rule(id).modes.contains(&mode))
    {
        let Some(pattern) = spec.rule(id).pattern() else {
            continue;
        };
        let leaves_mode = match spec.rule(id).effect.mode_change {
            Some(change) => change.target() != Some(mode),
            None => false,
        };
        for (total, end) in matches(pattern, input.as_bytes(), at) {
            let has_context = total > at || (pattern.followed_by.is_some() && at < input.len());
            if end == at && !(leaves_mode && has_context) {
                continue;
            }
            let candidate = Candidate {
                rule: id,
                token_len: end - at,
            };
            ranked.push((
                (Reverse(total), Reverse(spec.rule(id).priority), id),
                candidate,
            ));
        }
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

/// The mode and the depth of each empty token at one place, since the stack was last at a new low.
#[derive(Default)]
struct EmptyTurns(Vec<(ModeId, usize)>);

impl EmptyTurns {
    fn is_new_low(&self, depth: usize) -> bool {
        self.0.first().is_none_or(|&(_, lowest)| depth < lowest)
    }

    fn may_take(&self, mode: ModeId, depth: usize, spec: &Spec) -> bool {
        let has_changed = self.0.last() != Some(&(mode, depth));
        self.is_new_low(depth) || (has_changed && self.0.len() < spec.modes.len())
    }

    fn take(&mut self, mode: ModeId, depth: usize) {
        if self.is_new_low(depth) {
            self.0.clear();
        }
        self.0.push((mode, depth));
    }
}

/// Every match, skips included.
pub(super) fn tokenize(spec: &Spec, input: &str) -> Vec<Item> {
    let (mut items, mut at, mut modes) = (Vec::new(), 0, vec![ModeId(0)]);
    let mut turns = EmptyTurns::default();
    while at < input.len() {
        let mode = *modes.last().unwrap();
        let after = |at: usize| {
            at + if spec.reads_bytes {
                1
            } else {
                input[at..].chars().next().unwrap().len_utf8()
            }
        };
        let may_be_empty = turns.may_take(mode, modes.len(), spec);
        let mut allowed = candidates(spec, mode, input, at).into_iter();
        let (id, token_len) = match (
            allowed.find(|own| own.token_len > 0 || may_be_empty),
            spec.rules_for_unmatched()[mode.0],
        ) {
            (Some(Candidate { rule, token_len }), _) => (rule, token_len),
            (None, Some(rule)) => {
                let mut end = after(at);
                while end < input.len() && candidates(spec, mode, input, end).is_empty() {
                    end = after(end);
                }
                (rule, end - at)
            }
            (None, None) => {
                items.push((Err(ErrorKind::Unmatched), at..after(at)));
                at = after(at);
                turns = EmptyTurns::default();
                continue;
            }
        };
        match token_len {
            0 => turns.take(mode, modes.len()),
            _ => turns = EmptyTurns::default(),
        }
        let mut item = Ok(id);
        match spec.rule(id).effect.mode_change {
            Some(ModeChange::Begin(mode)) => *modes.last_mut().unwrap() = mode,
            Some(ModeChange::Push(mode)) => modes.push(mode),
            Some(ModeChange::Pop) if modes.len() == 1 => item = Err(ErrorKind::EmptyStack),
            Some(ModeChange::TryPop) if modes.len() == 1 => {}
            Some(ModeChange::Pop | ModeChange::TryPop) => drop(modes.pop()),
            Some(ModeChange::BeginAndPush(saved, mode)) => {
                *modes.last_mut().unwrap() = saved;
                modes.push(mode);
            }
            None => {}
        }
        items.push((item, at..at + token_len));
        at += token_len;
    }
    items
}

/// Each offset at which a match ends with its trailing context, and the last at which it can without.
fn matches(pattern: &Pattern, input: &[u8], at: usize) -> BTreeMap<usize, usize> {
    let token_ends = match regex_crate_if_lazy(&pattern.token) {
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
        pattern.followed_by.iter().all(|hir| is_ahead(hir, end))
            && !pattern.not_followed_by.iter().any(|hir| is_ahead(hir, end))
    };
    let with_context = |end: usize| {
        let totals = pattern
            .trailing
            .as_ref()
            .map_or([end].into(), |trailing| ends(trailing, input, [end].into()));
        totals.into_iter().map(move |total| (total, end))
    };
    token_ends
        .into_iter()
        .filter(allowed)
        .flat_map(with_context)
        .collect()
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
