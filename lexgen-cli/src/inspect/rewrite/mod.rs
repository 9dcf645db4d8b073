//! Reduces a flex or `.lex` file, and an enum that was written in its place, to what can be compared.
//!
//! The two have no code in common, and seldom their names. So of each rule only its token and its
//! changes of mode are kept, and the file's tokens and modes take the names of the enum's.

mod classes;
mod names;

use std::collections::BTreeSet;

use lexgen_compiler::automata::{Dfa, Product, StateId, SymbolSet};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::pipeline::{Union, starts_of};
use lexgen_compiler::spec::{Effect, ModeId, Rule, RuleId, Spec, Trigger};
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::c::Returned;
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use self::classes::split_classes;
use self::names::{pair_modes, rename_tokens};
use super::readable_union;

type Refusal = Box<Finding>;

/// The token of every rule whose result cannot be seen.
const UNKNOWN_TOKEN: &str = "?";
/// The token of a rule of flex that returns the character which it has matched.
const FIRST_CHARACTER: &str = "yytext[0]";

/// Both lexers, ready to be compared, and what that comparison takes for granted.
pub struct Rewrite {
    /// The file's rules and the enum's, reduced.
    pub reduced: [Spec; 2],
    /// The same rules with their own actions, for showing a difference.
    pub as_written: [Spec; 2],
    /// Each mode or token of the file that is taken for one with another name, and that name.
    pub pairs: Vec<(String, String)>,
    /// The rules of each whose code cannot be followed, and those that take the same text. Only
    /// their patterns are compared.
    pub opaque: [Vec<Place>; 2],
    /// The file's rules that catch characters which are errors to the enum. Those are not compared.
    pub catch_alls: Vec<Place>,
}

/// A lexer's DFA, and the rule that wins in each state.
struct Winners {
    dfa: Dfa,
    union: Union,
}

impl Rewrite {
    /// `None` if their modes cannot be paired.
    pub fn new(file: &LexFile, derived: &Spec) -> Result<Option<Self>, Refusal> {
        let mut pairs = Vec::new();
        let Some(modes) = pair_modes(&file.spec, derived, &mut pairs) else {
            return Ok(None);
        };
        let mut original = original_rules(file);
        for (mode, twin) in original.modes.iter_mut().zip(&modes) {
            mode.name.clone_from(&derived.modes[twin.0].name);
        }
        let mut derived = derived.clone();
        derived.rules.retain(is_compared);
        let of_enum = Winners::new(&derived)?;
        let singles: Vec<SymbolSet> = modes
            .iter()
            .map(|&mode| of_enum.single_symbols(mode))
            .collect();
        let catch_alls = split_classes(&mut original, &singles);

        let rivals = rivals(Winners::new(&original)?, of_enum, &modes, &original)?;
        let as_written = [original, derived];
        let mut reduced = as_written.each_ref().map(reduce);
        rename_tokens(&mut reduced[0], &as_written, &rivals, &mut pairs);
        let opaque = blur_opaque_rules(&mut reduced, &as_written, &rivals);
        Ok(Some(Self {
            reduced,
            as_written,
            pairs,
            opaque,
            catch_alls,
        }))
    }
}

impl Winners {
    fn new(spec: &Spec) -> Result<Self, Refusal> {
        let union = readable_union(spec)?;
        let (mut dfa, _) = union.determinize(spec)?;
        union.keep_winners(spec, &mut dfa);
        let dfa = dfa.minimize();
        Ok(Self { dfa, union })
    }

    /// The symbols that some rule of `mode` matches by themselves.
    fn single_symbols(&self, mode: ModeId) -> SymbolSet {
        let starts = starts_of(&self.dfa.starts, mode.0).iter();
        let edges = starts.flat_map(|&start| self.dfa.edges(start));
        let accepted = edges.filter(|&(target, _)| self.dfa.is_accepting(target));
        accepted.fold(SymbolSet::default(), |all, (_, symbols)| {
            all.union(&symbols)
        })
    }

    fn rule_at(&self, state: Option<StateId>) -> Option<RuleId> {
        self.union.rules_of(&self.dfa.labels[state?.index()]).next()
    }
}

fn is_compared(rule: &Rule) -> bool {
    matches!(rule.trigger, Trigger::Pattern(_) | Trigger::End { .. })
}

/// The file's rules, each with the token that its code returns, or else with [`UNKNOWN_TOKEN`].
fn original_rules(file: &LexFile) -> Spec {
    let mut spec = file.spec.clone();
    for action in &file.actions {
        let returns = action.outline.returns.iter();
        let returns: Vec<&Returned> = returns.filter(|&own| *own != Returned::End).collect();
        for id in &action.rules {
            let token = &mut spec.rules[id.0].effect.token;
            match (&returns[..], &token) {
                ([], _) => {}
                ([_], Some(name)) if !name.contains('|') => {}
                ([Returned::Token(name)], None) => *token = Some(name.clone()),
                _ => *token = Some(UNKNOWN_TOKEN.into()),
            }
        }
    }
    spec.rules.retain(is_compared);
    spec
}

/// Each rule of the file with each rule of the enum that wins some of the same text, those with the
/// shortest texts first.
fn rivals(
    mut original: Winners,
    mut derived: Winners,
    modes: &[ModeId],
    spec: &Spec,
) -> Result<Vec<[RuleId; 2]>, Refusal> {
    let in_order = modes
        .iter()
        .flat_map(|mode| starts_of(&derived.dfa.starts, mode.0));
    derived.dfa.starts = in_order.copied().collect();
    original.dfa.starts.truncate(derived.dfa.starts.len());
    let product = Product::new([&original.dfa, &derived.dfa], &spec.limits)
        .map_err(|too_big| Finding::too_big(0..0, &too_big))?;
    let mut seen = BTreeSet::new();
    let pairs = product.pairs.iter();
    let rivals =
        pairs.filter_map(|&[one, other]| Some([original.rule_at(one)?, derived.rule_at(other)?]));
    Ok(rivals.filter(|&pair| seen.insert(pair)).collect())
}

/// The same patterns, with nothing left of an action but its token and its changes of mode.
fn reduce(spec: &Spec) -> Spec {
    let mut reduced = Spec {
        modes: spec.modes.clone(),
        rules: spec.rules.clone(),
        reads_bytes: spec.reads_bytes,
        limits: spec.limits.clone(),
        ..Spec::default()
    };
    for rule in &mut reduced.rules {
        let changes: Vec<_> = rule.effect.mode_changes().collect();
        rule.effect = Effect {
            token: rule.effect.token.take(),
            // Without code, a rule that makes these changes would count as a plain skip.
            code: (!changes.is_empty()).then(String::new),
            changes_in_code: changes,
            ..Effect::default()
        };
        if let Trigger::Pattern(pattern) = &mut rule.trigger {
            pattern.token = without_names(&pattern.token);
        }
    }
    reduced
}

/// The same pattern, with no group that a token could report.
fn without_names(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Capture(capture) => Hir::capture(Capture {
            index: capture.index,
            name: None,
            sub: Box::new(without_names(&capture.sub)),
        }),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            sub: Box::new(without_names(&repetition.sub)),
            ..*repetition
        }),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(without_names).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(without_names).collect()),
        _ => hir.clone(),
    }
}

/// Gives the same effect to each rule whose code cannot be followed, and to its rivals, so that
/// only their patterns count. Returns the places of all those.
fn blur_opaque_rules(
    reduced: &mut [Spec; 2],
    as_written: &[Spec; 2],
    rivals: &[[RuleId; 2]],
) -> [Vec<Place>; 2] {
    let is_opaque = |rule: &Rule| {
        rule.pattern().is_some()
            && (rule.hidden_in_code().is_some()
                || rule.effect.token.as_deref() == Some(UNKNOWN_TOKEN))
    };
    let opaque = as_written
        .each_ref()
        .map(|spec| spec.rules.iter().map(is_opaque).collect::<Vec<_>>());
    let mut blurred = opaque.clone();
    let meaning = |side: usize, id: RuleId| {
        let (spec, effect) = (&reduced[side], &reduced[side].rule(id).effect);
        let changes = effect
            .mode_changes()
            .map(|change| change.map(|mode| &spec.modes[mode.0].name));
        (&effect.token, changes.collect::<Vec<_>>())
    };
    // Rivals that agree must go on agreeing, so one that is blurred takes the other along.
    let spreads = |&[one, other]: &[RuleId; 2], blurred: &[Vec<bool>; 2]| {
        blurred[0][one.0] != blurred[1][other.0]
            && (opaque[0][one.0] || opaque[1][other.0] || meaning(0, one) == meaning(1, other))
    };
    while let Some([one, other]) = rivals.iter().find(|pair| spreads(pair, &blurred)) {
        (blurred[0][one.0], blurred[1][other.0]) = (true, true);
    }
    [0, 1].map(|side| {
        let mut places = Vec::new();
        for (rule, _) in reduced[side]
            .rules
            .iter_mut()
            .zip(&blurred[side])
            .filter(|(_, is)| **is)
        {
            rule.effect = Effect {
                token: Some(UNKNOWN_TOKEN.into()),
                ..Effect::default()
            };
            places.push(rule.place.clone());
        }
        places.dedup();
        places
    })
}
