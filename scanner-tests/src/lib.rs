//! The scanner against an oracle, on random rules and inputs. `.ci/run` runs these for the vector
//! path and again, with `forbid_unsafe`, for the portable one.

#![cfg(test)]

mod agreement;
mod groups;
mod incremental;
mod linear_time;
mod minimal;
mod model;
mod oracle;
mod positions;
mod random;

use std::io::{self, Read};

use lexgen_compiler::interpreter::{Fired, Program, interpret};
use lexgen_compiler::pipeline::{Compiled, compile};
use lexgen_compiler::spec::{Effect, Mode, ModeId, Pattern, Rule, RuleId, Spec, Trigger};
use lexgen_runtime::{Error, ErrorKind, Scanner, Source, Span};

/// The rule that fired or the kind of error, and the span.
type Item = (Result<RuleId, ErrorKind>, Span);

/// More seeds for a longer search: `LEXGEN_SEEDS=100 cargo test --release -p scanner-tests`.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("LEXGEN_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn regex(pattern: &str) -> regex_syntax::hir::Hir {
    regex_syntax::ParserBuilder::new()
        .utf8(false)
        .build()
        .parse(pattern)
        .unwrap()
}

fn rule(text: &str) -> Rule {
    Rule {
        trigger: Trigger::Pattern(Box::new(Pattern::new(regex(text)))),
        modes: vec![ModeId(0)],
        priority: 0,
        effect: Effect {
            token: Some("T".into()),
            ..Effect::default()
        },
        place: 0..0,
        text: text.into(),
        is_implicit: false,
    }
}

fn spec(rules: Vec<Rule>, modes: usize) -> Spec {
    let mode = |index| Mode {
        name: format!("M{index}"),
        place: 0..0,
        is_named_in_code: false,
    };
    Spec {
        rules,
        modes: (0..modes).map(mode).collect(),
        ..Spec::default()
    }
}

struct Case {
    spec: Spec,
    compiled: Compiled,
}

impl Case {
    fn new(spec: Spec) -> Option<Self> {
        compile(&spec, &mut Vec::new()).map(|compiled| Self { spec, compiled })
    }

    fn program(&self) -> Program<'_> {
        Program::new(&self.spec, &self.compiled.layout)
    }

    /// Each item, and for an error how far the attempt got.
    fn lex_slice(&self, input: &str) -> Vec<(Item, usize)> {
        fn lex<S: Source + ?Sized>(program: &Program<'_>, input: &S) -> Vec<(Item, usize)> {
            let items = Scanner::<Fired<'_, S>>::with_extras(input, *program).spanned();
            items
                .map(|(item, span)| with_reach(item.map(|fired| fired.0), span))
                .collect()
        }
        if self.spec.reads_bytes {
            lex(&self.program(), input.as_bytes())
        } else {
            lex(&self.program(), input)
        }
    }

    /// The same from a stream, whose reads have the lengths that `cut` gives.
    fn lex_stream(&self, input: &str, cut: impl FnMut() -> usize) -> Vec<(Item, usize)> {
        let mut items = Vec::new();
        let chunks = Chunks {
            rest: input.as_bytes(),
            cut,
        };
        let result = interpret(
            &self.spec,
            &self.compiled.layout,
            ModeId(0),
            chunks,
            |lexeme| {
                assert_eq!(lexeme.text, &input.as_bytes()[lexeme.span.clone()]);
                items.push(with_reach(lexeme.rule, lexeme.span));
                Ok(())
            },
        );
        result.map(|()| items).unwrap()
    }

    fn describe(&self) -> String {
        let describe = |rule: &Rule| {
            format!(
                "{:?} {:?} {} {:?}\n",
                rule.text, rule.modes, rule.priority, rule.effect
            )
        };
        self.spec.rules.iter().map(describe).collect()
    }
}

fn with_reach(item: Result<RuleId, Error>, span: Span) -> (Item, usize) {
    let reach = item.as_ref().err().map_or(0, Error::reach);
    ((item.map_err(|error| error.kind()), span), reach)
}

struct Chunks<'a, F> {
    rest: &'a [u8],
    cut: F,
}

impl<F: FnMut() -> usize> Read for Chunks<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = (self.cut)().min(buffer.len());
        self.rest.read(&mut buffer[..len])
    }
}
