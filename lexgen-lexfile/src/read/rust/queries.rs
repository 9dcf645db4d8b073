//! What later stages ask about all of a file's Rust together.

use super::facts::{Facts, MethodCall};
use super::habits;
use crate::read::LexFile;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::Language;

impl LexFile {
    /// The mistakes in its Rust, but for those in code that has a `known` error.
    pub fn rust_errors(&self, known: &[Finding]) -> Vec<Finding> {
        // The error about an unclosed block points at the `%{` just before it.
        let holds = |code: &Place, finding: &Finding| {
            (code.start.saturating_sub(2)..=code.end).contains(&finding.place.start)
        };
        if self.language == Language::C {
            return Vec::new();
        }
        let known: Vec<_> = known.iter().filter(|finding| finding.is_error()).collect();
        let faulty: Vec<_> = self
            .all_code()
            .filter(|code| known.iter().any(|finding| holds(code, finding)))
            .collect();
        let mut errors = self.rust.syntax_errors.clone();
        let actions = self.actions.iter().map(|action| &action.facts);
        errors.extend(habits::findings(self, &self.rust, actions));
        errors.retain(|error| !faulty.iter().any(|code| holds(code, error)));
        errors
    }

    /// If its code was taken for C on weak grounds, the first mistake that it would have as Rust.
    pub fn first_error_if_rust(&self) -> Option<Finding> {
        if self.language == Language::Rust || self.shows_c() {
            return None;
        }
        let (code, actions) = super::read(self);
        let habits = habits::findings(self, &code, actions.iter());
        code.syntax_errors.into_iter().chain(habits).next()
    }

    /// Each call that is surely on the scanner, in the order of the text.
    pub fn scanner_calls(&self) -> impl Iterator<Item = &MethodCall> {
        let mut calls: Vec<_> = self.all_facts().flat_map(Facts::scanner_calls).collect();
        calls.sort_by_key(|call| call.place.start);
        calls.into_iter()
    }

    /// Whether any code uses a method of this name, on anything. That might be another scanner.
    pub fn may_call(&self, method: &str) -> bool {
        self.all_facts().any(|code| {
            // `Scanner::unput` can also be passed as a function.
            let mut qualified = code.paths.iter().filter(|path| path.parent().is_some());
            code.method_calls.iter().any(|call| call.name == method)
                || qualified.any(|path| path.last() == method)
        })
    }

    /// Whether `lex.reject()` has to compile, if only in a function that no action calls.
    pub(crate) fn needs_reject(&self) -> bool {
        let mut rules = self.spec.rules.iter();
        self.options.rejects || self.may_call("reject") || rules.any(|rule| rule.effect.may_reject)
    }

    pub(crate) fn defines_main(&self) -> bool {
        let mut items = self.rust.blocks.iter().flat_map(|block| &block.items);
        items.any(|item| item.is_main)
    }

    /// Whether it has an `impl` of the trait for the type.
    pub(crate) fn implements(&self, trait_name: &str, type_name: &str) -> bool {
        let mut impls = self.all_facts().flat_map(|code| &code.impls);
        impls.any(|block| {
            block.trait_name.as_deref() == Some(trait_name) && block.type_name == type_name
        })
    }

    /// Whether it gives the enum of tokens a function of this name.
    pub(crate) fn adds_to_token(&self, function: &str) -> bool {
        let mut impls = self.all_facts().flat_map(|code| &code.impls);
        impls.any(|block| {
            block.type_name == self.token_type_name()
                && block.functions.iter().any(|name| name == function)
        })
    }

    /// Whether an option names this type, if only as part of another.
    pub(crate) fn has_option_with_type(&self, name: &str) -> bool {
        let mut paths = self.rust.declarations.types.iter().flat_map(|ty| &ty.paths);
        paths.any(|path| path.last() == name)
    }

    /// The facts about each item and each action.
    pub(crate) fn all_facts(&self) -> impl Iterator<Item = &Facts> {
        let actions = self.actions.iter().map(|action| &action.facts);
        let items = self.rust.item_facts();
        items.chain([&self.rust.user_action]).chain(actions)
    }
}
