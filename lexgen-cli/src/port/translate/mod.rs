//! From the statements of one C action to steps.

use std::collections::BTreeMap;

use self::causes::first_call;
use super::Handling;
use super::calls::Calls;
use super::languages::Texts;
use super::message::message_in;
use super::modes::Modes;
use super::obstacles::{Cause, Obstacle, quote};
use super::steps::{Step, StepKind};
use super::values::{Source, Value, ValueKind, Values};
use lexgen_compiler::finding::Place;
use lexgen_compiler::spec::RuleId;
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::c::{self, SharedCode, Statement, Token, words};

mod causes;
mod giving_back;
mod returning;

const ERROR_AND_MORE: &str = "an error, and then a token, another error or more text";

/// What is known of the whole file.
pub(super) struct Translator<'f> {
    file: &'f LexFile,
    pub(super) shared: &'f SharedCode<'f>,
    calls: Calls<'f>,
    uses_more: bool,
    pub(super) modes: Modes<'f>,
}

/// Some code of which every statement is translated.
#[derive(Default)]
pub(super) struct Translation {
    pub(super) steps: Vec<Step>,
    /// The name of each call that was handled as the user asked.
    pub(super) handled: Vec<String>,
    /// Whether it gave a location to one of Bison's constructors.
    pub(super) drops_location: bool,
    /// Whether it calls the port's `strtol` or `strtoul`.
    pub(super) reads_c_integer: bool,
}

/// What the statements so far have done to `yytext` and `yylval`, and what they have reported.
#[derive(Clone, Default, PartialEq, Eq)]
struct Progress {
    value: Option<Value>,
    /// The message of an error that was reported. It is yielded when the action ends.
    error: Option<String>,
    /// How many bytes before the end of `yytext` a NUL has been put.
    cut: usize,
    is_shortened: bool,
    /// After `unput`, flex's `yytext` is junk.
    is_destroyed: bool,
    is_kept: bool,
}

impl<'f> Translator<'f> {
    pub(super) fn new(
        file: &'f LexFile,
        shared: &'f SharedCode<'f>,
        handlings: &'f BTreeMap<String, Handling>,
    ) -> Self {
        Self {
            file,
            shared,
            calls: Calls::new(shared, handlings),
            uses_more: shared.any_code(|code| code.contains(&"yymore")),
            modes: Modes::new(file, shared),
        }
    }

    pub(super) fn texts<'a>(&'a self, rules: &'a [RuleId]) -> Texts<'a> {
        Texts::new(self.file, rules, self.uses_more)
    }

    /// Translates the action at `code`, which `rules` share. The error is never empty.
    pub(super) fn action(
        &self,
        code: &Place,
        rules: &[RuleId],
    ) -> Result<Translation, Vec<Obstacle>> {
        let refuse = |text: &str| vec![Obstacle::other(text)];
        let tokens = self.shared.expanded(code);
        let tokens = tokens.ok_or_else(|| refuse("a macro that cannot be expanded"))?;
        let statements = c::parse(&tokens);
        let statements =
            statements.ok_or_else(|| refuse("a directive, or brackets that do not pair up"))?;
        if self.shared.is_macro("YY_BREAK") && !c::always_leaves(&statements) {
            return Err(refuse("the file's own YY_BREAK"));
        }
        self.statements(&statements, rules, self.macros_in(code))
    }

    /// Translates code that runs outside the actions, and so has no text.
    pub(super) fn hook(&self, statements: &[Statement<'_>]) -> Result<Translation, Vec<Obstacle>> {
        self.statements(statements, &[], BTreeMap::new())
    }

    fn statements(
        &self,
        statements: &[Statement<'_>],
        rules: &[RuleId],
        macros: BTreeMap<usize, Cause>,
    ) -> Result<Translation, Vec<Obstacle>> {
        let mut translator = ActionTranslator {
            whole: self,
            texts: self.texts(rules),
            macros,
            obstacles: Vec::new(),
            translation: Translation::default(),
        };
        let mut progress = Progress::default();
        let statements: Vec<_> = statements.iter().collect();
        // A hook is followed by an action, or by the scan for one.
        let is_last = !rules.is_empty();
        match translator.sequence(&statements, &mut progress, is_last) {
            Ok(_) if progress.value.is_some() => {
                let text = "a value in yylval that no `return` takes";
                translator.obstacles.push(Obstacle::other(text));
            }
            Ok(_) if progress.error.is_some() => {
                translator.obstacles.push(Obstacle::other(ERROR_AND_MORE))
            }
            Ok(steps) => translator.translation.steps = steps,
            Err(obstacle) => translator.obstacles.push(obstacle),
        }
        if translator.obstacles.is_empty() {
            Ok(translator.translation)
        } else {
            Err(translator.obstacles)
        }
    }
}

struct ActionTranslator<'a> {
    whole: &'a Translator<'a>,
    texts: Texts<'a>,
    /// The cause for each place at which the action uses a macro.
    macros: BTreeMap<usize, Cause>,
    /// Those that a flag would remove. Translation goes on past them, to learn what else is left.
    obstacles: Vec<Obstacle>,
    translation: Translation,
}

impl ActionTranslator<'_> {
    /// With `is_last`, nothing follows `statements` in the action.
    fn sequence(
        &mut self,
        statements: &[&Statement<'_>],
        progress: &mut Progress,
        is_last: bool,
    ) -> Result<Vec<Step>, Obstacle> {
        let mut steps = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let (at, words) = (statement.tokens[0].at, words(statement.tokens));
            let rest = &statements[index + 1..];
            if let Some(branches) = &statement.branches {
                // `terminate` does not leave the action, so what follows must go into the `else`.
                let takes_rest = c::always_leaves(&branches.then) && words.contains(&"yyterminate");
                let rest_inside = if takes_rest { rest } else { &[] };
                let is_last = is_last && rest.len() == rest_inside.len();
                match self.branches(branches, rest_inside, progress, is_last) {
                    Ok(kind) => steps.extend(kind.map(|kind| Step { at, kind })),
                    Err(obstacle) => {
                        let cause = self
                            .macro_around(statement.tokens)
                            .unwrap_or(obstacle.cause);
                        self.pass(Obstacle { cause, ..obstacle }, progress)?;
                    }
                }
                if takes_rest {
                    break;
                }
                continue;
            }
            if words == ["break"] && is_last {
                break;
            }
            let kinds = self.translate_or_drop(statement.tokens, progress)?;
            steps.extend(kinds.into_iter().map(|kind| Step { at, kind }));
            match steps.last().map(|step| &step.kind) {
                Some(StepKind::Terminate) if !is_last => {
                    return Err(Obstacle::other(quote(statement.tokens)));
                }
                _ if ends_action(&steps) => break,
                _ => {}
            }
        }
        let last = steps.last().map(|step| &step.kind);
        let can_fail = is_last
            && !progress.is_kept
            && !matches!(last, Some(StepKind::Return(_) | StepKind::Reject));
        if let Some(message) = progress.error.take_if(|_| can_fail) {
            let (at, kind) = (usize::MAX, StepKind::Fail(message));
            steps.push(Step { at, kind });
        }
        Ok(steps)
    }

    /// `None` for an `if` that is left with nothing to do.
    fn branches(
        &mut self,
        branches: &c::Branches<'_>,
        rest: &[&Statement<'_>],
        progress: &mut Progress,
        is_last: bool,
    ) -> Result<Option<StepKind>, Obstacle> {
        let obstacle = Obstacle {
            text: format!("if ({})", quote(branches.condition)),
            cause: first_call(&words(branches.condition)),
        };
        let tested = words(branches.condition);
        let condition = self.whole.modes.condition(&tested);
        let condition = condition.filter(|_| self.uncertain_macro(&tested).is_none());
        let mut progress_after = Vec::new();
        let mut translate = |own: &[Statement<'_>], rest: &[&Statement<'_>]| {
            let statements: Vec<_> = own.iter().chain(rest.iter().copied()).collect();
            let mut progress = progress.clone();
            let steps = self.sequence(&statements, &mut progress, is_last);
            // The condition comes first in the C, so it is the one to report.
            let steps = steps.map_err(|inner| {
                if condition.is_some() {
                    inner
                } else {
                    obstacle.clone()
                }
            })?;
            if !ends_action(&steps) {
                progress_after.push(progress);
            } else if progress.error.is_some() {
                return Err(Obstacle::other(ERROR_AND_MORE));
            }
            Ok::<_, Obstacle>(steps)
        };
        let then = translate(&branches.then, &[])?;
        let otherwise = translate(&branches.otherwise, rest)?;
        // What follows can only be translated if it is the same after either branch.
        if progress_after.iter().any(|after| after != progress) {
            return Err(obstacle);
        }
        if then.is_empty() && otherwise.is_empty() && self.whole.calls.is_harmless(&tested) {
            return Ok(None);
        }
        if progress_after.is_empty() {
            (progress.value, progress.error) = (None, None);
        }
        Ok(Some(StepKind::If {
            condition: condition.ok_or(obstacle)?,
            then,
            otherwise,
        }))
    }

    fn translate_or_drop(
        &mut self,
        statement: &[Token],
        progress: &mut Progress,
    ) -> Result<Vec<StepKind>, Obstacle> {
        let (words, calls) = (words(statement), &self.whole.calls);
        let thrown = words.strip_prefix(&["throw"]);
        let name = calls.droppable(thrown.unwrap_or(&words));
        match name.and_then(|name| Some((name, calls.handling(name)?))) {
            Some((name, Handling::Error)) => return self.report(name, statement, progress),
            Some((name, Handling::Ignore)) if thrown.is_none() => {
                self.translation.handled.push(name.into());
                return Ok(Vec::new());
            }
            _ => {}
        }
        let (uncertain, mut after) = (self.uncertain_macro(&words), progress.clone());
        if uncertain.is_none()
            && let Some(kinds) = self.simple(&words, &mut after)
        {
            *progress = after;
            return Ok(kinds);
        }
        let obstacle = Obstacle {
            text: match uncertain {
                Some(name) => format!("{name}, whose definition is not certain"),
                None => quote(statement),
            },
            cause: self.cause_of(statement),
        };
        self.pass(obstacle, progress).map(|()| Vec::new())
    }

    /// A `statement` that calls or throws `name`. An action can yield only one error.
    fn report(
        &mut self,
        name: &str,
        statement: &[Token],
        progress: &mut Progress,
    ) -> Result<Vec<StepKind>, Obstacle> {
        if progress.error.is_some() || progress.is_kept {
            return Err(Obstacle::other(ERROR_AND_MORE));
        }
        self.translation.handled.push(name.into());
        let expansion = self.whole.shared.fully_expanded(statement);
        let message = expansion.and_then(|tokens| message_in(&words(&tokens)));
        let message = message.unwrap_or_else(|| name.into());
        if &*statement[0].text == "throw" {
            return Ok(vec![StepKind::Fail(message)]);
        }
        progress.error = Some(message);
        Ok(Vec::new())
    }

    fn uncertain_macro<'w>(&self, code: &[&'w str]) -> Option<&'w str> {
        code.iter()
            .copied()
            .find(|name| self.whole.shared.is_uncertain(name))
    }

    fn simple(&mut self, statement: &[&str], progress: &mut Progress) -> Option<Vec<StepKind>> {
        let is_whole = progress.cut == 0 && !progress.is_destroyed && self.texts.exist();
        let step = match statement {
            ["return", value @ ..] => self.returned(value, progress)?,
            ["yyterminate", "(", ")"] => StepKind::Terminate,
            ["ECHO"] if is_whole => StepKind::Echo,
            ["REJECT"] if is_whole && !progress.is_shortened && !progress.is_kept => {
                StepKind::Reject
            }
            ["yymore", "(", ")"] if is_whole && !progress.is_shortened => {
                progress.is_kept = true;
                StepKind::Plain("lex.more();".into())
            }
            // The scanner tracks positions by itself.
            _ if c::only_sets_location(statement) => return Some(Vec::new()),
            ["yylineno", "++"] | ["++", "yylineno"] if self.counts_its_own_line_end() => {
                return Some(Vec::new());
            }
            ["yylineno", "=", line @ ..] => self.line_number(line, progress)?,
            // After `yymore` the NUL would show in the next token.
            ["yytext", "[", index @ .., "]", "=", "0" | "'\\0'"]
                if is_whole && !progress.is_kept =>
            {
                progress.cut = self.values(progress)?.short_of_length(index)?;
                let is_possible = !progress.is_shortened && self.texts.can_lose(0, progress.cut);
                return (is_possible && progress.value.is_none()).then(Vec::new);
            }
            ["yyless" | "unput", ..] => return self.giving_back(statement, progress),
            _ => match self.whole.modes.step(statement) {
                Some(step) => step,
                None => {
                    let value = self.values(progress)?.assigned(statement)?;
                    return self.hold(value, progress).map(|()| Vec::new());
                }
            },
        };
        Some(vec![step])
    }

    /// Makes `value` that of the token to come, unless it has one.
    fn hold(&mut self, value: Value, progress: &mut Progress) -> Option<()> {
        self.translation.reads_c_integer |= value.source == Source::CInteger;
        progress.value.replace(value).is_none().then_some(())
    }

    /// `None` once `yytext` is junk.
    fn values(&self, progress: &Progress) -> Option<Values<'_>> {
        (!progress.is_destroyed).then_some(Values {
            shared: self.whole.shared,
            texts: &self.texts,
            reads_bytes: self.whole.file.spec.reads_bytes,
            cut: progress.cut,
            is_shortened: progress.is_shortened,
        })
    }

    fn counts_its_own_line_end(&self) -> bool {
        let flex_counts_too = self.whole.file.options.counts_lines;
        !flex_counts_too && self.texts.matches_end_in(r"[^\n]*\n[^\n]*")
    }

    fn line_number(&mut self, line: &[&str], progress: &Progress) -> Option<StepKind> {
        let value = self.values(progress)?.value(line);
        let value =
            value.filter(|value| matches!(value.kind, ValueKind::Signed | ValueKind::Unsigned))?;
        let has_own_type = value.source == Source::CInteger;
        self.translation.reads_c_integer |= has_own_type;
        let (line, conversion) = (
            value.expression,
            if has_own_type { ".try_into()?" } else { "" },
        );
        let position = format!("Position {{ line: {line}{conversion}, ..lex.end_position() }}");
        Some(StepKind::Plain(format!("lex.set_position({position});")))
    }
}

/// Whether the end of `steps` is never reached.
fn ends_action(steps: &[Step]) -> bool {
    match steps.last().map(|step| &step.kind) {
        Some(StepKind::If {
            then, otherwise, ..
        }) => ends_action(then) && ends_action(otherwise),
        last => matches!(
            last,
            Some(StepKind::Return(_) | StepKind::Fail(_) | StepKind::Terminate | StepKind::Reject)
        ),
    }
}
