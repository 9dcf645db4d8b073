//! From the statements of one C action to steps.

use super::languages::Texts;
use super::modes::Modes;
use super::steps::{Step, StepKind, Yielded};
use super::values::{Value, ValueKind, Values};
use lexgen_lexfile::read::c::{
    self, Returned, SharedCode, Statement, Token, call, unwrapped, words,
};
use lexgen_lexfile::read::{Action, LexFile, token_name};

/// The C that has no translation, in few words.
pub(super) type Obstacle = String;

/// What is known of the whole file.
pub(super) struct Translator<'f> {
    file: &'f LexFile,
    shared: &'f SharedCode<'f>,
    uses_more: bool,
    pub(super) modes: Modes<'f>,
}

/// What the statements so far have done to `yytext` and `yylval`.
#[derive(Clone, Default, PartialEq, Eq)]
struct Progress {
    value: Option<Value>,
    /// How many bytes before the end of `yytext` a NUL has been put.
    cut: usize,
    is_shortened: bool,
    /// After `unput`, flex's `yytext` is junk.
    is_destroyed: bool,
    is_kept: bool,
}

impl<'f> Translator<'f> {
    pub(super) fn new(file: &'f LexFile, shared: &'f SharedCode<'f>) -> Self {
        Self {
            file,
            shared,
            uses_more: file
                .all_code()
                .any(|code| file.masked(code).contains("yymore")),
            modes: Modes::new(file, shared),
        }
    }

    pub(super) fn action(&self, action: &Action) -> Result<Vec<Step>, Obstacle> {
        let tokens = self
            .shared
            .expanded(&action.code)
            .ok_or("a macro that cannot be expanded")?;
        if let Some(name) = words(&tokens)
            .into_iter()
            .find(|name| self.shared.is_uncertain(name))
        {
            return Err(format!("{name}, whose definition is not certain"));
        }
        let statements = c::parse(&tokens).ok_or("a directive, or brackets that do not pair up")?;
        if self.shared.is_macro("YY_BREAK") && !c::always_leaves(&statements) {
            return Err("the file's own YY_BREAK".into());
        }
        let translator = ActionTranslator {
            whole: self,
            texts: Texts::new(self.file, &action.rules, self.uses_more),
        };
        let mut progress = Progress::default();
        let statements: Vec<_> = statements.iter().collect();
        let steps = translator.sequence(&statements, &mut progress, true)?;
        match progress.value {
            Some(_) => Err("a value in yylval that no `return` takes".into()),
            None => Ok(steps),
        }
    }
}

struct ActionTranslator<'a> {
    whole: &'a Translator<'a>,
    texts: Texts<'a>,
}

impl ActionTranslator<'_> {
    /// With `is_last`, nothing follows `statements` in the action.
    fn sequence(
        &self,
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
                let kind = self.branches(branches, rest_inside, progress, is_last)?;
                steps.push(Step { at, kind });
                if takes_rest {
                    break;
                }
                continue;
            }
            if words == ["break"] && is_last {
                break;
            }
            let kinds = self
                .simple(&words, progress)
                .ok_or_else(|| quote(statement.tokens))?;
            steps.extend(kinds.into_iter().map(|kind| Step { at, kind }));
            match steps.last().map(|step| &step.kind) {
                Some(StepKind::Terminate) if !is_last => return Err(quote(statement.tokens)),
                Some(StepKind::Return(_) | StepKind::Terminate | StepKind::Reject) => break,
                _ => {}
            }
        }
        Ok(steps)
    }

    fn branches(
        &self,
        branches: &c::Branches<'_>,
        rest: &[&Statement<'_>],
        progress: &mut Progress,
        is_last: bool,
    ) -> Result<StepKind, Obstacle> {
        let obstacle = || format!("if ({})", quote(branches.condition));
        let condition = self
            .whole
            .modes
            .condition(&words(branches.condition))
            .ok_or_else(obstacle)?;
        let mut progress_after = Vec::new();
        let mut translate = |own: &[Statement<'_>], rest: &[&Statement<'_>]| {
            let statements: Vec<_> = own.iter().chain(rest.iter().copied()).collect();
            let mut progress = progress.clone();
            let steps = self.sequence(&statements, &mut progress, is_last)?;
            if !ends_action(&steps) {
                progress_after.push(progress);
            }
            Ok::<_, Obstacle>(steps)
        };
        let then = translate(&branches.then, &[])?;
        let otherwise = translate(&branches.otherwise, rest)?;
        // What follows can only be translated if it is the same after either branch.
        if progress_after.iter().any(|after| after != progress) {
            return Err(obstacle());
        }
        if progress_after.is_empty() {
            progress.value = None;
        }
        Ok(StepKind::If {
            condition,
            then,
            otherwise,
        })
    }

    fn simple(&self, statement: &[&str], progress: &mut Progress) -> Option<Vec<StepKind>> {
        let is_whole = progress.cut == 0 && !progress.is_destroyed && self.texts.exist();
        let step = match statement {
            ["return", value @ ..] => self.returned(value, progress)?,
            ["yyterminate", "(", ")"] => StepKind::Terminate,
            ["ECHO"] if is_whole => StepKind::Plain("ECHO;".into()),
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
            ["yytext", "[", index @ .., "]", "=", "0" | "'\\0'"] if is_whole => {
                progress.cut = self.values(progress)?.short_of_length(index)?;
                let has_pointer = progress
                    .value
                    .as_ref()
                    .is_some_and(|value| value.is_pointer);
                return (!has_pointer && self.texts.can_lose(0, progress.cut)).then(Vec::new);
            }
            ["yyless" | "unput", ..] => return self.giving_back(statement, progress),
            _ => match self.whole.modes.step(statement) {
                Some(step) => step,
                None => {
                    let value = self.values(progress)?.assigned(statement)?;
                    return progress.value.replace(value).is_none().then(Vec::new);
                }
            },
        };
        Some(vec![step])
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

    fn returned(&self, value: &[&str], progress: &mut Progress) -> Option<StepKind> {
        let held = progress.value.take();
        if held.is_some() && c::assignment(value).is_some() {
            return None;
        }
        let yielded = match self.whole.shared.returned(value) {
            Returned::Token(name) => {
                token_name(&name).ok()?;
                Yielded::Token { name, value: held }
            }
            _ if held.is_some() => return None,
            Returned::Character(byte) => {
                Yielded::Character(self.values(&Progress::default())?.character_literal(byte))
            }
            Returned::FirstCharacter => {
                Yielded::Character(self.values(progress)?.first_character()?.into())
            }
            Returned::End => return Some(StepKind::Terminate),
            Returned::Unknown => return None,
        };
        Some(StepKind::Return(yielded))
    }

    fn counts_its_own_line_end(&self) -> bool {
        let flex_counts_too = self.whole.file.options.counts_lines;
        !flex_counts_too && self.texts.matches_end_in(r"[^\n]*\n[^\n]*")
    }

    fn line_number(&self, line: &[&str], progress: &Progress) -> Option<StepKind> {
        let value = self.values(progress)?.value(line);
        let line = value
            .filter(|value| matches!(value.kind, ValueKind::Signed | ValueKind::Unsigned))?
            .expression;
        let has_own_type = line.starts_with("strto");
        let conversion = if has_own_type { ".try_into()?" } else { "" };
        let position = format!("Position {{ line: {line}{conversion}, ..lex.end_position() }}");
        Some(StepKind::Plain(format!("lex.set_position({position});")))
    }

    /// `yyless` or `unput`. A value that was made from the text has to be saved first.
    fn giving_back(&self, statement: &[&str], progress: &mut Progress) -> Option<Vec<StepKind>> {
        let (function, arguments) = call(statement).filter(|_| progress.cut == 0)?;
        let code = match (function, &arguments[..]) {
            ("yyless", [len]) => self.less(len, progress)?,
            ("unput", [character]) if !self.whole.uses_more => self.unput(character, progress)?,
            _ => return None,
        };
        progress.is_shortened = true;
        progress.is_destroyed |= function == "unput";
        let mut steps = Vec::new();
        match &mut progress.value {
            Some(value) if value.is_pointer => return None,
            Some(value) if value.expression.contains("lex.") => {
                let expression = std::mem::replace(&mut value.expression, "value".into());
                steps.push(StepKind::Plain(format!("let value = {expression};")));
            }
            _ => {}
        }
        steps.push(StepKind::Plain(code));
        Some(steps)
    }

    fn less(&self, len: &[&str], progress: &Progress) -> Option<String> {
        let values = self.values(progress).filter(|_| self.texts.exist())?;
        let is_plain = |first, last| !progress.is_shortened && self.texts.can_lose(first, last);
        let is_not_empty = || !progress.is_shortened && self.texts.matches_end_in(".+");
        let len = match (self.whole.shared.number(len), values.short_of_length(len)) {
            (Some(0), _) => "0".into(),
            // `less` keeps a whole character, as `.` matches one.
            (Some(1), _) if is_not_empty() => "1".into(),
            (Some(len), _) if is_plain(len, 0) => len.to_string(),
            (_, Some(back)) if is_plain(0, back) => format!("lex.slice().len() - {back}"),
            (_, Some(1)) if is_not_empty() => {
                "lex.slice().char_indices().last().map_or(0, |(start, _)| start)".into()
            }
            _ => return None,
        };
        Some(format!("lex.less({len});"))
    }

    fn unput(&self, character: &[&str], progress: &Progress) -> Option<String> {
        let reads_bytes = self.whole.file.spec.reads_bytes;
        let is_intact = !progress.is_shortened;
        let text = match unwrapped(character) {
            [literal] => match c::character(literal)? {
                byte if reads_bytes => format!("b\"{}\"", byte.escape_ascii()),
                byte @ ..0x80 => format!("{:?}", char::from(byte).to_string()),
                _ => return None,
            },
            ["*", "yytext"] | ["yytext", "[", "0", "]"] if is_intact => {
                if self.texts.are_one_character() {
                    "lex.slice()".into()
                } else {
                    self.texts
                        .can_lose(1, 0)
                        .then_some("&lex.slice()[..1]")?
                        .into()
                }
            }
            ["yytext", "[", "yyleng", "-", "1", "]"] => {
                return self.less(&["yyleng", "-", "1"], progress);
            }
            _ => return None,
        };
        Some(format!("lex.unput({text});"))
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
            Some(StepKind::Return(_) | StepKind::Terminate | StepKind::Reject)
        ),
    }
}

/// The start of some C, with a blank only where one is needed or usual.
fn quote(tokens: &[Token]) -> String {
    const LONGEST: usize = 60;
    let is_word =
        |text: &str| text.starts_with(|first: char| first == '_' || first.is_alphanumeric());
    let is_operator = |text: &str| text.ends_with('=') || matches!(text, "&&" | "||" | "?");
    let (mut quoted, mut last) = (String::new(), "");
    for word in words(tokens) {
        if quoted.len() > LONGEST {
            return quoted + "…";
        }
        let needs_blank =
            (is_word(last) && is_word(word)) || is_operator(last) || is_operator(word);
        if needs_blank || last == "," {
            quoted.push(' ');
        }
        quoted.push_str(word);
        last = word;
    }
    quoted
}
