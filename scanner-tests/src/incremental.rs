//! `Tokens` against lexing afresh, with random rules, actions and edits.

use fastrand::Rng;

use super::random::{self, Features};
use super::{Case, rule, seeds, spec};
use lexgen_compiler::interpreter::Program;
use lexgen_compiler::spec::{ModeChange, ModeId, Rule, Spec, Trigger};
use lexgen_runtime::__private::{Action, Outcome, Rejects, Tables};
use lexgen_runtime::{Error, Lexer, Position, Scanner, Span, Splice, Tokens};

/// A token that tells what its action has seen.
#[derive(Clone, Debug, PartialEq)]
struct Seen {
    rule: usize,
    /// `None` if the token was queued or peeked at.
    mode: Option<ModeId>,
    what: String,
}

type Item = (Result<Seen, Error>, Span);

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
    SavedMode,
    TryPop,
    PopThree,
    PushMany,
    State,
    Morph,
}

/// The calls that concern the stack of modes, some of them by looking ahead.
const STACK_CALLS: [Call; 8] = {
    use Call::*;
    [
        SavedMode,
        TryPop,
        PopThree,
        PushMany,
        State,
        Morph,
        Peek,
        CloneAndNext,
    ]
};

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
        let mode = (!lex.extras.is_ahead).then(|| lex.mode());
        let seen = lex.extras.calls[id.0].map_or(Ok(String::new()), |call| perform(call, lex));
        let effect = &program.spec.rule(id).effect;
        let outcome = effect.token.as_ref().map(|_| {
            seen.map(|what| Self {
                rule: id.0,
                mode,
                what,
            })
        });
        match effect.mode_change {
            Some(change) => lex.change_mode(outcome, change.into()),
            None => outcome,
        }
    }

    fn make_error(lex: &mut Scanner<'s, Self>) -> Error {
        lex.error()
    }

    fn locate_error(error: &mut Error, span: Span) {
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
        Call::Enqueue => lex.enqueue(Seen {
            rule: 99,
            mode: None,
            what: String::new(),
        }),
        Call::Unput if is_long => lex.unput("c"),
        Call::PushSource if is_long => lex.push_source("b"),
        Call::Reject => lex.reject(),
        Call::Fail => return Err("no".into()),
        Call::PushMany => (0..20).for_each(|_| lex.push(lex.mode())),
        Call::Morph => *lex = lex.clone().morph(),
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
        Call::SavedMode => format!("{:?}", lex.saved_mode()),
        Call::TryPop => lex.try_pop().to_string(),
        Call::PopThree => format!("{:?}", [(); 3].map(|()| lex.try_pop())),
        Call::State => format!("{:?}", modes_in_state(lex)),
        _ => String::new(),
    };
    lex.extras.is_ahead = !may_look_ahead;
    Ok(format!("{} {seen}", lex.extras.count))
}

/// The modes from the top down. The state must equal that of a new scanner which has pushed them.
fn modes_in_state(lex: &Scanner<'_, Seen>) -> Vec<ModeId> {
    let mut resumed = Scanner::<Seen>::resume("", 0, lex.state());
    let mut modes = vec![resumed.mode()];
    while resumed.try_pop() {
        modes.push(resumed.mode());
    }
    modes
        .iter()
        .rev()
        .skip(1)
        .for_each(|&mode| resumed.push(mode));
    assert!(resumed.state() == lex.state());
    modes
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
    with_calls(random, spec, &[&CALLS[..], &STACK_CALLS].concat())
}

/// Rules of one character, nearly all of which push or pop.
fn random_brackets(random: &mut Rng) -> Extras {
    let modes = random.choice([1, 2, 2, 3, 5]).unwrap();
    let change = |random: &mut Rng| {
        let target = ModeId(random.usize(..modes));
        match random.u8(..8) {
            0..3 => Some(ModeChange::Push(target)),
            3..6 => Some(ModeChange::Pop),
            6 => Some(ModeChange::Begin(target)),
            _ => None,
        }
    };
    let mut rules = Vec::new();
    for pattern in ["a", "b", "c", " ", r"\n", "[^abc \\n]", ""] {
        // One rule serves the modes below the cut, and another the rest.
        let cut = random.usize(..modes);
        for own_modes in [0..cut, cut..modes]
            .into_iter()
            .filter(|own| !own.is_empty())
        {
            let mut rule = rule(pattern);
            if pattern.is_empty() {
                rule.trigger = Trigger::End { repeats: false };
            }
            rule.modes = own_modes.map(ModeId).collect();
            rule.effect.mode_change = change(random);
            rule.effect.token = rule.effect.token.filter(|_| random.u8(..6) > 0);
            rules.push(rule);
        }
    }
    let calls = random.choose_multiple(STACK_CALLS, 2);
    with_calls(random, spec(rules, modes), &calls)
}

/// Gives some of the rules an action that makes one of `choices`.
fn with_calls(random: &mut Rng, mut spec: Spec, choices: &[Call]) -> Extras {
    let mut calls = Vec::new();
    for rule in &mut spec.rules {
        let may_be_empty = rule
            .pattern()
            .is_none_or(|pattern| pattern.can_be_all_context());
        let call = random
            .choice(choices)
            .copied()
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
        check_edits(seed, random, &extras, len);
    }
}

#[test]
fn that_holds_where_edits_change_the_stack_of_modes() {
    for seed in seeds(100) {
        let random = &mut Rng::with_seed(seed);
        let extras = random_brackets(random);
        let len = if seed % 5 == 0 {
            500
        } else {
            random.usize(..80)
        };
        check_edits(seed, random, &extras, len);
    }
}

fn check_edits(seed: u64, random: &mut Rng, extras: &Extras, len: usize) {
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
        let old_text = text.clone();
        text.replace_range(old.clone(), &new);
        let splice = tokens.splice(&text, old.clone(), new.len());
        let afresh: Vec<_> = Scanner::<Seen>::with_extras(&text, extras.clone())
            .spanned()
            .collect();
        let context = format!(
            "seed {seed}: {old:?} became {new:?} in {text:?}, with {:?}",
            extras.calls
        );
        for (own, expected) in tokens.iter().zip(&afresh) {
            assert_eq!(own, *expected, "{context}");
        }
        assert_eq!(tokens.len(), afresh.len(), "{context}");
        check_splice(&splice, (&old_text, &before), (&text, &afresh), &context);
        check_access(random, &tokens, &afresh, &context);
        before = afresh;
    }
}

/// Outside the splice, neither the text nor the tokens differ.
fn check_splice(
    splice: &Splice,
    (old_text, old): (&str, &[Item]),
    (new_text, new): (&str, &[Item]),
    context: &str,
) {
    let unplaced = |items: &[Item]| -> Vec<_> {
        let unplace = |(result, span): &Item| (result.clone().ok(), span.len());
        items.iter().map(unplace).collect()
    };
    let outside =
        |text: &str, bytes: &Span| [&text[..bytes.start], &text[bytes.end..]].map(String::from);
    assert_eq!(
        old[..splice.old.start],
        new[..splice.new.start],
        "{context}"
    );
    assert_eq!(
        unplaced(&old[splice.old.end..]),
        unplaced(&new[splice.new.end..]),
        "{context}"
    );
    assert_eq!(
        outside(old_text, &splice.old_bytes),
        outside(new_text, &splice.new_bytes),
        "{context}"
    );
}

/// Reads tokens by index and from both ends, as a slice would give them.
fn check_access(random: &mut Rng, tokens: &Tokens<Seen>, expected: &[Item], context: &str) {
    let first = random.usize(..=expected.len());
    assert_eq!(
        (tokens.len(), tokens.get(first).as_ref()),
        (expected.len(), expected.get(first))
    );
    let (mut own, mut model) = (tokens.iter_from(first), expected[first..].iter().cloned());
    while model.len() > 0 {
        let skipped = random.choice([0, 0, 0, 0, 1, 5, 70]).unwrap();
        if random.bool() {
            assert_eq!(own.nth(skipped), model.nth(skipped), "{context}");
        } else {
            assert_eq!(own.nth_back(skipped), model.nth_back(skipped), "{context}");
        }
        assert_eq!(own.len(), model.len(), "{context}");
    }
    for (index, (result, _)) in expected.iter().enumerate().skip(first).take(10) {
        if let Ok(Seen {
            mode: Some(mode), ..
        }) = result
        {
            assert_eq!(tokens.mode(index), Some(*mode), "{context}");
        }
    }
}
