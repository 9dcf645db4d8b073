//! Whether two lexers give the same tokens.
//!
//! If every text ends in states with the same outcome, they do. If not, they still may, since skips
//! leave no trace of where they ended; `tokenizations` then decides.

use std::collections::{BTreeMap, BTreeSet};

use super::behavior::{Behavior, Candidate, Division, behavior, describe, end_behavior, is_skip};
use super::conditions::{Condition, looks_behind, try_surroundings};
use super::tokenizations::{self, Outcome, Side};
use super::{group_difference, readable_encoding, readable_union};
use lexgen_compiler::automata::{Label, Product, ShortestPaths, StateId, Symbol, TooBig};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::interpreter::{Lexeme, interpret};
use lexgen_compiler::pipeline::{Layout, starts_of};
use lexgen_compiler::spec::{ModeId, Rule, RuleId, Spec, Trigger};
use lexgen_runtime::__private::Neighbor;
use lexgen_runtime::Span;

/// A token or an error. Plain skips are left out.
#[derive(Clone, PartialEq, Eq)]
pub struct SeenToken {
    /// `None` for an error.
    pub rule: Option<RuleId>,
    /// Its bytes in the input.
    pub span: Span,
    /// Those of each named group that took part.
    pub groups: BTreeMap<String, Span>,
}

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
    /// They count lines or columns differently.
    PositionsDiffer,
    /// Only one of them skips a byte-order mark that opens the input.
    MarksDiffer,
    /// Their rules treat an input differently.
    Different {
        /// The mode to start in.
        mode: String,
        /// A shortest such input.
        input: Vec<u8>,
        /// What each makes of it.
        tokens: [Vec<SeenToken>; 2],
        /// Whether those differ. With trailing context, look-ahead or `REJECT` they may not, and
        /// then there is no proof either way.
        is_confirmed: bool,
    },
}

/// One of the two lexers.
struct Compared<'a> {
    spec: &'a Spec,
    layout: &'a Layout,
    /// Its automaton, with the starts of the mode that is being compared.
    side: Side,
    all_starts: Vec<StateId>,
    /// The rule that wins in each state.
    winners: Vec<Option<RuleId>>,
    /// For each mode, what unmatched text does.
    unmatched: Vec<Option<Outcome>>,
    /// Whether some rule depends on what follows its match.
    looks_ahead: bool,
}

/// A number for each different list of candidates that a match can have.
type Outcomes = BTreeMap<Vec<Candidate>, usize>;

/// Compares two lexers. `shared_code` is each one's `%user-action`. Their specs must not report
/// every match unless they have one.
pub fn compare_lexers(
    lexers: [(&Spec, &Layout); 2],
    shared_code: [Option<&str>; 2],
) -> Result<Verdict, Box<Finding>> {
    let specs = lexers.map(|(spec, _)| spec);
    if let Some(verdict) = plain_difference(specs, shared_code) {
        return Ok(verdict);
    }
    let mut outcomes = Outcomes::new();
    let mut both = [
        Compared::new(lexers[0], &mut outcomes)?,
        Compared::new(lexers[1], &mut outcomes)?,
    ];
    // A difference that shows is better than one that does not, and then the shorter is.
    let mut best: Option<((bool, usize), Verdict)> = None;
    for name in specs[0].modes.iter().map(|mode| &mode.name) {
        let modes = both.each_mut().map(|lexer| lexer.enter(name));
        let input = if end_behavior(specs[0], modes[0]) == end_behavior(specs[1], modes[1]) {
            differing_input(&both, modes)?
        } else {
            Some(Vec::new())
        };
        let Some(input) = input else { continue };
        let tokens = [0, 1].map(|index| both[index].tokenize(modes[index], &input));
        let is_confirmed = both[0].meaning_of(&tokens[0]) != both[1].meaning_of(&tokens[1]);
        let rank = (!is_confirmed, input.len());
        if best.as_ref().is_none_or(|(best_rank, _)| rank < *best_rank) {
            let mode = name.clone();
            best = Some((
                rank,
                Verdict::Different {
                    mode,
                    input,
                    tokens,
                    is_confirmed,
                },
            ));
        }
    }
    Ok(best.map_or(Verdict::Same, |(_, verdict)| verdict))
}

/// A difference that takes no automaton to see.
fn plain_difference(specs: [&Spec; 2], shared_code: [Option<&str>; 2]) -> Option<Verdict> {
    if specs[0].reads_bytes != specs[1].reads_bytes {
        return Some(Verdict::InputsDiffer);
    }
    for (own, other, is_in_first) in [(specs[0], specs[1], true), (specs[1], specs[0], false)] {
        if let Some(mode) = own
            .modes
            .iter()
            .find(|mode| other.mode_named(&mode.name).is_err())
        {
            let mode = mode.name.clone();
            return Some(Verdict::ModeMissing { mode, is_in_first });
        }
    }
    let entry = |spec: &Spec| {
        let rule = spec
            .rules
            .iter()
            .find(|rule| matches!(rule.trigger, Trigger::Entry));
        rule.map(|rule| behavior(spec, rule))
    };
    if shared_code[0] != shared_code[1] || entry(specs[0]) != entry(specs[1]) {
        return Some(Verdict::SharedCodeDiffers);
    }
    if specs[0].keeps_mark != specs[1].keeps_mark && !specs[0].reads_bytes {
        return Some(Verdict::MarksDiffer);
    }
    (specs[0].counting != specs[1].counting).then_some(Verdict::PositionsDiffer)
}

fn differing_input(
    both: &[Compared<'_>; 2],
    modes: [ModeId; 2],
) -> Result<Option<Vec<u8>>, Box<Finding>> {
    let refuse = |too_big| Box::new(Finding::too_big(0..0, &too_big));
    let (sides, limits) = (
        both.each_ref().map(|lexer| &lexer.side),
        &both[0].spec.limits,
    );
    let product = Product::new(sides.map(|side| &side.dfa), limits).map_err(refuse)?;
    let outcomes = |state: StateId| {
        let pair = product.pairs[state.index()];
        [0, 1].map(|index| sides[index].outcomes[pair[index]?.index()])
    };
    let paths = ShortestPaths::new(&product.dfa, &product.dfa.starts);
    let differing = paths
        .order
        .iter()
        .filter(|&&state| outcomes(state)[0] != outcomes(state)[1]);
    let nearest = differing.clone().next();
    let has_conditions =
        |lexer: &Compared<'_>| lexer.looks_ahead || looks_behind(&lexer.side.dfa.starts);
    let tells_apart = |symbols: &[Symbol]| {
        let input = product.dfa.alphabet.units.encode(symbols);
        let meaning =
            |index: usize| both[index].meaning_of(&both[index].tokenize(modes[index], &input));
        meaning(0) != meaning(1)
    };
    let search =
        || tokenizations::shortest_difference(sides, &product.dfa.alphabet.examples(), limits);
    let symbols = match nearest {
        None if sides[0].unmatched == sides[1].unmatched => None,
        _ if both.iter().any(has_conditions) => {
            // If they treat unmatched text differently, any text may show that.
            let others = paths
                .order
                .iter()
                .filter(|_| sides[0].unmatched != sides[1].unmatched);
            let texts = differing.chain(others).map(|&state| paths.to(state).1);
            try_surroundings(
                texts,
                both.each_ref().map(|lexer| lexer.spec),
                &product,
                tells_apart,
            )
        }
        Some(&state) if sides.iter().all(|side| side.unmatched.is_none()) => {
            let (start, text) = paths.to(state);
            let is_token = outcomes(state)
                .iter()
                .any(|own| matches!(own, Some(Outcome::Visible(_))));
            let is_plain_to_see = is_token && start == product.dfa.starts[Neighbor::Edge as usize];
            if is_plain_to_see {
                Some(text)
            } else {
                search().map_err(refuse)?
            }
        }
        _ => search().map_err(refuse)?,
    };
    match symbols {
        Some(symbols) => Ok(Some(product.dfa.alphabet.units.encode(&symbols))),
        None => differing_groups(both, &product).map_err(refuse),
    }
}

/// A text that two rules with the same groups both win, and divide differently.
fn differing_groups(
    both: &[Compared<'_>; 2],
    product: &Product,
) -> Result<Option<Vec<u8>>, TooBig> {
    let winners = |pair: &[Option<StateId>; 2]| {
        Some([
            both[0].winners[pair[0]?.index()]?,
            both[1].winners[pair[1]?.index()]?,
        ])
    };
    let rivals: BTreeSet<[RuleId; 2]> = product.pairs.iter().filter_map(winners).collect();
    let (spec, mut differences) = (both[0].spec, Vec::new());
    for ids in rivals {
        let rules = [0, 1].map(|index| both[index].spec.rule(ids[index]));
        let [first, second] = [0, 1].map(|index| behavior(both[index].spec, rules[index]));
        if let [Some(one), Some(other)] = rules.map(Rule::pattern)
            && first == second
            && !first.groups.is_empty()
            && one.token != other.token
        {
            let tokens = [&one.token, &other.token];
            differences.extend(group_difference::shortest_difference(
                tokens,
                readable_encoding(spec),
                &spec.limits,
            )?);
        }
    }
    Ok(differences.into_iter().min_by_key(Vec::len))
}

impl<'a> Compared<'a> {
    fn new(
        (spec, layout): (&'a Spec, &'a Layout),
        known: &mut Outcomes,
    ) -> Result<Self, Box<Finding>> {
        let union = readable_union(spec)?;
        let (mut dfa, _) = union.determinize(spec)?;
        union.keep_winners(spec, &mut dfa);
        let mut dfa = dfa.minimize();
        let described: Vec<_> = union
            .accepts
            .iter()
            .map(|accept| describe(spec, accept))
            .collect();
        let mut outcome = |candidates: Vec<Candidate>| {
            let (first, division, condition) = candidates.first()?;
            let is_plain = *division == Division::Tail(0) && *condition == Condition::NONE;
            if is_skip(first) && is_plain && !spec.reports_every_match {
                return Some(Outcome::Skip);
            }
            let next = known.len();
            Some(Outcome::Visible(*known.entry(candidates).or_insert(next)))
        };
        let candidates = |labels: &Vec<Label>| {
            labels
                .iter()
                .filter_map(|label| described[label.index()].clone())
                .collect()
        };
        let outcomes = dfa
            .labels
            .iter()
            .map(candidates)
            .map(&mut outcome)
            .collect();
        let unmatched = |id: Option<RuleId>| {
            outcome(vec![(
                behavior(spec, spec.rule(id?)),
                Division::Tail(0),
                Condition::NONE,
            )])
        };
        Ok(Self {
            spec,
            layout,
            looks_ahead: described
                .iter()
                .flatten()
                .any(|candidate| candidate.2 != Condition::NONE),
            all_starts: std::mem::take(&mut dfa.starts),
            winners: dfa
                .labels
                .iter()
                .map(|labels| union.accept(*labels.first()?).rule)
                .collect(),
            unmatched: spec
                .rules_for_unmatched()
                .into_iter()
                .map(unmatched)
                .collect(),
            side: Side {
                dfa,
                outcomes,
                unmatched: None,
            },
        })
    }

    /// Makes the mode with this name the one that is compared.
    fn enter(&mut self, name: &str) -> ModeId {
        let mode = self.spec.mode_named(name).unwrap_or(ModeId(0));
        self.side.dfa.starts = starts_of(&self.all_starts, mode.0).to_vec();
        self.side.unmatched = self.unmatched[mode.0];
        mode
    }

    fn tokenize(&self, mode: ModeId, input: &[u8]) -> Vec<SeenToken> {
        let mut tokens = Vec::new();
        let collect = |lexeme: Lexeme<'_>| {
            let groups = lexeme.groups.into_iter();
            tokens.push(SeenToken {
                rule: lexeme.rule.ok(),
                span: lexeme.span,
                groups: groups
                    .filter_map(|(name, span)| Some((name.into(), span?)))
                    .collect(),
            });
            Ok(())
        };
        // Reading valid text from memory cannot fail.
        let _ = interpret(self.spec, self.layout, mode, input, collect);
        tokens
    }

    /// The tokens, in terms that mean the same in both lexers.
    fn meaning_of(&self, tokens: &[SeenToken]) -> Vec<(Option<Behavior>, SeenToken)> {
        let meaning = |token: &SeenToken| {
            let mut behavior = token.rule.map(|id| behavior(self.spec, self.spec.rule(id)));
            // A group that the rule lacks looks just like one that took no part.
            if let Some(behavior) = &mut behavior {
                behavior.groups.clear();
            }
            (
                behavior,
                SeenToken {
                    rule: None,
                    ..token.clone()
                },
            )
        };
        tokens.iter().map(meaning).collect()
    }
}

#[cfg(test)]
mod tests {
    use lexgen_compiler::lex_syntax::Overrides;
    use lexgen_lexfile::driver::{LoadOptions, Loaded};

    use super::{Verdict, compare_lexers};

    /// A shortest input on which two lexers, of one rule each, differ.
    fn difference(patterns: [&str; 2]) -> Option<String> {
        let files = patterns.map(|pattern| {
            let text = format!("%%\n{pattern} Word\n");
            Loaded::new(
                text.as_bytes(),
                &Overrides::default(),
                LoadOptions::default(),
            )
        });
        let lexers = files
            .each_ref()
            .map(|loaded| (&loaded.file.spec, &loaded.compiled.as_ref().unwrap().layout));
        match compare_lexers(lexers, [None; 2]).unwrap() {
            Verdict::Different {
                input,
                is_confirmed: true,
                ..
            } => Some(String::from_utf8(input).unwrap()),
            verdict => {
                assert!(matches!(verdict, Verdict::Same));
                None
            }
        }
    }

    #[test]
    fn equivalence_sees_where_groups_lie() {
        assert_eq!(difference(["(?<a>x+)y*", "(?<a>xx*)(y|yy)*"]), None);
        assert_eq!(
            difference(["(?<a>x+)x*", "(?<a>x{1,3})x*"]).unwrap(),
            "xxxx"
        );
        assert_eq!(difference(["(?<a>x)?y", "(?<a>x?)y"]).unwrap(), "y");
        assert_eq!(difference(["(?<a>x)", "(?<b>x)"]).unwrap(), "x");
    }
}
