//! Random actions, which run on the scanner and on the model through one trait.

use std::fmt::Write;

use fastrand::Rng;

use super::journal::Journal;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;
use lexgen_runtime::{ErrorKind, Position, Span};

/// What an action saw and did, or the kind of an error.
pub(super) type Item = Result<String, ErrorKind>;

const TEXTS: [&str; 8] = ["a", "b", "ab", "\n", "c a", "é", "a\nb", ""];

/// One call in an action.
#[derive(Clone, Copy, Debug)]
pub(super) enum Call {
    Input,
    /// Over the first character of `remainder`.
    Bump,
    BumpPast(&'static str),
    Less(usize),
    More,
    Unput(&'static str),
    PushSource(&'static str),
    PopSource,
    Enqueue,
    Terminate,
    Mode(ModeChange<ModeId>),
    Peek,
    /// `clone().next()`.
    NextOfClone,
    Positions,
    Reject,
}

/// Which calls a test may make.
#[derive(Clone, Copy)]
pub(super) struct Allowed {
    pub(super) modes: usize,
    pub(super) reject: bool,
    pub(super) sources: bool,
    /// Those that need [`Journal::spend_fuel`].
    pub(super) going_back: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Script {
    pub(super) calls: Vec<Call>,
    pub(super) yields: bool,
}

/// The methods of `Scanner`.
pub(super) trait Steer: Clone {
    fn next(&mut self) -> Option<Item>;
    fn peek(&mut self) -> Option<Item>;
    fn span(&self) -> Span;
    fn slice(&self) -> String;
    fn first_of_remainder(&self) -> Option<char>;
    fn positions(&mut self) -> [Position; 2];
    fn modes(&self) -> (ModeId, Option<ModeId>);
    fn change_mode(&mut self, change: ModeChange<ModeId>);
    fn input(&mut self) -> Option<char>;
    fn bump(&mut self, len: usize);
    fn bump_past(&mut self, text: &str) -> bool;
    fn less(&mut self, len: usize);
    fn more(&mut self);
    fn unput(&mut self, text: &'static str);
    fn push_source(&mut self, text: &'static str);
    fn pop_source(&mut self) -> bool;
    fn source_depth(&self) -> usize;
    fn enqueue(&mut self, token: String);
    fn terminate(&mut self);
    fn reject(&mut self);
    fn journal(&mut self) -> &mut impl Journal;
}

impl Script {
    pub(super) fn random(random: &mut Rng, allowed: Allowed) -> Self {
        let count = random.usize(..4);
        let mut calls: Vec<Call> = (0..count).map(|_| Call::random(random, allowed)).collect();
        // As `REJECT` does, it ends the action.
        calls.extend((allowed.reject && random.u8(..3) == 0).then_some(Call::Reject));
        Self {
            calls,
            yields: random.u8(..4) > 0,
        }
    }

    pub(super) fn rejects(&self) -> bool {
        matches!(self.calls.last(), Some(Call::Reject))
    }

    /// Returns the token, which tells all that the action saw.
    pub(super) fn run(&self, rule: usize, lex: &mut impl Steer) -> Option<String> {
        let mut seen = format!("rule {rule} {}", describe(lex));
        for call in &self.calls {
            write!(seen, ", {call:?}: {}", call.make(lex)).unwrap();
        }
        lex.journal().note(&seen);
        self.yields.then_some(seen)
    }
}

impl Call {
    pub(super) fn random(random: &mut Rng, allowed: Allowed) -> Self {
        let (text, mode) = (
            random.choice(TEXTS).unwrap(),
            ModeId(random.usize(..allowed.modes)),
        );
        let has_sources = allowed.sources && allowed.going_back;
        match random.u8(..24) {
            0 | 1 => Self::Input,
            2 if random.bool() => Self::Bump,
            3 => Self::BumpPast(text),
            4 | 5 if allowed.going_back => Self::Less(random.usize(..3)),
            6 | 7 => Self::More,
            8..=10 if has_sources => Self::Unput(text),
            11 if has_sources => Self::PushSource(text),
            12 if has_sources => Self::PopSource,
            13 | 14 => Self::Enqueue,
            15 if random.u8(..8) == 0 => Self::Terminate,
            16 => Self::Mode(ModeChange::Begin(mode)),
            17 => Self::Mode(ModeChange::Push(mode)),
            18 => Self::Mode(ModeChange::Pop),
            19 | 20 if allowed.going_back => Self::Peek,
            21 if allowed.going_back => Self::NextOfClone,
            _ => Self::Positions,
        }
    }

    /// Makes the call, and describes its result.
    pub(super) fn make(self, lex: &mut impl Steer) -> String {
        // Nested tokens would double in length at each level.
        let shown =
            |item: Option<Item>| format!("{:?}", item.map(|item| item.map(|token| token.len())));
        match self {
            Self::Less(_)
            | Self::Unput(_)
            | Self::PushSource(_)
            | Self::Peek
            | Self::NextOfClone
                if !lex.journal().spend_fuel() => {}
            Self::Input => return format!("{:?}", lex.input()),
            Self::Bump => lex.bump(lex.first_of_remainder().map_or(0, char::len_utf8)),
            Self::BumpPast(text) => return lex.bump_past(text).to_string(),
            Self::Less(len) => lex.less(len),
            Self::More => lex.more(),
            Self::Unput(text) => lex.unput(text),
            Self::PushSource(text) => lex.push_source(text),
            Self::PopSource => return lex.pop_source().to_string(),
            Self::Enqueue => lex.enqueue("queued".into()),
            Self::Terminate => lex.terminate(),
            Self::Mode(change) => lex.change_mode(change),
            Self::Peek => return shown(lex.peek()),
            Self::NextOfClone => {
                // Clones of clones would otherwise take exponential time.
                let mut clone = lex.clone();
                (0..10).for_each(|_| _ = clone.journal().spend_fuel());
                return shown(clone.next());
            }
            Self::Positions => {
                return format!("{:?}", lex.positions().map(|position| position.to_string()));
            }
            Self::Reject => lex.reject(),
        }
        String::new()
    }
}

pub(super) fn describe(lex: &impl Steer) -> String {
    format!(
        "{:?} at {:?} in {:?}, depth {}",
        lex.slice(),
        lex.span(),
        lex.modes(),
        lex.source_depth()
    )
}
