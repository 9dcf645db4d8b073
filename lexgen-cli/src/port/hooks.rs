//! The C that runs besides a flex file's actions: its hooks, and the macros that it redefines.
//!
//! Such code can change any token, so it is never dropped in silence. It becomes a `todo!` where
//! its Rust belongs, and the report has a note about it.

use super::edits::line_end;
use super::flex::{Porter, is_written};
use super::todo_call;
use super::write_action::Variants;
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::c::{self, Returned, SharedCode, is_name, words};

impl Porter<'_> {
    /// `has_gaps` says whether some input is left to flex's default rule.
    pub(super) fn mark_hooks(&mut self, variants: &Variants, has_gaps: bool) {
        if let Some(at) = macro_with_effect(self.shared, "YY_USER_ACTION") {
            let todo = self.todo_at(at);
            self.declarations += &format!("%user-action {{ {todo} }} // YY_USER_ACTION\n");
            self.note(
                "YY_USER_ACTION became a `todo!` in `%user-action`; \
                delete that if it only tracks positions",
            );
        }
        let at_start = macro_with_effect(self.shared, "YY_USER_INIT");
        if let Some(at) = first_entry_statement(self.file, self.shared).or(at_start) {
            let after_marker = line_end(&self.file.text, self.file.rules_section.start);
            let statement = format!("\n    {};", self.todo_at(at));
            self.edits.replace(after_marker..after_marker, statement);
            self.note(
                "the code that runs before the first token became a `todo!` above the first rule",
            );
        }
        if has_gaps && let Some((at, body)) = self.shared.definition_of("ECHO") {
            let is_empty = body.is_some_and(|body| body.is_empty());
            let action = if is_empty {
                ";".into()
            } else {
                self.todo_at(at)
            };
            self.append_rule(&format!("<*><<UNMATCHED>> {action} // ECHO"));
            self.note(
                "the file's own ECHO takes each character that no rule matches; \
                it became a rule for `<<UNMATCHED>>`",
            );
        }
        if let Some(action) = self.action_at_end(variants) {
            self.append_rule(&format!("<<EOF>> {action} // yyterminate"));
            self.note("the file's own yyterminate runs at the end of input; it became a rule for `<<EOF>>`");
        }
        self.note_what_is_left_out();
    }

    /// The action for the file's own `yyterminate`, which flex runs where no `<<EOF>>` rule applies.
    fn action_at_end(&self, variants: &Variants) -> Option<String> {
        let (at, body) = self.shared.definition_of("yyterminate")?;
        if self.file.spec.modes_without_end_rule().is_empty() {
            return None;
        }
        let body = body.unwrap_or_default();
        let returned = match words(&body)[..] {
            ["return", ref value @ .., ";"] | ["return", ref value @ ..] => {
                self.shared.returned(value)
            }
            _ => Returned::Unknown,
        };
        match returned {
            Returned::End => None,
            Returned::Token(name) if variants.can_stand_alone(&name) => Some(name),
            _ => Some(self.todo_at(at)),
        }
    }

    fn note_what_is_left_out(&mut self) {
        if self.shared.is_macro("YY_INPUT") {
            self.note("YY_INPUT is left out; give `Token::reader` a `Read` that does the same");
        }
        let file = self.file;
        if file
            .all_code()
            .any(|code| file.masked(code).contains("yylloc"))
        {
            self.note("nothing sets yylloc; a parser gets `lex.span()` and `lex.position()`");
        }
        if self.shared.defines_function("yywrap") {
            self.note(
                "yywrap is left out; to go on with another file, \
                call `lex.push_source` in an `<<EOF>>` rule",
            );
        }
    }

    fn append_rule(&mut self, rule: &str) {
        let end = self.file.rules_section.end;
        let lines = if self.file.text[..end].ends_with('\n') {
            format!("{rule}\n")
        } else {
            format!("\n{rule}")
        };
        self.edits.replace(end..end, lines);
    }

    fn todo_at(&self, at: usize) -> String {
        todo_call(self.file_name, (self.line_of)(&(at..at)))
    }

    fn note(&mut self, note: &str) {
        self.ported.notes.push(note.into());
    }
}

/// Where the file defines this macro, unless that does no more than track positions.
fn macro_with_effect(shared: &SharedCode<'_>, name: &str) -> Option<usize> {
    let (at, body) = shared.definition_of(name)?;
    let statements = body.as_deref().and_then(c::parse);
    let is_idle = statements.is_some_and(|all| {
        all.iter()
            .all(|own| c::only_sets_location(&words(own.tokens)))
    });
    (!is_idle).then_some(at)
}

/// Where the code before the first rule does more than declare variables.
fn first_entry_statement(file: &LexFile, shared: &SharedCode<'_>) -> Option<usize> {
    let first_action = file.actions.iter().find(|action| is_written(file, action));
    let entry = file.rules_section.start..first_action.map_or(0, |action| action.code.start);
    let is_declaration = |statement: &c::Statement<'_>| match words(statement.tokens)[..] {
        ["return" | "BEGIN" | "goto", ..] => false,
        ref all @ [first, second, ..] => {
            is_name(first) && (is_name(second) || second == "*") && !all.contains(&"(")
        }
        _ => false,
    };
    let mut blocks = file.code_outside_actions();
    blocks.retain(|block| entry.contains(&block.start));
    blocks.into_iter().find_map(|block| {
        let tokens = shared.expanded(block).unwrap_or_default();
        match c::parse(&tokens) {
            Some(statements) => {
                let first = statements
                    .iter()
                    .find(|statement| !is_declaration(statement))?;
                Some(first.tokens[0].at)
            }
            None => Some(block.start),
        }
    })
}
