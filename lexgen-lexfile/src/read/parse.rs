//! Reads a whole file, in the language that its code turns out to be in.

use super::{LexFile, habits, outline, rules, rust_syntax, whole_code};
use lexgen_compiler::finding::{Finding, Place, Warning};
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::lex_syntax::includes::{Includer, with_includes};
use lexgen_compiler::lex_syntax::lines::Lines;
use lexgen_compiler::lex_syntax::{Overrides, declarations};

impl LexFile {
    /// Reads as much as it can, whatever it finds wrong.
    pub fn parse(bytes: &[u8], overrides: &Overrides) -> (Self, Vec<Finding>) {
        let parse_as = |choose: &dyn Fn(&str) -> Language| {
            with_includes(bytes, overrides, |includer| {
                let language = choose(&includer.sources.text);
                Self::parse_as(language, includer, overrides)
            })
            .unwrap_or_else(|error| (Self::default(), vec![*error]))
        };
        let (file, findings) = parse_as(&|text| {
            overrides
                .language
                .unwrap_or_else(|| Language::likely_in(text))
        });
        let is_past_limit = findings.iter().any(|finding| finding.limit.is_some());
        // The two languages end some comments and strings differently, so a wrong guess can fail.
        if findings.iter().any(Finding::is_error) && !is_past_limit && !file.shows_rust() {
            let (second, second_findings) = parse_as(&|_| file.language.other());
            if !second_findings.iter().any(Finding::is_error) {
                return (second, second_findings);
            }
        }
        (file, findings)
    }

    fn parse_as(
        language: Language,
        includer: &mut Includer<'_>,
        overrides: &Overrides,
    ) -> (Self, Vec<Finding>) {
        let sources = includer.sources;
        let mut findings = Vec::new();
        let mut lines = Lines::new(&sources.text[sources.files[0].place.clone()], language);
        let (first, declared) = declarations::read(&mut lines, includer, overrides, &mut findings);
        let mut file = Self::of_first_section(first, sources, language);
        // The rules would only be read in vain if some declarations are still missing. If they
        // cannot be had at all, each use of one would be an error that is not the user's.
        if includer.wanted.is_empty() && !includer.has_failed {
            rules::read(&mut lines, includer, &mut file, &declared, &mut findings);
            whole_code::note_named_modes(&mut file);
            whole_code::note_rejecting_rules(&mut file);
            file.spec.reports_every_match = file.user_action.is_some();
            outline::add_all(&mut file);
            findings.extend(whole_code::conflicts(&file));
            findings.extend(file.escape_warnings());
            findings.extend(habits::unknown_groups(&file));
        }
        (file, findings)
    }

    /// The mistakes in its code, which must be Rust, but for code that has a `known` error.
    pub fn rust_errors(&self, known: &[Finding]) -> Vec<Finding> {
        // The error about an unclosed block points at the `%{` just before it.
        let holds = |code: &Place, finding: &Finding| {
            (code.start.saturating_sub(2)..=code.end).contains(&finding.place.start)
        };
        let known: Vec<_> = known.iter().filter(|finding| finding.is_error()).collect();
        let faulty: Vec<_> = self
            .all_code()
            .filter(|code| known.iter().any(|finding| holds(code, finding)))
            .collect();
        let mut errors = rust_syntax::errors(self);
        let mut habits = habits::findings(self);
        habits.retain(|habit| {
            let code = self.all_code().find(|code| holds(code, habit));
            !code.is_some_and(|code| errors.iter().any(|error| holds(code, error)))
        });
        errors.extend(habits);
        errors.retain(|error| !faulty.iter().any(|code| holds(code, error)));
        errors
    }

    fn escape_warnings(&self) -> Vec<Finding> {
        if self.changed_escapes.is_empty() || !self.has_c_actions() {
            return Vec::new();
        }
        let warn = |place: &Place| {
            let escape = &self.text[place.start..place.start + 2];
            let message = format!(
                "flex reads `{escape}` as the letter `{}`, but here it has its usual meaning",
                &escape[1..]
            );
            Finding::warning(Warning::ChangedEscape, place.clone(), message)
                .help("add `%option flex-escapes` to read it as flex does")
        };
        self.changed_escapes.iter().map(warn).collect()
    }
}
