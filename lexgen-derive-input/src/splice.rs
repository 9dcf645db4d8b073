//! Puts the definitions of included files into a pattern.
//!
//! They have been parsed already, and printing one for the parser to read again could change its
//! meaning. So the pattern's text gets a placeholder for each, which is replaced after parsing.

use lexgen_compiler::notation::Flags;
use regex_syntax::hir::{Capture, Class, Hir, HirKind};

use crate::rewrite::{fold_case, with_greed, with_parts};

/// A placeholder is a group with this name and a number. No field can have such a name.
const PLACEHOLDER: &str = "lexgen.included.";

/// The definitions that one pattern uses, each as often as it is used.
#[derive(Default)]
pub(crate) struct Splices(Vec<Hir>);

/// Two groups of a pattern have one name.
pub(crate) struct RepeatedName;

impl Splices {
    /// The text that stands for `definition`, at a place where `flags` are in force.
    pub(crate) fn placeholder(&mut self, definition: &Hir, flags: Flags) -> String {
        let mut definition = with_greed(definition, !flags.swaps_greed);
        if flags.ignores_case {
            definition = fold_case(&definition);
        }
        self.0.push(definition);
        format!("(?<{PLACEHOLDER}{}>x)", self.0.len() - 1)
    }

    /// `parsed`, with the definitions in place of their placeholders.
    pub(crate) fn fill_in(&self, parsed: Hir) -> Result<Hir, RepeatedName> {
        if self.0.is_empty() {
            return Ok(parsed);
        }
        let mut names = Vec::new();
        let filled = self.filled(&parsed, &mut names);
        let is_repeated = |at: usize| names[..at].contains(&names[at]);
        if (0..names.len()).any(is_repeated) {
            return Err(RepeatedName);
        }
        Ok(filled)
    }

    /// Each definition has numbered its groups from 1, so all get new numbers, by `names`.
    fn filled(&self, hir: &Hir, names: &mut Vec<Box<str>>) -> Hir {
        let HirKind::Capture(Capture {
            name: Some(name),
            sub,
            ..
        }) = hir.kind()
        else {
            return with_parts(hir, &mut |part| self.filled(part, names));
        };
        let number = name
            .strip_prefix(PLACEHOLDER)
            .and_then(|number| number.parse::<usize>().ok());
        if let Some(definition) = number.and_then(|number| self.0.get(number)) {
            return self.filled(definition, names);
        }
        names.push(name.clone());
        Hir::capture(Capture {
            index: names.len() as u32,
            name: Some(name.clone()),
            sub: Box::new(self.filled(sub, names)),
        })
    }
}

/// What a use of `definition` counts against the limit on expansion: about the length of its text.
pub(crate) fn weight(definition: &Hir) -> usize {
    let own = match definition.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len(),
        HirKind::Class(Class::Bytes(class)) => class.ranges().len(),
        _ => 1,
    };
    own + definition.kind().subs().iter().map(weight).sum::<usize>()
}
