//! Drives the scanner with tables built in memory. Rules' changes of mode happen; no code runs.

use std::io::{self, Read};
use std::marker::PhantomData;

use crate::pipeline::Layout;
use crate::spec::{ModeChange, ModeId, Rule, RuleId, Spec};
use lexgen_runtime::__private::{Action, Mode, Outcome, Streamed, Tables};
use lexgen_runtime::{Error, Lexer, Position, Reader, Scanner, Source, Span};

/// One match or error.
pub struct Lexeme<'a> {
    /// The rule that fired, or why none did.
    pub rule: Result<RuleId, Error>,
    /// The mode in which it was matched.
    pub mode: ModeId,
    /// Its bytes in the input.
    pub span: Span,
    /// Its text.
    pub text: &'a [u8],
    /// Where it starts.
    pub position: Position,
    /// Each named group of the rule, with its bytes in the input if it took part.
    pub groups: Vec<(&'a str, Option<Span>)>,
}

/// Lexes `input` from `mode` on. Plain skips are left out unless the spec reports every match.
/// Its rules for the end of input must [fire once](Spec::fire_end_rules_once).
pub fn interpret(
    spec: &Spec,
    layout: &Layout,
    mode: ModeId,
    input: impl Read,
    each: impl FnMut(Lexeme<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let program = Program::new(spec, layout);
    if spec.reads_bytes {
        read::<[u8]>(program, mode, input, each)
    } else {
        read::<str>(program, mode, input, each)
    }
}

fn read<S: Source + ?Sized>(
    program: Program<'_>,
    mut mode: ModeId,
    input: impl Read,
    mut each: impl FnMut(Lexeme<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut reader = Reader::<_, Fired<'_, S>>::with_extras(input, program).token_limit(usize::MAX);
    reader.begin(mode);
    let groups: Vec<_> = program.spec.rules.iter().map(Rule::groups).collect();
    // Every rule that changes the mode is reported, so a token starts in the mode that the last one left.
    while let Some(item) = reader.next_token()? {
        let rule = item.map(|fired| fired.0);
        let names = rule
            .iter()
            .flat_map(|rule| &groups[rule.0])
            .map(|group| group.name.as_str());
        each(Lexeme {
            groups: names.map(|name| (name, reader.group_span(name))).collect(),
            rule,
            mode,
            span: reader.span(),
            text: reader.slice().raw(),
            position: reader.position(),
        })?;
        mode = reader.mode();
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub struct Program<'p> {
    pub spec: &'p Spec,
    pub layout: &'p Layout,
    pub tables: Tables<'p>,
}

impl<'p> Program<'p> {
    pub fn new(spec: &'p Spec, layout: &'p Layout) -> Self {
        let tables = layout.tables();
        Self {
            spec,
            layout,
            tables,
        }
    }
}

/// The token of every interpreted lexer: the rule that fired.
pub struct Fired<'p, S: ?Sized>(pub RuleId, PhantomData<&'p S>);

impl<S: ?Sized> Clone for Fired<'_, S> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<'s, 'p, S: Source + ?Sized> Lexer<'s> for Fired<'p, S> {
    type Source = S;
    type Extras = Program<'p>;
    type Error = Error;
    type Mode = ModeId;
    const UNITS: Action = 0;

    fn tables<'a>(program: &'a Program<'p>) -> &'a Tables<'a> {
        &program.tables
    }

    fn unit(_: Action) -> Self {
        unreachable!("no action is below `UNITS`")
    }

    fn act(lex: &mut Scanner<'s, Self>, action: Action) -> Outcome<'s, Self> {
        let rule = lex.extras.layout.actions[action as usize];
        let mut outcome = Some(Ok(Self(rule, PhantomData)));
        for change in lex.extras.spec.rule(rule).effect.mode_changes() {
            outcome = lex.change_mode(outcome, change.into());
        }
        outcome
    }

    fn make_error(lex: &mut Scanner<'s, Self>) -> Error {
        lex.error()
    }
}

impl<'p, S: Source + ?Sized> Streamed for Fired<'p, S> {
    type Text = S;
    type State = Program<'p>;
    type Token<'a> = Self;

    fn shorten<'short, 'long: 'short>(outcome: Outcome<'long, Self>) -> Outcome<'short, Self> {
        outcome
    }
}

impl From<ModeChange<ModeId>> for lexgen_runtime::tables::ModeChange<ModeId> {
    fn from(change: ModeChange<ModeId>) -> Self {
        match change {
            ModeChange::Begin(mode) => Self::Begin(mode),
            ModeChange::Push(mode) => Self::Push(mode),
            ModeChange::Pop => Self::Pop,
            ModeChange::TryPop => Self::TryPop,
            ModeChange::BeginAndPush(saved, mode) => Self::BeginAndPush(saved, mode),
        }
    }
}

impl Mode for ModeId {
    fn index(self) -> u16 {
        self.0 as u16
    }

    fn from_index(index: u16) -> Self {
        Self(index as usize)
    }
}
