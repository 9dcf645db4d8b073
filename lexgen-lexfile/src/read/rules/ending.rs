//! What is left to do after the last rule: flex's default rule, and the checks on the whole section.

use super::Reader;
use crate::read::Body;
use lexgen_compiler::finding::{Finding, Place, Warning};
use lexgen_compiler::lex_syntax::pattern;
use lexgen_compiler::spec::{Pattern, Trigger};

impl Reader<'_, '_> {
    pub(super) fn end_of_section(&mut self) {
        if let Some((place, _)) = self.scopes.pop() {
            self.findings
                .push(Finding::error(place, "this scope is never closed"));
        }
        let nowhere = self.lines.at..self.lines.at;
        if self.file.options.echoes_unmatched() {
            self.add_default_rule(nowhere.clone());
        }
        // In flex, too, a final `|` shares the default rule's action.
        if !self.sharing.is_empty() {
            self.add_action(Body::Echo, None, nowhere.clone(), nowhere);
        }
        self.refuse_indented_rules();
        self.warn_of_unused_definitions();
    }

    /// Adds the rule that echoes one symbol, in each mode that has no rule for unmatched text.
    fn add_default_rule(&mut self, place: Place) {
        let spec = &self.file.spec;
        let any = Pattern::new(pattern::any_symbol(spec.reads_bytes));
        let taken = spec.rules_for_unmatched();
        let mut modes = self.all_modes();
        modes.retain(|mode| taken[mode.0].is_none());
        self.add_rule(Trigger::Pattern(Box::new(any)), modes, place);
        if let Some(rule) = self.file.spec.rules.last_mut() {
            rule.text = "(the default rule)".into();
        }
    }

    /// A file may have no rules, but one that has only code here has indented them.
    fn refuse_indented_rules(&mut self) {
        let file = &*self.file;
        let has_rules = file
            .spec
            .rules
            .iter()
            .any(|rule| !matches!(rule.trigger, Trigger::Entry));
        if has_rules || self.findings.iter().any(Finding::is_error) {
            return;
        }
        let is_code_here = |code: &&Place| {
            file.rules_section.contains(&code.start) && !file.masked(code).trim().is_empty()
        };
        if let Some(code) = file.code_outside_actions().into_iter().find(is_code_here) {
            let error = Finding::error(code.clone(), "the file has no rules");
            self.findings.push(
                error.help("start the first rule in column 1; indented lines before it are code"),
            );
        }
    }

    /// Those of an included file are there for other lexers too.
    fn warn_of_unused_definitions(&mut self) {
        for (name, definition) in &self.declared.definitions {
            if !self.patterns.is_used(name) && self.file.included_at(&definition.name).is_none() {
                let message = format!("no rule uses the definition `{name}`");
                let place = definition.name.clone();
                self.findings
                    .push(Finding::warning(Warning::UnusedDefinition, place, message));
            }
        }
    }
}
