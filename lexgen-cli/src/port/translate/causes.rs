//! Finds why a statement has no translation, so that the report can say what would free it.

use std::collections::BTreeMap;

use super::{ActionTranslator, Progress, Translator};
use crate::port::obstacles::{Cause, Obstacle};
use lexgen_compiler::finding::Place;
use lexgen_lexfile::read::c::{self, Returned, Token, words};

impl Translator<'_> {
    /// Where `code` uses a macro of the file's, and what it means if its expansion is an obstacle.
    pub(super) fn macros_in(&self, code: &Place) -> BTreeMap<usize, Cause> {
        let tokens = c::tokenize(&self.file.text, code);
        let words = words(&tokens);
        let cause = |index: usize| {
            let arguments = c::leading_arguments(&words[index + 1..]);
            match self
                .calls
                .droppable(&words[index..=index + arguments.len()])
            {
                Some(name) => Cause::of_droppable(name),
                None => Cause::NeededCall(words[index].into()),
            }
        };
        let uses = (0..words.len()).filter(|&index| self.shared.is_macro(words[index]));
        uses.map(|index| (tokens[index].at, cause(index))).collect()
    }
}

impl ActionTranslator<'_> {
    /// Goes on past `obstacle`, as it would with the flag for its call, if there is such a flag.
    pub(super) fn pass(
        &mut self,
        obstacle: Obstacle,
        progress: &mut Progress,
    ) -> Result<(), Obstacle> {
        match &obstacle.cause {
            Cause::DroppableCall(_) => {}
            Cause::Report(name) => progress.error = Some(name.clone()),
            _ => return Err(obstacle),
        }
        self.obstacles.push(obstacle);
        Ok(())
    }

    /// Why a simple statement has no translation, in the names that the user wrote.
    pub(super) fn cause_of(&self, statement: &[Token]) -> Cause {
        let words = words(statement);
        if let ["throw", error @ ..] = &words[..]
            && let Some(name) = self.whole.calls.droppable(error)
        {
            return Cause::Report(name.into());
        }
        if let ["return", value @ ..] = &words[..] {
            if self.is_doubtful_token(value) {
                return Cause::DoubtfulToken;
            }
            // A constructor of a known token is never the trouble.
            if let Some(arguments) = self.whole.shared.symbol_arguments(value)
                && self.whole.shared.returned(value) != Returned::Unknown
            {
                return first_call(&arguments.concat());
            }
        }
        let droppable = || self.whole.calls.droppable(&words).map(Cause::of_droppable);
        match self.macro_around(statement) {
            // A macro that is needed may still have a call in it that is not.
            Some(needed @ Cause::NeededCall(_)) => droppable().unwrap_or(needed),
            of_macro => of_macro
                .or_else(droppable)
                .unwrap_or_else(|| first_call(&words)),
        }
    }

    /// The cause for the macro from which all of `statement` comes, if there is one.
    pub(super) fn macro_around(&self, statement: &[Token]) -> Option<Cause> {
        let at = statement.first()?.at;
        let is_all = statement
            .iter()
            .all(|token| token.at == at || &*token.text == ";");
        self.macros.get(&at).filter(|_| is_all).cloned()
    }
}

pub(super) fn first_call(code: &[&str]) -> Cause {
    match c::called_names(code).first() {
        Some(&name) => Cause::NeededCall(name.into()),
        None => Cause::Other,
    }
}
