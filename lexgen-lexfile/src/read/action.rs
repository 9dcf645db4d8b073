//! Tells the forms of an action apart: a token, a skip or statements, and then a change of mode.

use super::outline::Outline;
use super::rust::Facts;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::{Language, bracketed_len, is_name_part, mask};
use lexgen_compiler::lex_syntax::declarations::Declared;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{Effect, ModeId, RuleId};
use lexgen_compiler::text::unknown;

const MODE_CHANGES: &str =
    "`-> begin(MODE)`, `-> push(MODE)`, `-> begin(SAVED), push(MODE)`, `-> pop` or `-> try_pop`";

/// What some rules do, before any change of mode. More than one share it through `|`.
pub struct Action {
    pub rules: Vec<RuleId>,
    pub body: Body,
    /// All of it as written, with any `%{`, comments and change of mode.
    pub whole: Place,
    /// The same, but only what is inside if it is a `%{ .. %}`.
    pub code: Place,
    /// What its code says, if that is Rust.
    pub(crate) facts: Facts,
    pub outline: Outline,
}

#[derive(Clone, Debug)]
pub enum Body {
    Skip,
    /// `Name`, or `Name` and its arguments with their parentheses.
    Token {
        name: Place,
        arguments: Option<Place>,
    },
    Statements(Place),
    /// flex's default rule.
    Echo,
}

impl Body {
    pub(crate) fn code(&self) -> Option<&Place> {
        match self {
            Self::Token { arguments, .. } => arguments.as_ref(),
            Self::Statements(code) => Some(code),
            Self::Skip | Self::Echo => None,
        }
    }

    /// What the pipeline needs to know of it, as far as that shows without reading its code.
    pub(super) fn effect(&self, text: &str, mode_change: Option<ModeChange<ModeId>>) -> Effect {
        let code = self.code().map(|code| &text[code.clone()]);
        Effect {
            token: if let Self::Token { name, .. } = self {
                Some(text[name.clone()].into())
            } else {
                None
            },
            code: if let Self::Echo = self {
                Some("ECHO".into())
            } else {
                code.map(String::from)
            },
            mode_change,
            ..Effect::default()
        }
    }
}

/// Reads the action at `place`.
pub(super) fn read(
    text: &str,
    place: &Place,
    language: Language,
    declared: &Declared<'_>,
    findings: &mut Vec<Finding>,
) -> (Body, Option<ModeChange<ModeId>>) {
    let masked = Masked {
        text: mask(&text[place.clone()], language),
        offset: place.start,
    };
    let mut code = masked.trim(place.clone());
    let mut mode_change = None;
    if let Some(arrow) = find_arrow(masked.get(&code), language) {
        // Two arrows are one faulty change, and not a change after faulty code.
        let earlier = find_arrow(masked.get(&code)[..arrow].trim_end(), language);
        let change = code.start + earlier.unwrap_or(arrow)..code.end;
        code = masked.trim(code.start..change.start);
        match read_mode_change(masked.get(&change), declared) {
            Ok(change) => mode_change = Some(change),
            Err(message) => findings.push(Finding::error(change, message)),
        }
    }
    (read_body(&masked, code, declared, findings), mode_change)
}

fn read_body(
    masked: &Masked,
    code: Place,
    declared: &Declared<'_>,
    findings: &mut Vec<Finding>,
) -> Body {
    if ["{-}", "{+}"]
        .iter()
        .any(|operator| masked.get(&code).starts_with(operator))
    {
        let error = Finding::error(code, "a blank has ended the pattern, so this is its action");
        findings.push(error.help("write `{-}` and `{+}` with no blanks around them"));
        return Body::Skip;
    }
    let inner = masked.without_braces(&code);
    let inner_text = masked.get(&inner);
    if inner_text
        .chars()
        .all(|character| character == ';' || character.is_whitespace())
    {
        return Body::Skip;
    }
    let name_len = inner_text
        .find(|character| !is_name_part(character))
        .unwrap_or(inner.len());
    let name = inner.start..inner.start + name_len;
    let after = masked.trim(name.end..inner.end);
    let spelling = masked.get(&name);
    let is_name =
        !matches!(spelling, "" | "ECHO" | "REJECT") && !spelling.starts_with(char::is_numeric);
    let holds_value = declared.payload_tokens.contains(spelling);
    if is_name && after.is_empty() {
        if holds_value {
            let error = Finding::error(
                name.clone(),
                format!("the token `{spelling}` holds a value"),
            );
            findings.push(error.help(format!("write `{spelling}(..)`")));
        }
        return Body::Token {
            name,
            arguments: None,
        };
    }
    let arguments = masked.get(&after).trim_end_matches([';', ' ']);
    if holds_value && arguments.starts_with('(') && is_one_group(arguments) {
        let arguments = Some(after.start..after.start + arguments.len());
        return Body::Token { name, arguments };
    }
    Body::Statements(code)
}

/// Masked code that is indexed by places in the file.
struct Masked {
    text: String,
    offset: usize,
}

impl Masked {
    fn get(&self, place: &Place) -> &str {
        &self.text[place.start - self.offset..place.end - self.offset]
    }

    /// What is inside `place` if that is one block in braces, and otherwise `place` itself.
    fn without_braces(&self, place: &Place) -> Place {
        let code = self.get(place);
        if code.starts_with('{') && is_one_group(code) {
            self.trim(place.start + 1..place.end - 1)
        } else {
            place.clone()
        }
    }

    fn trim(&self, place: Place) -> Place {
        let start = place.end - self.get(&place).trim_start().len();
        start..start + self.get(&place).trim().len()
    }
}

/// Whether the bracket that opens `masked` is closed by its last character.
fn is_one_group(masked: &str) -> bool {
    bracketed_len(masked) == Some(masked.len())
}

/// The `->` that ends an action. One in C's `p->field`, or in a closure's type, is just code.
fn find_arrow(masked: &str, language: Language) -> Option<usize> {
    let arrow = masked.rfind("->")?;
    let after = masked[arrow + 2..]
        .trim_end_matches([';', ' '])
        .trim_start();
    let stands_apart =
        !masked[..arrow].ends_with(|last| is_name_part(last) || matches!(last, ')' | ']'));
    let word_len = after
        .find(|character| !is_name_part(character))
        .unwrap_or(after.len());
    let arguments = after[word_len..].trim_start();
    let is_call_or_word = word_len > 0
        && (arguments.is_empty() || (arguments.starts_with('(') && is_one_group(arguments)));
    let is_ours = matches!(&after[..word_len], "begin" | "push" | "pop" | "try_pop");
    let is_list = is_ours
        && after.matches('(').count() == after.matches(')').count()
        && after
            .chars()
            .all(|own| is_name_part(own) || "(),- \t".contains(own));
    let may_be_c = masked.ends_with(';') && (language == Language::C || !stands_apart);
    ((is_call_or_word || is_list) && !may_be_c && (stands_apart || is_ours)).then_some(arrow)
}

fn read_mode_change(arrow: &str, declared: &Declared<'_>) -> Result<ModeChange<ModeId>, String> {
    let change = arrow[2..].trim_end_matches([';', ' ']);
    let steps: Option<Vec<_>> = change.split(',').map(verb_and_mode).collect();
    let find = |name: &str| {
        declared
            .modes
            .get(name)
            .copied()
            .ok_or_else(|| unknown("start condition", name, declared.modes.keys().copied()))
    };
    match steps.unwrap_or_default()[..] {
        [("pop", None)] => Ok(ModeChange::Pop),
        [("try_pop", None)] => Ok(ModeChange::TryPop),
        [("begin", Some(mode))] => find(mode).map(ModeChange::Begin),
        [("push", Some(mode))] => find(mode).map(ModeChange::Push),
        [("begin", Some(saved)), ("push", Some(mode))] => {
            Ok(ModeChange::BeginAndPush(find(saved)?, find(mode)?))
        }
        _ => Err(format!("expected {MODE_CHANGES}")),
    }
}

/// Reads `verb`, `verb()` or `verb(MODE)`.
fn verb_and_mode(step: &str) -> Option<(&str, Option<&str>)> {
    let Some((verb, rest)) = step.split_once('(') else {
        return Some((step.trim(), None));
    };
    let (mode, after) = rest.split_once(')')?;
    let mode = Some(mode.trim()).filter(|mode| !mode.is_empty());
    after.trim().is_empty().then_some((verb.trim(), mode))
}
