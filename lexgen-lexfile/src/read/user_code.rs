//! A file's code: where it is, and whether it is Rust or C.

use super::{Action, Body, LexFile};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::code::{self, identifiers, mask};
use lexgen_compiler::spec::Trigger;

impl LexFile {
    /// All of its items as one text, with comments and literals masked.
    pub(crate) fn masked_items(&self) -> String {
        self.items.iter().map(|items| self.masked(items)).collect()
    }

    /// Whether its code is plainly Rust. An untouched flex file's is not.
    pub fn has_rust_actions(&self) -> bool {
        let some_code =
            |test: fn(&str) -> bool| self.all_code().any(|code| test(&self.masked(code)));
        if self.has_own_syntax() {
            !some_code(code::has_c_directive)
        } else {
            some_code(code::shows_rust) && !some_code(code::shows_c)
        }
    }

    /// Whether its code is plainly C. A file with next to no code is in neither language.
    pub(super) fn has_c_actions(&self) -> bool {
        let is_c = |code| {
            let masked = self.masked(code);
            code::shows_c(&masked) || identifiers(&masked).any(|(_, word)| word == "return")
        };
        !self.has_rust_actions() && self.all_code().any(is_c)
    }

    /// Whether its code has a directive of C, or one of flex's names.
    pub fn shows_c(&self) -> bool {
        self.all_code()
            .any(|code| code::shows_c(&self.masked(code)))
    }

    /// Whether this is in Rust and `original` in C. If that has no code, only its name can tell.
    pub fn may_be_port_of(&self, original: &Self, is_named_for_flex: bool) -> bool {
        let has_added_options =
            self.options.flex_escapes || self.options.default_rule == Some(true);
        let is_rust = self.has_rust_actions() || (has_added_options && !self.has_c_actions());
        let has_calls = || {
            original
                .actions
                .iter()
                .any(|own| matches!(own.body, Body::Statements(_)))
        };
        let is_c = original.has_c_actions() || has_calls() || is_named_for_flex;
        is_rust && !original.has_rust_actions() && is_c
    }

    /// How to read a flex file so that it can be compared with this one, its port.
    pub fn overrides_for_original(&self, overrides: &Overrides) -> Overrides {
        Overrides {
            reads_bytes: self.spec.reads_bytes,
            flex_escapes: true,
            echoes_unmatched: self.echoes_unmatched(),
            ..overrides.clone()
        }
    }

    /// Whether the code that runs before the first rule is seen to change the mode.
    pub fn changes_mode_on_entry(&self) -> bool {
        let first_rule = self.spec.rules.iter().find(|rule| rule.pattern().is_some());
        let entry = self.rules_section.start..first_rule.map_or(0, |rule| rule.place.start);
        let changes_mode = |code: &Place| {
            let masked = self.masked(code);
            ["BEGIN", "yy_push_state", "lex.begin(", "lex.push("]
                .iter()
                .any(|call| masked.contains(call))
        };
        let mut blocks = self.code_outside_actions().into_iter();
        blocks.any(|code| entry.contains(&code.start) && changes_mode(code))
    }

    /// The actions that `lexgen port` has left as a `todo!`.
    pub fn unfinished_actions(&self) -> Vec<&Place> {
        let unfinished = self
            .actions
            .iter()
            .filter(|action| action.outline.is_unfinished());
        unfinished.map(|action| &action.code).collect()
    }

    /// The statements of its `%user-action`.
    pub fn user_action(&self) -> Option<&str> {
        self.user_action.clone().map(|code| self.text[code].trim())
    }

    pub(super) fn shows_rust(&self) -> bool {
        self.has_own_syntax()
            || self
                .all_code()
                .any(|code| code::shows_rust(&self.masked(code)))
    }

    /// Whether it has something that flex's format lacks.
    fn has_own_syntax(&self) -> bool {
        let yields_token = |action: &Action| matches!(action.body, Body::Token { .. });
        let mut rules = self.spec.rules.iter();
        self.actions.iter().any(yields_token)
            || !self.tokens.is_empty()
            || rules.any(|rule| rule.effect.mode_change.is_some())
    }

    /// Whether the type at `place` names `'src`, the lifetime of the input.
    pub(crate) fn borrows_input(&self, place: &Place) -> bool {
        let code = &self.text[place.clone()];
        identifiers(code).any(|(place, name)| name == "src" && code[..place.start].ends_with('\''))
    }

    /// The first type that makes its tokens borrow from the input, if they do.
    pub(crate) fn borrowing_token(&self) -> Option<&Place> {
        let borrows = |place: &&Place| self.borrows_input(place);
        match &self.options.token_type {
            Some(own) => Some(own).filter(borrows),
            None => self
                .tokens
                .iter()
                .filter_map(|token| token.payload.as_ref())
                .find(borrows),
        }
    }

    /// The name of the enum of tokens, without its path or its parameters.
    pub(crate) fn token_type_name(&self) -> &str {
        let own = self.options.token_type.clone().map(|own| &self.text[own]);
        let last = own.and_then(|own| identifiers(own.split('<').next()?).last());
        last.map_or("Token", |(_, name)| name)
    }

    /// The blocks of items, and the statements before the first rule.
    pub fn code_outside_actions(&self) -> Vec<&Place> {
        let rules = self.spec.rules.iter();
        let entry = rules.filter(|rule| matches!(rule.trigger, Trigger::Entry));
        let mut blocks: Vec<&Place> = self
            .items
            .iter()
            .chain(entry.map(|rule| &rule.place))
            .collect();
        blocks.sort_by_key(|block| block.start);
        blocks
    }

    /// All code of the user's.
    pub fn all_code(&self) -> impl Iterator<Item = &Place> {
        self.items
            .iter()
            .chain(&self.user_action)
            .chain(self.actions.iter().filter_map(|action| action.body.code()))
    }

    /// Some code, with its comments and literals blanked out.
    pub fn masked(&self, code: &Place) -> String {
        mask(&self.text[code.clone()], self.language)
    }
}
