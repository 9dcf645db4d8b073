//! Whether two lexers give the same tokens.
//!
//! If every text ends in states with the same outcome, they do. If not, they still may, since skips
//! leave no trace of where they ended; `tokenizations` then decides.

use std::collections::BTreeMap;

use super::tokenizations::{self, Outcome, Side};
use super::{interpret, readable_union};
use crate::automata::{
    self, Dfa, Encoding, Label, Product, ShortestPaths, StateId, SymbolSet, thompson,
};
use crate::finding::Finding;
use crate::pipeline::{Layout, starts_of};
use crate::runtime::__private::{Neighbor, Split};
use crate::runtime::Span;
use crate::spec::{ModeId, Rule, RuleId, Spec, Trigger};

/// Each item's rule, or `None` for an error, and its span. Plain skips are left out.
type Tokens = Vec<(Option<RuleId>, Span)>;

/// The answer.
pub enum Verdict {
    /// Each mode gives the same tokens, errors, changes of mode and code.
    Same,
    /// One reads bytes and the other characters.
    InputsDiffer,
    /// Only the first, or only the second, has this mode.
    ModeMissing {
        /// The mode's name.
        mode: String,
        /// Whether the first has it.
        is_in_first: bool,
    },
    /// Code that belongs to no pattern, before the rules or before each action, differs.
    SharedCodeDiffers,
    /// Their rules treat an input differently.
    Different {
        /// The mode to start in.
        mode: String,
        /// A shortest such input.
        input: Vec<u8>,
        /// What each makes of it.
        tokens: [Tokens; 2],
        /// Whether those differ. With trailing context or `REJECT` they may not, and then there is
        /// no proof either way.
        is_confirmed: bool,
    },
}

/// What a rule does, in terms that mean the same in both lexers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Behavior {
    token: Option<String>,
    code: Option<String>,
    /// As it is written, with the mode's name.
    mode_change: Option<String>,
}

/// How a match divides into a token and its trailing context.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Division {
    Head(usize),
    Tail(usize),
    /// The minimal DFA of each side, which is the same for any two equivalent patterns.
    Search([Vec<(bool, BTreeMap<StateId, SymbolSet>)>; 2]),
}

/// Compares two lexers. `shared_code` is each one's `%user-action`. Their specs must not report
/// every match unless they have one.
pub fn compare_lexers(
    lexers: [(&Spec, &Layout); 2],
    shared_code: [Option<&str>; 2],
) -> Result<Verdict, Box<Finding>> {
    let specs = lexers.map(|lexer| lexer.0);
    if specs[0].reads_bytes != specs[1].reads_bytes {
        return Ok(Verdict::InputsDiffer);
    }
    for (own, other, is_in_first) in [(specs[0], specs[1], true), (specs[1], specs[0], false)] {
        if let Some(mode) = own
            .modes
            .iter()
            .find(|mode| other.mode_named(&mode.name).is_err())
        {
            return Ok(Verdict::ModeMissing {
                mode: mode.name.clone(),
                is_in_first,
            });
        }
    }
    let entry = |spec: &Spec| {
        spec.rules
            .iter()
            .find(|rule| matches!(rule.trigger, Trigger::Entry))
            .map(|rule| behavior(spec, rule))
    };
    if shared_code[0] != shared_code[1] || entry(specs[0]) != entry(specs[1]) {
        return Ok(Verdict::SharedCodeDiffers);
    }
    let mut known_outcomes = BTreeMap::new();
    let mut sides = [
        side(specs[0], &mut known_outcomes)?,
        side(specs[1], &mut known_outcomes)?,
    ];
    let all_starts = sides
        .each_mut()
        .map(|side| std::mem::take(&mut side.dfa.starts));
    let mut best: Option<((bool, usize), Verdict)> = None;
    for name in specs[0].modes.iter().map(|mode| &mode.name) {
        let modes = specs.map(|spec| spec.mode_named(name).unwrap_or(ModeId(0)));
        for index in 0..2 {
            sides[index].dfa.starts = starts_of(&all_starts[index], modes[index].0).to_vec();
        }
        let at_end = [0, 1].map(|index| end_behavior(specs[index], modes[index]));
        let input = if at_end[0] == at_end[1] {
            differing_input(&sides, specs[0])?
        } else {
            Some(Vec::new())
        };
        let Some(input) = input else { continue };
        let tokens = [0, 1].map(|index| tokenize(lexers[index], modes[index], &input));
        let seen = [0, 1].map(|index| {
            tokens[index]
                .iter()
                .map(|(rule, span)| {
                    (
                        rule.map(|rule| behavior(specs[index], specs[index].rule(rule))),
                        span.clone(),
                    )
                })
                .collect::<Vec<_>>()
        });
        let rank = (seen[0] == seen[1], input.len());
        if best.as_ref().is_none_or(|best| rank < best.0) {
            best = Some((
                rank,
                Verdict::Different {
                    mode: name.clone(),
                    input,
                    tokens,
                    is_confirmed: !rank.0,
                },
            ));
        }
    }
    Ok(best.map_or(Verdict::Same, |best| best.1))
}

fn differing_input(sides: &[Side; 2], spec: &Spec) -> Result<Option<Vec<u8>>, Box<Finding>> {
    let refuse = |too_big| Box::new(Finding::too_big(0..0, &too_big));
    let product = Product::new([&sides[0].dfa, &sides[1].dfa], &spec.limits).map_err(refuse)?;
    let outcomes = |state: StateId| {
        [0, 1].map(|index| {
            product.pairs[state.index()][index].and_then(|own| sides[index].outcomes[own.index()])
        })
    };
    let paths = ShortestPaths::new(&product.dfa, &product.dfa.starts);
    let Some(&nearest) = paths
        .order
        .iter()
        .find(|&&state| outcomes(state)[0] != outcomes(state)[1])
    else {
        return Ok(None);
    };
    let (start, text) = paths.to(nearest);
    let is_plain_to_see = outcomes(nearest)
        .iter()
        .any(|outcome| matches!(outcome, Some(Outcome::Visible(_))));
    let input = if is_plain_to_see && start == product.dfa.starts[Neighbor::Edge as usize] {
        Some(text)
    } else {
        tokenizations::shortest_difference(sides, &product.dfa.alphabet.examples(), &spec.limits)
            .map_err(refuse)?
    };
    Ok(input.map(|symbols| product.dfa.alphabet.units.encode(&symbols)))
}

fn side(
    spec: &Spec,
    known: &mut BTreeMap<Vec<(Behavior, Division)>, usize>,
) -> Result<Side, Box<Finding>> {
    let union = readable_union(spec)?;
    let (mut dfa, _) = union.determinize(spec)?;
    union.keep_winners(spec, &mut dfa);
    let dfa = dfa.minimize();
    let describe = |accept: &crate::pipeline::Accept| {
        let rule = spec.rule(accept.rule?);
        let division = match accept.split {
            Split::Head(len) => Division::Head(len),
            Split::Tail(len) => Division::Tail(len),
            Split::Search { .. } => {
                let pattern = rule.pattern()?;
                Division::Search([
                    canonical(spec, &pattern.token)?,
                    canonical(spec, pattern.trailing.as_ref()?)?,
                ])
            }
        };
        Some((behavior(spec, rule), division))
    };
    let described: Vec<_> = union.accepts.iter().map(describe).collect();
    let outcome = |labels: &Vec<Label>| {
        let candidates: Vec<_> = labels
            .iter()
            .filter_map(|label| described[label.index()].clone())
            .collect();
        let (first, division) = candidates.first()?;
        if is_skip(first) && *division == Division::Tail(0) && !spec.reports_every_match {
            return Some(Outcome::Skip);
        }
        let next = known.len();
        Some(Outcome::Visible(*known.entry(candidates).or_insert(next)))
    };
    Ok(Side {
        outcomes: dfa.labels.iter().map(outcome).collect(),
        dfa,
    })
}

fn canonical(
    spec: &Spec,
    hir: &regex_syntax::hir::Hir,
) -> Option<Vec<(bool, BTreeMap<StateId, SymbolSet>)>> {
    let nfa = thompson(hir, Encoding::Utf8, Label::new(0), &spec.limits, 0).ok()?;
    let dfa: Dfa = automata::determinize(&nfa, &spec.limits).ok()?.0.minimize();
    Some(
        dfa.states()
            .map(|state| (dfa.is_accepting(state), dfa.edges(state)))
            .collect(),
    )
}

fn behavior(spec: &Spec, rule: &Rule) -> Behavior {
    let name = |mode: ModeId| &spec.modes[mode.0].name;
    let mode_change = rule
        .effect
        .mode_change
        .map(|change| change.map(name).to_string());
    Behavior {
        token: rule.effect.token.clone(),
        code: rule.effect.code.as_ref().map(|code| code.trim().into()),
        mode_change,
    }
}

fn is_skip(behavior: &Behavior) -> bool {
    behavior.token.is_none() && behavior.code.is_none() && behavior.mode_change.is_none()
}

fn end_behavior(spec: &Spec, mode: ModeId) -> Option<Behavior> {
    let rule = spec
        .rules
        .iter()
        .find(|rule| matches!(rule.trigger, Trigger::End { .. }) && rule.modes.contains(&mode))?;
    Some(behavior(spec, rule)).filter(|behavior| !is_skip(behavior))
}

fn tokenize((spec, layout): (&Spec, &Layout), mode: ModeId, input: &[u8]) -> Tokens {
    let mut tokens = Vec::new();
    let collect = |lexeme: super::Lexeme<'_>| {
        tokens.push((lexeme.rule.ok(), lexeme.span));
        Ok(())
    };
    // Reading valid text from memory cannot fail.
    let _ = interpret(spec, layout, mode, input, collect);
    tokens
}
