//! What an action returns: a token's name, a character, the end, or one of Bison's C++ symbols.

use std::collections::BTreeSet;

use super::SharedCode;
use super::expressions::{assignment, character, is_yylval, qualified_call, unwrapped};
use super::tokens::{group_len, is_name, split_outside_brackets};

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

/// How to tell a token from a variable. Most tokens come from a header that is not at hand.
#[derive(Default)]
pub enum TokenNames {
    /// Any name with a capital letter, which is good enough to label a rule.
    #[default]
    Likely,
    /// These, and any name that is spelled as no variable is.
    Sure(BTreeSet<String>),
    /// Only these, which a grammar lists.
    Listed(BTreeSet<String>),
}

/// A call of a constructor that Bison writes for a parser in C++.
struct Constructor<'a, 'w> {
    kind: SymbolKind<'a, 'w>,
    /// The token's value if it has one, and then its location if the parser tracks those.
    arguments: Vec<&'a [&'w str]>,
}

enum SymbolKind<'a, 'w> {
    /// The `NAME` of `make_NAME(..)`.
    InName { name: &'w str, is_in_parser: bool },
    /// The first argument of `symbol_type(..)`.
    Argument(&'a [&'w str]),
}

/// Tells whether a name is a token. The flag says that it stands in Bison's scope for tokens.
type Judge<'j> = &'j dyn Fn(&str, bool) -> bool;

impl SharedCode<'_> {
    pub fn returned(&self, value: &[&str]) -> Returned {
        self.judge_returned(value, &|name, is_bisons| self.is_token(name, is_bisons))
    }

    /// Whether a list of the tokens could show that `value` is one.
    pub fn could_be_token(&self, value: &[&str]) -> bool {
        let returned = self.judge_returned(value, &|name, _| !self.is_no_token(name));
        !matches!(self.token_names, TokenNames::Listed(_)) && matches!(returned, Returned::Token(_))
    }

    /// The same as [`Self::returned`] for each value that `condition ? this : that` can have.
    pub(crate) fn possible_returns(&self, value: &[&str]) -> Vec<Returned> {
        let parts = split_outside_brackets(unwrapped(value), |word| word, &["?", ":"]);
        match parts[..] {
            [_, this, that] => vec![self.returned(this), self.returned(that)],
            _ => vec![self.returned(value)],
        }
    }

    /// The tokens that any `return` in `code` names, in their order.
    pub fn returned_tokens(&self, code: &[&str]) -> Vec<String> {
        let values = code.split(|&word| word == ";").filter_map(|statement| {
            let start = statement.iter().position(|&word| word == "return")?;
            Some(&statement[start + 1..])
        });
        let name = |returned| match returned {
            Returned::Token(name) => Some(name),
            _ => None,
        };
        values
            .flat_map(|value| self.possible_returns(value))
            .filter_map(name)
            .collect()
    }

    /// If `value` makes a symbol for Bison: the token's value and its location, as far as given.
    pub fn symbol_arguments<'a, 'w>(&self, value: &'a [&'w str]) -> Option<Vec<&'a [&'w str]>> {
        Some(self.constructor(value)?.arguments)
    }

    fn judge_returned(&self, value: &[&str], is_token: Judge<'_>) -> Returned {
        match self.constructor(value).map(|constructor| constructor.kind) {
            Some(SymbolKind::InName { name: "YYEOF", .. }) => Returned::End,
            Some(SymbolKind::InName { name, is_in_parser }) if is_token(name, is_in_parser) => {
                Returned::Token(name.into())
            }
            Some(SymbolKind::InName { .. }) => Returned::Unknown,
            Some(SymbolKind::Argument(number)) => self.judge_number(number, is_token),
            None => self.judge_number(value, is_token),
        }
    }

    fn judge_number(&self, value: &[&str], is_token: Judge<'_>) -> Returned {
        // `return yylval.token = NAME;` gives a value that says no more than the token does.
        let value = assignment(value)
            .filter(|(target, _)| is_yylval(target))
            .map_or(value, |(_, token)| token);
        let value = match cast(value) {
            Some(("char", operand)) if is_first_character(operand) => operand,
            Some((
                "int" | "unsigned" | "yytokentype" | "token_type" | "token_kind_type",
                operand,
            )) => operand,
            _ => unwrapped(value),
        };
        match *value {
            _ if self.number(value) == Some(0) => Returned::End,
            _ if is_first_character(value) => Returned::FirstCharacter,
            // C++ parsers keep their tokens in a namespace.
            [ref scope @ .., name] if is_path(value) => match name {
                "YY_NULL" | "YYEOF" => Returned::End,
                _ if !is_token(name, scope.ends_with(&["token", "::"])) => Returned::Unknown,
                _ if self.ambiguous.contains(name) => {
                    Returned::Token(value.concat().replace("::", "_"))
                }
                _ => Returned::Token(name.into()),
            },
            [literal] => match character(literal) {
                Some(0) => Returned::End,
                Some(byte @ ..0x80) => Returned::Character(byte),
                _ => Returned::Unknown,
            },
            _ => Returned::Unknown,
        }
    }

    fn constructor<'a, 'w>(&self, value: &'a [&'w str]) -> Option<Constructor<'a, 'w>> {
        let (path, mut arguments) = qualified_call(value)?;
        arguments.retain(|argument| !argument.is_empty());
        let kind = match *path {
            ["std", ..] => return None,
            [.., "symbol_type"] if !arguments.is_empty() => {
                SymbolKind::Argument(arguments.remove(0))
            }
            // Bison's manual has a `make_NUMBER` of the scanner's own, which converts the text.
            [function] if self.is_named_outside_actions(function) => return None,
            [ref scope @ .., function] => SymbolKind::InName {
                name: function.strip_prefix("make_")?,
                is_in_parser: matches!(scope, [.., class, _] if class.to_lowercase().ends_with("parser")),
            },
            [] => return None,
        };
        Some(Constructor { kind, arguments })
    }

    fn is_token(&self, name: &str, is_bisons: bool) -> bool {
        let is_constant = self.macros.is_constant(name) || self.enumerators.contains(name);
        let is_declared = is_constant && !self.zeros.contains(name);
        let is_known = match &self.token_names {
            TokenNames::Listed(listed) => listed.contains(name),
            _ if self.is_no_token(name) => false,
            TokenNames::Sure(known) => {
                is_bisons || known.contains(name) || is_spelled_as_token(name)
            }
            TokenNames::Likely => is_bisons || name.contains(char::is_uppercase),
        };
        (is_declared || is_known) && !matches!(name, "ECHO" | "REJECT")
    }

    /// Whether the file, or C itself, treats `name` as something other than a token.
    fn is_no_token(&self, name: &str) -> bool {
        self.variables.contains(name)
            || self.zeros.contains(name)
            || self.is_macro(name)
            || matches!(name, "ECHO" | "REJECT" | "YY_START" | "YYSTATE")
            || matches!(name, "EOF" | "NULL" | "nullptr" | "true" | "false")
            || matches!(name, "yyleng" | "yylineno" | "yytext")
    }
}

/// Whether `name` is spelled as no variable is: `PLUS`, `Plus`, `tPLUS` or `tok_PLUS`.
fn is_spelled_as_token(name: &str) -> bool {
    let name = name.trim_start_matches('_');
    let Some(first_capital) = name.find(char::is_uppercase) else {
        return false;
    };
    let (prefix, rest) = name.split_at(first_capital);
    let is_tag = prefix.len() == 1 || prefix.ends_with('_');
    prefix.is_empty() || (is_tag && !rest.contains(char::is_lowercase))
}

/// Whether `words` are a name, with any namespaces before it.
pub(super) fn is_path(words: &[&str]) -> bool {
    words
        .split(|&word| word == "::")
        .all(|part| matches!(part, [name] if is_name(name)))
}

/// Whether `value` is `yytext[0]`, in any of its spellings.
pub fn is_first_character(value: &[&str]) -> bool {
    matches!(
        unwrapped(value),
        ["*", "yytext"]
            | ["yytext", "[", "0", "]"]
            | ["*", "YYText", "(", ")"]
            | ["YYText", "(", ")", "[", "0", "]"]
    )
}

/// The last word of the type, and the operand, of `(T) x`, `static_cast<T>(x)` or `T(x)`.
fn cast<'a, 'w>(value: &'a [&'w str]) -> Option<(&'w str, &'a [&'w str])> {
    let value = unwrapped(value);
    let (of_type, operand) = match value {
        ["(", ..] => {
            let (of_type, operand) = value.split_at(group_len(value.iter().copied())?);
            (&of_type[1..of_type.len() - 1], operand)
        }
        ["static_cast", "<", rest @ ..] => {
            let end = rest.iter().position(|&word| word == ">")?;
            (&rest[..end], &rest[end + 1..])
        }
        _ => match qualified_call(value)? {
            (path, arguments) if arguments.len() == 1 => (path, arguments[0]),
            _ => return None,
        },
    };
    Some((of_type.last()?, unwrapped(operand)))
}
