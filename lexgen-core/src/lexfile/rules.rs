//! The second section, of rules, and the third, of code.

use std::collections::BTreeSet;

use super::action::{self, Body};
use super::code::{Language, identifiers, mask};
use super::declarations::Declared;
use super::includes::{Includer, Section};
use super::lines::{BLANKS, Lines, name_len};
use super::pattern::{self, Patterns};
use super::{Action, LexFile, rust_syntax};
use crate::finding::{Finding, Place, Warning};
use crate::limits::Limit;
use crate::runtime::__private::ModeChange;
use crate::spec::{Effect, ModeId, Pattern, Rule, RuleId, Trigger};
use crate::text::unknown;

const END: &str = "<<EOF>>";
const UNMATCHED: &str = "<<UNMATCHED>>";

pub(super) fn read<'t>(
    lines: &mut Lines<'t>,
    includer: &mut Includer<'t>,
    file: &mut LexFile,
    declared: &Declared<'t>,
    findings: &mut Vec<Finding>,
) {
    let patterns = Patterns::new(&includer.sources.text, file, declared);
    let mut reader = Reader {
        lines,
        includer,
        file,
        declared,
        findings,
        patterns,
        scopes: Vec::new(),
        sharing: Vec::new(),
        links: 0,
    };
    reader.entry_code();
    if reader.all_lines().is_none() {
        return;
    }
    reader.end_of_section();
    file.changed_escapes = reader.patterns.changed_escapes();
    let has_code_section = lines.eat("%%");
    file.rules_section.end = lines.at - 2 * usize::from(has_code_section);
    lines.next_line();
    file.items.push(lines.at..lines.text.len());
}

/// Works out what depends on all of the file's code together.
pub(super) fn finish(file: &mut LexFile) {
    let all_code: Vec<String> = file.all_code().map(|code| file.masked(code)).collect();
    let names: BTreeSet<&str> = all_code
        .iter()
        .flat_map(|masked| identifiers(masked).map(|(_, name)| name))
        .collect();
    for mode in &mut file.spec.modes {
        mode.is_named_in_code = names.contains(mode.name.replace('-', "_").as_str());
    }
    // Any action might call a function or macro that rejects.
    let mut shared_code = file
        .items
        .iter()
        .chain(&file.user_action)
        .map(|code| file.masked(code));
    let any_may_reject = file.options.rejects
        || shared_code.any(|masked| {
            identifiers(&masked).any(|(_, name)| matches!(name, "REJECT" | "reject"))
        });
    for effect in file.spec.rules.iter_mut().map(|rule| &mut rule.effect) {
        effect.may_reject |=
            any_may_reject && (effect.code.is_some() || file.user_action.is_some());
        file.options.rejects |= effect.may_reject;
    }
    file.spec.reports_every_match = file.user_action.is_some();
}

struct Reader<'a, 't> {
    lines: &'a mut Lines<'t>,
    includer: &'a mut Includer<'t>,
    file: &'a mut LexFile,
    declared: &'a Declared<'t>,
    findings: &'a mut Vec<Finding>,
    patterns: Patterns<'a, 't>,
    /// Each open scope, with its modes and those of the scopes around it.
    scopes: Vec<(Place, Vec<ModeId>)>,
    /// The rules that wait for the next action.
    sharing: Vec<RuleId>,
    /// How many pairs of a rule or scope and a mode there are, which the NFA must hold.
    links: usize,
}

impl Reader<'_, '_> {
    /// Code before the first rule: items, or statements that run on each call for a token.
    fn entry_code(&mut self) {
        let mut statements = Vec::new();
        loop {
            self.lines.take_while(|character| character == '\n');
            let rest = self.lines.rest();
            let code = if rest.trim_start_matches(BLANKS).starts_with("%{") {
                self.lines.skip_blanks();
                self.lines.percent_block(self.findings)
            } else if rest.starts_with(BLANKS) && !rest.trim_start().starts_with("%include") {
                self.lines.indented_code(self.findings)
            } else if rest.starts_with("/*") || rest.starts_with("//") {
                self.lines.skip_comments(self.findings);
                continue;
            } else {
                break;
            };
            let are_items = self.lines.language == Language::C
                || rust_syntax::are_items(&self.lines.text[code.clone()], &self.file.spec.limits);
            if are_items {
                self.file.items.push(code)
            } else {
                statements.push(code)
            }
        }
        if let [first, second, ..] = &statements[..] {
            let error = Finding::error(
                second.clone(),
                "the statements before the first rule must be in one block",
            );
            self.findings
                .push(error.related(first.clone(), "the first block"));
        }
        if let Some(code) = statements.into_iter().next() {
            self.add_rule(Trigger::Entry, Vec::new(), code.clone());
            self.add_action(Body::Statements(code.clone()), None, code.clone(), code);
        }
    }

    /// Reads to the end of the section. `None` means that a limit ends the reading.
    fn all_lines(&mut self) -> Option<()> {
        while !self.lines.at_section_end() {
            self.line()
                .filter(|()| !super::is_hopeless(self.findings))?;
        }
        Some(())
    }

    /// Reads the rules of another file, as if they stood here.
    fn include(&mut self, path: Place) -> Option<()> {
        let limits = &self.file.spec.limits;
        match self
            .includer
            .enter(path, Section::Rules, self.lines, limits)
        {
            Ok(Some(outer)) => {
                self.all_lines()?;
                self.includer.leave(self.lines, outer);
                Some(())
            }
            Ok(None) => Some(()),
            Err(error) => {
                let goes_on = error.limit.is_none();
                self.findings.push(*error);
                goes_on.then_some(())
            }
        }
    }

    /// Reads one rule, or something between rules.
    fn line(&mut self) -> Option<()> {
        self.lines.skip_comments(self.findings);
        if self.lines.at_line_end() {
            self.lines.next_line();
        } else if let Some(path) = self.lines.include_directive() {
            self.include(path)?;
        } else if self.lines.rest().starts_with("%{") {
            self.file
                .items
                .push(self.lines.percent_block(self.findings));
        } else if !self.scopes.is_empty() && self.lines.eat("}") {
            self.scopes.pop();
        } else {
            let start = self.lines.at;
            let named = self.condition_list();
            let is_scope = named.is_some() && self.opens_scope();
            let mut modes: Vec<ModeId> = named
                .iter()
                .chain(self.scopes.last().map(|scope| &scope.1))
                .flatten()
                .copied()
                .collect();
            modes.sort_unstable();
            modes.dedup();
            self.links += if modes.is_empty() {
                self.declared.inclusive.len()
            } else {
                modes.len()
            };
            if let Err(too_big) = self.file.spec.limits.check(Limit::NfaSize, self.links) {
                self.findings
                    .push(Finding::too_big(start..self.lines.at, &too_big));
                return None;
            }
            if is_scope {
                self.scopes.push((start..self.lines.at, modes));
            } else {
                self.rule((named.is_some() || !self.scopes.is_empty()).then_some(modes))?;
            }
        }
        Some(())
    }

    fn all_modes(&self) -> Vec<ModeId> {
        (0..self.file.spec.modes.len()).map(ModeId).collect()
    }

    /// Reads `<A,B>` or `<*>`.
    fn condition_list(&mut self) -> Option<Vec<ModeId>> {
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
            let spelling = &self.lines.text[name.clone()];
            match self.declared.modes.get(spelling) {
                Some(&mode) => modes.push(mode),
                None => {
                    let error = Finding::error(
                        name,
                        unknown(
                            "start condition",
                            spelling,
                            self.declared.modes.keys().copied(),
                        ),
                    );
                    self.findings
                        .push(error.help("declare it with `%s` or `%x`"));
                }
            }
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
            .push(error.help("to match a `<` at the start of a pattern, write `\"<\"`"));
        self.lines.at = start;
        None
    }

    /// The marker that stands here in place of a pattern, if any.
    fn marker(&self) -> Option<&'static str> {
        let is_here = |marker: &&str| {
            let here = self.lines.rest().get(..marker.len());
            here.is_some_and(|here| here.eq_ignore_ascii_case(marker))
        };
        [END, UNMATCHED].into_iter().find(is_here)
    }

    fn opens_scope(&mut self) -> bool {
        let Some(inside) = self.lines.rest().trim_ascii_start().strip_prefix('{') else {
            return false;
        };
        let is_definition = name_len(inside) > 0 && inside[name_len(inside)..].starts_with('}');
        if !is_definition {
            self.lines.at = self.lines.text.len() - inside.len();
        }
        !is_definition
    }

    fn rule(&mut self, modes: Option<Vec<ModeId>>) -> Option<()> {
        let start = self.lines.at;
        if let Some(marker) = self.marker() {
            self.lines.at += marker.len();
            let extra = self
                .lines
                .take_while(|character| !character.is_ascii_whitespace());
            if !extra.is_empty() {
                self.findings.push(Finding::error(
                    extra,
                    format!("`{marker}` cannot be part of a pattern"),
                ));
            }
            let (trigger, usual_modes) = match marker {
                END => (Trigger::End { repeats: false }, self.all_modes()),
                _ => (Trigger::Unmatched, self.declared.inclusive.clone()),
            };
            self.add_rule(trigger, modes.unwrap_or(usual_modes), start..self.lines.at);
        } else {
            let (pattern, end) = self
                .patterns
                .parse(start..self.lines.text.len(), self.findings);
            if self
                .findings
                .last()
                .is_some_and(|finding| finding.limit.is_some())
            {
                return None;
            }
            self.lines.at = end;
            if let Some(pattern) = pattern {
                self.add_rule(
                    Trigger::Pattern(Box::new(pattern)),
                    modes.unwrap_or_else(|| self.declared.inclusive.clone()),
                    start..end,
                );
            }
        }
        self.lines.skip_blanks();
        self.action();
        Some(())
    }

    fn action(&mut self) {
        let language = self.lines.language;
        if self.lines.eat("|") {
            self.lines.skip_comments(self.findings);
            let dropped = self.lines.rest_of_line();
            if !dropped.is_empty() && language == Language::Rust {
                let error = Finding::error(
                    dropped,
                    "`|` shares the next rule's action, so nothing may follow it",
                );
                self.findings
                    .push(error.help("put an action that starts with a closure in braces"));
            }
            return;
        }
        let start = self.lines.at;
        let is_block = self.lines.rest().starts_with("%{");
        let code = if is_block {
            self.lines.percent_block(self.findings)
        } else {
            self.lines.code_to_line_end(self.findings)
        };
        let (body, mut mode_change) = action::read(
            self.lines.text,
            &code,
            language,
            self.declared,
            self.findings,
        );
        if is_block {
            let after = self.lines.code_to_line_end(self.findings);
            match action::read(
                self.lines.text,
                &after,
                language,
                self.declared,
                self.findings,
            ) {
                (Body::Skip, change) => mode_change = change.or(mode_change),
                _ => self.findings.push(Finding::error(
                    after,
                    "only a change of mode may follow `%}`",
                )),
            }
        }
        self.add_action(body, mode_change, start..self.lines.at, code);
    }

    fn add_rule(&mut self, trigger: Trigger, modes: Vec<ModeId>, place: Place) {
        self.sharing.push(RuleId(self.file.spec.rules.len()));
        let text = self.lines.text[place.clone()].to_owned();
        let (effect, is_implicit) = (Effect::default(), place.is_empty());
        self.file.spec.rules.push(Rule {
            trigger,
            modes,
            priority: 0,
            effect,
            place,
            text,
            is_implicit,
        });
    }

    fn add_action(
        &mut self,
        body: Body,
        mode_change: Option<ModeChange<ModeId>>,
        whole: Place,
        code: Place,
    ) {
        let effect = body.effect(self.lines.text, self.lines.language, mode_change);
        let masked = mask(
            effect.code.as_deref().unwrap_or_default(),
            self.lines.language,
        );
        let terminates = identifiers(&masked).any(|(_, name)| name == "terminate");
        let rules = std::mem::take(&mut self.sharing);
        for id in &rules {
            let rule = &mut self.file.spec.rules[id.0];
            rule.effect = effect.clone();
            if let Trigger::End { repeats } = &mut rule.trigger {
                *repeats = terminates;
            }
        }
        self.file.actions.push(Action {
            rules,
            body,
            whole,
            code,
            outline: Default::default(),
        });
    }

    fn end_of_section(&mut self) {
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

    /// A rule for unmatched text takes its place.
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
