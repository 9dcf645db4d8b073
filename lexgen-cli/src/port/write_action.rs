//! Decides the type of each token, and writes steps as a `.lex` action.

use std::collections::BTreeMap;

use super::commenting::rust_comment;
use super::edits::indent_to;
use super::obstacles::Obstacle;
use super::steps::{Step, StepKind, Yielded, all_steps};
use super::values::ValueKind;
use lexgen_compiler::finding::Place;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;
use lexgen_lexfile::read::{Action, LexFile, c, identifier, token_name};

const INDENT: &str = "    ";

/// The variants of `Token`.
#[derive(Default)]
pub(super) struct Variants {
    /// In the order in which they first appear.
    names: Vec<String>,
    payloads: BTreeMap<String, Payload>,
    has_characters: bool,
}

#[derive(Clone, Copy, Default)]
struct Payload {
    kind: Option<ValueKind>,
    /// Whether some rule returns the token without a value.
    may_lack: bool,
}

impl Variants {
    pub(super) fn declare(&mut self, name: &str) {
        if !self.payloads.contains_key(name) {
            self.payloads.insert(name.into(), Payload::default());
            self.names.push(name.into());
        }
    }

    /// Adds the tokens that `steps` return, unless one has had a value of another type.
    pub(super) fn add(&mut self, steps: &[Step]) -> Result<(), Obstacle> {
        for step in all_steps(steps) {
            match step {
                StepKind::Return(Yielded::Character(_)) => self.has_characters = true,
                StepKind::Return(Yielded::Token { name, value }) => {
                    self.declare(name);
                    let payload = self.payloads.entry(name.clone()).or_default();
                    match value {
                        None => payload.may_lack = true,
                        Some(value) if *payload.kind.get_or_insert(value.kind) == value.kind => {}
                        Some(_) => {
                            let text = format!("{name} holds another type in an earlier rule");
                            return Err(Obstacle::other(text));
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether `name` by itself is an action that yields that token.
    pub(super) fn can_stand_alone(&self, name: &str) -> bool {
        let holds_value = self
            .payloads
            .get(name)
            .is_some_and(|payload| payload.kind.is_some());
        token_name(name).is_ok() && !holds_value
    }

    /// Each variant, as `%token` takes it.
    pub(super) fn declarations(&self, reads_bytes: bool) -> Vec<String> {
        let declare = |name: &String| match self.payloads[name] {
            Payload { kind: None, .. } => name.clone(),
            Payload {
                kind: Some(kind),
                may_lack: false,
            } => format!("{name}({})", kind.rust_type(reads_bytes)),
            Payload {
                kind: Some(kind), ..
            } => format!("{name}(Option<{}>)", kind.rust_type(reads_bytes)),
        };
        let character = ValueKind::Character.rust_type(reads_bytes);
        let characters = self
            .has_characters
            .then(|| format!("{}({character})", self.for_characters()));
        self.names.iter().map(declare).chain(characters).collect()
    }

    /// The name of the variant that holds a returned character.
    fn for_characters(&self) -> String {
        let mut name = String::from("Char");
        while self.payloads.contains_key(&name) {
            name.push('_');
        }
        name
    }

    /// A variant's name, and its value in parentheses if it has one.
    fn spelled(&self, yielded: &Yielded, file: &LexFile) -> (String, String) {
        let (name, value) = match yielded {
            Yielded::Character(value) => return (self.for_characters(), format!("({value})")),
            Yielded::Token { name, value } => (name, value),
        };
        let arguments = match (value, self.payloads[name]) {
            (None, Payload { kind: None, .. }) => String::new(),
            (None, _) => format!("({})", unhidden("Option::None", file)),
            (Some(value), Payload { may_lack: true, .. }) => {
                format!("({}({}))", unhidden("Option::Some", file), value.expression)
            }
            (Some(value), _) => format!("({})", value.expression),
        };
        (name.clone(), arguments)
    }
}

pub(super) struct ActionWriter<'a> {
    pub(super) file: &'a LexFile,
    pub(super) variants: &'a Variants,
}

impl ActionWriter<'_> {
    /// What takes the place of `action`. Its comments are kept.
    pub(super) fn write(&self, action: &Action, steps: &[Step]) -> String {
        let text = &self.file.text;
        let comments = c::comments(text, &action.whole);
        let change = final_change(steps);
        let arrow = change.map(|change| format!("-> {}", change.map(|mode| self.mode_name(mode))));
        let mut steps: Vec<&Step> = steps.iter().collect();
        steps.retain(|step| arrow.is_none() || !matches!(step.kind, StepKind::Change(_)));
        let is_on_one_line = !text[action.whole.clone()].contains('\n');
        let indent = indent_to(text, action.whole.start);
        let body = match steps[..] {
            [] => arrow.is_none().then(|| ";".into()),
            [
                Step {
                    kind: StepKind::Return(yielded),
                    ..
                },
            ] => {
                let (name, arguments) = self.variants.spelled(yielded, self.file);
                Some(name + &arguments)
            }
            [only] if !matches!(only.kind, StepKind::If { .. }) => Some(self.statement(&only.kind)),
            _ if is_on_one_line => Some(self.block(steps)),
            _ => {
                let block = self.block_of_lines(&steps, &comments, &indent);
                return [block]
                    .into_iter()
                    .chain(arrow)
                    .collect::<Vec<_>>()
                    .join(" ");
            }
        };
        let mut written = body.into_iter().chain(arrow).collect::<Vec<_>>().join(" ");
        for (index, comment) in comments.into_iter().enumerate() {
            let gap = if index == 0 || is_on_one_line {
                " ".into()
            } else {
                format!("\n{indent}")
            };
            written.extend([gap, rust_comment(&text[comment])]);
        }
        written
    }

    fn block<'s>(&self, steps: impl IntoIterator<Item = &'s Step>) -> String {
        format!("{{ {}}}", self.statements(steps))
    }

    /// The steps on one line, with a blank after each.
    pub(super) fn statements<'s>(&self, steps: impl IntoIterator<Item = &'s Step>) -> String {
        let statements = steps
            .into_iter()
            .map(|step| self.statement(&step.kind) + " ");
        statements.collect()
    }

    /// A line for each statement and each comment, in their order.
    fn block_of_lines(&self, steps: &[&Step], comments: &[Place], indent: &str) -> String {
        let statements = steps
            .iter()
            .map(|step| (step.at, self.statement(&step.kind)));
        let comment = |place: &Place| (place.start, rust_comment(&self.file.text[place.clone()]));
        let mut lines: Vec<_> = statements.chain(comments.iter().map(comment)).collect();
        lines.sort_by_key(|(at, _)| *at);
        let lines = lines
            .into_iter()
            .map(|(_, line)| format!("{indent}{INDENT}{line}\n"));
        format!("{{\n{}{indent}}}", lines.collect::<String>())
    }

    fn statement(&self, step: &StepKind) -> String {
        match step {
            StepKind::Change(ModeChange::Pop) => "lex.pop();".into(),
            StepKind::Change(change) => {
                let path = |mode| format!("TokenMode::{}", rust_name(self.mode_name(mode)));
                format!("lex.{};", change.map(path))
            }
            StepKind::Plain(code) | StepKind::WithMode(code) => code.clone(),
            StepKind::If {
                condition,
                then,
                otherwise,
            } if otherwise.is_empty() => {
                format!("if {condition} {}", self.block(then))
            }
            StepKind::If {
                condition,
                then,
                otherwise,
            } => {
                format!(
                    "if {condition} {} else {}",
                    self.block(then),
                    self.block(otherwise)
                )
            }
            StepKind::Return(yielded) => {
                let (name, arguments) = self.variants.spelled(yielded, self.file);
                let ok = unhidden("Result::Ok", self.file);
                format!("return {ok}(Token::{}{arguments});", rust_name(&name))
            }
            StepKind::Fail(message) => {
                format!(
                    "return {}({message:?}.into());",
                    unhidden("Result::Err", self.file)
                )
            }
            StepKind::Echo => "ECHO;".into(),
            StepKind::Terminate => "lex.terminate();".into(),
            StepKind::Reject => "REJECT;".into(),
        }
    }

    fn mode_name(&self, mode: ModeId) -> &str {
        &self.file.spec.modes[mode.0].name
    }
}

/// The action's one change of mode, if that can just as well come last. `lexgen run` can follow it
/// there.
fn final_change(steps: &[Step]) -> Option<ModeChange<ModeId>> {
    let is_unaffected = |step: &&StepKind| {
        matches!(
            step,
            StepKind::Plain(_) | StepKind::Echo | StepKind::Return(_) | StepKind::Terminate
        )
    };
    let mut others = all_steps(steps);
    others.retain(|step| !is_unaffected(step));
    match others[..] {
        [StepKind::Change(change)] => Some(*change),
        _ => None,
    }
}

/// The last name of `path`, or all of it if a mode has that name: in an action, the mode hides it.
fn unhidden(path: &'static str, file: &LexFile) -> &'static str {
    let name = path.rsplit("::").next().unwrap_or(path);
    if file.spec.mode_named(name).is_ok() {
        path
    } else {
        name
    }
}

/// A name that Rust refuses is left for the check of the whole port to report.
pub(super) fn rust_name(name: &str) -> String {
    identifier(name).map_or_else(|_| name.into(), |name| name.to_string())
}
