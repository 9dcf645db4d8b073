//! Reads a whole file: first its sections, and then what its code does.

use super::{LexFile, language, outline, rules, rust, whole_code};
use lexgen_compiler::finding::{Finding, Place, Warning};
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::lex_syntax::includes::{Includer, with_includes};
use lexgen_compiler::lex_syntax::lines::Lines;
use lexgen_compiler::lex_syntax::{Overrides, declarations};

impl LexFile {
    /// Reads as much as it can, whatever it finds wrong.
    pub fn parse(bytes: &[u8], overrides: &Overrides) -> (Self, Vec<Finding>) {
        let read_as = |language| {
            let read = |includer: &mut Includer<'_>| read_sections(language, includer, overrides);
            with_includes(bytes, overrides, read)
                .unwrap_or_else(|error| (Self::default(), vec![*error]))
        };
        // Only a reading of the sections tells the code from the patterns. But C ends some comments
        // and literals elsewhere than Rust does, so its code is then cut out by its own rules.
        let (mut file, mut findings) = read_as(overrides.language.unwrap_or(Language::Rust));
        if overrides.language.is_none()
            && language::decide(&file, &overrides.includes.file) == Language::C
        {
            (file, findings) = read_as(Language::C);
        }
        file.read_code(&mut findings);
        (file, findings)
    }

    fn read_code(&mut self, findings: &mut Vec<Finding>) {
        match self.language {
            Language::Rust => {
                let (code, of_actions) = rust::read(self);
                self.rust = code;
                for (action, facts) in self.actions.iter_mut().zip(of_actions) {
                    action.facts = facts;
                }
                findings.extend(rust::unknown_groups(self));
                findings.extend(rust::skips_by_name(self));
            }
            Language::C => findings.extend(self.escape_warnings()),
        }
        outline::add_all(self);
        whole_code::note_named_modes(self);
        whole_code::note_rejecting_rules(self);
        self.spec.reports_every_match = self.user_action.is_some();
        findings.extend(whole_code::conflicts(self));
    }

    fn escape_warnings(&self) -> Vec<Finding> {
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

fn read_sections(
    language: Language,
    includer: &mut Includer<'_>,
    overrides: &Overrides,
) -> (LexFile, Vec<Finding>) {
    let sources = includer.sources;
    let mut findings = Vec::new();
    let mut lines = Lines::new(&sources.text[sources.files[0].place.clone()], language);
    let (first, declared) = declarations::read(&mut lines, includer, overrides, &mut findings);
    let mut file = LexFile::of_first_section(first, sources, language);
    // The rules would only be read in vain if some declarations are still missing. If they
    // cannot be had at all, each use of one would be an error that is not the user's.
    if includer.wanted.is_empty() && !includer.has_failed {
        rules::read(&mut lines, includer, &mut file, &declared, &mut findings);
    }
    (file, findings)
}
