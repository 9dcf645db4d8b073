//! Decides which calls can be left out under `--ignore` and `--error`.
//!
//! The user vouches for what a function does with the program's own data. What it does to the
//! scanner is checked, as far as the file shows it.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Handling;
use lexgen_lexfile::read::c::{self, SharedCode, is_name};

/// flex's macros without arguments that steer the scanner.
const STEERING_WORDS: [&str; 4] = ["BEGIN", "REJECT", "YY_FLUSH_BUFFER", "YY_NEW_FILE"];
/// Its functions that do.
const STEERING_CALLS: [&str; 20] = [
    "yy_push_state",
    "yy_pop_state",
    "yyless",
    "yymore",
    "unput",
    "yyunput",
    "input",
    "yyinput",
    "yyterminate",
    "yy_set_bol",
    "yyrestart",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_flush_buffer",
    "yy_scan_string",
    "yy_scan_bytes",
    "yy_scan_buffer",
    "switch_streams",
    "yylex",
];
/// Its variables that do.
const STEERING_VARIABLES: [&str; 4] = ["yytext", "yyleng", "yyin", "yy_start"];
/// The functions of C that never return.
const ENDING_CALLS: [&str; 7] = [
    "exit",
    "_exit",
    "_Exit",
    "quick_exit",
    "abort",
    "longjmp",
    "siglongjmp",
];
/// Functions that only look at their arguments, or at the token.
const HARMLESS_CALLS: [&str; 14] = [
    "strlen",
    "atoi",
    "atof",
    "string",
    "to_string",
    "c_str",
    "YYText",
    "YYLeng",
    "lineno",
    "yyget_text",
    "yyget_leng",
    "yyget_lineno",
    "yyget_extra",
    "yyget_lloc",
];

/// What the calls in one file can be seen to do.
pub(super) struct Calls<'f> {
    shared: &'f SharedCode<'f>,
    handlings: &'f BTreeMap<String, Handling>,
    /// The file's functions and macros for which there is a [`reason_to_keep`].
    needed: BTreeSet<Rc<str>>,
}

impl<'f> Calls<'f> {
    pub(super) fn new(
        shared: &'f SharedCode<'f>,
        handlings: &'f BTreeMap<String, Handling>,
    ) -> Self {
        let mut needed = shared.code_reaching(|_, body| steering(body).is_some());
        let jumping =
            shared.code_reaching(|name, body| shared.is_macro(name) && jump(body).is_some());
        needed.extend(jumping.into_iter().filter(|name| shared.is_macro(name)));
        Self {
            shared,
            handlings,
            needed,
        }
    }

    pub(super) fn handling(&self, name: &str) -> Option<Handling> {
        self.handlings.get(name).copied()
    }

    fn is_ignored(&self, name: &str) -> bool {
        self.handling(name) == Some(Handling::Ignore)
    }

    /// The function, method or macro that `statement` calls, if it does nothing else and `--ignore`
    /// would accept that name.
    pub(super) fn droppable<'w>(&self, statement: &[&'w str]) -> Option<&'w str> {
        let statement = statement
            .strip_prefix(&["(", "void", ")"])
            .unwrap_or(statement);
        let (callee, arguments) =
            c::any_call(statement).unwrap_or((c::unwrapped(statement), Vec::new()));
        let name = last_of_chain(callee).filter(|name| self.can_drop(name))?;
        let is_harmless = self.is_harmless(&arguments.concat())
            && c::called_names(callee)
                .into_iter()
                .all(|getter| self.can_drop(getter));
        is_harmless.then_some(name)
    }

    /// Whether nothing is lost if the expression `code` is not evaluated.
    pub(super) fn is_harmless(&self, code: &[&str]) -> bool {
        let is_harmless_call = |name: &str| {
            self.is_ignored(name)
                || (HARMLESS_CALLS.contains(&name) && !self.shared.defines_function(name))
        };
        let is_unknown = |word: &&str| self.shared.is_uncertain(word) && !self.is_ignored(word);
        !c::has_assignment(code)
            && c::called_names(code).into_iter().all(is_harmless_call)
            && !code.iter().any(is_unknown)
    }

    /// Whether the file shows nothing in `name` that steers the scanner.
    pub(super) fn can_drop(&self, name: &str) -> bool {
        !is_flexs_own(name) && !self.needed.contains(name)
    }
}

/// The last name of `f`, `log::f`, `self->pos.f` or `(parser()->pos()).f`.
fn last_of_chain<'w>(callee: &[&'w str]) -> Option<&'w str> {
    let is_link =
        |word: &&str| is_name(word) || matches!(*word, "." | "->" | "::" | "(" | ")" | "*");
    let is_declaration = callee
        .windows(2)
        .any(|pair| is_name(pair[0]) && is_name(pair[1]));
    match *callee {
        ["return" | "break" | "continue" | "goto" | "throw", ..] => None,
        [name] => is_name(name).then_some(name),
        [.., "." | "->" | "::", name] if is_name(name) && !is_declaration => {
            callee.iter().all(is_link).then_some(name)
        }
        _ => None,
    }
}

/// Why dropping a call of `name` would change the tokens, if the file shows that it would.
pub(super) fn reason_to_keep(shared: &SharedCode<'_>, name: &str) -> Option<String> {
    if is_flexs_own(name) {
        return Some("it steers the scanner".into());
    }
    shared
        .code_behind([name])
        .into_iter()
        .find_map(|(owner, body)| {
            let is_in_action = shared.is_macro(name) && shared.is_macro(owner);
            let jump = jump(&body).filter(|_| is_in_action);
            steering(&body).or(jump.map(|word| format!("it uses `{word}`")))
        })
}

/// Whether lexing would go on without this call, and does not with it.
pub(super) fn never_returns(name: &str) -> bool {
    ENDING_CALLS.contains(&name)
}

fn is_flexs_own(name: &str) -> bool {
    STEERING_WORDS.contains(&name) || STEERING_CALLS.contains(&name)
}

/// How `code` itself steers the scanner, if it does.
fn steering(code: &[&str]) -> Option<String> {
    let words = code
        .iter()
        .copied()
        .filter(|word| STEERING_WORDS.contains(word));
    let calls = c::called_names(code)
        .into_iter()
        .filter(|name| STEERING_CALLS.contains(name));
    if let Some(word) = words.chain(calls).next() {
        return Some(format!("it uses `{word}`"));
    }
    if code
        .windows(2)
        .any(|pair| matches!(pair, ["=", "YY_START" | "YYSTATE"]))
    {
        return Some("it saves the mode".into());
    }
    let changed = STEERING_VARIABLES
        .into_iter()
        .find(|variable| c::assigns(code, variable));
    changed.map(|variable| format!("it changes `{variable}`"))
}

/// A word with which the body of a macro leaves the action.
fn jump<'w>(body: &[&'w str]) -> Option<&'w str> {
    let has_own_loop = body
        .iter()
        .any(|word| matches!(*word, "for" | "while" | "switch"));
    body.iter().copied().find(|word| match *word {
        "return" | "goto" | "YY_BREAK" => true,
        "break" | "continue" => !has_own_loop,
        _ => false,
    })
}
