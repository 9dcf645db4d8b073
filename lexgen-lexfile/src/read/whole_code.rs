//! Works out what depends on all of a file's code together, once its actions have their outlines.

use std::collections::BTreeSet;

use super::LexFile;
use super::outline::unfinished_line;
use super::rust::Helpers;
use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::spec::Trigger;

/// Notes which modes are named in code, since any of those might be entered.
pub(super) fn note_named_modes(file: &mut LexFile) {
    let paths = || file.all_facts().flat_map(|code| &code.paths);
    let names: BTreeSet<String> = match file.language {
        Language::Rust => paths().map(|path| path.last().into()).collect(),
        Language::C => file.c_words(file.all_code()),
    };
    // The code that is still missing from a port might name any.
    let is_unfinished = paths().any(|path| unfinished_line(file, path).is_some());
    for mode in &mut file.spec.modes {
        mode.is_named_in_code = is_unfinished || names.contains(&mode.name.replace('-', "_"));
    }
}

/// Notes the rules that might reject although their own action is not seen to.
pub(super) fn note_rejecting_rules(file: &mut LexFile) {
    let any_may_reject = file.options.rejects || shared_code_rejects(file);
    for rule in &mut file.spec.rules {
        let runs_code = rule.effect.code.is_some() || file.user_action.is_some();
        rule.effect.may_reject |= any_may_reject && runs_code;
    }
}

/// Whether code that any action may run rejects: the `%user-action`, or a macro of C.
fn shared_code_rejects(file: &LexFile) -> bool {
    match file.language {
        Language::Rust => {
            let (code, helpers) = (&file.rust.user_action, Helpers::new(file.rust.item_facts()));
            code.scanner_calls().any(|call| call.name == "reject")
                || helpers.calls_for(code).contains("reject")
        }
        Language::C => {
            (file.c_words(file.items.iter().chain(&file.user_action))).contains("REJECT")
        }
    }
}

/// The errors for options and actions that cannot go together.
pub(super) fn conflicts(file: &LexFile) -> Vec<Finding> {
    let mut errors = Vec::new();
    if let Some(option) = &file.options.incremental {
        if file.options.no_alloc {
            errors.push(Finding::error(
                option.clone(),
                "`%option incremental` needs an allocator",
            ));
        }
        if let Some(borrowing) = file.borrowing_token() {
            let error = Finding::error(
                option.clone(),
                "`Tokens` cannot keep tokens that borrow from the text",
            )
            .related(borrowing.clone(), "this borrows")
            .help("hold an owned value, or none, and take the text from each token's span");
            errors.push(error);
        }
    }
    for action in &file.actions {
        let is_for_unmatched = |&id| matches!(file.spec.rule(id).trigger, Trigger::Unmatched);
        let rejects = action
            .facts
            .scanner_calls()
            .any(|call| call.name == "reject");
        if rejects && action.rules.iter().any(is_for_unmatched) {
            let message = "unmatched text cannot be rejected, since no other rule matches it";
            errors.push(Finding::error(action.code.clone(), message));
        }
    }
    errors
}
