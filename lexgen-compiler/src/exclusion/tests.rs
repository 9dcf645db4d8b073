use fastrand::Rng;
use regex_syntax::hir::{Dot, Hir, Repetition};

use super::{difference, empty_match, not_containing};
use crate::automata::{Dfa, Encoding, Label, thompson};
use crate::finding::{Finding, Warning};
use crate::limits::{Limit, Limits};
use crate::pipeline::compile;
use crate::spec::{Effect, Mode, ModeId, Pattern, Rule, Spec, Trigger};

/// A pattern, with its meaning written out as a definition.
#[derive(Debug)]
enum Model {
    Text(&'static str),
    Both(Box<Self>, Box<Self>),
    Either(Box<Self>, Box<Self>),
    Star(Box<Self>),
    Without(Box<Self>, Box<Self>),
    NotContaining(Box<Self>),
}

impl Model {
    fn random(random: &mut Rng, depth: usize) -> Self {
        let choice = if depth == 0 { 0 } else { random.u8(..8) };
        let text = ["", "a", "b", "é", "ab"][random.usize(..5)];
        let mut part = || Box::new(Self::random(random, depth - 1));
        match choice {
            0 => Self::Text(text),
            1 | 2 => Self::Both(part(), part()),
            3 => Self::Either(part(), part()),
            4 => Self::Star(part()),
            5 | 6 => Self::Without(part(), part()),
            _ => Self::NotContaining(part()),
        }
    }

    fn matches(&self, text: &str) -> bool {
        let mut cuts = (0..=text.len()).filter_map(|at| text.split_at_checked(at));
        match self {
            Self::Text(own) => text == *own,
            Self::Both(first, second) => {
                cuts.any(|(head, tail)| first.matches(head) && second.matches(tail))
            }
            Self::Either(first, second) => first.matches(text) || second.matches(text),
            Self::Star(inner) => {
                let mut cuts = cuts.skip(1);
                text.is_empty()
                    || cuts.any(|(head, tail)| inner.matches(head) && self.matches(tail))
            }
            Self::Without(kept, excluded) => kept.matches(text) && !excluded.matches(text),
            Self::NotContaining(excluded) => !cuts.any(|(_, tail)| {
                let mut parts = (0..=tail.len()).filter_map(|end| tail.get(..end));
                parts.any(|part| excluded.matches(part))
            }),
        }
    }

    fn hir(&self) -> Hir {
        match self {
            Self::Text(text) => Hir::literal(text.as_bytes()),
            Self::Both(first, second) => Hir::concat(vec![first.hir(), second.hir()]),
            Self::Either(first, second) => Hir::alternation(vec![first.hir(), second.hir()]),
            Self::Star(inner) => Hir::repetition(Repetition {
                min: 0,
                max: None,
                greedy: true,
                sub: Box::new(inner.hir()),
            }),
            Self::Without(kept, excluded) => difference(kept.hir(), excluded.hir()),
            Self::NotContaining(excluded) => not_containing(excluded.hir(), Hir::dot(Dot::AnyChar)),
        }
    }
}

fn regex(pattern: &str) -> Hir {
    regex_syntax::parse(pattern).unwrap()
}

fn dfa_of(hir: &Hir, encoding: Encoding) -> Dfa {
    let nfa = thompson(hir, encoding, Label::new(0), &Limits::default(), 0);
    nfa.unwrap().determinize().unwrap()
}

/// What the compiler says of a lexer with these rules. The place of a rule is its number.
fn findings(patterns: Vec<Hir>, limits: Limits) -> Vec<Finding> {
    let rule = |(number, hir): (usize, Hir)| Rule {
        trigger: Trigger::Pattern(Box::new(Pattern::new(hir))),
        modes: vec![ModeId(0)],
        priority: 0,
        effect: Effect::default(),
        place: number..number,
        text: number.to_string(),
        is_implicit: false,
    };
    let spec = Spec {
        modes: vec![Mode {
            name: "Initial".into(),
            place: 0..0,
            is_named_in_code: true,
        }],
        rules: patterns.into_iter().enumerate().map(rule).collect(),
        limits,
        ..Spec::default()
    };
    let mut findings = Vec::new();
    compile(&spec, &mut findings);
    findings
}

#[test]
fn random_patterns_match_what_their_definitions_say() {
    let mut texts = vec![String::new()];
    for shorter in 0..40 {
        let longer = ['a', 'b', 'é'].map(|last| format!("{}{last}", texts[shorter]));
        texts.extend(longer);
    }
    let mut random = Rng::with_seed(1);
    for _ in 0..300 {
        let model = Model::random(&mut random, 3);
        let hir = model.hir();
        let [whole, utf8] = [Encoding::Whole, Encoding::Utf8].map(|own| dfa_of(&hir, own));
        assert_eq!(empty_match(&hir).is_some(), model.matches(""), "{model:?}");
        for text in &texts {
            let bytes: String = text.bytes().map(char::from).collect();
            let verdicts = [whole.accepts(text), utf8.accepts(&bytes)];
            assert_eq!(verdicts, [model.matches(text); 2], "{model:?} on {text:?}");
        }
    }
}

#[test]
fn a_scan_stops_where_no_match_can_come() {
    let body = not_containing(regex(r"\*/"), Hir::dot(Dot::AnyChar));
    let comment = Hir::concat(vec![regex(r"/\*"), body, regex(r"\*/")]);
    let dfa = dfa_of(&comment, Encoding::Whole);
    let after = |text: &str| {
        text.chars()
            .try_fold(dfa.start(), |state, next| dfa.transition(state, next))
    };
    assert!(dfa.accepts("/* a **/"));
    assert_eq!(after("/* a **/ "), None);
}

#[test]
fn only_text_that_is_kept_shadows_a_rule() {
    let name = difference(regex("[a-z]+"), regex("if"));
    let found = findings(vec![name, regex("if"), regex("in")], Limits::default());
    let found: Vec<_> = found
        .iter()
        .map(|own| (own.warning, own.place.start))
        .collect();
    assert_eq!(found, [(Some(Warning::UnreachableRule), 2)]);
}

#[test]
fn a_rule_that_excludes_all_its_text_is_an_error() {
    let found = findings(
        vec![difference(regex("a+"), regex("a*"))],
        Limits::default(),
    );
    assert!(found[0].is_error() && found[0].message.contains("excludes every text"));
}

#[test]
fn the_limits_hold_for_what_is_excluded() {
    for (limit, size) in [(Limit::DfaStates, 100), (Limit::NfaSize, 1000)] {
        let mut limits = Limits::default();
        limits.set(limit, size);
        let big = difference(regex("[ab]+"), regex("[ab]*a[ab]{9}"));
        let found = findings(vec![regex("c"), big], limits);
        assert_eq!((found[0].limit, found[0].place.start), (Some(limit), 1));
    }
}
