//! Reads `.fa` files: an automaton, one fact a line.

use rustc_hash::FxHashMap;

use crate::automata::{Label, Nfa, StateId, SymbolSet, Units};
use crate::finding::{Finding, Place};
use crate::limits::{Limit, Limits};

const MOST_ERRORS: usize = 100;

/// The automaton, and the name of each state.
pub fn read_fa(text: &str, limits: &Limits) -> Result<(Nfa, Vec<String>), Vec<Finding>> {
    let mut reader = Reader {
        nfa: Nfa::new(Units::Characters),
        ids: FxHashMap::default(),
        names: Vec::new(),
        weight: 0,
        limits,
    };
    let mut errors = Vec::new();
    let mut line_start = 0;
    for line in text.split('\n') {
        let words: Vec<&str> = line.split_whitespace().collect();
        let place = line_start..line_start + line.trim_end().len();
        line_start += line.len() + 1;
        if let Err(error) = reader.fact(&words, place) {
            let is_last = error.limit.is_some() || errors.len() == MOST_ERRORS;
            errors.push(*error);
            if is_last {
                break;
            }
        }
    }
    if errors.is_empty() && reader.nfa.starts.is_empty() {
        errors.push(
            Finding::error(0..0, "the automaton has no start state")
                .help("add a line such as `start q0`"),
        );
    }
    if errors.is_empty() {
        Ok(reader.in_order_of_names())
    } else {
        Err(errors)
    }
}

struct Reader<'t> {
    nfa: Nfa,
    ids: FxHashMap<&'t str, StateId>,
    names: Vec<&'t str>,
    /// How much the classes so far count against the limit on expansion.
    weight: usize,
    limits: &'t Limits,
}

impl<'t> Reader<'t> {
    fn state(&mut self, name: &'t str) -> StateId {
        *self.ids.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.nfa.add_state()
        })
    }

    fn fact(&mut self, words: &[&'t str], place: Place) -> Result<(), Box<Finding>> {
        let fail = |message: &str| Box::new(Finding::error(place.clone(), message));
        let is_comment = |words: &[&str]| words.first().is_none_or(|word| word.starts_with('#'));
        match *words {
            _ if is_comment(words) => {}
            ["start", name, ref rest @ ..] if is_comment(rest) && self.nfa.starts.is_empty() => {
                let start = self.state(name);
                self.nfa.starts.push(start);
            }
            ["start", ..] => {
                return Err(fail(
                    "an automaton has one start state, and no state is called `start`; \
                     join several with ε-arcs",
                ));
            }
            ["accept", ref names @ ..] => {
                for name in names.iter().take_while(|name| !name.starts_with('#')) {
                    let state = self.state(name);
                    self.nfa.state_mut(state).label = Some(Label::new(0));
                }
            }
            [_, _, "start" | "accept", ..] => {
                return Err(fail("a state cannot be called `start` or `accept`"));
            }
            [from, symbol, to, ref rest @ ..] if is_comment(rest) && !to.starts_with('#') => {
                let (from, to) = (self.state(from), self.state(to));
                if symbol == "ε" {
                    self.nfa.add_epsilon(from, to);
                } else {
                    let symbols = self.symbols(symbol, &place)?;
                    self.nfa.add_arc(from, &symbols, to);
                }
            }
            _ => {
                return Err(fail(
                    "expected `start STATE`, `accept STATE..` or `STATE SYMBOL STATE`",
                ));
            }
        }
        Ok(())
    }

    /// What an arc with this label reads.
    fn symbols(&mut self, label: &str, place: &Place) -> Result<SymbolSet, Box<Finding>> {
        if let Ok(only) = label.parse::<char>() {
            return Ok(SymbolSet::single(only.into()));
        }
        self.weight += super::regex_weight(label);
        let within_limit = self.limits.check(Limit::Expansion, self.weight);
        within_limit.map_err(|too_big| Finding::too_big(place.clone(), &too_big))?;
        let expected =
            "an arc reads one character, `ε`, an escape such as `\\n`, or a class such as `[a-z]`";
        SymbolSet::parse(label).ok_or_else(|| Finding::error(place.clone(), expected).into())
    }

    /// Numbers the states as a reader would, `q2` before `q10`, whichever the file named first.
    fn in_order_of_names(self) -> (Nfa, Vec<String>) {
        let mut order: Vec<StateId> = self.nfa.states().collect();
        order.sort_by_key(|state| (self.names[state.index()].len(), self.names[state.index()]));
        let mut sorted = Nfa::new(Units::Characters);
        let mut new_ids = vec![self.nfa.start(); order.len()];
        for old in &order {
            new_ids[old.index()] = sorted.add_state();
        }
        sorted.starts.push(new_ids[self.nfa.start().index()]);
        for (state, &new) in self.nfa.states.iter().zip(&new_ids) {
            sorted.state_mut(new).label = state.label;
            for target in &state.epsilon {
                sorted.add_epsilon(new, new_ids[target.index()]);
            }
            for arc in &state.arcs {
                sorted.add_arc(new, self.nfa.set(arc.set), new_ids[arc.target.index()]);
            }
        }
        (
            sorted,
            order
                .iter()
                .map(|old| self.names[old.index()].into())
                .collect(),
        )
    }
}
