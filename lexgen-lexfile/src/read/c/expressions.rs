//! The expressions whose meaning is known: literals, calls, changes of mode and returned tokens.

use super::SharedCode;
use super::tokens::{group_len, is_name, split_outside_brackets};
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::ModeId;

/// What follows `return`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Returned {
    Token(String),
    /// A literal such as `'+'`.
    Character(u8),
    /// `yytext[0]`.
    FirstCharacter,
    /// 0, which tells the parser that the input has ended.
    End,
    Unknown,
}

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
    pub fn returned(&self, value: &[&str]) -> Returned {
        let value = unwrapped(value);
        // `return yylval.token = NAME;` gives a value that says no more than the token does.
        let value = assignment(value)
            .filter(|(target, _)| is_yylval(target))
            .map_or(value, |(_, token)| unwrapped(token));
        // C++ parsers keep their tokens in a namespace.
        let is_path = value.len() % 2 == 1
            && value.iter().step_by(2).all(|word| is_name(word))
            && value.iter().skip(1).step_by(2).all(|&word| word == "::");
        match *value {
            _ if self.number(value) == Some(0) => Returned::End,
            ["YY_NULL" | "YYEOF"] => Returned::End,
            ["*", "yytext"] | ["yytext", "[", "0", "]"] => Returned::FirstCharacter,
            [.., name] if is_path && self.is_token(name) => {
                if self.ambiguous.contains(name) {
                    Returned::Token(value.concat().replace("::", "_"))
                } else {
                    Returned::Token(name.into())
                }
            }
            [literal] => match character(literal) {
                Some(0) => Returned::End,
                Some(byte @ ..0x80) => Returned::Character(byte),
                _ => Returned::Unknown,
            },
            _ => Returned::Unknown,
        }
    }

    /// The same for each value that `condition ? this : that` can have.
    pub(crate) fn possible_returns(&self, value: &[&str]) -> Vec<Returned> {
        let parts = split_outside_brackets(unwrapped(value), |word| word, &["?", ":"]);
        match parts[..] {
            [_, this, that] => vec![self.returned(this), self.returned(that)],
            _ => vec![self.returned(value)],
        }
    }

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

/// The function and the arguments, if `value` is one call. `f()` has one empty argument.
pub fn call<'a, 'w>(value: &'a [&'w str]) -> Option<(&'w str, Vec<&'a [&'w str]>)> {
    let value = unwrapped(value);
    let value = value.strip_prefix(&["std", "::"]).unwrap_or(value);
    let [function, "(", inside @ .., ")"] = value else {
        return None;
    };
    let is_one_call = group_len(value[1..].iter().copied()) == Some(value.len() - 1);
    is_one_call.then(|| {
        (
            *function,
            split_outside_brackets(inside, |word| word, &[","]),
        )
    })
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
    let has_effect = |pair: &[&str]| {
        let is_call = is_name(pair[0]) && pair[1] == "(";
        is_call
            || pair
                .iter()
                .any(|word| matches!(*word, "++" | "--" | "=" | "+=" | "-="))
    };
    assignment(statement).is_some_and(|(target, value)| {
        is_part_of("yylloc", target) && !value.windows(2).any(has_effect)
    })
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
