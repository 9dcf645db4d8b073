//! `Tokens` against lexing afresh, with random rules, actions and edits.

use fastrand::Rng;

use super::random::{self, Features};
use super::{Case, rule, seeds};
use lexgen_compiler::interpreter::Program;
use lexgen_compiler::spec::{ModeId, Rule, Trigger};
use lexgen_runtime::__private::{Action, Outcome, Rejects, Tables};
use lexgen_runtime::{Error, Lexer, Position, Scanner, Tokens};

/// A token that tells what its action has seen.
#[derive(Clone, Debug, PartialEq)]
struct Seen(usize, String);

#[derive(Clone, Copy, Debug)]
enum Call {
    Count,
    Span,
    Position,
    SetPosition,
    Remainder,
    Source,
    Input,
    BumpPast,
    Peek,
    CloneAndNext,
    Less,
    More,
    Enqueue,
    Unput,
    PushSource,
    Reject,
    Fail,
}

const CALLS: [Call; 17] = {
    use Call::*;
    [
        Count,
        Span,
        Position,
        SetPosition,
        Remainder,
        Source,
        Input,
        BumpPast,
        Peek,
        CloneAndNext,
        Less,
        More,
        Enqueue,
        Unput,
        PushSource,
        Reject,
        Fail,
    ]
};

#[derive(Clone)]
struct Extras {
    program: &'static Program<'static>,
    /// What the action of each rule does.
    calls: &'static [Option<Call>],
    count: usize,
    /// Whether an action is looking ahead, which the next must not do too.
    is_ahead: bool,
}

impl PartialEq for Extras {
    fn eq(&self, other: &Self) -> bool {
        self.count == other.count
    }
}

impl Rejects for Seen {}

impl<'s> Lexer<'s> for Seen {
    type Source = str;
    type Extras = Extras;
    type Error = Error;
    type Mode = ModeId;
    const UNITS: Action = 0;

    fn tables(extras: &Extras) -> &Tables<'_> {
        &extras.program.tables
    }

    fn unit(_: Action) -> Self {
        unreachable!("no action is below `UNITS`")
    }

    fn act(lex: &mut Scanner<'s, Self>, action: Action) -> Outcome<'s, Self> {
        let program = lex.extras.program;
        let id = program.layout.actions[action as usize];
        let seen = lex.extras.calls[id.0].map_or(Ok(String::new()), |call| perform(call, lex));
        let effect = &program.spec.rule(id).effect;
        let outcome = effect
            .token
            .as_ref()
            .map(|_| seen.map(|seen| Self(id.0, seen)));
        match effect.mode_change {
            Some(change) => lex.change_mode(outcome, change.into()),
            None => outcome,
        }
    }

    fn make_error(lex: &mut Scanner<'s, Self>) -> Error {
        lex.error()
    }

    fn locate_error(error: &mut Error, span: lexgen_runtime::Span) {
        error.locate(span);
    }
}

/// Text is added only after a long token, and consists of short ones, so that lexing ends.
fn perform(call: Call, lex: &mut Scanner<'_, Seen>) -> Result<String, Error> {
    let is_long = lex.slice().len() > 2;
    match call {
        Call::Count => lex.extras.count = (lex.extras.count + 1) % 3,
        Call::SetPosition => lex.set_position(Position {
            line: 50,
            column: 2,
        }),
        Call::Less => lex.less(1),
        Call::More => lex.more(),
        Call::Enqueue => lex.enqueue(Seen(99, String::new())),
        Call::Unput if is_long => lex.unput("c"),
        Call::PushSource if is_long => lex.push_source("b"),
        Call::Reject => lex.reject(),
        Call::Fail => return Err("no".into()),
        _ => {}
    }
    let may_look_ahead = !std::mem::replace(&mut lex.extras.is_ahead, true);
    let seen = match call {
        Call::Span => format!("{:?}", lex.span()),
        Call::Position => format!("{} {}", Scanner::position(lex), lex.end_position()),
        Call::Remainder => format!("{:?}", lex.remainder().find('\r')),
        Call::Source => format!("{:?}", lex.source().rfind('é')),
        Call::Input => format!("{:?}", lex.input()),
        Call::BumpPast => lex.bump_past("\n ").to_string(),
        Call::Peek if may_look_ahead => format!("{:?}", lex.peek().map(|next| next.as_ref().ok())),
        Call::CloneAndNext if may_look_ahead => format!("{:?}", lex.clone().nth(1).map(Result::ok)),
        _ => String::new(),
    };
    lex.extras.is_ahead = !may_look_ahead;
    Ok(format!("{} {seen}", lex.extras.count))
}

fn random_extras(random: &mut Rng) -> Extras {
    let features = Features::some(random);
    let mut spec = random::case(random, features).spec;
    spec.reads_bytes = false;
    let trigger = Trigger::End { repeats: false };
    spec.rules.extend(random.bool().then(|| Rule {
        trigger,
        ..rule("")
    }));
    let mut calls = Vec::new();
    for rule in &mut spec.rules {
        let may_be_empty = rule
            .pattern()
            .is_none_or(|pattern| pattern.can_be_all_context());
        let call = random
            .choice(CALLS)
            .filter(|_| !may_be_empty && random.u8(..3) == 0);
        rule.effect.code = call.map(|call| format!("{call:?}"));
        rule.effect.may_reject = matches!(call, Some(Call::Reject));
        calls.push(call);
    }
    let case = Box::leak(Box::new(Case::new(spec).unwrap()));
    Extras {
        program: Box::leak(Box::new(case.program())),
        calls: calls.leak(),
        count: 0,
        is_ahead: false,
    }
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap()
}

#[test]
fn after_each_edit_they_are_those_of_the_new_text() {
    for seed in seeds(500) {
        let random = &mut Rng::with_seed(seed);
        let extras = random_extras(random);
        let len = if seed % 20 == 0 {
            600
        } else {
            random.usize(..80)
        };
        let mut text = random::input(random, len);
        let mut tokens = Tokens::<Seen>::with_extras(&text, extras.clone());
        let mut before: Vec<_> = tokens.iter().collect();
        for _ in 0..20 {
            let start = boundary(&text, random.usize(..=text.len()));
            let most_removed = random.choice([0, 1, 4, 200]).unwrap();
            let old = start..boundary(&text, start + random.usize(..=most_removed));
            let new = match random.u8(..8) {
                0 | 1 => String::new(),
                2 => "\u{feff}".into(),
                3 => random::input(random, 40),
                _ => random::fragment(random),
            };
            text.replace_range(old.clone(), &new);
            let changed = tokens.edit(&text, old.clone(), new.len());
            let afresh: Vec<_> = Scanner::<Seen>::with_extras(&text, extras.clone())
                .spanned()
                .collect();
            let context = format!(
                "seed {seed}: {old:?} became {new:?} in {text:?}, with {:?}",
                extras.calls
            );
            assert_eq!(tokens.iter().collect::<Vec<_>>(), afresh, "{context}");
            assert_eq!(
                before[..changed.start],
                afresh[..changed.start],
                "{context}"
            );
            let after_change = afresh[changed.end..].iter().rev().zip(before.iter().rev());
            for (new, old) in after_change {
                assert_eq!(
                    (new.0.as_ref().ok(), new.1.len()),
                    (old.0.as_ref().ok(), old.1.len()),
                    "{context}"
                );
            }
            let index = random.usize(..=afresh.len());
            assert_eq!(
                (tokens.len(), tokens.get(index).as_ref()),
                (afresh.len(), afresh.get(index))
            );
            before = afresh;
        }
    }
}
