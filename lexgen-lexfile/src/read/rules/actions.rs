//! Finds where a rule's action ends, and gives it to the rules that wait for one.

use super::Reader;
use crate::read::action::{self, Action, Body};
use lexgen_compiler::finding::{Finding, Place, Warning};
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::lex_syntax::lines::BLANKS;
use lexgen_compiler::spec::{Effect, ModeChange, ModeId, RuleId};

impl Reader<'_, '_> {
    pub(super) fn action(&mut self) {
        if self.lines.eat("|") {
            return self.after_bar();
        }
        let start = self.lines.at;
        let is_block = self.lines.rest().starts_with("%{");
        let code = if is_block {
            self.lines.percent_block(self.findings)
        } else {
            self.lines.code_to_line_end(self.findings)
        };
        let (body, mut mode_change) = self.read_action(&code);
        if is_block {
            mode_change = self.after_block().or(mode_change);
        }
        self.add_action(body, mode_change, start..self.lines.at, code);
    }

    fn read_action(&mut self, code: &Place) -> (Body, Option<ModeChange<ModeId>>) {
        let lines = &self.lines;
        action::read(
            lines.text,
            code,
            lines.language,
            self.declared,
            self.findings,
        )
    }

    /// flex drops whatever follows a `|`. In Rust that could be a closure, which must not be lost.
    fn after_bar(&mut self) {
        let is_apart = self.lines.rest().starts_with(BLANKS);
        self.lines.skip_comments(self.findings);
        let dropped = self.lines.rest_of_line();
        if dropped.is_empty() {
            return;
        }
        let help = if !is_apart && self.lines.text[dropped.clone()].contains('|') {
            "put an action that starts with a closure in braces"
        } else {
            "a blank ends a pattern; to match one or the other, remove the blanks around `|`"
        };
        let finding = match self.lines.language {
            Language::Rust => Finding::error(
                dropped,
                "`|` shares the next rule's action, so nothing may follow it",
            ),
            Language::C => Finding::warning(
                Warning::DroppedText,
                dropped,
                "`|` shares the next rule's action, and flex drops what follows it",
            ),
        };
        self.findings.push(finding.help(help));
    }

    /// Reads the rest of the line after a `%}`.
    fn after_block(&mut self) -> Option<ModeChange<ModeId>> {
        let after = self.lines.code_to_line_end(self.findings);
        let (body, mode_change) = self.read_action(&after);
        if matches!(body, Body::Skip) {
            return mode_change;
        }
        self.findings.push(Finding::error(
            after,
            "only a change of mode may follow `%}`",
        ));
        None
    }

    /// flex takes a rule such as `""`, which can never fire. With an action in Rust, it is an error.
    fn disable_if_empty(&mut self, id: RuleId) {
        let rule = &mut self.file.spec.rules[id.0];
        let is_empty = rule.pattern().is_some_and(|pattern| {
            pattern.trailing.is_none() && pattern.token.properties().maximum_len() == Some(0)
        });
        if is_empty {
            rule.modes.clear();
            let message = "this rule matches only the empty string, so it never fires";
            let warning = Finding::warning(Warning::UnreachableRule, rule.place.clone(), message);
            self.findings.push(warning);
        }
    }

    pub(super) fn add_action(
        &mut self,
        body: Body,
        mode_change: Option<ModeChange<ModeId>>,
        whole: Place,
        code: Place,
    ) {
        let effect = body.effect(self.lines.text, mode_change);
        let rules = std::mem::take(&mut self.sharing);
        for &id in &rules {
            self.file.spec.rules[id.0].effect = effect.clone();
            if self.lines.language == Language::C || effect == Effect::default() {
                self.disable_if_empty(id);
            }
        }
        self.file.actions.push(Action {
            rules,
            body,
            whole,
            code,
            facts: Default::default(),
            outline: Default::default(),
        });
    }
}
