//! Where a file's code is, and what the commands ask about it in either language.

use std::collections::BTreeSet;

use super::LexFile;
use super::c::tokenize;
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::spec::Trigger;

impl LexFile {
    /// Whether this is in Rust and `original` in C.
    pub fn may_be_port_of(&self, original: &Self) -> bool {
        (self.language, original.language) == (Language::Rust, Language::C)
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
        match self.language {
            Language::Rust => {
                let mut rules = self.spec.rules.iter();
                rules.any(|rule| {
                    matches!(rule.trigger, Trigger::Entry) && rule.effect.hides_mode_change
                })
            }
            Language::C => {
                let words = self.c_words(self.blocks_before_rules());
                words.contains("BEGIN") || words.contains("yy_push_state")
            }
        }
    }

    /// The blocks between the first `%%` and the first rule. In C they run at each call for a token.
    pub(super) fn blocks_before_rules(&self) -> impl Iterator<Item = &Place> {
        let first_rule = self.spec.rules.iter().find(|rule| rule.pattern().is_some());
        let before = self.rules_section.start..first_rule.map_or(0, |rule| rule.place.start);
        (self.items.iter()).filter(move |code| before.contains(&code.start))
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

    /// Whether the type at `place` names `'src`, the lifetime of the input.
    pub(crate) fn borrows_input(&self, place: &Place) -> bool {
        self.rust.declarations.borrowing.contains(&place.start)
    }

    /// The first type that makes its tokens borrow from the input, if they do.
    pub(crate) fn borrowing_token(&self) -> Option<&Place> {
        let borrows = |place: &&Place| self.borrows_input(place);
        match &self.options.token_type {
            Some(chosen) => Some(chosen).filter(borrows),
            None => self
                .tokens
                .iter()
                .filter_map(|token| token.payload.as_ref())
                .find(borrows),
        }
    }

    /// The name of the enum of tokens, without its path or its parameters.
    pub(crate) fn token_type_name(&self) -> &str {
        self.rust
            .declarations
            .token_type_name
            .as_deref()
            .unwrap_or("Token")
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

    /// The tokens that occur in some of its code, if that is C.
    pub(super) fn c_words<'p>(
        &self,
        code: impl IntoIterator<Item = &'p Place>,
    ) -> BTreeSet<String> {
        let code = code.into_iter().filter(|_| self.language == Language::C);
        let tokens = code.flat_map(|code| tokenize(&self.text, code));
        tokens.map(|token| token.text.to_string()).collect()
    }
}
