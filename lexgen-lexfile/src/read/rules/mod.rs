//! The second section, of rules, and the third, of code.

mod actions;
mod comments;
mod conditions;
mod ending;

use std::ops::ControlFlow::{self, Break, Continue};

use super::action::Body;
use super::{LexFile, rust};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::lex_syntax::declarations::Declared;
use lexgen_compiler::lex_syntax::includes::{Includer, Section};
use lexgen_compiler::lex_syntax::lines::{BLANKS, Lines};
use lexgen_compiler::lex_syntax::pattern::Patterns;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::spec::{Effect, ModeId, Rule, RuleId, Trigger};

const END: &str = "<<EOF>>";
const UNMATCHED: &str = "<<UNMATCHED>>";

pub(super) fn read<'t>(
    lines: &mut Lines<'t>,
    includer: &mut Includer<'t>,
    file: &mut LexFile,
    declared: &Declared<'t>,
    findings: &mut Vec<Finding>,
) {
    let patterns = Patterns::new(
        includer.sources,
        &file.spec,
        &file.options,
        declared,
        lines.language,
    );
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
    if reader.all_lines().is_break() {
        return;
    }
    reader.end_of_section();
    file.changed_escapes = reader.patterns.changed_escapes();
    file.rules_section.end = lines.at;
    lines.eat("%%");
    lines.next_line();
    file.items.push(lines.at..lines.text.len());
}

/// A limit was passed, or there are so many errors that reading on would help nobody.
struct GaveUp;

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
                self.skip_leading_comments();
                continue;
            } else {
                break;
            };
            let are_items = self.lines.language == Language::C
                || rust::are_items(&self.lines.text[code.clone()], &self.file.spec.limits);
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

    /// Reads to the end of the section.
    fn all_lines(&mut self) -> ControlFlow<GaveUp> {
        while !self.lines.at_section_end() {
            self.line()?;
            if lexgen_compiler::lex_syntax::is_hopeless(self.findings) {
                let line = self.file.line_names()(&(self.lines.at..self.lines.at));
                let message = format!("reading stopped at {line}, since there are so many errors");
                self.findings.push(Finding::error(0..0, message));
                return Break(GaveUp);
            }
        }
        Continue(())
    }

    /// Reads the rules of another file, as if they stood here.
    fn include(&mut self, path: Place) -> ControlFlow<GaveUp> {
        let limits = &self.file.spec.limits;
        match self
            .includer
            .enter(path, Section::Rules, self.lines, limits)
        {
            Ok(Some(outer)) => {
                self.all_lines()?;
                self.includer.leave(self.lines, outer);
            }
            Ok(None) => {}
            Err(error) => self.findings.push(*error),
        }
        self.stop_past_limit()
    }

    fn stop_past_limit(&self) -> ControlFlow<GaveUp> {
        match self.findings.last() {
            Some(finding) if finding.limit.is_some() => Break(GaveUp),
            _ => Continue(()),
        }
    }

    /// Reads one rule, or something between rules.
    fn line(&mut self) -> ControlFlow<GaveUp> {
        self.skip_leading_comments();
        if self.lines.at_line_end() {
            self.lines.next_line();
        } else if let Some(path) = self.lines.include_directive() {
            self.include(path)?;
        } else if self.lines.rest().starts_with("%{") {
            let items = self.lines.percent_block(self.findings);
            self.file.items.push(items);
        } else if !self.scopes.is_empty() && self.lines.eat("}") {
            self.scopes.pop();
        } else {
            self.rule_or_scope()?;
        }
        Continue(())
    }

    fn rule_or_scope(&mut self) -> ControlFlow<GaveUp> {
        let start = self.lines.at;
        let named = self.condition_list();
        let is_scope = named.is_some() && self.opens_scope();
        let place = start..self.lines.at;
        let modes = self.with_modes_of_scope(named);
        self.links += modes
            .as_ref()
            .map_or(self.declared.inclusive.len(), Vec::len);
        if let Err(too_big) = self.file.spec.limits.check(Limit::NfaSize, self.links) {
            self.findings.push(Finding::too_big(place, &too_big));
            return Break(GaveUp);
        }
        if is_scope {
            self.scopes.push((place, modes.unwrap_or_default()));
            return Continue(());
        }
        if self.lines.include_directive().is_some() {
            let error = Finding::error(
                start..self.lines.at,
                "`%include` cannot follow start conditions",
            );
            self.findings
                .push(error.help("put it on a line of its own, between `<MODE>{` and `}`"));
            return Continue(());
        }
        match self.marker() {
            Some(marker) => self.rule_with_marker(marker, modes),
            None => self.rule_with_pattern(modes)?,
        }
        self.lines.skip_blanks();
        self.action();
        Continue(())
    }

    fn all_modes(&self) -> Vec<ModeId> {
        (0..self.file.spec.modes.len()).map(ModeId).collect()
    }

    /// The marker that stands here in place of a pattern, if any.
    fn marker(&self) -> Option<&'static str> {
        let is_here = |marker: &&str| {
            let here = self.lines.rest().get(..marker.len());
            here.is_some_and(|here| here.eq_ignore_ascii_case(marker))
        };
        [END, UNMATCHED].into_iter().find(is_here)
    }

    /// `modes` is `None` if neither the rule nor a scope names any.
    fn rule_with_marker(&mut self, marker: &str, modes: Option<Vec<ModeId>>) {
        let start = self.lines.at;
        self.lines.at += marker.len();
        let extra = self
            .lines
            .take_while(|character| !character.is_ascii_whitespace());
        if !extra.is_empty() {
            let message = format!("`{marker}` cannot be part of a pattern");
            self.findings.push(Finding::error(extra, message));
        }
        let (trigger, usual_modes) = match marker {
            END => (Trigger::End { repeats: false }, self.all_modes()),
            _ => (Trigger::Unmatched, self.declared.inclusive.clone()),
        };
        self.add_rule(trigger, modes.unwrap_or(usual_modes), start..self.lines.at);
    }

    fn rule_with_pattern(&mut self, modes: Option<Vec<ModeId>>) -> ControlFlow<GaveUp> {
        let start = self.lines.at;
        let (pattern, end) = self
            .patterns
            .parse(start..self.lines.text.len(), self.findings);
        self.stop_past_limit()?;
        self.lines.at = end;
        if let Some(pattern) = pattern {
            let modes = modes.unwrap_or_else(|| self.declared.inclusive.clone());
            self.add_rule(Trigger::Pattern(Box::new(pattern)), modes, start..end);
        }
        Continue(())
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
}
