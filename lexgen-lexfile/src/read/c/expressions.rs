//! The expressions whose meaning is known: literals, calls, assignments and changes of mode.

use super::SharedCode;
use super::returns::is_path;
use super::tokens::{depth_change, group_len, is_name, split_outside_brackets};
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;

/// An expression that stands for a start condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ModeWord {
    Named(ModeId),
    /// `YY_START`.
    Current,
    /// `yy_top_state()`.
    Saved,
    Variable(String),
    Unknown,
}

impl SharedCode<'_> {
    /// The change of mode that a statement is, if it is one.
    pub fn mode_change(&self, statement: &[&str]) -> Option<ModeChange<ModeWord>> {
        if let ["BEGIN", mode @ ..] = statement {
            return Some(ModeChange::Begin(self.mode(mode)));
        }
        // A reentrant scanner passes itself as the last argument.
        let (function, arguments) = call(statement)?;
        match (function, &arguments[..]) {
            ("yy_push_state", [mode] | [mode, _]) => Some(ModeChange::Push(self.mode(mode))),
            ("yy_pop_state", [_]) => Some(ModeChange::Pop),
            _ => None,
        }
    }

    pub fn mode(&self, value: &[&str]) -> ModeWord {
        let modes = &self.file.spec.modes;
        let value = unwrapped(value);
        let named = modes.iter().position(|mode| value == [&mode.name]);
        let numbered = self.number(value).filter(|&number| number < modes.len());
        match (named.or(numbered), value) {
            (Some(index), _) => ModeWord::Named(ModeId(index)),
            (None, ["YY_START" | "YYSTATE"]) => ModeWord::Current,
            (None, ["yy_top_state", "(", ")"] | ["yy_top_state", "(", _, ")"]) => ModeWord::Saved,
            (None, &[name]) if is_name(name) => ModeWord::Variable(name.into()),
            _ => ModeWord::Unknown,
        }
    }

    /// The value of a literal or of a constant.
    pub fn number(&self, value: &[&str]) -> Option<usize> {
        match unwrapped(value) {
            [word] => integer(word).or_else(|| self.macros.value(word)),
            _ => None,
        }
    }
}

/// An expression without the parentheses around all of it.
pub fn unwrapped<'a, 'w>(mut value: &'a [&'w str]) -> &'a [&'w str] {
    const MOST_PAIRS: usize = 16;
    for _ in 0..MOST_PAIRS {
        match value {
            ["(", inside @ .., ")"] if group_len(value.iter().copied()) == Some(value.len()) => {
                value = inside;
            }
            _ => break,
        }
    }
    value
}

/// The function and the arguments, if `value` is one call of a function that is global or in `std`.
pub fn call<'a, 'w>(value: &'a [&'w str]) -> Option<(&'w str, Vec<&'a [&'w str]>)> {
    match qualified_call(value)? {
        ([function] | ["std", "::", function], arguments) => Some((function, arguments)),
        _ => None,
    }
}

/// The same with any namespaces before the function.
pub(super) fn qualified_call<'a, 'w>(value: &'a [&'w str]) -> Option<Call<'a, 'w>> {
    any_call(value).filter(|(callee, _)| is_path(callee))
}

/// What stands before the parentheses of a call, and each argument. `f()` has one empty argument.
pub type Call<'a, 'w> = (&'a [&'w str], Vec<&'a [&'w str]>);

/// Splits `value` at the parentheses that end it, whatever stands before them.
pub fn any_call<'a, 'w>(value: &'a [&'w str]) -> Option<Call<'a, 'w>> {
    let [before @ .., ")"] = unwrapped(value) else {
        return None;
    };
    let mut depth = -1;
    let opening = before.iter().rposition(|word| {
        depth += depth_change(word);
        depth == 0
    })?;
    let arguments = split_outside_brackets(&before[opening + 1..], |word| word, &[","]);
    Some((&before[..opening], arguments))
}

/// The parentheses that `code` opens with, and what they hold. Empty if there are none.
pub fn leading_arguments<'a, 'w>(code: &'a [&'w str]) -> &'a [&'w str] {
    match code {
        ["(", ..] => &code[..group_len(code.iter().copied()).unwrap_or(0)],
        _ => &[],
    }
}

/// The target and the value, if `statement` is an assignment.
pub fn assignment<'a, 'w>(statement: &'a [&'w str]) -> Option<(&'a [&'w str], &'a [&'w str])> {
    match split_outside_brackets(unwrapped(statement), |word| word, &["="])[..] {
        [target, value] => Some((target, value)),
        _ => None,
    }
}

/// Whether `target` is `yylval` or a field of it.
pub fn is_yylval(target: &[&str]) -> bool {
    is_part_of("yylval", target)
}

/// Whether `statement` only stores a token's location for the parser, which a span does here.
pub fn only_sets_location(statement: &[&str]) -> bool {
    assignment(statement).is_some_and(|(target, value)| {
        is_part_of("yylloc", target) && !has_assignment(value) && called_names(value).is_empty()
    })
}

/// Whether `word` is an operator that changes a variable.
fn is_assigning(word: &str) -> bool {
    let is_comparison = matches!(word, "==" | "!=" | "<=" | ">=");
    matches!(word, "++" | "--") || (word.ends_with('=') && !is_comparison)
}

/// Whether `code` changes any variable, other than through a call.
pub fn has_assignment(code: &[&str]) -> bool {
    // The shifts with `=` are cut into two tokens, of which the second assigns.
    code.iter().any(|word| is_assigning(word))
}

/// Whether `code` changes `variable`, or a field or an element of it.
pub fn assigns(code: &[&str], variable: &str) -> bool {
    let is_target = |index: usize| {
        let mut rest = &code[index + 1..];
        loop {
            rest = match rest {
                ["." | "->", _, later @ ..] | [")", later @ ..] => later,
                ["[", ..] => &rest[group_len(rest.iter().copied()).unwrap_or(1)..],
                _ => break,
            };
        }
        matches!(code[..index], [.., "++" | "--"])
            || rest.first().is_some_and(|next| is_assigning(next))
    };
    (0..code.len()).any(|index| code[index] == variable && is_target(index))
}

/// The functions and methods that `code` calls.
pub fn called_names<'w>(code: &[&'w str]) -> Vec<&'w str> {
    let is_keyword = |word| {
        matches!(
            word,
            "if" | "for" | "while" | "switch" | "return" | "sizeof"
        )
    };
    let calls = code
        .windows(2)
        .filter(|pair| is_name(pair[0]) && pair[1] == "(");
    calls
        .map(|pair| pair[0])
        .filter(|&name| !is_keyword(name))
        .collect()
}

/// bison can put a prefix before the name of its `variable`, or pass a pointer to it.
fn is_part_of(variable: &str, target: &[&str]) -> bool {
    let (["*", "(", name, ")", fields @ ..]
    | ["(", "*", name, ")", fields @ ..]
    | ["*", name, fields @ ..]
    | [name, fields @ ..]) = target
    else {
        return false;
    };
    let is_field = |field: &[&str]| matches!(field, ["." | "->", name] if is_name(name));
    name.ends_with(variable) && fields.chunks(2).all(is_field)
}

pub(super) fn integer(literal: &str) -> Option<usize> {
    let digits = literal.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => usize::from_str_radix(&digits[2..], 16).ok(),
        [b'0', ..] => usize::from_str_radix(digits, 8).ok(),
        _ => digits.parse().ok(),
    }
}

/// The value of a literal such as `'a'` or `'\n'`.
pub fn character(literal: &str) -> Option<u8> {
    let inside = literal.strip_prefix('\'')?.strip_suffix('\'')?;
    match *inside.as_bytes() {
        [byte] | [b'\\', byte @ (b'\\' | b'\'' | b'"' | b'?')] => Some(byte),
        [b'\\', b'x', ..] => u8::from_str_radix(&inside[2..], 16).ok(),
        [b'\\', b'0'..=b'7', ..] => u8::from_str_radix(&inside[1..], 8).ok(),
        [b'\\', letter] => {
            let mut controls = (7..).zip(*b"abtnvfr");
            controls
                .find(|control| control.1 == letter)
                .map(|control| control.0)
        }
        _ => None,
    }
}
