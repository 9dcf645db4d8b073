//! Which actions of a `.lex` file may read past their token.

use crate::read::LexFile;
use crate::read::rust::Facts;
use lexgen_compiler::codegen::{LookAhead, needs_no_later_text};

pub(super) fn look_ahead(file: &LexFile) -> LookAhead {
    let mut in_rules = vec![may_look_ahead(&file.rust.user_action); file.spec.rules.len()];
    for action in &file.actions {
        if action.outline.lends_scanner || may_look_ahead(&action.facts) {
            for rule in &action.rules {
                in_rules[rule.0] = true;
            }
        }
    }
    LookAhead {
        in_rules,
        in_errors: false,
    }
}

fn may_look_ahead(code: &Facts) -> bool {
    let mut calls = code.scanner_calls();
    !code.borrowers.is_empty() || calls.any(|call| !needs_no_later_text(&call.name))
}
