//! Finds mistakes in actions that are valid Rust syntax, of which rustc could say little or nothing:
//! habits from flex or grmtools, and groups that are not there.

use std::collections::BTreeSet;

use super::RustCode;
use super::facts::{Facts, Path, Role, Value};
use crate::read::grmtools::grmtools_error;
use crate::read::{Action, Body, LexFile};
use lexgen_compiler::finding::{Finding, Warning};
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
pub(super) fn findings<'a>(
    file: &LexFile,
    code: &RustCode,
    actions: impl Iterator<Item = &'a Facts>,
) -> Vec<Finding> {
    let mut in_scope: BTreeSet<&str> = ["ECHO", "REJECT", "Ok", "Err", "Some", "None"].into();
    for item in code.item_facts() {
        in_scope.extend(item.item_names());
        // A macro can define any name that it is given.
        in_scope.extend(item.paths.iter().filter_map(Path::as_name));
    }
    let has_glob = code.item_facts().any(|item| item.has_glob);
    let finding_in = |facts: &Facts| {
        let checker = Checker {
            file,
            facts,
            in_scope: &in_scope,
        };
        let name_error = || {
            checker
                .name_error()
                .filter(|_| !has_glob && !facts.has_glob)
        };
        (checker.literal_error())
            .or_else(name_error)
            .or_else(|| checker.missing_return())
    };
    actions.filter_map(finding_in).collect()
}

/// A warning for each `lex.group("name")` in an action whose rules have no such group.
pub(in crate::read) fn unknown_groups(file: &LexFile) -> Vec<Finding> {
    let mut warnings = Vec::new();
    for action in &file.actions {
        for call in action.facts.scanner_calls() {
            let ("group" | "group_span", Value::Text(name, literal)) =
                (call.name.as_str(), &call.first_argument)
            else {
                continue;
            };
            let rules = action.rules.iter().map(|&id| file.spec.rule(id));
            let groups: Vec<_> = rules.flat_map(|rule| rule.groups()).collect();
            if groups.iter().all(|group| group.name != *name) {
                let known = groups.iter().map(|group| group.name.as_str());
                warnings.push(Finding::warning(
                    Warning::UnknownGroup,
                    literal.start + 1..literal.end - 1,
                    unknown("group", name, known),
                ));
            }
        }
    }
    warnings
}

/// A warning for each action such as `skip`, which is a command in other tools and a token here.
pub(in crate::read) fn skips_by_name(file: &LexFile) -> Vec<Finding> {
    let warning_for = |action: &Action| {
        let Body::Token { name: place, .. } = &action.body else {
            return None;
        };
        let name = &file.text[place.clone()];
        let word = (["skip", "ignore"].into_iter()).find(|word| name.eq_ignore_ascii_case(word))?;
        let is_declared = file.options.token_type.is_some()
            || (file.tokens.iter()).any(|token| file.text[token.name.clone()] == *name);
        let is_keyword = action.rules.iter().any(|&id| {
            let pattern = file.spec.rule(id).text.to_lowercase();
            word.chars().all(|letter| pattern.contains(letter))
        });
        let message = format!("this does not skip the text, but yields a token called `{name}`");
        let help = format!("write `;` to skip it, or declare `%token {name}`");
        let warning = Finding::warning(Warning::SkipAsToken, place.clone(), message);
        (!is_declared && !is_keyword).then(|| warning.help(help))
    };
    file.actions.iter().filter_map(warning_for).collect()
}

/// Looks at one action.
struct Checker<'a> {
    file: &'a LexFile,
    facts: &'a Facts,
    /// The names that the file's items may give a meaning.
    in_scope: &'a BTreeSet<&'a str>,
}

impl Checker<'_> {
    fn literal_error(&self) -> Option<Finding> {
        if let Some(Value::Text(_, place) | Value::Literal(place)) = &self.facts.only_value
            && self.facts.last_value.is_some()
            && self.file.text[place.clone()].starts_with(['"', '\''])
        {
            return Some(grmtools_error(place.clone()));
        }
        let mut returns = self.facts.returns.iter();
        let literal = returns.find(|it| matches!(it.value, Value::Text(..) | Value::Literal(_)))?;
        let keyword = literal.place.start..literal.place.start + "return".len();
        let help = format!(
            "give the token a name, as in `Plus`; to end the input, write `lex.terminate();`; {PORT}"
        );
        Some(Finding::error(keyword, "an action cannot return a number or a character").help(help))
    }

    fn name_error(&self) -> Option<Finding> {
        let facts = self.facts;
        let returned = || facts.returns.iter().filter_map(|it| it.value.path());
        let unused = facts.dropped_values.iter().chain(&facts.last_value);
        let mut values = returned().chain(unused.filter_map(Value::path));
        (facts
            .paths
            .iter()
            .find_map(|path| self.flex_name_error(path)))
        .or_else(|| returned().find_map(unwrapped_token_error))
        .or_else(|| values.find_map(|path| self.bare_token_error(path)))
    }

    /// The name that a path consists of, if that is a value or a function that Rust cannot know.
    fn undefined_name<'p>(&self, path: &'p Path) -> Option<&'p str> {
        let name = path.as_name()?;
        let is_defined = self.in_scope.contains(name)
            || self.facts.variables.contains(name)
            || self.facts.item_names().any(|defined| defined == name);
        (matches!(path.role, Role::Expression | Role::Call(_)) && !is_defined).then_some(name)
    }

    fn flex_name_error(&self, path: &Path) -> Option<Finding> {
        let (name, counterpart) = COUNTERPARTS.iter().find(|entry| entry.0 == path.last())?;
        self.undefined_name(path)?;
        let error = Finding::error(path.place.clone(), format!("`{name}` belongs to flex's C"));
        let is_mode = self.file.spec.mode_named(name).is_ok();
        (!is_mode).then(|| error.help(format!("write {counterpart}; {PORT}")))
    }

    /// For `Plus;`, `Int(..)` and `return Plus;`.
    fn bare_token_error(&self, path: &Path) -> Option<Finding> {
        let name = self
            .undefined_name(path)
            .filter(|name| is_capitalized(name))?;
        let error = |message: String, help: String| {
            Some(Finding::error(path.place.clone(), message).help(help))
        };
        let holds_value = (self.file.tokens.iter())
            .any(|token| token.payload.is_some() && self.file.text[token.name.clone()] == *name);
        if path.arguments().is_some() && !holds_value {
            return error(
                format!("no `%token` says that `{name}` holds a value"),
                format!("declare it before the first `%%`, as in `%token {name}(i64)`"),
            );
        }
        let token = format!("{name}{}", if holds_value { "(..)" } else { "" });
        error(
            format!("this does not yield the token `{name}`"),
            format!(
                "write `{token}` as the whole action, with no `;`, or else `return Ok(Token::{token});`"
            ),
        )
    }

    /// For statements that end in `Token::Plus`, `Ok(..)` or `Err(..)`, as a function's would.
    fn missing_return(&self) -> Option<Finding> {
        let path = self.facts.last_value.as_ref()?.path()?;
        let (arguments, token_type) = (path.arguments(), self.file.token_type_name());
        let help = match &path.segments[..] {
            [parent, name] if parent == token_type && is_capitalized(name) => {
                let token = format!("{name}{}", arguments.map_or("", |_| "(..)"));
                format!(
                    "write `{token}` as the whole action, or else `return Ok({token_type}::{token});`"
                )
            }
            [name] if name == "Ok" || name == "Err" => match &self.file.text[arguments?.clone()] {
                // That only ends an action that has nothing to yield, so `return` would not help.
                "(())" => "leave it out".into(),
                _ => format!("write `return {name}(..);`"),
            },
            _ => return None,
        };
        let place = path.place.start..arguments.unwrap_or(&path.place).end;
        let message = "an action does not yield its last value, and will not compile";
        Some(Finding::warning(Warning::MissingReturn, place, message).help(help))
    }
}

/// For `return Token::Plus;`.
fn unwrapped_token_error(returned: &Path) -> Option<Finding> {
    let [parent, variant] = &returned.segments[..] else {
        return None;
    };
    let error = Finding::error(returned.place.clone(), "an action returns a `Result`");
    (parent == "Token" && is_capitalized(variant))
        .then(|| error.help(format!("write `return Ok(Token::{variant});`")))
}

fn is_capitalized(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
