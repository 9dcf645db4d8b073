//! Decides which optional parts of the run time a generated file needs.

use super::embed::Parts;
use super::token::Types;
use crate::read::{Body, LexFile};
use lexgen_compiler::finding::Finding;

/// The parts, or an error if the options rule out one that is needed.
pub(super) fn parts(file: &LexFile, types: &Types) -> Result<Parts, Box<Finding>> {
    let options = &file.options;
    let echoing_action = file
        .actions
        .iter()
        .find(|action| matches!(action.body, Body::Echo));
    let echoing_rule = echoing_action.map(|action| &file.spec.rule(action.rules[0]).place);
    let echoing_call = file.scanner_calls().find(|call| call.name == "echo");
    let sure_echo = echoing_call.map(|call| &call.place).or(echoing_rule);
    if options.no_std && (options.main || sure_echo.is_some()) {
        let message = "`ECHO`, `%option default` and `%option main` need the standard library";
        return Err(Finding::error(sure_echo.cloned().unwrap_or_default(), message).into());
    }
    // Only `unsafe` lets a stream lend its buffer to a token.
    let cannot_lend = options.safe && !types.parameters.is_empty();
    Ok(Parts {
        std: !options.no_std,
        alloc: !options.no_alloc,
        safe: options.safe,
        streams: !(options.no_alloc || options.no_reader || types.extras_borrow || cannot_lend),
        echo: sure_echo.is_some() || file.may_call("echo") || options.main,
        incremental: options.incremental.is_some(),
    })
}
