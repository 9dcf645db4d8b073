//! Finds mistakes in actions that are valid Rust syntax, of which rustc could say little or nothing:
//! habits from flex or grmtools, and groups that are not there.

use std::collections::BTreeSet;

use super::grmtools::grmtools_error;
use super::{Body, LexFile};
use lexgen_compiler::finding::{Finding, Place, Warning};
use lexgen_compiler::lex_syntax::code::bracketed_len;
use lexgen_compiler::lex_syntax::code::identifiers;
use lexgen_compiler::text::unknown;

const PORT: &str = "`lexgen port` translates a whole file";

/// Each of flex's names, and what takes its place.
const COUNTERPARTS: [(&str, &str); 18] = [
    (
        "BEGIN",
        "`-> begin(MODE)` after the action, or `lex.begin(MODE)`",
    ),
    (
        "yy_push_state",
        "`-> push(MODE)` after the action, or `lex.push(MODE)`",
    ),
    ("yy_pop_state", "`-> pop` after the action, or `lex.pop()`"),
    ("yy_top_state", "`lex.saved_mode()`"),
    ("YY_START", "`lex.mode()`"),
    ("YYSTATE", "`lex.mode()`"),
    ("yytext", "`lex.slice()`"),
    ("yyleng", "`lex.slice().len()`"),
    ("yylineno", "`lex.end_position().line`"),
    (
        "yylval",
        "a token that holds the value, such as `Int(lex.slice().parse()?)`",
    ),
    ("yylloc", "`lex.span()` or `lex.position()`"),
    ("yyextra", "`lex.extras`"),
    ("yyless", "`lex.less(len)`"),
    ("yymore", "`lex.more()`"),
    ("yyterminate", "`lex.terminate()`"),
    ("unput", "`lex.unput(text)`"),
    ("yyinput", "`lex.input()`"),
    ("printf", "`print!(..)`"),
];

/// At most one finding for each action.
pub(super) fn findings(file: &LexFile) -> Vec<Finding> {
    let items = file.masked_items();
    let mut defined: BTreeSet<&str> = identifiers(&items).map(|(_, name)| name).collect();
    defined.extend(["ECHO", "REJECT", "Ok", "Err", "Some", "None"]);
    let finding_in = |body: &Body| {
        let code = body.code()?;
        let action = Action {
            file,
            start: code.start,
            masked: file.masked(code),
            defined: &defined,
        };
        // A glob can bring any name into scope.
        let name_error = || action.name_error().filter(|_| !items.contains("::*"));
        let is_statements = matches!(body, Body::Statements(_));
        let missing_return = || action.missing_return().filter(|_| is_statements);
        action
            .literal_error()
            .or_else(name_error)
            .or_else(missing_return)
    };
    let bodies = file.actions.iter().map(|action| &action.body);
    bodies.filter_map(finding_in).collect()
}

/// A warning for each `lex.group("name")` in an action whose rules have no such group.
pub(super) fn unknown_groups(file: &LexFile) -> Vec<Finding> {
    let mut warnings = Vec::new();
    for action in &file.actions {
        let Some(code) = action
            .body
            .code()
            .filter(|&code| file.text[code.clone()].contains("group"))
        else {
            continue;
        };
        let groups: Vec<_> = action
            .rules
            .iter()
            .flat_map(|&id| file.spec.rule(id).groups())
            .collect();
        let masked = file.masked(code);
        for call in ["lex.group(\"", "lex.group_span(\""] {
            for (at, _) in masked.match_indices(call) {
                let start = code.start + at + call.len();
                let name = file.text[start..code.end]
                    .split('"')
                    .next()
                    .unwrap_or_default();
                if groups.iter().all(|group| group.name != name) {
                    let message = unknown(
                        "group",
                        name,
                        groups.iter().map(|group| group.name.as_str()),
                    );
                    warnings.push(Finding::warning(
                        Warning::UnknownGroup,
                        start..start + name.len(),
                        message,
                    ));
                }
            }
        }
    }
    warnings
}

struct Action<'a> {
    file: &'a LexFile,
    start: usize,
    masked: String,
    /// The names that may mean something to Rust.
    defined: &'a BTreeSet<&'a str>,
}

impl Action<'_> {
    fn error(&self, place: Place, message: String, help: String) -> Option<Finding> {
        let place = self.start + place.start..self.start + place.end;
        Some(Finding::error(place, message).help(help))
    }

    fn literal_error(&self) -> Option<Finding> {
        if self.masked.bytes().all(|byte| byte == b'"') {
            return Some(grmtools_error(self.start..self.start + self.masked.len()));
        }
        let returns_literal = |(place, word): &(Place, &str)| {
            let value = self.masked[place.end..].trim_start_matches([' ', '(']);
            *word == "return" && value.starts_with(|first: char| first == '"' || first.is_numeric())
        };
        let (place, _) = identifiers(&self.masked).find(returns_literal)?;
        let help = format!(
            "give the token a name, as in `Plus`; to end the input, write `lex.terminate();`; {PORT}"
        );
        let message = "an action cannot return a number or a character".into();
        self.error(place, message, help)
            .filter(|_| !self.has_own_scopes())
    }

    fn name_error(&self) -> Option<Finding> {
        let is_unknown = |(place, name): &(Place, &str)| {
            let is_member = self.masked[..place.start].ends_with(['.', ':']);
            !is_member && (!self.defined.contains(name) || *name == "Token")
        };
        let mut names = identifiers(&self.masked).filter(is_unknown);
        names.find_map(|(place, name)| {
            let flex_name = self.flex_name_error(place.clone(), name);
            flex_name.or_else(|| self.token_error(place, name))
        })
    }

    /// For statements that end in `Token::Plus`, `Ok(..)` or `Err(..)`, as a function's would.
    fn missing_return(&self) -> Option<Finding> {
        let code = self.masked.trim_end();
        let is_block = code.starts_with('{') && bracketed_len(code) == Some(code.len());
        let code = if is_block {
            code[..code.len() - 1].trim_end()
        } else {
            code
        };
        let token_path = format!("{}::", self.file.token_type_name());
        identifiers(code).find_map(|(place, name)| {
            let after = &code[place.end..];
            let is_last = after.is_empty() || bracketed_len(after) == Some(after.len());
            let (start, help) = match code[..place.start].strip_suffix(&token_path) {
                _ if !is_last => return None,
                Some(before) if name.starts_with(char::is_uppercase) => {
                    let token = format!("{name}{}", if after.is_empty() { "" } else { "(..)" });
                    let help = format!("write `{token}` as the whole action, or else `return Ok({token_path}{token});`");
                    (before.len(), help)
                }
                None if matches!(name, "Ok" | "Err") => (place.start, format!("write `return {name}(..);`")),
                _ => return None,
            };
            let before = code[..start].trim_end();
            let is_statement = before.is_empty() || before.ends_with(['{', ';', '}']);
            // `Ok(())` only ends an action that has nothing to yield, so `return` would not help.
            let help = if after == "(())" { "leave it out".into() } else { help };
            let message = "an action does not yield its last value, and will not compile";
            let place = self.start + start..self.start + code.len();
            is_statement.then(|| Finding::warning(Warning::MissingReturn, place, message).help(help))
        })
    }

    /// Whether it might define a name, or return from something other than itself.
    fn has_own_scopes(&self) -> bool {
        let is_definition = |word| matches!(word, "fn" | "const" | "static" | "struct" | "use");
        self.masked.contains('|') || identifiers(&self.masked).any(|(_, word)| is_definition(word))
    }

    fn flex_name_error(&self, place: Place, name: &str) -> Option<Finding> {
        let (_, counterpart) = COUNTERPARTS.iter().find(|entry| entry.0 == name)?;
        let binds = |word| matches!(word, "let" | "for" | "match");
        let may_be_variable = name.starts_with(char::is_lowercase)
            && !self.masked[place.end..].starts_with('(')
            && identifiers(&self.masked).any(|(_, word)| binds(word));
        let is_mode = self.file.spec.mode_named(name).is_ok();
        if may_be_variable
            || is_mode
            || self.has_own_scopes()
            || self.masked[place.end..].starts_with(':')
        {
            return None;
        }
        let message = format!("`{name}` belongs to flex's C");
        self.error(place, message, format!("write {counterpart}; {PORT}"))
    }

    /// For `Plus;`, `Int(..)`, `return Plus;` and `return Token::Plus;`.
    fn token_error(&self, place: Place, name: &str) -> Option<Finding> {
        let (before, after) = (
            self.masked[..place.start].trim_end(),
            &self.masked[place.end..],
        );
        let is_returned = before.trim_end_matches([' ', '(']).ends_with("return");
        if !name.starts_with(char::is_uppercase) || self.has_own_scopes() {
            return None;
        }
        if let Some(path) = after.strip_prefix("::") {
            let (_, variant) = identifiers(path).next()?;
            let is_bare = is_returned && name == "Token" && variant.starts_with(char::is_uppercase);
            let help = format!("write `return Ok(Token::{variant});`");
            let message = "an action returns a `Result`".into();
            return self.error(place, message, help).filter(|_| is_bare);
        }
        let value_len = bracketed_len(after).filter(|_| after.starts_with('('));
        let rest = after[value_len.unwrap_or(0)..].trim_start_matches([' ', '\n', '\t', ')']);
        let is_statement = before.is_empty() || before == "{" || before.ends_with(';');
        let ends_there = rest.starts_with(';') || matches!(rest, "" | "}");
        if !(ends_there && (is_returned || is_statement)) {
            return None;
        }
        let is_declared = (self.file.tokens.iter())
            .any(|token| token.payload.is_some() && self.file.text[token.name.clone()] == *name);
        if value_len.is_some() && !is_declared {
            let message = format!("no `%token` says that `{name}` holds a value");
            let help = format!("declare it before the first `%%`, as in `%token {name}(i64)`");
            return self.error(place, message, help);
        }
        let token = format!("{name}{}", if is_declared { "(..)" } else { "" });
        let help = format!(
            "write `{token}` as the whole action, with no `;`, or else `return Ok(Token::{token});`"
        );
        self.error(
            place,
            format!("this does not yield the token `{name}`"),
            help,
        )
    }
}
