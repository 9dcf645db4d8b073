//! The C that runs besides a flex file's actions: its hooks, and the macros that it redefines.
//!
//! Such code can change any token, so it is never dropped in silence. What cannot be translated
//! becomes a `todo!` where its Rust belongs, and the report has a note about it.

use super::edits::line_end;
use super::flex::{Porter, is_written};
use super::steps::{Step, StepKind, all_steps};
use super::{Handling, todo_call};
use lexgen_compiler::finding::Place;
use lexgen_lexfile::read::c::{self, Returned, Statement, is_name, words};

impl Porter<'_> {
    /// `has_gaps` says whether some input is left to flex's default rule.
    pub(super) fn port_hooks(&mut self, has_gaps: bool) {
        self.port_user_action();
        // flex runs them in this order.
        let at_entry = self.user_init().into_iter().chain(self.entry_code());
        let lines: String = at_entry.map(|code| format!("\n    {code}")).collect();
        let after_marker = line_end(&self.file.text, self.file.rules_section.start);
        self.edits.replace(after_marker..after_marker, lines);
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
        if let Some(action) = self.action_at_end() {
            self.append_rule(&format!("<<EOF>> {action} // yyterminate"));
            self.note("the file's own yyterminate runs at the end of input; it became a rule for `<<EOF>>`");
        }
    }

    fn port_user_action(&mut self) {
        if let Err(at) = self.hook_macro("YY_USER_ACTION", <[Step]>::is_empty) {
            let todo = self.todo_at(at);
            self.declarations += &format!("%user-action {{ {todo} }} // YY_USER_ACTION\n");
            self.note(
                "YY_USER_ACTION became a `todo!` in `%user-action`; \
                if it only tracks positions, pass `--ignore YY_USER_ACTION`",
            );
        }
    }

    /// A statement that runs YY_USER_INIT when the first token is asked for, and never again.
    fn user_init(&mut self) -> Option<String> {
        let code = match self.hook_macro("YY_USER_INIT", never_leaves) {
            Ok(steps) if steps.is_empty() => return None,
            Ok(steps) => self.writer().statements(&steps),
            Err(at) => {
                self.note("YY_USER_INIT became a `todo!` above the first rule, where it runs once");
                format!("{}; ", self.todo_at(at))
            }
        };
        let mut flag = String::from("has_started");
        while self.translator.modes.variables.contains(&flag) {
            flag.push('_');
        }
        self.extras.push((flag.clone(), "bool"));
        Some(format!(
            "if !lex.extras.{flag} {{ lex.extras.{flag} = true; {code}}} // YY_USER_INIT"
        ))
    }

    /// The statements for the code before the first rule, which runs at each call of `yylex`.
    fn entry_code(&mut self) -> Option<String> {
        let file = self.file;
        let first_action = file.actions.iter().find(|action| is_written(file, action));
        let entry = file.rules_section.start..first_action.map_or(0, |action| action.code.start);
        let mut blocks = file.code_outside_actions();
        blocks.retain(|block| entry.contains(&block.start));
        let translated: Result<Vec<_>, _> = blocks
            .into_iter()
            .map(|block| self.entry_block(block))
            .collect();
        match translated {
            Ok(steps) => {
                let code = self.writer().statements(steps.iter().flatten());
                if !code.is_empty() && self.handlings.values().any(|&own| own == Handling::Error) {
                    self.note("the code before the first rule also runs after each error, which is an item of its own");
                }
                (!code.is_empty()).then(|| code.trim_end().into())
            }
            Err(at) => {
                self.note(
                    "the code that runs before each token became a `todo!` above the first rule",
                );
                Some(format!("{};", self.todo_at(at)))
            }
        }
    }

    /// The error is where the block first does more than declare variables.
    fn entry_block(&mut self, block: &Place) -> Result<Vec<Step>, usize> {
        let tokens = self.shared.expanded(block).ok_or(block.start)?;
        let mut statements = c::parse(&tokens).ok_or(block.start)?;
        statements.retain(|statement| !is_declaration(&words(statement.tokens)));
        let steps = self.hook(&statements, never_leaves);
        steps.ok_or_else(|| statements[0].tokens[0].at)
    }

    /// The steps of the macro `name`, which are none if the file does not define it. The error is
    /// where it is defined.
    fn hook_macro(
        &mut self,
        name: &str,
        can_stand: fn(&[Step]) -> bool,
    ) -> Result<Vec<Step>, usize> {
        let Some((at, body)) = self.shared.definition_of(name) else {
            return Ok(Vec::new());
        };
        if self.handlings.get(name) == Some(&Handling::Ignore) {
            self.handled.insert(name.into(), 1);
            return Ok(Vec::new());
        }
        let statements = body.as_deref().and_then(c::parse).ok_or(at)?;
        self.hook(&statements, can_stand).ok_or(at)
    }

    fn hook(
        &mut self,
        statements: &[Statement<'_>],
        can_stand: fn(&[Step]) -> bool,
    ) -> Option<Vec<Step>> {
        let translation = self.translator.hook(statements).ok();
        let translation = translation.filter(|own| can_stand(&own.steps))?;
        self.account_for(&translation);
        Some(translation.steps)
    }

    /// The action for the file's own `yyterminate`, which flex runs where no `<<EOF>>` rule applies.
    fn action_at_end(&self) -> Option<String> {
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
            Returned::Token(name) if self.variants.can_stand_alone(&name) => Some(name),
            _ => Some(self.todo_at(at)),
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

fn never_leaves(steps: &[Step]) -> bool {
    let leaves = |step: &&StepKind| {
        matches!(
            step,
            StepKind::Return(_) | StepKind::Fail(_) | StepKind::Terminate
        )
    };
    !all_steps(steps).iter().any(leaves)
}

/// Whether `statement` declares a variable, and does nothing else.
fn is_declaration(statement: &[&str]) -> bool {
    let (declarator, value) = c::assignment(statement).unwrap_or((statement, &[]));
    let starts_with_type = match *declarator {
        ["return" | "BEGIN" | "goto" | "throw", ..] => false,
        _ => {
            let mut after_type = declarator
                .chunk_by(|&one, &next| one == "::" || next == "::")
                .skip(1);
            let next = after_type.next().map_or("", |part| part[0]);
            declarator.first().is_some_and(|first| is_name(first))
                && (is_name(next) || matches!(next, "*" | "&"))
        }
    };
    starts_with_type && !declarator.contains(&"(") && c::called_names(value).is_empty()
}
