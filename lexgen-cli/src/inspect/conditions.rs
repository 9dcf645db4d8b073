//! Rules that depend on the text around their match: by look-ahead, `$`, `\b` and their like.
//!
//! Two lexers are the same if each text ends in the same candidates under the same conditions. If
//! not, the search of `tokenizations` cannot decide, since it knows no conditions. So the texts on
//! which they disagree are tried out in various surroundings.

use lexgen_compiler::automata::{
    Label, Product, ShortestPaths, StateId, Symbol, determinize, thompson,
};
use lexgen_compiler::pipeline::Accept;
use lexgen_compiler::spec::{Rule, Spec};
use lexgen_runtime::__private::Neighbor;
use regex_syntax::hir::Hir;

use super::behavior::{CanonicalDfa, canonical};
use super::readable_encoding;

/// One character of each kind that an assertion can tell from the others.
const NEIGHBORS: [char; 5] = [' ', 'a', '\n', '\r', 'é'];
const MOST_TRIES: usize = 20_000;

/// What must come after a match, in terms that mean the same in two lexers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Condition {
    neighbors: u8,
    /// What must follow, and what must not.
    look_ahead: [Option<LookAhead>; 2],
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum LookAhead {
    Language(CanonicalDfa),
    /// One with assertions of its own equals only itself.
    Written(String),
}

impl Condition {
    pub(super) const NONE: Self = Self {
        neighbors: Neighbor::ANY,
        look_ahead: [None, None],
    };

    pub(super) fn of(spec: &Spec, rule: &Rule, accept: &Accept) -> Self {
        let describe = |hir: &Hir| {
            let is_plain = hir.properties().look_set().is_empty();
            let language = is_plain.then(|| canonical(spec, hir)).flatten();
            language.map_or_else(
                || LookAhead::Written(format!("{hir:?}")),
                LookAhead::Language,
            )
        };
        Self {
            neighbors: accept.neighbors,
            look_ahead: look_ahead_of(rule).map(|hir| hir.map(describe)),
        }
    }
}

fn look_ahead_of(rule: &Rule) -> [Option<&Hir>; 2] {
    let pattern = rule.pattern();
    [
        pattern.and_then(|pattern| pattern.followed_by.as_ref()),
        pattern.and_then(|pattern| pattern.not_followed_by.as_ref()),
    ]
}

/// Whether a mode's `starts` tell more apart than flex's `^` does.
pub(super) fn looks_behind(starts: &[StateId]) -> bool {
    Neighbor::ALL.iter().any(|&before| {
        let opens_line = matches!(before, Neighbor::Edge | Neighbor::LineFeed);
        let alike = if opens_line {
            Neighbor::Edge
        } else {
            Neighbor::Other
        };
        starts[before as usize] != starts[alike as usize]
    })
}

/// A short input that `tells_apart` two lexers, among the `texts` on which they disagree, each with
/// various symbols around it. If there is none, the first of `texts`.
pub(super) fn try_surroundings(
    texts: impl Iterator<Item = Vec<Symbol>>,
    specs: [&Spec; 2],
    product: &Product,
    tells_apart: impl Fn(&[Symbol]) -> bool,
) -> Option<Vec<Symbol>> {
    let examples = product
        .dfa
        .alphabet
        .examples()
        .into_iter()
        .map(|(_, symbol)| vec![symbol]);
    let neighbors = NEIGHBORS.map(|neighbor| vec![neighbor.into()]);
    let befores: Vec<Vec<Symbol>> = [Vec::new()].into_iter().chain(neighbors).collect();
    let mut afters = befores.clone();
    afters.extend(
        specs
            .into_iter()
            .flat_map(shortest_look_aheads)
            .chain(examples),
    );

    let mut texts = texts
        .take(MOST_TRIES.div_ceil(befores.len() * afters.len()))
        .peekable();
    let first = texts.peek()?.clone();
    let telling = texts.find_map(|text| {
        let surroundings = befores
            .iter()
            .flat_map(|before| afters.iter().map(move |after| (before, after)));
        let inputs = surroundings.map(|(before, after)| [&before[..], &text, after].concat());
        inputs
            .filter(|input| tells_apart(input))
            .min_by_key(Vec::len)
    });
    telling.or(Some(first))
}

/// For each look-ahead, a shortest text that leads to each state of its automaton.
fn shortest_look_aheads(spec: &Spec) -> Vec<Vec<Symbol>> {
    let texts_of = |hir: &Hir| {
        let nfa = thompson(hir, readable_encoding(spec), Label::new(0), &spec.limits, 0).ok()?;
        let dfa = determinize(&nfa, &spec.limits).ok()?.0.minimize();
        let paths = ShortestPaths::new(&dfa, &dfa.starts);
        Some(
            paths
                .order
                .iter()
                .map(|&state| paths.to(state).1)
                .collect::<Vec<_>>(),
        )
    };
    let look_aheads = spec.rules.iter().flat_map(look_ahead_of).flatten();
    look_aheads.filter_map(texts_of).flatten().collect()
}
