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

#[cfg(test)]
mod tests {
    use lexgen_compiler::interpreter::interpret;
    use lexgen_compiler::lex_syntax::Overrides;
    use lexgen_compiler::pipeline::{Compiled, compile};
    use lexgen_compiler::spec::{ModeId, Spec};
    use lexgen_derive_input::source_file;

    use crate::inspect::{Verdict, compare_lexers};

    const PATTERNS: [&str; 10] = [
        "a",
        "a+",
        "aa?",
        r"(?-u:\b)a",
        r"a(?-u:\b)",
        "^a",
        "(?m)^a",
        "a$",
        "(?m)a$",
        r"[\s\S]",
    ];
    const ARGUMENTS: [&str; 6] = [
        "",
        "",
        ", skip",
        r#", followed_by = "!""#,
        r#", followed_by = "[!]""#,
        r#", not_followed_by = "a!""#,
    ];

    fn random_attribute(random: &mut fastrand::Rng) -> String {
        if random.u8(..10) == 0 {
            return "#[unmatched]".into();
        }
        let (pattern, arguments) = (random.choice(PATTERNS), random.choice(ARGUMENTS));
        format!("#[regex(r\"{}\"{})]", pattern.unwrap(), arguments.unwrap())
    }

    fn lexer(first: &str, second: &str) -> Option<(Spec, Compiled)> {
        let text = format!("#[derive(Lexer)] enum T {{ {first} A, {second} B }}");
        let mut source = source_file::read(text.as_bytes(), None, &Overrides::default());
        let spec = source.lexer?.spec;
        let compiled = compile(&spec, &mut source.findings)?;
        Some((spec, compiled))
    }

    fn tokens((spec, compiled): &(Spec, Compiled), input: &str) -> Vec<String> {
        let mut tokens = Vec::new();
        interpret(
            spec,
            &compiled.layout,
            ModeId(0),
            input.as_bytes(),
            |lexeme| {
                let name = lexeme.rule.ok().map(|rule| spec.rule(rule).name());
                tokens.push(format!("{name:?} {:?}", lexeme.span));
                Ok(())
            },
        )
        .unwrap();
        tokens
    }

    #[test]
    fn what_is_proved_equal_gives_the_same_tokens() {
        let mut inputs = vec![String::new()];
        for shorter in 0..13 {
            inputs.extend(['a', '!', '\n'].map(|last| format!("{}{last}", inputs[shorter])));
        }
        let mut random = fastrand::Rng::with_seed(27);
        let mut proved = 0;
        for _ in 0..60 {
            let [shared, old, new] = [(); 3].map(|()| random_attribute(&mut random));
            let (Some(first), Some(second)) = (lexer(&shared, &old), lexer(&shared, &new)) else {
                continue;
            };
            let both = [&first, &second].map(|(spec, compiled)| (spec, &compiled.layout));
            if old != new && matches!(compare_lexers(both, [None; 2]).unwrap(), Verdict::Same) {
                proved += 1;
                for input in &inputs {
                    let context = format!("{shared} with {old} or {new}, on {input:?}");
                    assert_eq!(tokens(&first, input), tokens(&second, input), "{context}");
                }
            }
        }
        assert!(proved > 2, "{proved}");
    }
}
