//! Ports a `.l` file of grmtools.
//!
//! Each of its rules is one line: `<MODES>pattern <CHANGE>"name"`. The pattern is in the regex
//! crate's syntax, and runs up to the last blank. `;` in place of the name skips the text.

use std::collections::BTreeMap;

use super::edits::{Edits, token_lines};
use super::grmtools_pattern::{Flags, Spelling, respell};
use super::{Ported, Refusal, Untranslated, todo_call};
use crate::finding::{Finding, Place};
use crate::lexfile::{LexFile, token_name};
use crate::limits::Limits;

const HEADER: &str = "%grmtools";

/// The name of each ASCII punctuation mark, for tokens such as `"<="`.
const MARKS: &str = "!Bang \"Quote #Hash $Dollar %Percent &Amp 'Apostrophe (LParen )RParen *Star \
    +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Lt =Eq >Gt ?Question @At [LBracket \
    \\Backslash ]RBracket ^Caret `Backtick {LBrace |Pipe }RBrace ~Tilde";

struct Rule<'t> {
    line: usize,
    /// With their brackets. Empty if it names none.
    modes: &'t str,
    pattern: Place,
    action: Place,
    /// `S`, `+S` or `-S`.
    change: Option<&'t str>,
    /// Empty for a skip.
    name: &'t str,
}

/// Where the file first shows that it is for grmtools, if it is.
pub(crate) fn first_grmtools_name(text: &str) -> Option<Place> {
    let mut first = None;
    for (line, at) in rule_lines(text) {
        let Some(rule) = read_rule(text, line, at) else {
            return header(text);
        };
        let is_flex_too = rule.name.is_empty() && rule.change.is_none();
        first = first.or((!is_flex_too).then_some(rule.action));
    }
    first.or(header(text))
}

pub(super) fn port(text: &str, file_name: &str, limits: &Limits) -> Result<Ported, Refusal> {
    let refuse = |error| Refusal::new(LexFile::of_text(text), vec![error]);
    let (mut edits, mut ported) = (Edits::default(), Ported::default());
    let flags = Flags::read(header(text).map_or("", |header| &text[header]));
    if let Some(header) = header(text) {
        edits.replace(
            header.clone(),
            format!("// {}", text[header].replace('\n', "\n// ")),
        );
    }
    let read = |(line, at): (usize, Place)| {
        let error = || {
            Finding::error(
                at.clone(),
                "expected a pattern, a blank, and `\"NAME\"` or `;`",
            )
        };
        read_rule(text, line, at.clone()).ok_or_else(error)
    };
    let rules: Vec<Rule<'_>> = rule_lines(text)
        .map(read)
        .collect::<Result<_, _>>()
        .map_err(refuse)?;
    let mut names = Names::default();
    for rule in &rules {
        let pattern = &text[rule.pattern.clone()];
        let spelling = respell(pattern, &flags, limits)
            .map_err(|message| refuse(Finding::error(rule.pattern.clone(), message)))?;
        let mut action = action(rule, &rules, &mut names);
        match &spelling {
            Spelling::Same(_) => {}
            Spelling::Derived(_) => ported.notes.push(format!(
                "line {}: rewrote `{pattern}` for the longest match, since grmtools prefers earlier branches and has lazy repeats",
                rule.line
            )),
            Spelling::WithoutAssertions(_) => {
                let line = &text[rule.pattern.start..rule.action.end];
                action = format!("{} // {line}", todo_call(file_name, rule.line));
                ported.untranslated.push(Untranslated {
                    line: rule.line,
                    pattern: pattern.into(),
                    obstacle: "an assertion in the pattern".into(),
                });
            }
        }
        edits.replace(rule.pattern.clone(), spelling.into_text());
        edits.replace(rule.action.clone(), action);
    }
    let rules_start = marker(text).unwrap_or(text.len());
    edits.replace(rules_start..rules_start, token_lines(names.in_order));
    ported.rules = rules.len();
    ported.contents = edits.apply(text, &[]);
    Ok(ported)
}

/// The action for `rule`. In grmtools `<S>` also empties the stack, and a pop from an empty stack
/// begins `INITIAL`. The plain forms do where neither can happen.
fn action(rule: &Rule<'_>, all: &[Rule<'_>], names: &mut Names) -> String {
    let changes = || all.iter().filter_map(|rule| rule.change);
    let ever_pushes = changes().any(|change| change.starts_with('+'));
    let ever_begins = changes().any(|change| !change.starts_with(['+', '-']));
    let may_be_initial = rule.modes.is_empty() || rule.modes.contains("INITIAL");
    let token = (!rule.name.is_empty()).then(|| names.variant(rule.name));
    let (statements, arrow) = match rule
        .change
        .map(|change| change.split_at(change.starts_with(['+', '-']).into()))
    {
        None => return token.unwrap_or_else(|| ";".into()),
        Some(("+", mode)) => ("", format!(" -> push({mode})")),
        Some(("-", _)) if !ever_begins && !may_be_initial => ("", " -> pop".into()),
        Some(("-", _)) => (
            "if lex.saved_mode().is_some() { lex.pop() } else { lex.begin(INITIAL) }",
            String::new(),
        ),
        Some((_, mode)) if ever_pushes => (
            "while lex.saved_mode().is_some() { lex.pop() }",
            format!(" -> begin({mode})"),
        ),
        Some((_, mode)) => ("", format!(" -> begin({mode})")),
    };
    let body = match (statements, token) {
        ("", token) => token.unwrap_or_default(),
        (_, None) => format!("{{ {statements} }}"),
        (_, Some(token)) => {
            let variant = super::write_action::rust_name(&token);
            format!("{{ {statements} return Ok(Token::{variant}); }}")
        }
    };
    (body + &arrow).trim_start().into()
}

/// The variant for each of the file's names.
#[derive(Default)]
struct Names {
    variants: BTreeMap<String, String>,
    in_order: Vec<String>,
}

impl Names {
    fn variant(&mut self, name: &str) -> String {
        if let Some(known) = self.variants.get(name) {
            return known.clone();
        }
        let spell = |character: char| {
            let mark = MARKS
                .split(' ')
                .find_map(|entry| entry.strip_prefix(character));
            match mark {
                _ if character == '_' || character.is_ascii_alphanumeric() => character.into(),
                Some(word) => word.into(),
                None => format!("U{:04X}", u32::from(character)),
            }
        };
        let mut variant: String = name.chars().map(spell).collect();
        let is_taken = |variant: &String| {
            matches!(&**variant, "ECHO" | "REJECT") || self.in_order.contains(variant)
        };
        while token_name(&variant).is_err() || is_taken(&variant) {
            variant.insert(0, 'T');
        }
        self.variants.insert(name.into(), variant.clone());
        self.in_order.push(variant.clone());
        variant
    }
}

/// `%grmtools { .. }`, which must open the file.
fn header(text: &str) -> Option<Place> {
    let rest = text.trim_start();
    let start = text.len() - rest.len();
    let len = rest.strip_prefix(HEADER)?.find('}')?;
    Some(start..start + HEADER.len() + len + 1)
}

/// Where the first `%%` line starts.
fn marker(text: &str) -> Option<usize> {
    if text.starts_with("%%") {
        Some(0)
    } else {
        Some(text.find("\n%%")? + 1)
    }
}

/// The number and the place of each line of the second section that is neither blank nor a comment.
fn rule_lines(text: &str) -> impl Iterator<Item = (usize, Place)> {
    let takes_comments =
        header(text).is_some_and(|header| text[header].contains("allow_wholeline_comments"));
    let mut start = 0;
    let lines = text.split('\n').map(move |line| {
        let place = start..start + line.trim_end().len();
        start += line.len() + 1;
        (line, place)
    });
    (1..)
        .zip(lines)
        .skip_while(|(_, (line, _))| !line.starts_with("%%"))
        .skip(1)
        .take_while(|(_, (line, _))| !line.starts_with("%%"))
        .filter(move |(_, (line, place))| {
            !(place.is_empty() || takes_comments && line.starts_with("//"))
        })
        .map(|(number, (_, place))| (number, place))
}

fn read_rule(text: &str, line: usize, place: Place) -> Option<Rule<'_>> {
    let (head, action) = text[place.clone()].rsplit_once([' ', '\t'])?;
    let (change, quoted) = match action.strip_prefix('<') {
        Some(rest) => rest
            .split_once('>')
            .map(|(change, quoted)| (Some(change), quoted))?,
        None => (None, action),
    };
    let between = |quote: char| quoted.strip_prefix(quote)?.strip_suffix(quote);
    let name = between('"')
        .or(between('\''))
        .or((quoted == ";").then_some(""))?;
    let modes_len = if head.starts_with('<') {
        head.find('>')? + 1
    } else {
        0
    };
    let mut pattern_end = head.trim_end().len();
    let backslashes = head[..pattern_end]
        .bytes()
        .rev()
        .take_while(|&byte| byte == b'\\')
        .count();
    // The last blank belongs to the pattern if it is escaped.
    pattern_end += usize::from(backslashes % 2 == 1 && pattern_end < head.len());
    let is_code = head.starts_with([' ', '\t']) || head.starts_with("%include");
    (modes_len < pattern_end && head.is_char_boundary(pattern_end) && !is_code).then(|| Rule {
        line,
        modes: &head[..modes_len],
        pattern: place.start + modes_len..place.start + pattern_end,
        action: place.end - action.len()..place.end,
        change,
        name,
    })
}
