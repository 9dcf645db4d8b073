//! What a flex file's C declares for all of its actions.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::macros::{Kept, Macros};
use super::returns::TokenNames;
use super::tokens::{Token, group_len, is_name, tokenize, words};
use crate::read::LexFile;
use lexgen_compiler::finding::Place;

/// The words that change the mode. `yy_start` is the variable behind `BEGIN`.
const MODE_CHANGES: [&str; 4] = ["BEGIN", "yy_push_state", "yy_pop_state", "yy_start"];

pub struct SharedCode<'f> {
    pub(super) file: &'f LexFile,
    pub(super) macros: Macros,
    /// The code outside the actions, without its directives.
    tokens: Vec<Token>,
    /// The words of that code.
    named_outside_actions: BTreeSet<Rc<str>>,
    /// The names that are declared or assigned as variables are.
    pub(super) variables: BTreeSet<Rc<str>>,
    pub(super) enumerators: BTreeSet<Rc<str>>,
    /// The enumerators whose value is 0. Returning one is not translated, because a parser takes 0
    /// for the end of input, while another caller may take it for a token.
    pub(super) zeros: BTreeSet<Rc<str>>,
    pub token_names: TokenNames,
    /// The names that are returned with more than one path, as in `Binary::Minus` and `Unary::Minus`.
    pub(super) ambiguous: BTreeSet<String>,
    /// The words in the body of each function.
    functions: BTreeMap<Rc<str>, Vec<Rc<str>>>,
    /// The functions and macros through which a change of mode can be reached.
    mode_changers: BTreeSet<Rc<str>>,
}

impl<'f> SharedCode<'f> {
    pub fn read(file: &'f LexFile) -> Self {
        let mut shared = Self {
            file,
            macros: Macros::default(),
            tokens: Vec::new(),
            named_outside_actions: BTreeSet::new(),
            variables: BTreeSet::new(),
            enumerators: BTreeSet::new(),
            zeros: BTreeSet::new(),
            token_names: TokenNames::default(),
            ambiguous: BTreeSet::new(),
            functions: BTreeMap::new(),
            mode_changers: BTreeSet::new(),
        };
        for block in file.code_outside_actions() {
            shared.read_block(block);
        }
        let tokens = std::mem::take(&mut shared.tokens);
        shared.find_functions(&tokens);
        shared.find_variables(&tokens);
        shared.named_outside_actions = tokens.iter().map(|token| token.text.clone()).collect();
        shared.tokens = tokens;
        for action in &file.actions {
            shared.find_variables(&tokenize(&file.text, &action.code));
        }
        shared.mode_changers =
            shared.code_reaching(|_, body| body.iter().any(|word| MODE_CHANGES.contains(word)));
        shared.find_ambiguous_names();
        shared
    }

    /// Leaves the uses of the macro `name`, if there is one, unexpanded from now on.
    pub fn keep_unexpanded(&mut self, name: &str) {
        self.macros.keep(name);
    }

    /// The tokens of some code, with the file's macros expanded.
    pub fn expanded(&self, code: &Place) -> Option<Vec<Token>> {
        self.macros
            .expand(&tokenize(&self.file.text, code), Kept::Stay)
    }

    /// `tokens` with even those macros expanded that were to be kept.
    pub fn fully_expanded(&self, tokens: &[Token]) -> Option<Vec<Token>> {
        self.macros.expand(tokens, Kept::Expand)
    }

    /// Where the file defines a macro of this name, and its body with other macros expanded. There
    /// is no body if it is uncertain.
    pub fn definition_of(&self, name: &str) -> Option<(usize, Option<Vec<Token>>)> {
        let known = self.macros.get(name)?;
        let body = self.macros.expand(&known.body, Kept::Stay);
        Some((known.at, body.filter(|_| !self.is_uncertain(name))))
    }

    pub fn is_macro(&self, name: &str) -> bool {
        self.macros.get(name).is_some()
    }

    /// Whether `name` is a macro whose meaning depends on an `#if`.
    pub fn is_uncertain(&self, name: &str) -> bool {
        self.macros.is_uncertain(name)
    }

    pub fn defines_function(&self, name: &str) -> bool {
        self.functions.contains_key(name)
    }

    /// Whether `name` changes the mode, or is a function or macro of the file's that might.
    pub fn may_change_mode(&self, name: &str) -> bool {
        MODE_CHANGES.contains(&name) || self.mode_changers.contains(name)
    }

    /// Whether `name` is an `int` that starts as `INITIAL`, and that only actions use.
    pub fn is_private_int(&self, name: &str) -> bool {
        let words = words(&self.tokens);
        let mut uses = (0..words.len()).filter(|&index| words[index] == name);
        let (Some(index), None) = (uses.next(), uses.next()) else {
            return false;
        };
        let (before, after) = (&words[..index], &words[index + 1..]);
        // A variable before the first rule gets its value anew at each call, unless it is static.
        let is_local = self.file.rules_section.contains(&self.tokens[index].at);
        let is_set_once = !is_local || before.ends_with(&["static", "int"]);
        let starts_as_initial = match after {
            ["=", "0" | "INITIAL", ";", ..] => is_set_once,
            _ => after.starts_with(&[";"]),
        };
        before.ends_with(&["int"]) && !before.ends_with(&["extern", "int"]) && starts_as_initial
    }

    /// Whether a declaration or a function of the file has `name` in it.
    pub(super) fn is_named_outside_actions(&self, name: &str) -> bool {
        self.named_outside_actions.contains(name)
    }

    /// The names of the functions that the file defines.
    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        self.functions.keys().map(|name| &**name)
    }

    /// The name and the body of each function and macro that is among `names`, or that those reach.
    pub fn code_behind<'s>(
        &'s self,
        names: impl IntoIterator<Item = &'s str>,
    ) -> Vec<(&'s str, Vec<&'s str>)> {
        let mut seen: BTreeSet<&str> = names.into_iter().collect();
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(seen.clone()));
        while let Some(name) = pending.pop() {
            let body = self.body_of(name);
            if !body.is_empty() {
                pending.extend(body.iter().filter(|&&word| seen.insert(word)));
                found.push((name, body));
            }
        }
        found
    }

    /// The functions and macros for whose name and body `test` holds, and all that reach one of them.
    pub fn code_reaching(&self, test: impl Fn(&str, &[&str]) -> bool) -> BTreeSet<Rc<str>> {
        let mut users: BTreeMap<&str, Vec<&Rc<str>>> = BTreeMap::new();
        let mut pending = Vec::new();
        for name in self
            .functions
            .keys()
            .chain(self.macros.iter().map(|(name, _)| name))
        {
            let body = self.body_of(name);
            pending.extend(test(name, &body).then_some(name));
            for word in body {
                users.entry(word).or_default().push(name);
            }
        }
        let mut found = BTreeSet::new();
        while let Some(name) = pending.pop() {
            pending.extend(users.remove(&**name).unwrap_or_default());
            found.insert(name.clone());
        }
        found
    }

    /// The words of the function and of the macro of this name, as far as there are any.
    fn body_of(&self, name: &str) -> Vec<&str> {
        let of_function = self.functions.get(name).into_iter().flatten();
        let of_macro = self
            .macros
            .get(name)
            .into_iter()
            .flat_map(|known| words(&known.body));
        of_function.map(|word| &**word).chain(of_macro).collect()
    }

    /// Whether `test` holds for the words of an action, of a macro, or of all other code.
    pub fn any_code(&self, test: impl Fn(&[&str]) -> bool) -> bool {
        let mut actions = self.file.actions.iter();
        test(&words(&self.tokens))
            || self
                .macros
                .iter()
                .any(|(_, known)| test(&words(&known.body)))
            || actions.any(|action| test(&words(&tokenize(&self.file.text, &action.code))))
    }

    fn read_block(&mut self, block: &Place) {
        let file = self.file;
        let first_rule = file.spec.rules.iter().find(|rule| rule.pattern().is_some());
        let is_among_rules = first_rule.is_some_and(|rule| rule.place.start < block.start);
        let tokens = tokenize(&file.text, block);
        for line in tokens.chunk_by(|_, next| !next.starts_line) {
            if &*line[0].text != "#" {
                self.tokens.extend_from_slice(line);
            } else if block.start < file.rules_section.end {
                self.macros.read(&line[1..], is_among_rules);
            }
        }
    }

    fn find_functions(&mut self, tokens: &[Token]) {
        let words = words(tokens);
        let group_end = |at: usize| Some(at + group_len(words[at..].iter().copied())?);
        let mut at = 0;
        while at + 1 < words.len() {
            if !is_name(words[at]) || words[at + 1] != "(" {
                at += 1;
                continue;
            }
            let name = tokens[at].text.clone();
            let Some(body) = group_end(at + 1) else { break };
            at = body;
            if words.get(body) == Some(&"{") {
                at = group_end(body).unwrap_or(words.len());
                let inside = tokens[body..at].iter().map(|token| token.text.clone());
                self.functions.entry(name).or_default().extend(inside);
            }
        }
    }

    fn find_variables(&mut self, tokens: &[Token]) {
        let words = words(tokens);
        let word = |index: usize| words.get(index).copied().unwrap_or_default();
        let mut is_in_enum = false;
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (word(index.wrapping_sub(1)), word(index + 1));
            is_in_enum = match word(index) {
                "enum" => true,
                "}" | ";" | ")" => false,
                _ => is_in_enum,
            };
            let follows_type = before == "*"
                || (is_name(before) && !matches!(before, "return" | "case" | "else" | "BEGIN"));
            let is_declared = follows_type && matches!(after, ";" | "," | ")" | "[");
            let is_changed = matches!(after, "=" | "++" | "--" | "+=" | "-=" | "|=");
            if is_in_enum && matches!(before, "{" | ",") {
                self.enumerators.insert(token.text.clone());
                let is_zero = match after {
                    "=" => word(index + 2) == "0",
                    _ => before == "{",
                };
                if is_zero {
                    self.zeros.insert(token.text.clone());
                }
            } else if is_declared || is_changed {
                self.variables.insert(token.text.clone());
            }
        }
    }

    fn find_ambiguous_names(&mut self) {
        let mut first_paths: BTreeMap<String, String> = BTreeMap::new();
        for action in &self.file.actions {
            let tokens = self.expanded(&action.code).unwrap_or_default();
            for statement in words(&tokens).split(|&word| word == ";") {
                let start = statement.iter().position(|&word| word == "return");
                let value = start.map_or(&[][..], |start| &statement[start + 1..]);
                for path in value.chunk_by(|&one, &next| one == "::" || next == "::") {
                    let (name, spelling) = (path[path.len() - 1], path.concat());
                    if *first_paths.entry(name.into()).or_insert(spelling.clone()) != spelling {
                        self.ambiguous.insert(name.into());
                    }
                }
            }
        }
    }
}
