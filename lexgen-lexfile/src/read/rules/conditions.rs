//! The start conditions before a rule: `<A,B>`, `<*>`, and scopes that hold many rules.

use super::Reader;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::lines::name_len;
use lexgen_compiler::spec::ModeId;
use lexgen_compiler::text::unknown;

impl Reader<'_, '_> {
    /// Reads `<A,B>` or `<*>`, if that comes next.
    pub(super) fn condition_list(&mut self) -> Option<Vec<ModeId>> {
        let start = self.lines.at;
        if self.marker().is_some() || !self.lines.eat("<") {
            return None;
        }
        if self.lines.eat("*>") {
            return Some(self.all_modes());
        }
        let mut modes = Vec::new();
        loop {
            self.lines.take_while(char::is_whitespace);
            let Some(name) = self.lines.name() else { break };
            modes.extend(self.declared_mode(name));
            self.lines.take_while(char::is_whitespace);
            if self.lines.eat(">") {
                return Some(modes);
            }
            if !self.lines.eat(",") {
                break;
            }
        }
        let error = Finding::error(
            start..start + 1,
            "expected start conditions such as `<A,B>` or `<*>`",
        );
        self.findings
            .push(error.help(if self.lines.text[start..].starts_with("<<") {
                "the rules with no pattern are `<<EOF>>` and `<<UNMATCHED>>`; \
             to match `<<`, put it in quotes"
            } else {
                "to match a `<` at the start of a pattern, write `\"<\"`"
            }));
        self.lines.at = start;
        None
    }

    /// The mode whose name stands at `name`. If there is none, that is reported.
    fn declared_mode(&mut self, name: Place) -> Option<ModeId> {
        let (modes, spelling) = (&self.declared.modes, &self.lines.text[name.clone()]);
        let mode = modes.get(spelling).copied();
        if mode.is_none() {
            let error = Finding::error(
                name,
                unknown("start condition", spelling, modes.keys().copied()),
            );
            self.findings
                .push(error.help("declare it with `%s` or `%x`"));
        }
        mode
    }

    /// `named` and the modes of the open scope, each once. It is `None` if there are neither.
    pub(super) fn with_modes_of_scope(&self, named: Option<Vec<ModeId>>) -> Option<Vec<ModeId>> {
        let of_scope = self.scopes.last().map(|(_, modes)| modes);
        if named.is_none() && of_scope.is_none() {
            return None;
        }
        let mut modes = named.unwrap_or_default();
        modes.extend(of_scope.into_iter().flatten());
        modes.sort_unstable();
        modes.dedup();
        Some(modes)
    }

    /// Reads the `{` of a scope, if that comes next. The `{` of `{NAME}` starts a pattern instead.
    pub(super) fn opens_scope(&mut self) -> bool {
        let Some(inside) = self.lines.rest().trim_ascii_start().strip_prefix('{') else {
            return false;
        };
        let is_definition = name_len(inside) > 0 && inside[name_len(inside)..].starts_with('}');
        if !is_definition {
            self.lines.at = self.lines.text.len() - inside.len();
        }
        !is_definition
    }
}
