//! The file's own `#define`s, and their expansion.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::expressions::{integer, unwrapped};
use super::tokens::{Token, group_len, split_outside_brackets, words};

const DEEPEST: usize = 64;
/// Macros can double at each level, so all expansions of one file share this many tokens.
const MOST_TOKENS: usize = 4_000_000;

#[derive(Default)]
pub(super) struct Macros {
    by_name: BTreeMap<Rc<str>, Macro>,
    /// How many `#if`s are open.
    open_conditions: usize,
    tokens_made: Cell<usize>,
}

pub(super) struct Macro {
    /// Where its name stands in its definition.
    pub(super) at: usize,
    parameters: Option<Vec<Rc<str>>>,
    /// For an uncertain macro, the bodies of all its definitions.
    pub(super) body: Vec<Token>,
    /// Whether it is defined in the same way however the file is compiled.
    is_certain: bool,
    /// Whether each of its definitions is an integer, as that of a token is.
    is_constant: bool,
    /// Whether its uses are to stay as they are written.
    is_kept: bool,
}

/// What an expansion does with the macros that were to be [kept](Macros::keep).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kept {
    Stay,
    Expand,
}

impl Macros {
    /// Takes in one directive, without its `#`. One that stands among the rules is not in force
    /// for all of them.
    pub(super) fn read(&mut self, directive: &[Token], is_among_rules: bool) {
        let is_certain = self.open_conditions == 0 && !is_among_rules;
        match words(directive)[..] {
            ["if" | "ifdef" | "ifndef", ..] => self.open_conditions += 1,
            ["endif", ..] => self.open_conditions = self.open_conditions.saturating_sub(1),
            ["undef", name] if is_certain => drop(self.by_name.remove(name)),
            ["undef", name] => {
                if let Some(known) = self.by_name.get_mut(name) {
                    known.is_certain = false;
                }
            }
            ["define", _, ..] => self.define(&directive[1], &directive[2..], is_certain),
            _ => {}
        }
    }

    fn define(&mut self, name: &Token, rest: &[Token], is_certain: bool) {
        let touches_name = |first: &Token| first.at == name.at + name.text.len();
        let list_len = group_len(words(rest))
            .filter(|_| &*rest[0].text == "(" && touches_name(&rest[0]))
            .unwrap_or(0);
        let (list, body) = rest.split_at(list_len);
        let names = list.iter().map(|token| token.text.clone());
        let names = names.filter(|name| !matches!(&**name, "(" | "," | ")"));
        let mut defined = Macro {
            at: name.at,
            parameters: (list_len > 0).then(|| names.collect()),
            body: body.to_vec(),
            is_certain: is_certain && !words(list).contains(&"..."),
            is_constant: list_len == 0 && constant_of(body).is_some(),
            is_kept: false,
        };
        if let Some(earlier) = self.by_name.remove(&name.text).filter(|_| !is_certain) {
            defined.is_constant &= earlier.is_constant;
            defined.body.splice(..0, earlier.body);
        }
        self.by_name.insert(name.text.clone(), defined);
    }

    /// Leaves the uses of `name` unexpanded from now on, unless it stands for nothing.
    pub(super) fn keep(&mut self, name: &str) {
        if let Some(known) = self.by_name.get_mut(name) {
            known.is_kept = !known.body.is_empty();
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Macro> {
        self.by_name.get(name)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Rc<str>, &Macro)> {
        self.by_name.iter()
    }

    /// Whether `name` stands for a number. Such macros are not expanded, since they name tokens.
    pub(super) fn is_constant(&self, name: &str) -> bool {
        self.get(name).is_some_and(|known| known.is_constant)
    }

    pub(super) fn value(&self, name: &str) -> Option<usize> {
        let known = self.get(name).filter(|known| known.is_certain)?;
        constant_of(&known.body).filter(|_| known.is_constant)
    }

    /// Whether `name` is a macro that might stand for anything.
    pub(super) fn is_uncertain(&self, name: &str) -> bool {
        self.get(name)
            .is_some_and(|known| !known.is_certain && !known.is_constant)
    }

    /// `tokens` with each certain macro replaced. `None` if a call is faulty or the result too big.
    pub(super) fn expand(&self, tokens: &[Token], kept: Kept) -> Option<Vec<Token>> {
        self.expand_within(tokens, kept, &mut Vec::new(), 0)
    }

    /// `open` holds the macros whose bodies are being expanded, which C leaves alone there.
    fn expand_within(
        &self,
        mut rest: &[Token],
        kept: Kept,
        open: &mut Vec<Rc<str>>,
        depth: usize,
    ) -> Option<Vec<Token>> {
        self.tokens_made.set(self.tokens_made.get() + rest.len());
        if depth > DEEPEST || self.tokens_made.get() > MOST_TOKENS {
            return None;
        }
        let mut expanded = Vec::new();
        while let Some(name) = rest.split_off_first() {
            let is_call = rest.first().is_some_and(|next| &*next.text == "(");
            let used = self.get(&name.text).filter(|known| {
                let is_whole = known.parameters.is_none() || is_call;
                known.is_certain && !known.is_constant && is_whole && !open.contains(&name.text)
            });
            let Some(used) = used else {
                expanded.push(name.clone());
                continue;
            };
            let list = match used.parameters {
                Some(_) => rest.split_off(..group_len(rest.iter().map(|token| &*token.text))?)?,
                None => &[],
            };
            if used.is_kept && kept == Kept::Stay {
                expanded.push(name.clone());
                expanded.extend(self.expand_within(list, kept, open, depth + 1)?);
                expanded.extend(used.missing_semicolon(name, rest));
                continue;
            }
            let arguments = match list {
                [_, inside @ .., _] => split_outside_brackets(inside, |token| &token.text, &[","]),
                _ => Vec::new(),
            };
            let mut expand =
                |argument: &[Token]| self.expand_within(argument, kept, open, depth + 1);
            let body = used.substitute(&arguments, &mut expand, name.at)?;
            open.push(name.text.clone());
            expanded.extend(self.expand_within(&body, kept, open, depth + 1)?);
            open.pop();
        }
        Some(expanded)
    }
}

impl Macro {
    /// The `;` that a use lacks if the body ends its statement, and `rest` does not.
    fn missing_semicolon(&self, name: &Token, rest: &[Token]) -> Option<Token> {
        let ends_statement = matches!(&*self.body.last()?.text, ";" | "}");
        let is_missing = rest.first().is_none_or(|next| &*next.text != ";");
        (ends_statement && is_missing).then(|| Token {
            text: ";".into(),
            ..name.clone()
        })
    }

    /// The body with `arguments` for the parameters, and with `##` carried out.
    fn substitute(
        &self,
        arguments: &[&[Token]],
        expand: &mut dyn FnMut(&[Token]) -> Option<Vec<Token>>,
        at: usize,
    ) -> Option<Vec<Token>> {
        const LONGEST_PASTED: usize = 1000;
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let is_empty_call = parameters.is_empty() && matches!(arguments, [[]]);
        if arguments.len() != parameters.len() && !is_empty_call {
            return None;
        }
        let is_paste = |index: usize| self.body.get(index).is_some_and(|own| &*own.text == "##");
        let mut result: Vec<Token> = Vec::new();
        for (index, token) in self.body.iter().enumerate() {
            let follows_paste = is_paste(index.wrapping_sub(1));
            let is_pasted = follows_paste || is_paste(index + 1);
            let mut part = match parameters.iter().position(|name| *name == token.text) {
                _ if is_paste(index) => continue,
                Some(number) if is_pasted && arguments[number].is_empty() => return None,
                Some(number) if is_pasted => arguments[number].to_vec(),
                Some(number) => expand(arguments[number])?,
                None => vec![token.clone()],
            };
            if follows_paste {
                let pasted = format!("{}{}", result.pop()?.text, part[0].text);
                part[0].text = (pasted.len() <= LONGEST_PASTED).then_some(pasted)?.into();
            }
            result.extend(part.into_iter().map(|token| Token { at, ..token }));
        }
        Some(result)
    }
}

fn constant_of(body: &[Token]) -> Option<usize> {
    match unwrapped(&words(body)) {
        [only] => integer(only),
        _ => None,
    }
}
