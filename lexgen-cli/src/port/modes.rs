//! Translates the C that names, saves, compares or changes start conditions.

use std::collections::BTreeSet;

use super::steps::StepKind;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;
use lexgen_lexfile::read::c::{ModeWord, SharedCode, unwrapped, words};
use lexgen_lexfile::read::{LexFile, identifier};

pub(super) struct Modes<'f> {
    file: &'f LexFile,
    shared: &'f SharedCode<'f>,
    /// The variables in which actions save `YY_START`.
    pub(super) variables: BTreeSet<String>,
}

impl<'f> Modes<'f> {
    pub(super) fn new(file: &'f LexFile, shared: &'f SharedCode<'f>) -> Self {
        let mut variables = BTreeSet::new();
        for action in &file.actions {
            let tokens = shared.expanded(&action.code).unwrap_or_default();
            for statement in words(&tokens).windows(4) {
                if let [name, "=", "YY_START" | "YYSTATE", ";"] = *statement {
                    variables.insert(name.to_owned());
                }
            }
        }
        variables.retain(|name| shared.is_private_int(name) && identifier(name).is_ok());
        Self {
            file,
            shared,
            variables,
        }
    }

    fn path(&self, mode: ModeId) -> Option<String> {
        let name = identifier(&self.file.spec.modes[mode.0].name).ok()?;
        Some(format!("TokenMode::{name}"))
    }

    /// The Rust expression for `mode`.
    fn expression(&self, mode: &ModeWord) -> Option<String> {
        match mode {
            ModeWord::Named(mode) => self.path(*mode),
            ModeWord::Current => Some("lex.mode()".into()),
            ModeWord::Saved => Some("lex.saved_mode().unwrap_or(lex.mode())".into()),
            ModeWord::Variable(name) if self.variables.contains(name) => {
                Some(format!("lex.extras.{}", identifier(name).ok()?))
            }
            ModeWord::Variable(_) | ModeWord::Unknown => None,
        }
    }

    /// A statement that saves the mode in a variable, or changes it.
    pub(super) fn step(&self, statement: &[&str]) -> Option<StepKind> {
        let call = |method, mode| Some(format!("lex.{method}({});", self.expression(mode)?));
        if let [variable, "=", mode @ ..] = statement {
            let target = self.expression(&ModeWord::Variable((*variable).into()))?;
            let value = self.expression(&self.shared.mode(mode))?;
            return Some(StepKind::WithMode(format!("{target} = {value};")));
        }
        let change = self.shared.mode_change(statement)?;
        Some(match &change {
            ModeChange::Begin(ModeWord::Named(mode)) => StepKind::Change(ModeChange::Begin(*mode)),
            ModeChange::Push(ModeWord::Named(mode)) => StepKind::Change(ModeChange::Push(*mode)),
            ModeChange::Pop => StepKind::Change(ModeChange::Pop),
            ModeChange::Begin(mode) => StepKind::WithMode(call("begin", mode)?),
            ModeChange::Push(mode) => StepKind::WithMode(call("push", mode)?),
            ModeChange::TryPop | ModeChange::BeginAndPush(..) => return None,
        })
    }

    /// Comparisons of modes, joined by `&&` and `||`.
    pub(super) fn condition(&self, condition: &[&str]) -> Option<String> {
        let mut translated = String::new();
        for part in unwrapped(condition).split_inclusive(|&word| word == "&&" || word == "||") {
            let (comparison, joint) = match part {
                [comparison @ .., joint @ ("&&" | "||")] => (comparison, format!(" {joint} ")),
                _ => (part, String::new()),
            };
            let comparison = unwrapped(comparison);
            let at = comparison
                .iter()
                .position(|&word| word == "==" || word == "!=")?;
            let side = |side: &[&str]| self.expression(&self.shared.mode(side));
            let (left, right) = (side(&comparison[..at])?, side(&comparison[at + 1..])?);
            translated += &format!("{left} {} {right}{joint}", comparison[at]);
        }
        Some(translated).filter(|condition| !condition.is_empty())
    }
}
