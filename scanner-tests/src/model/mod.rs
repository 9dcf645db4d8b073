//! The scanner against a slow model of all its methods: random rules, random actions and random
//! callers, on slices and on streams whose reads are cut and fail at random.

mod journal;
mod real_scanner;
mod script;
mod slow_scanner;
mod slow_state;
mod streams;

use fastrand::Rng;

use self::journal::Notes;
use self::real_scanner::{Token, install};
use self::script::{Allowed, Call, Script, Steer, describe};
use self::slow_scanner::Model;
use super::random::{self, Features};
use super::{Case, rule, seeds};
use lexgen_compiler::spec::{Effect, ModeId, Rule, Trigger};
use lexgen_runtime::__private::Action;
use lexgen_runtime::Scanner;

/// How many calls that go back or look ahead one run may make.
const FUEL: usize = 25;
/// How many rules of each lexicon only yield a token. The next action is the one on entry, if any.
const UNIT_RULES: Action = 1;
const MOST_ITEMS: usize = 80;

/// A lexer, and the script of each rule that has one.
struct Lexicon {
    case: Case,
    scripts: Vec<Option<Script>>,
}

impl Lexicon {
    fn random(random: &mut Rng, has_entry: bool, mut allowed: Allowed) -> &'static Self {
        // The oracle knows only the preferred match of a lazy pattern.
        let features = Features {
            lazy: !allowed.reject && random.u8(..4) == 0,
            unmatched: false,
            ..Features::some(random)
        };
        let mut spec = random::case(random, features).spec;
        (spec.reads_bytes, spec.reports_every_match) = (false, false);
        allowed.modes = spec.modes.len();
        // The model has no empty tokens; the tests of agreement cover those.
        spec.rules
            .retain(|rule| rule.modes_for_empty_token().is_empty());
        spec.rules.extend(spec.rules.is_empty().then(|| rule("a")));
        let mut unit = spec.rules.swap_remove(0);
        unit.effect = rule("").effect;
        if has_entry {
            spec.rules.insert(
                0,
                Rule {
                    trigger: Trigger::Entry,
                    modes: Vec::new(),
                    ..rule("")
                },
            );
        }
        for mode in (0..allowed.modes).map(ModeId) {
            let trigger = Trigger::End {
                repeats: random.u8(..6) == 0,
            };
            spec.rules.extend(random.bool().then(|| Rule {
                trigger,
                modes: vec![mode],
                ..rule("")
            }));
        }
        let mut scripts = Vec::new();
        for Rule {
            effect, trigger, ..
        } in &mut spec.rules
        {
            let is_plain_skip = effect.token.is_none() && random.bool();
            let mut script = (!is_plain_skip).then(|| Script::random(random, allowed));
            if let (Trigger::Entry, Some(script)) = (&trigger, &mut script) {
                script.yields = random.u8(..10) == 0;
                script.calls.retain(|call| !matches!(call, Call::Reject));
            }
            *effect = Effect {
                code: script.as_ref().map(|script| format!("{script:?}")),
                may_reject: script.as_ref().is_some_and(Script::rejects),
                ..effect.clone()
            };
            scripts.push(script);
        }
        spec.rules.push(unit);
        scripts.push(None);
        install(Self {
            case: Case::new(spec).unwrap(),
            scripts,
        })
    }

    /// Whether its actions can stop the scanner, or keep it busy, before it gets to the end.
    fn may_never_reach_end(&self) -> bool {
        let mut calls = self
            .scripts
            .iter()
            .flatten()
            .flat_map(|script| &script.calls);
        let has_entry = self.case.compiled.layout.on_entry.is_some();
        has_entry || calls.any(|call| matches!(call, Call::Terminate))
    }
}

fn allowed(random: &mut Rng) -> Allowed {
    Allowed {
        modes: 1,
        reject: random.u8(..3) == 0,
        sources: random.bool(),
        going_back: true,
    }
}

/// Runs `check` for each seed, and says which one fails.
fn for_each_seed(count: u64, check: impl Fn(&mut Rng) -> Result<(), String>) {
    for seed in seeds(count) {
        let checked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check(&mut Rng::with_seed(seed))
        }));
        if let Err(message) = checked.unwrap_or_else(|_| Err("it panicked".into())) {
            panic!("seed {seed}: {message}");
        }
    }
}

fn compare<T: PartialEq + std::fmt::Debug>(real: T, model: T, history: &str) -> Result<(), String> {
    if real == model {
        return Ok(());
    }
    Err(format!(
        "{history}\nthe scanner gives {real:#?}\nthe model gives {model:#?}"
    ))
}

/// Compares the actions that have run, and shows the first few that differ.
fn compare_notes(real: &[String], model: &[String], history: &str) -> Result<(), String> {
    let same = real.iter().zip(model).take_while(|(a, b)| a == b).count();
    let around =
        |notes: &[String]| notes[same.saturating_sub(3)..notes.len().min(same + 2)].to_vec();
    compare(around(real), around(model), history)
}

#[test]
fn on_slices() {
    for_each_seed(600, check_slice::<false>);
}

#[test]
fn on_slices_with_an_action_on_entry() {
    for_each_seed(150, check_slice::<true>);
}

fn check_slice<const ENTRY: bool>(random: &mut Rng) -> Result<(), String> {
    let allowed = allowed(random);
    let lexicon = Lexicon::random(random, ENTRY, allowed);
    let allowed = Allowed {
        modes: lexicon.case.spec.modes.len(),
        ..allowed
    };
    let len = random.usize(..50);
    let input = random::input(random, len);
    let mut history = format!("\n{}on {input:?}:", lexicon.case.describe());
    let mut real = Scanner::<Token<Notes, ENTRY>>::with_extras(&input, Notes::new(FUEL));
    let mut model = Model::new(lexicon, &input, FUEL);
    let mut checkpoint = None;
    // After `None` there is no current token to ask about or to change.
    let mut has_token = true;
    for _ in 0..MOST_ITEMS {
        match random.u8(..20) {
            0..4 => {
                history += "\npeek";
                compare(Steer::peek(&mut real), model.peek(), &history)?;
            }
            4..7 if has_token => {
                let call = Call::random(random, allowed);
                history += &format!("\n{call:?}");
                compare(call.make(&mut real), call.make(&mut model), &history)?;
            }
            7 => {
                history += "\ncheckpoint";
                checkpoint = Some((real.checkpoint(), model.clone(), has_token));
            }
            8 if checkpoint.is_some() => {
                history += "\nrewind";
                let saved;
                (saved, model, has_token) = checkpoint.take().unwrap();
                real.rewind(saved);
            }
            9 if random.u8(..4) == 0 => {
                history += "\nmorph";
                real = real.morph();
                model.morph();
            }
            10 => real = real.clone(),
            11 if random.bool() => check_fold(&real, &history)?,
            _ => {
                let item = model.next();
                history += &format!("\nnext: {item:?}");
                has_token = item.is_some();
                compare(Steer::next(&mut real), item, &history)?;
            }
        }
        compare_notes(&real.extras.notes, &model.journal.notes, &history)?;
        if has_token {
            compare(describe(&real), describe(&model), &history)?;
        }
    }
    Ok(())
}

/// `fold` has a loop of its own, which must give what `next` does.
fn check_fold<const ENTRY: bool>(
    real: &Scanner<'_, Token<Notes, ENTRY>>,
    history: &str,
) -> Result<(), String> {
    let plain = |(result, span)| (real_scanner::item(result), span);
    let stepped: Vec<_> = real.clone().spanned().take(MOST_ITEMS).map(plain).collect();
    if stepped.len() == MOST_ITEMS {
        // It may never end.
        return Ok(());
    }
    let mut folded = Vec::new();
    real.clone()
        .spanned()
        .for_each(|item| folded.push(plain(item)));
    compare(folded, stepped, history)
}
