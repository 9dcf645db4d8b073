//! Asks the automata what a rule's text can be.

use std::cell::RefCell;
use std::collections::BTreeMap;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;

use lexgen_compiler::automata::{self, Dfa, Encoding, Label, Nfa};
use lexgen_compiler::limits::Limits;
use lexgen_compiler::spec::RuleId;
use lexgen_lexfile::read::LexFile;

/// The texts that an action can find in `yytext`.
pub(super) struct Texts<'f> {
    file: &'f LexFile,
    rules: &'f [RuleId],
    /// Whether `yymore` can have put anything before them.
    may_have_prefix: bool,
    answers: RefCell<BTreeMap<String, bool>>,
}

impl<'f> Texts<'f> {
    pub(super) fn new(file: &'f LexFile, rules: &'f [RuleId], may_have_prefix: bool) -> Self {
        Self {
            file,
            rules,
            may_have_prefix,
            answers: RefCell::default(),
        }
    }

    /// Whether there is any text. At the end of input, flex's `yytext` is junk, and a hook can run
    /// before there is a match.
    pub(super) fn exist(&self) -> bool {
        let has_pattern = |&id| self.file.spec.rule(id).pattern().is_some();
        !self.rules.is_empty() && self.rules.iter().all(has_pattern)
    }

    /// Whether each has `first` bytes at its start and `last` others at its end, which are whole
    /// characters.
    pub(super) fn can_lose(&self, first: usize, last: usize) -> bool {
        let byte = if self.file.spec.reads_bytes {
            "."
        } else {
            r"[\x00-\x7f]"
        };
        let pattern = format!("{byte}{{{first}}}.*{byte}{{{last}}}");
        match (first, last) {
            (0, 0) => self.exist(),
            (0, _) => self.matches_end_in(&pattern),
            _ => self.all_match(&pattern),
        }
    }

    /// Whether each is one character, in a lexer of characters.
    pub(super) fn are_one_character(&self) -> bool {
        !self.file.spec.reads_bytes && self.all_match(r"[\x00-\x7f]|[\xc0-\xff][\x80-\xbf]+")
    }

    /// Whether one can be a lone character of several bytes, as with `.` and unlike with `.+`. flex
    /// would run the action for each of those bytes.
    pub(super) fn may_be_one_wide_character(&self) -> bool {
        // A pattern that matches this one does so through `.` or a negated class.
        const WIDE: &str = "\u{10ffff}";
        let spec = &self.file.spec;
        let takes_just_one = |&id| {
            let nfa = automaton(
                &spec.rule(id).pattern()?.token,
                Encoding::Whole,
                &spec.limits,
            )?;
            let dfa = minimal(&nfa, &spec.limits)?;
            Some(dfa.accepts(WIDE) && !dfa.accepts(&WIDE.repeat(2)))
        };
        !spec.reads_bytes && self.rules.iter().any(|id| takes_just_one(id) == Some(true))
    }

    /// Whether the bytes of each match `pattern`. If that is too hard to tell, the answer is no.
    pub(super) fn all_match(&self, pattern: &str) -> bool {
        !self.may_have_prefix && self.matches_end_in(pattern)
    }

    /// The same for the text without any prefix.
    pub(super) fn matches_end_in(&self, pattern: &str) -> bool {
        let mut answers = self.answers.borrow_mut();
        let answer = answers.entry(pattern.into());
        *answer.or_insert_with(|| self.exist() && self.are_within(pattern) == Some(true))
    }

    fn are_within(&self, pattern: &str) -> Option<bool> {
        let (spec, limits) = (&self.file.spec, &self.file.spec.limits);
        let mut parser = ParserBuilder::new();
        let parser = parser.unicode(false).utf8(false).dot_matches_new_line(true);
        let allowed = parser.build().parse(pattern).ok()?;
        let allowed = minimal(&automaton(&allowed, Encoding::Utf8, limits)?, limits)?;
        for &id in self.rules {
            let mut own = automaton(&spec.rule(id).pattern()?.token, Encoding::Utf8, limits)?;
            if spec.rule(id).pattern()?.trailing.is_none() {
                own.remove_empty_string();
            }
            let is_outside = |is_own: bool, is_allowed: bool| is_own && !is_allowed;
            let outside = minimal(&own, limits)?
                .combine(&allowed, is_outside, limits)
                .ok()?;
            if !outside.is_empty() {
                return Some(false);
            }
        }
        Some(true)
    }
}

/// The ε-NFA of what `hir` matches at the start of the input.
pub(super) fn automaton(hir: &Hir, encoding: Encoding, limits: &Limits) -> Option<Nfa> {
    let nfa = automata::thompson(hir, encoding, Label::new(0), limits, 0).ok()?;
    if hir.properties().look_set().is_empty() {
        return Some(nfa);
    }
    let mut nfa = automata::resolve_assertions(&nfa, false, limits).ok()?;
    nfa.starts.truncate(1);
    Some(nfa)
}

pub(super) fn minimal(nfa: &Nfa, limits: &Limits) -> Option<Dfa> {
    Some(automata::determinize(nfa, limits).ok()?.0.minimize())
}
