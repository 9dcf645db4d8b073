//! Random rules and inputs over a few characters, so that they often meet.

use fastrand::Rng;

use super::{Case, regex, rule, spec};
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{ModeId, Rule, Trigger};

const CHARACTERS: [&str; 9] = ["a", "b", "c", " ", "\n", "\r", "é", "漢", "🦀"];

/// What the rules may use besides plain patterns, skips and priorities.
#[derive(Clone, Copy, Default)]
pub(super) struct Features {
    pub(super) modes: bool,
    pub(super) assertions: bool,
    pub(super) lazy: bool,
    pub(super) bounded_context: bool,
    pub(super) unbounded_context: bool,
    pub(super) unmatched: bool,
}

impl Features {
    pub(super) fn some(random: &mut Rng) -> Self {
        let mut maybe = || random.u8(..3) == 0;
        Self {
            modes: maybe(),
            assertions: maybe(),
            lazy: maybe(),
            bounded_context: maybe(),
            unbounded_context: maybe(),
            unmatched: maybe(),
        }
    }
}

fn pattern(random: &mut Rng, depth: u32, atoms: &[&str], repeats: &[&str]) -> String {
    let part = |random: &mut Rng| pattern(random, depth - 1, atoms, repeats);
    match if depth == 0 { 0 } else { random.u8(..6) } {
        0 => random.choice(atoms).unwrap().to_string(),
        1 => format!("(?:{}|{})", part(random), part(random)),
        2 | 3 => part(random) + &part(random),
        _ => format!("(?:{}){}", part(random), random.choice(repeats).unwrap()),
    }
}

pub(super) fn case(random: &mut Rng, features: Features) -> Case {
    let plain_atoms = [
        "a",
        "b",
        "c",
        "a",
        "b",
        " ",
        r"\n",
        "é",
        "漢",
        "[ab]",
        "[a-c]",
        "[^a]",
        "[^b\\n]",
        ".",
        "[é🦀b]",
        "(?s:.)",
    ];
    let assertions = [
        "^",
        "$",
        "(?m:^)",
        "(?m:$)",
        "(?mR:$)",
        "(?mR:^)",
        r"(?-u:\b)",
        r"(?-u:\B)",
        r"(?-u:\<)",
        r"\b",
        r"\B",
    ];
    let atoms = [
        &plain_atoms[..],
        if features.assertions {
            &assertions
        } else {
            &[]
        },
    ]
    .concat();
    let (bounded, unbounded) = (["?", "{2}", "{1,3}"], ["*", "+", "+", "?", "{2,}", "{0,2}"]);
    let repeats = [
        &unbounded[..],
        if features.lazy {
            &["*?", "+?", "??", "{1,3}?"]
        } else {
            &[]
        },
    ]
    .concat();
    let context_repeats: &[&str] = if features.unbounded_context {
        &unbounded
    } else {
        &bounded
    };
    loop {
        let modes = if features.modes {
            random.usize(2..4)
        } else {
            1
        };
        let mut rules = Vec::new();
        for _ in 0..random.usize(1..7) {
            let context = if features.bounded_context || features.unbounded_context {
                random.u8(..6)
            } else {
                5
            };
            // Trailing context comes from flex files, which have no lazy repeats or inner anchors.
            let (atoms, repeats) = if context == 0 {
                (&plain_atoms[..], &unbounded[..])
            } else {
                (&atoms[..], &repeats[..])
            };
            let mut rule = rule(&pattern(random, 3, atoms, repeats));
            let ahead = pattern(random, 2, atoms, context_repeats);
            let Trigger::Pattern(own) = &mut rule.trigger else {
                unreachable!()
            };
            if let Some(slot) = [
                &mut own.trailing,
                &mut own.followed_by,
                &mut own.not_followed_by,
            ]
            .get_mut(usize::from(context))
            {
                **slot = Some(regex(&ahead));
                rule.text += &format!(" with context {context}: {ahead}");
            }
            rule.priority = random.usize(..2);
            rule.effect.token = rule.effect.token.filter(|_| random.u8(..4) > 0);
            if modes > 1 {
                let target = ModeId(random.usize(..modes));
                rule.modes = (0..modes)
                    .filter(|_| random.u8(..3) > 0)
                    .map(ModeId)
                    .collect();
                rule.effect.mode_change = [
                    ModeChange::Begin(target),
                    ModeChange::Push(target),
                    ModeChange::Pop,
                ]
                .get(random.usize(..7))
                .copied();
            }
            rules.push(rule);
        }
        // With few errors, more tokens take the fast path.
        rules.extend(random.bool().then(|| rule("(?s:.)")));
        if features.unmatched {
            rules.push(Rule {
                trigger: Trigger::Unmatched,
                effect: random.choice(&rules).unwrap().effect.clone(),
                ..rule("unmatched")
            });
        }
        let mut spec = spec(rules, modes);
        spec.reads_bytes = random.u8(..4) == 0 && !spec.has_unicode_boundary();
        spec.reports_every_match = random.u8(..4) == 0;
        if let Some(case) = Case::new(spec) {
            return case;
        }
    }
}

/// Exactly `len` bytes, with runs that are about as long as one or two vectors.
pub(super) fn input(random: &mut Rng, len: usize) -> String {
    let mut input = String::new();
    while input.len() < len {
        let run = if random.u8(..12) == 0 {
            *random.choice(&[15, 16, 17, 31, 33, 70]).unwrap()
        } else {
            1
        };
        input += &fragment(random).repeat(run);
    }
    while input.len() > len {
        input.pop();
    }
    input.clone() + &"a".repeat(len - input.len())
}

pub(super) fn fragment(random: &mut Rng) -> String {
    (0..random.usize(1..3))
        .map(|_| {
            CHARACTERS[random
                .usize(..CHARACTERS.len())
                .min(random.usize(..CHARACTERS.len()))]
        })
        .collect()
}
