//! A lexer as its author described it. A front end fills this in; no later stage knows which.

use std::fmt;

use regex_syntax::hir::{Hir, Look};

use crate::exclusion::empty_match;
use crate::finding::{Place, Warning};
use crate::groups::{NamedGroup, named_groups};
use crate::limits::Limits;
use crate::text::unknown;
use lexgen_runtime::tables::{ColumnUnit, Counting};

pub(crate) const LINE_ENDS: [&str; 2] = ["\r\n", "\n"];

/// An index into [`Spec::modes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub usize);

/// An index into [`Spec::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

/// Rules, modes and options.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// Whether the input is `[u8]` rather than `str`.
    pub reads_bytes: bool,
    /// Whether a byte-order mark that opens a `str` is a character like any other.
    pub keeps_mark: bool,
    /// How positions are counted.
    pub counting: Positions,
    /// At least one. Lexing starts in the first.
    pub modes: Vec<Mode>,
    /// In the order in which they were written.
    pub rules: Vec<Rule>,
    /// Whether every match must reach the generated code, even a plain skip.
    pub reports_every_match: bool,
    /// Where the author asked that some rule match any input.
    pub must_match_all: Option<Place>,
    /// Whether rules are to be told apart by priority, and not by their order.
    pub warns_of_ties: bool,
    /// The warnings not to give.
    pub allowed: Vec<Warning>,
    /// How big things may get.
    pub limits: Limits,
}

/// A set of rules that apply together: a start condition.
#[derive(Clone, Debug)]
pub struct Mode {
    /// As written.
    pub name: String,
    /// Its declaration.
    pub place: Place,
    /// Whether code might enter it, which the rules alone do not show.
    pub is_named_in_code: bool,
}

/// When to do what.
#[derive(Clone, Debug)]
pub struct Rule {
    /// When it fires.
    pub trigger: Trigger,
    /// The modes in which it does.
    pub modes: Vec<ModeId>,
    /// Among matches of one length, the highest wins, and then the earliest.
    pub priority: usize,
    /// What it does.
    pub effect: Effect,
    /// Its pattern.
    pub place: Place,
    /// Its pattern, as written.
    pub text: String,
    /// Whether the front end added it, so that nobody is warned about it.
    pub is_implicit: bool,
}

/// What makes a rule fire.
#[derive(Clone, Debug)]
pub enum Trigger {
    /// Text.
    Pattern(Box<Pattern>),
    /// The end of input.
    End {
        /// Whether it fires again after each token that it yields.
        repeats: bool,
    },
    /// The longest stretch of text at which no pattern matches.
    Unmatched,
    /// Each call for a token.
    Entry,
}

/// The text that a rule matches, and what must or must not come after it.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The token's own text.
    pub token: Hir,
    /// flex's trailing context, which counts toward the length of the match.
    pub trailing: Option<Hir>,
    /// Whether that is `\r\n` or `\n`, where the `\r` is never left to the token.
    pub is_before_crlf: bool,
    /// Look-ahead, which does not count.
    pub followed_by: Option<Hir>,
    /// Negative look-ahead.
    pub not_followed_by: Option<Hir>,
}

/// What a rule does. With nothing set, it skips.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    /// The variant that it yields, if that shows without running code.
    pub token: Option<String>,
    /// The code that it runs, for comparing as text.
    pub code: Option<String>,
    /// The change of mode that ends it.
    pub mode_change: Option<ModeChange<ModeId>>,
    /// The changes of mode that its code, which is C, is sure to make.
    pub changes_in_code: Vec<ModeChange<ModeId>>,
    /// Whether its code might change the mode in any other way.
    pub hides_mode_change: bool,
    /// Whether its code might take more text, or end the input.
    pub moves_on: bool,
    /// Whether its code might call `reject`.
    pub may_reject: bool,
    /// Whether its code is seen to give text back, to be scanned again.
    pub moves_back: bool,
    /// Whether its code is seen to keep its text for the next token.
    pub keeps_text: bool,
}

/// A change of mode that is part of a rule. Each does what the scanner's method of that name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange<M> {
    /// Switches to this mode.
    Begin(M),
    /// Saves the present mode, and switches to this one.
    Push(M),
    /// Goes back to the mode that was saved last.
    Pop,
    /// Does the same if a mode has been saved, and otherwise nothing.
    TryPop,
    /// Switches to the second mode, and saves the first as the one to come back to.
    BeginAndPush(M, M),
}

impl<M> ModeChange<M> {
    /// The same change, with the mode in another form.
    pub fn map<N>(self, mut convert: impl FnMut(M) -> N) -> ModeChange<N> {
        match self {
            Self::Begin(mode) => ModeChange::Begin(convert(mode)),
            Self::Push(mode) => ModeChange::Push(convert(mode)),
            Self::Pop => ModeChange::Pop,
            Self::TryPop => ModeChange::TryPop,
            Self::BeginAndPush(saved, mode) => {
                ModeChange::BeginAndPush(convert(saved), convert(mode))
            }
        }
    }

    /// The mode that it switches to, unless that comes from the stack.
    pub fn target(self) -> Option<M> {
        match self {
            Self::Begin(mode) | Self::Push(mode) | Self::BeginAndPush(_, mode) => Some(mode),
            Self::Pop | Self::TryPop => None,
        }
    }
}

/// As it is written after `->`.
impl<M: fmt::Display> fmt::Display for ModeChange<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Begin(mode) => write!(f, "begin({mode})"),
            Self::Push(mode) => write!(f, "push({mode})"),
            Self::Pop => write!(f, "pop"),
            Self::TryPop => write!(f, "try_pop"),
            Self::BeginAndPush(saved, mode) => write!(f, "begin({saved}), push({mode})"),
        }
    }
}

/// How a lexer works out lines and columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Positions {
    /// Its columns, and its line ends in ASCII.
    pub counting: Counting,
    /// Whether U+2028 and U+2029 end lines too.
    pub separators_end_lines: bool,
}

/// Sets the option `columns`, `tab` or `line-ends`.
pub fn set_counting(positions: &mut Positions, option: &str, value: &str) -> Result<(), String> {
    const WIDEST_TAB: usize = 255;
    let counting = &mut positions.counting;
    match (option, value) {
        ("columns", "characters") => counting.unit = ColumnUnit::Characters,
        ("columns", "utf16") => counting.unit = ColumnUnit::Utf16,
        ("columns", "bytes") => counting.unit = ColumnUnit::Bytes,
        ("columns", _) => {
            return Err("the unit of columns is `characters`, `utf16` or `bytes`".into());
        }
        ("tab", _) => {
            let width = value
                .parse()
                .ok()
                .filter(|width| (1..=WIDEST_TAB).contains(width));
            counting.tab =
                width.ok_or_else(|| format!("a tab is from 1 to {WIDEST_TAB} columns wide"))?;
        }
        (_, "lf" | "any" | "unicode") => {
            counting.lone_return_ends_line = value != "lf";
            positions.separators_end_lines = value == "unicode";
        }
        _ => {
            let choices = r"`lf`, for `\n` and `\r\n`; `any`, for a lone `\r` too; or `unicode`, for U+2028 and U+2029 too";
            return Err(format!("line ends are {choices}"));
        }
    }
    Ok(())
}

impl Effect {
    /// The changes of mode that show without running code, in order.
    pub fn mode_changes(&self) -> impl Iterator<Item = ModeChange<ModeId>> {
        self.changes_in_code.iter().copied().chain(self.mode_change)
    }

    /// Whether it neither yields a token nor runs code.
    pub fn only_skips(&self) -> bool {
        self.token.is_none() && self.code.is_none()
    }

    /// Whether the scanner would be left where it was, after an empty match in `mode`.
    pub(crate) fn would_loop_in(&self, mode: ModeId) -> bool {
        let last_change = self.mode_changes().last();
        let stays = last_change.is_none_or(|change| change.target() == Some(mode));
        stays && !self.hides_mode_change && !self.moves_on
    }
}

impl Pattern {
    /// A pattern that does not care what follows.
    pub fn new(token: Hir) -> Self {
        Self {
            token,
            trailing: None,
            is_before_crlf: false,
            followed_by: None,
            not_followed_by: None,
        }
    }

    /// Makes it match only before `\n`, or with `crlf` also before `\r\n`.
    pub(crate) fn end_line(&mut self, crlf: bool) {
        let line_ends = &LINE_ENDS[usize::from(!crlf)..];
        let line_ends = line_ends.iter().map(|end| Hir::literal(end.as_bytes()));
        let outside_crlf = crlf.then(|| Hir::look(Look::EndCRLF));
        let line_end = Hir::alternation(line_ends.collect());
        self.trailing = Some(Hir::concat(
            outside_crlf.into_iter().chain([line_end]).collect(),
        ));
        self.is_before_crlf = crlf;
    }

    /// What must come after the token: its trailing context, or its look-ahead.
    pub(crate) fn context(&self) -> Option<&Hir> {
        self.trailing.as_ref().or(self.followed_by.as_ref())
    }

    /// Whether something must come after a token that can be empty.
    pub fn can_be_all_context(&self) -> bool {
        self.context().is_some() && empty_match(&self.token).is_some()
    }
}

impl Spec {
    /// The rule with this id.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }

    /// The id of each rule.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// Whether some rule has a word boundary that looks beyond ASCII.
    pub fn has_unicode_boundary(&self) -> bool {
        self.rules.iter().any(Rule::has_unicode_boundary)
    }

    /// For each mode, its first rule for unmatched text.
    pub fn rules_for_unmatched(&self) -> Vec<Option<RuleId>> {
        let mut of_mode = vec![None; self.modes.len()];
        for id in self
            .rule_ids()
            .filter(|&id| matches!(self.rule(id).trigger, Trigger::Unmatched))
        {
            for mode in &self.rule(id).modes {
                of_mode[mode.0].get_or_insert(id);
            }
        }
        of_mode
    }

    /// The modes that have no rule for the end of input.
    pub fn modes_without_end_rule(&self) -> Vec<ModeId> {
        let mut has_rule = vec![false; self.modes.len()];
        for rule in self
            .rules
            .iter()
            .filter(|rule| matches!(rule.trigger, Trigger::End { .. }))
        {
            for mode in &rule.modes {
                has_rule[mode.0] = true;
            }
        }
        (0..self.modes.len())
            .filter(|&mode| !has_rule[mode])
            .map(ModeId)
            .collect()
    }

    /// A rule for the end of input repeats until its code says stop. This is for when none runs.
    pub fn fire_end_rules_once(&mut self) {
        for rule in &mut self.rules {
            if let Trigger::End { repeats } = &mut rule.trigger {
                *repeats = false;
            }
        }
    }

    /// The mode with this name.
    pub fn mode_named(&self, name: &str) -> Result<ModeId, String> {
        let names = self.modes.iter().map(|mode| mode.name.as_str());
        names
            .clone()
            .position(|known| known == name)
            .map(ModeId)
            .ok_or_else(|| unknown("mode", name, names))
    }
}

impl Rule {
    /// Its pattern, if text makes it fire.
    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.trigger {
            Trigger::Pattern(pattern) => Some(pattern),
            Trigger::End { .. } | Trigger::Unmatched | Trigger::Entry => None,
        }
    }

    /// The modes in which it fires even if its token is empty.
    pub fn modes_for_empty_token(&self) -> Vec<ModeId> {
        let Some(pattern) = self.pattern().filter(|own| own.can_be_all_context()) else {
            return Vec::new();
        };
        // Look-ahead comes from a derive, which cannot see what a callback does. A tool that can
        // must give the same tokens.
        let without_code = Effect {
            mode_change: self.effect.mode_change,
            ..Effect::default()
        };
        let effect = if pattern.trailing.is_some() {
            &self.effect
        } else {
            &without_code
        };
        let modes = self.modes.iter().copied();
        modes.filter(|&mode| !effect.would_loop_in(mode)).collect()
    }

    pub fn has_unicode_boundary(&self) -> bool {
        let has_one = |hir: &Hir| hir.properties().look_set().contains_word_unicode();
        self.pattern().is_some_and(|pattern| {
            let ahead = [&pattern.followed_by, &pattern.not_followed_by];
            has_one(&pattern.token) || ahead.into_iter().flatten().any(has_one)
        })
    }

    /// The named groups in its token.
    pub fn groups(&self) -> Vec<NamedGroup> {
        self.pattern()
            .map_or_else(Vec::new, |pattern| named_groups(&pattern.token))
    }

    /// What its code may do to later tokens, which a tool that runs no code cannot follow.
    pub fn hidden_in_code(&self) -> Option<&'static str> {
        let effect = &self.effect;
        let has_text = !matches!(self.trigger, Trigger::End { .. });
        let deeds = [
            (effect.hides_mode_change, "change the mode"),
            (effect.moves_back, "give text back"),
            (effect.may_reject && has_text, "reject the match"),
            (
                effect.keeps_text && has_text,
                "keep its text for the next token",
            ),
            (effect.moves_on && has_text, "read on, or end the input"),
        ];
        deeds
            .into_iter()
            .find_map(|(may, deed)| may.then_some(deed))
    }

    /// What to call it: its token, or else its pattern.
    pub fn name(&self) -> &str {
        self.effect.token.as_deref().unwrap_or(&self.text)
    }
}
