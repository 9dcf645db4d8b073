//! What `run` has to say about the input, after it has printed the tokens.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_compiler::interpreter::Lexeme;
use lexgen_compiler::spec::RuleId;
use lexgen_compiler::text::quoted;
use lexgen_runtime::{Error, ErrorKind, Position};

use crate::console::{self, count};
use crate::rules_file::Derived;
use crate::sources::Lexer;

pub(super) struct Remarks<'a> {
    lexer: &'a Lexer,
    /// The rules with a callback that have fired.
    callbacks: BTreeSet<RuleId>,
    /// Where each rule first fired whose code `run` cannot follow, and what that code may do.
    unfollowed: BTreeMap<RuleId, (Position, &'static str)>,
    pub(super) error_count: usize,
    first_error: Option<String>,
    has_seen_nul: bool,
}

impl<'a> Remarks<'a> {
    pub(super) fn new(lexer: &'a Lexer) -> Self {
        Self {
            lexer,
            callbacks: BTreeSet::new(),
            unfollowed: BTreeMap::new(),
            error_count: 0,
            first_error: None,
            has_seen_nul: false,
        }
    }

    pub(super) fn note(&mut self, lexeme: &Lexeme<'_>) {
        self.has_seen_nul |= lexeme.text.contains(&0);
        match &lexeme.rule {
            Ok(rule) => {
                if self.lexer.has_callback(*rule) {
                    self.callbacks.insert(*rule);
                }
                if let Some(deed) = self.lexer.file.spec.rule(*rule).hidden_in_code() {
                    self.unfollowed
                        .entry(*rule)
                        .or_insert((lexeme.position, deed));
                }
            }
            Err(error) => {
                self.error_count += 1;
                self.first_error
                    .get_or_insert_with(|| describe(error, lexeme));
            }
        }
    }

    /// `input` is the name of the text that was lexed.
    pub(super) fn report(&self, input: &str) {
        if self.lexer.file.changes_mode_on_entry() {
            console::note(
                "the code before the first rule may change the mode, which `run` cannot follow",
            );
        }
        let line_of = self.lexer.file.line_names();
        for (&rule, (position, deed)) in &self.unfollowed {
            let line = line_of(&self.lexer.file.spec.rule(rule).place);
            console::note(&format!(
                "{input}:{position}: the code of the rule on {line} may {deed}, \
                 which `run` cannot follow"
            ));
        }
        if let Some(note) = Derived::note_on_callbacks(&self.lexer.file, &self.callbacks) {
            console::note(&note);
        }
        if let Some(first) = &self.first_error {
            let mut message = format!("{input}:{first}");
            if self.error_count > 1 {
                message += &format!(" (the first of {})", count(self.error_count, "error"));
            }
            console::error(&message);
            if self
                .lexer
                .derived
                .as_ref()
                .is_some_and(|derived| derived.is_for_logos)
            {
                console::note(Derived::ERRORS_OF_LOGOS);
            }
        }
        if self.has_seen_nul && !self.lexer.file.spec.reads_bytes {
            console::note(&format!(
                "{input} holds NUL bytes; if it is UTF-16 with no byte-order mark, \
                 convert it to UTF-8"
            ));
        }
    }
}

fn describe(error: &Error, lexeme: &Lexeme<'_>) -> String {
    let what = match error.kind() {
        ErrorKind::EmptyStack => "there is no mode to return to after",
        _ => "no rule matches",
    };
    let mut message = format!("{}: {what} {}", lexeme.position, quoted(lexeme.text));
    if error.reach() > lexeme.span.end {
        message += &format!(
            "; a token starts there, but is unfinished at byte {}",
            error.reach()
        );
    }
    message
}
