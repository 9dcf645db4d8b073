//! Decides which optional parts of the run time a generated file needs.
//!
//! The tables show what the rules need. What the code needs shows only in the names that it uses.
//! A name that means something else there costs a longer file, and nothing more.

use std::collections::BTreeMap;

use super::embed::Parts;
use super::token::Types;
use crate::read::{Body, LexFile};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::identifiers;
use lexgen_compiler::pipeline::Layout;

const USES_GROUPS: [&str; 2] = ["group", "group_span"];
const USES_SOURCES: [&str; 5] = ["push_source", "pop_source", "source_depth", "unput", "keep"];

/// The parts, or an error if the options rule out one that is needed.
pub(super) fn parts(file: &LexFile, layout: &Layout, types: &Types) -> Result<Parts, Box<Finding>> {
    let (options, tables) = (&file.options, layout.tables());
    let first_uses = first_uses(file);
    let uses_any = |names: &[&str]| names.iter().any(|&name| first_uses.contains_key(name));
    let echoing_action = file
        .actions
        .iter()
        .find(|action| matches!(action.body, Body::Echo));
    let echoing_rule = echoing_action.map(|action| &file.spec.rule(action.rules[0]).place);
    let sure_echo = first_uses.get("ECHO").or(echoing_rule);
    if options.no_std && (options.main || sure_echo.is_some()) {
        let message = "`ECHO`, `%option default` and `%option main` need the standard library";
        return Err(Finding::error(sure_echo.cloned().unwrap_or_default(), message).into());
    }
    // Only `unsafe` lets a reader lend its buffer to a token.
    let cannot_lend = options.safe && !types.parameters.is_empty();
    Ok(Parts {
        std: !options.no_std,
        alloc: !options.no_alloc,
        safe: options.safe,
        reader: !(options.no_std || options.no_reader || types.extras_borrow || cannot_lend),
        choices: !tables.choices.is_empty(),
        echo: sure_echo.is_some() || uses_any(&["echo"]) || options.main,
        groups: !tables.groups.rules.is_empty() || uses_any(&USES_GROUPS),
        unmatched: !tables.unmatched.is_empty(),
        incremental: options.incremental.is_some(),
        memo: layout.remembered_states > 0,
        sources: uses_any(&USES_SOURCES),
    })
}

/// Each name in the file's code, and where it first stands.
fn first_uses(file: &LexFile) -> BTreeMap<String, Place> {
    let mut uses = BTreeMap::new();
    for code in file.all_code() {
        for (place, name) in identifiers(&file.masked(code)) {
            let in_file = code.start + place.start..code.start + place.end;
            uses.entry(name.to_owned()).or_insert(in_file);
        }
    }
    uses
}
