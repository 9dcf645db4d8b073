//! Works out what depends on all of a file's code together, once its rules have been read.

use std::collections::BTreeSet;

use super::LexFile;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::identifiers;
use lexgen_compiler::spec::Trigger;

/// Notes which modes are named in code, since any of those might be entered.
pub(super) fn note_named_modes(file: &mut LexFile) {
    let all_code: Vec<String> = file.all_code().map(|code| file.masked(code)).collect();
    let all_names = all_code.iter().flat_map(|masked| identifiers(masked));
    let names: BTreeSet<&str> = all_names.map(|(_, name)| name).collect();
    for mode in &mut file.spec.modes {
        mode.is_named_in_code = names.contains(mode.name.replace('-', "_").as_str());
    }
}

/// Notes which rules might reject. If shared code does, any action could reach it through a call.
pub(super) fn note_rejecting_rules(file: &mut LexFile) {
    let mut shared_code = file.items.iter().chain(&file.user_action);
    let any_may_reject = file.options.rejects || shared_code.any(|code| names_reject(file, code));
    for rule in &mut file.spec.rules {
        let runs_code = rule.effect.code.is_some() || file.user_action.is_some();
        rule.effect.may_reject |= any_may_reject && runs_code;
        file.options.rejects |= rule.effect.may_reject;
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
        if action.rules.iter().any(is_for_unmatched) && names_reject(file, &action.code) {
            let message = "unmatched text cannot be rejected, since no other rule matches it";
            errors.push(Finding::error(action.code.clone(), message));
        }
    }
    errors
}

fn names_reject(file: &LexFile, code: &Place) -> bool {
    identifiers(&file.masked(code)).any(|(_, name)| matches!(name, "REJECT" | "reject"))
}
