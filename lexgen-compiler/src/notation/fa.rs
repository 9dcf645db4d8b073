//! Reads `.fa` files: an automaton, one fact a line.

use rustc_hash::FxHashMap;

use super::look_alikes::sign_of;
use super::remark::{Remark, Remarks};
use crate::automata::{Label, Nfa, StateId, SymbolSet, Units};
use crate::finding::{Finding, Place};
use crate::limits::{Limit, Limits};

const MOST_ERRORS: usize = 100;
const EPSILON_LABELS: [&str; 4] = ["ε", "eps", "epsilon", "lambda"];
/// What people put between and around the names in a list.
const LIST_MARKS: [char; 4] = [',', ';', '{', '}'];

/// What a `.fa` file describes.
pub struct NamedNfa {
    /// The automaton.
    pub nfa: Nfa,
    /// The name of each state.
    pub names: Vec<String>,
    /// What in the file may be meant otherwise.
    pub remarks: Vec<Remark>,
}

/// Reads the text of a `.fa` file.
pub fn read_fa(text: &str, limits: &Limits) -> Result<NamedNfa, Vec<Finding>> {
    let mut reader = Reader {
        nfa: Nfa::new(Units::Characters),
        ids: FxHashMap::default(),
        mentions: Vec::new(),
        remarks: Remarks::default(),
        weight: 0,
        limits,
    };
    let mut errors = Vec::new();
    let mut line_start = 0;
    for line in text.split('\n') {
        let words: Vec<&str> = line.split_whitespace().collect();
        let place = line_start..line_start + line.trim_end().len();
        line_start += line.len() + 1;
        let Err(error) = reader.fact(&words, &place) else {
            continue;
        };
        errors.push(*error);
        if errors.last().is_some_and(|error| error.limit.is_some()) {
            break;
        }
        if errors.len() == MOST_ERRORS - 1 {
            errors.push(Finding::error(
                place,
                "too many errors; reading stopped here",
            ));
            break;
        }
    }
    if errors.is_empty() && reader.nfa.starts.is_empty() {
        errors.push(reader.missing_start());
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    reader.warn_of_odd_names();
    Ok(reader.in_order_of_names())
}

struct Reader<'t> {
    nfa: Nfa,
    ids: FxHashMap<&'t str, StateId>,
    /// For each state, how the file speaks of it.
    mentions: Vec<Mentions<'t>>,
    remarks: Remarks,
    /// How much the classes so far count against the limit on expansion.
    weight: usize,
    limits: &'t Limits,
}

struct Mentions<'t> {
    name: &'t str,
    first_line: Place,
    count: usize,
}

impl<'t> Reader<'t> {
    fn state(&mut self, name: &'t str, line: &Place) -> StateId {
        let state = *self.ids.entry(name).or_insert_with(|| {
            self.mentions.push(Mentions {
                name,
                first_line: line.clone(),
                count: 0,
            });
            self.nfa.add_state()
        });
        self.mentions[state.index()].count += 1;
        state
    }

    fn fact(&mut self, words: &[&'t str], line: &Place) -> Result<(), Box<Finding>> {
        let error = |message: &str| Finding::error(line.clone(), message);
        let is_comment = |words: &[&str]| words.first().is_none_or(|word| word.starts_with('#'));
        match *words {
            _ if is_comment(words) => {}
            ["start", name, ref rest @ ..] if is_comment(rest) && self.nfa.starts.is_empty() => {
                let start = self.state(name, line);
                self.nfa.starts.push(start);
            }
            ["start", ref rest @ ..] if is_comment(rest) => {
                let error = error("`start` needs the name of a state");
                return Err(error.help("write a line such as `start q0`").into());
            }
            ["start", ..] => {
                let message = "an automaton has one start state, and no state is called `start`; \
                     join several with ε-arcs";
                return Err(error(message).into());
            }
            ["accept", ref names @ ..] => {
                for name in names.iter().take_while(|name| !name.starts_with('#')) {
                    let state = self.state(name, line);
                    self.nfa.state_mut(state).label = Some(Label::new(0));
                }
            }
            [_, _, "start" | "accept", ..] => {
                return Err(error("a state cannot be called `start` or `accept`").into());
            }
            [from, label, to, ref rest @ ..] if is_comment(rest) && !to.starts_with('#') => {
                return self.arcs(from, label, to, line).map_err(|error| {
                    let is_about_label = error.limit.is_none();
                    match misspelled_fact(from, line) {
                        Some(better) if is_about_label => better.into(),
                        _ => error,
                    }
                });
            }
            _ => return Err(malformed_fact(words, line).into()),
        }
        Ok(())
    }

    /// Adds an arc for `label`, or one for each part if it is a list such as `0,1`.
    fn arcs(
        &mut self,
        from: &'t str,
        label: &str,
        to: &'t str,
        line: &Place,
    ) -> Result<(), Box<Finding>> {
        let ends = (self.state(from, line), self.state(to, line));
        let Err(error) = self.arc(ends, label, line) else {
            return Ok(());
        };
        if !label.contains(',') || error.limit.is_some() {
            return Err(error);
        }
        let mut parts = label.split(',');
        parts.try_for_each(|part| self.arc(ends, part, line))
    }

    fn arc(
        &mut self,
        (from, to): (StateId, StateId),
        label: &str,
        line: &Place,
    ) -> Result<(), Box<Finding>> {
        if EPSILON_LABELS.contains(&label) {
            self.nfa.add_epsilon(from, to);
        } else {
            let symbols = self.symbols(label, line)?;
            self.nfa.add_arc(from, &symbols, to);
        }
        Ok(())
    }

    /// What an arc with this label reads.
    fn symbols(&mut self, label: &str, line: &Place) -> Result<SymbolSet, Box<Finding>> {
        if let Ok(letter) = label.parse::<char>() {
            if sign_of(letter) == Some('ε') {
                let message = format!(
                    "`{letter}` is read as a letter; for an ε-arc write `ε` or `eps`, \
                     and for the letter `\\{letter}`"
                );
                self.remarks.warn(line.clone(), message);
            }
            return Ok(SymbolSet::single(letter.into()));
        }
        let escaped = label.strip_prefix('\\').and_then(|rest| rest.parse().ok());
        if let Some(letter) = escaped.filter(|letter: &char| !letter.is_ascii()) {
            return Ok(SymbolSet::single(letter.into()));
        }
        self.weight += super::regex_weight(label);
        let within_limit = self.limits.check(Limit::Expansion, self.weight);
        within_limit.map_err(|too_big| Finding::too_big(line.clone(), &too_big))?;
        let expected = "an arc reads one character, `ε`, an escape such as `\\n`, \
            a class such as `[a-z]`, or a list such as `0,1`";
        SymbolSet::parse(label).ok_or_else(|| Finding::error(line.clone(), expected).into())
    }

    fn missing_start(&self) -> Finding {
        if self.mentions.is_empty() {
            return Finding::error(0..0, "the automaton is empty")
                .help("write lines such as `start q0`, `accept q1` and `q0 a q1`");
        }
        Finding::error(0..0, "the automaton has no start state")
            .help("add a line such as `start q0`")
    }

    /// A state that the file names only once may be a list, or a misspelled `accept`.
    fn warn_of_odd_names(&mut self) {
        for (state, mentions) in self.nfa.states().zip(&self.mentions) {
            let (name, line) = (mentions.name, mentions.first_line.clone());
            if mentions.count > 1 {
                continue;
            }
            let mut listed = name.split(LIST_MARKS).filter(|part| !part.is_empty());
            let is_list = name.ends_with(',')
                || (name.contains(LIST_MARKS) && listed.all(|part| self.ids.contains_key(part)));
            let own = self.nfa.state(state);
            let opens_its_line = !own.arcs.is_empty() || !own.epsilon.is_empty();
            if is_list {
                let message = format!(
                    "`{name}` is read as the name of one state; write `accept p q` with blanks \
                     alone, and a line for each arc"
                );
                self.remarks.warn(line, message);
            } else if let Some(keyword) = keyword_like(name).filter(|_| opens_its_line) {
                let message = format!(
                    "this line is read as an arc from a state called `{name}`; \
                     did you mean `{keyword}`?"
                );
                self.remarks.warn(line, message);
            }
        }
    }

    /// Numbers the states as a reader would, `q2` before `q10`, whichever the file named first.
    fn in_order_of_names(self) -> NamedNfa {
        let name = |state: &StateId| self.mentions[state.index()].name;
        let mut order: Vec<StateId> = self.nfa.states().collect();
        order.sort_by_key(|state| (name(state).len(), name(state)));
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
        NamedNfa {
            nfa: sorted,
            names: order.iter().map(|old| name(old).into()).collect(),
            remarks: self.remarks.0,
        }
    }
}

/// The error for a line that has the shape of no fact.
fn malformed_fact(words: &[&str], line: &Place) -> Finding {
    misspelled_fact(words[0], line).unwrap_or_else(|| {
        let expected = "expected `start STATE`, `accept STATE..` or `STATE SYMBOL STATE`";
        let error = Finding::error(line.clone(), expected);
        match words {
            [_, label, _, _, ..] if label.ends_with(',') => {
                error.help("write a list of symbols without blanks, as in `p 0,1 q`")
            }
            _ => error,
        }
    })
}

/// The error for a line that opens with another word for `start` or `accept`, if it does.
fn misspelled_fact(first_word: &str, line: &Place) -> Option<Finding> {
    let keyword = keyword_like(first_word)?;
    let error = Finding::error(line.clone(), format!("no fact opens with `{first_word}`"));
    Some(error.help(format!("write `{keyword}` in its place")))
}

fn keyword_like(word: &str) -> Option<&'static str> {
    match word.trim_end_matches(':').to_ascii_lowercase().as_str() {
        "start" | "initial" | "init" => Some("start"),
        "accept" | "accepts" | "accepting" | "final" | "finals" => Some("accept"),
        _ => None,
    }
}
