//! A lexer whose actions are scripts, for the real scanner to run.

use std::cell::Cell;
use std::marker::PhantomData;

use super::journal::Journal;
use super::script::{Item, Steer};
use super::{Lexicon, UNIT_RULES};
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;
use lexgen_runtime::__private::{Action, Outcome, Rejects, Streamed, Tables};
use lexgen_runtime::{Error, Lexer, Position, Scanner, Span};

thread_local! {
    /// The lexer under test. It is not in the extras, so that those can be empty.
    static LEXER: Cell<Option<&'static (&'static Lexicon, Tables<'static>)>> = const { Cell::new(None) };
}

/// Makes `lexicon` the lexer of this thread's scanners.
pub(super) fn install(lexicon: Lexicon) -> &'static Lexicon {
    let lexicon: &'static Lexicon = Box::leak(Box::new(lexicon));
    LEXER.set(Some(Box::leak(Box::new((
        lexicon,
        lexicon.case.compiled.layout.tables(),
    )))));
    lexicon
}

/// `ENTRY` says whether the lexer has an action that runs at each call for a token.
#[derive(Clone)]
pub(super) struct Token<X, const ENTRY: bool>(String, PhantomData<X>);

pub(super) fn item<X, const ENTRY: bool>(item: Result<Token<X, ENTRY>, Error>) -> Item {
    item.map(|token| token.0).map_err(|error| error.kind())
}

impl<'s, X: Journal, const ENTRY: bool> Lexer<'s> for Token<X, ENTRY> {
    type Source = str;
    type Extras = X;
    type Error = Error;
    type Mode = ModeId;
    const UNITS: Action = UNIT_RULES;
    const ON_ENTRY: Option<Action> = if ENTRY { Some(UNIT_RULES) } else { None };

    fn tables(_: &X) -> &Tables<'_> {
        &LEXER.get().unwrap().1
    }

    fn unit(_: Action) -> Self {
        Self("unit".into(), PhantomData)
    }

    fn act(lex: &mut Scanner<'s, Self>, action: Action) -> Outcome<'s, Self> {
        let Lexicon { case, scripts } = LEXER.get().unwrap().0;
        let id = case.compiled.layout.actions[action as usize];
        let effect = &case.spec.rule(id).effect;
        let token = match &scripts[id.0] {
            Some(script) => script.run(id.0, lex),
            None => effect.token.as_ref().map(|_| "unit".into()),
        };
        let outcome = token.map(|token| Ok(Self(token, PhantomData)));
        match effect.mode_change {
            Some(change) => lex.change_mode(outcome, change.into()),
            None => outcome,
        }
    }

    fn make_error(lex: &mut Scanner<'s, Self>) -> Error {
        lex.error()
    }
}

impl<X, const ENTRY: bool> Rejects for Token<X, ENTRY> {}

impl<X: Journal, const ENTRY: bool> Streamed for Token<X, ENTRY> {
    type Text = str;
    type State = X;
    type Token<'a> = Self;

    fn shorten<'short, 'long: 'short>(outcome: Outcome<'long, Self>) -> Outcome<'short, Self> {
        outcome
    }
}

impl<X: Journal, const ENTRY: bool> Steer for Scanner<'_, Token<X, ENTRY>> {
    fn next(&mut self) -> Option<Item> {
        Iterator::next(self).map(item)
    }

    fn peek(&mut self) -> Option<Item> {
        self.peek().cloned().map(item)
    }

    fn span(&self) -> Span {
        self.span()
    }

    fn slice(&self) -> String {
        self.slice().into()
    }

    fn first_of_remainder(&self) -> Option<char> {
        self.remainder().chars().next()
    }

    fn positions(&mut self) -> [Position; 2] {
        let positions = [self.position(), self.end_position()];
        assert_eq!(self.start_position(), positions[0]);
        positions
    }

    fn modes(&self) -> (ModeId, Option<ModeId>) {
        (self.mode(), self.saved_mode())
    }

    fn change_mode(&mut self, change: ModeChange<ModeId>) {
        match change {
            ModeChange::Begin(mode) => self.begin(mode),
            ModeChange::Push(mode) => self.push(mode),
            ModeChange::Pop => self.pop(),
            ModeChange::TryPop | ModeChange::BeginAndPush(..) => unreachable!("no script has it"),
        }
    }

    fn input(&mut self) -> Option<char> {
        self.input()
    }

    fn bump(&mut self, len: usize) {
        self.bump(len);
    }

    fn bump_past(&mut self, text: &str) -> bool {
        self.bump_past(text)
    }

    fn less(&mut self, len: usize) {
        self.less(len);
    }

    fn more(&mut self) {
        self.more();
    }

    fn unput(&mut self, text: &'static str) {
        self.unput(text);
    }

    fn push_source(&mut self, text: &'static str) {
        self.push_source(text);
    }

    fn pop_source(&mut self) -> bool {
        self.pop_source()
    }

    fn source_depth(&self) -> usize {
        self.source_depth()
    }

    fn enqueue(&mut self, token: String) {
        self.enqueue(Token(token, PhantomData));
    }

    fn terminate(&mut self) {
        self.terminate();
    }

    fn reject(&mut self) {
        self.reject();
    }

    fn journal(&mut self) -> &mut impl Journal {
        &mut self.extras
    }
}
