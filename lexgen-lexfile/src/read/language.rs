//! Decides whether a file's code is Rust or C.
//!
//! It is C if it has an `#include` or a `#define`. Failing that, it is C if it has a sign of flex
//! and no sign of Rust. This is the one question that has to be answered before the code can be
//! parsed, so it goes by words.

use std::path::Path;

use super::{Action, Body, LexFile};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::{Language, identifiers, mask};

/// The language of `file`, which was read from `path`.
pub(super) fn decide(file: &LexFile, path: &Path) -> Language {
    let is_named_otherwise = path.extension().is_some_and(|extension| extension != "lex");
    let action_returns = || {
        let mut code = file.actions.iter().filter_map(|action| action.body.code());
        code.any(|code| identifiers(&file.masked(code)).any(|(_, word)| word == "return"))
    };
    if !file.shows_rust() && (is_named_otherwise || file.shows_c() || action_returns()) {
        Language::C
    } else {
        Language::Rust
    }
}

impl LexFile {
    /// Whether it has something that only Rust or lexgen has, and no directive of C.
    pub fn shows_rust(&self) -> bool {
        let yields_token = |action: &Action| matches!(action.body, Body::Token { .. });
        let mut rules = self.spec.rules.iter();
        let has_sign = !self.tokens.is_empty()
            || self.user_action.is_some()
            || self.actions.iter().any(yields_token)
            || rules.any(|rule| rule.effect.mode_change.is_some())
            || self.any_code(has_word_from_rust);
        has_sign && !self.any_code(has_directive)
    }

    /// Whether its code has a directive of C, or one of flex's names.
    pub(super) fn shows_c(&self) -> bool {
        self.any_code(has_name_from_c)
    }

    fn any_code(&self, test: fn(&str) -> bool) -> bool {
        self.all_code().any(|code| test(&self.masked(code)))
    }

    /// Some code, with its comments and literals blanked out.
    pub(super) fn masked(&self, code: &Place) -> String {
        mask(&self.text[code.clone()], self.language)
    }
}

fn has_directive(masked: &str) -> bool {
    let mut directives = masked
        .lines()
        .filter_map(|line| line.trim_start().strip_prefix('#'));
    directives.any(|rest| {
        ["include", "define"]
            .iter()
            .any(|word| rest.trim_start().starts_with(word))
    })
}

pub(super) fn has_name_from_c(masked: &str) -> bool {
    let is_flex_name = |name: &str| {
        name.starts_with("yy") || name.starts_with("YY_") || matches!(name, "BEGIN" | "printf")
    };
    identifiers(masked).any(|(_, name)| is_flex_name(name)) || has_directive(masked)
}

fn has_word_from_rust(masked: &str) -> bool {
    identifiers(masked).any(|(place, word)| {
        let after = &masked[place.end..];
        match word {
            // In C these could be variables, which no name would follow.
            "let" | "fn" | "impl" | "pub" | "use" => {
                (after.trim_start()).starts_with(|next: char| next == '_' || next.is_alphabetic())
            }
            "lex" => after.starts_with('.'),
            "Ok" | "Err" => after.starts_with('('),
            "return" => false,
            _ => after.starts_with("!("),
        }
    })
}
