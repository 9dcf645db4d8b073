//! Ports a `.l` file of grmtools.

mod names;
mod pattern;

use self::names::{ModeNames, TokenNames};
use self::pattern::{Flags, Spelling, respell};
use super::edits::{Edits, line_start, token_lines};
use super::write_action::rust_name;
use super::{Cause, Ported, Refusal, Untranslated, todo_call};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::limits::Limits;
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::grmtools::{Change, Rule, Sections, is_blank};

pub(super) fn port(text: &str, file_name: &str, limits: &Limits) -> Result<Ported, Refusal> {
    // To grmtools each of these ends a line.
    let text = &text.replace(['\r', '\u{b}', '\u{2028}', '\u{2029}'], "\n");
    let refuse = |error| Refusal::new(LexFile::of_text(text), vec![error]);
    let (mut edits, mut ported) = (Edits::default(), Ported::default());
    let sections = Sections::read(text);
    let rules = read_rules(text, &sections).map_err(|error| refuse(*error))?;
    let mut actions = Actions::new(&rules, port_declarations(text, &sections, &mut edits));
    let flags = Flags::read(&sections);
    for rule in &rules {
        let pattern = &text[rule.pattern.clone()];
        let spelling = respell(pattern, rule.modes.is_empty(), &flags, limits)
            .map_err(|message| refuse(Finding::error(rule.pattern.clone(), message)))?;
        let mut action = actions.write(rule);
        let line = &text[rule.mode_list.start..rule.action.end];
        let respelled = match spelling {
            Spelling::Same(respelled) => respelled,
            Spelling::Derived(respelled) => {
                ported.notes.push(format!(
                    "line {}: rewrote `{pattern}` for the longest match, since grmtools prefers earlier branches, \
                    and has lazy repeats and assertions",
                    rule.line
                ));
                respelled
            }
            Spelling::WithoutAssertions(respelled) => {
                action = format!("{} // {line}", todo_call(file_name, rule.line));
                ported.untranslated.push(Untranslated {
                    line: rule.line,
                    pattern: pattern.into(),
                    obstacle: "the pattern has lost an assertion, so mend it as well".into(),
                    causes: [Cause::Other].into(),
                });
                respelled
            }
            Spelling::Nothing => {
                let note = format!(
                    "line {}: `{pattern}` never matches any text, so it became a comment",
                    rule.line
                );
                ported.notes.push(note);
                edits.replace(rule.mode_list.start..rule.action.end, format!("// {line}"));
                continue;
            }
        };
        if !rule.modes.is_empty() {
            let modes = actions.modes.list(&rule.modes, ",");
            edits.replace(rule.mode_list.clone(), format!("<{modes}>"));
        }
        edits.replace(rule.pattern.clone(), respelled);
        edits.replace(rule.action.clone(), action);
    }
    let is_line_shared = !text[sections.marker.end..]
        .trim_start_matches([' ', '\t'])
        .starts_with('\n');
    let marker = if is_line_shared { "%%\n" } else { "%%" };
    edits.replace(
        sections.marker,
        token_lines(actions.tokens.in_order) + marker,
    );
    ported.rules = rules.len();
    ported.contents = edits.apply(text, &[]);
    Ok(ported)
}

fn read_rules<'t>(text: &'t str, sections: &Sections) -> Result<Vec<Rule<'t>>, Box<Finding>> {
    if sections.marker.is_empty() {
        return Err(
            Finding::error(sections.marker.clone(), "expected `%%`, and then the rules").into(),
        );
    }
    let read = |(line, at): &(usize, Place)| {
        let message = "expected a pattern, a blank, and `\"NAME\"` or `;`";
        Rule::read(text, *line, at.clone())
            .ok_or_else(|| Finding::error(at.clone(), message).into())
    };
    sections.rule_lines.iter().map(read).collect()
}

/// Makes a comment of the header, and moves each `%s` and `%x` to the start of its line.
fn port_declarations(text: &str, sections: &Sections, edits: &mut Edits) -> ModeNames {
    let mut header_end = 0;
    if let Some(header) = &sections.header {
        header_end = header.place.end;
        let comment = format!("// {}", text[header.place.clone()].replace('\n', "\n// "));
        let line_end = if text[header_end..].starts_with('\n') {
            ""
        } else {
            "\n"
        };
        edits.replace(header.place.clone(), comment + line_end);
    }
    let mut lists = Vec::new();
    for line in &sections.declarations {
        let mut words = text[line.clone()]
            .split(is_blank)
            .filter(|word| !word.is_empty());
        let keyword = words
            .next()
            .and_then(|word| word.get(..2))
            .map(str::to_lowercase);
        if let Some(keyword) = keyword.filter(|own| own == "%s" || own == "%x") {
            lists.push((line, keyword, words.collect::<Vec<_>>()));
        }
    }
    let declared: Vec<&str> = lists
        .iter()
        .flat_map(|(_, _, names)| names)
        .copied()
        .collect();
    let modes = ModeNames::new(&declared);
    for (line, keyword, names) in &lists {
        let start = line_start(text, line.start).max(header_end);
        edits.replace(
            start..line.end,
            format!("{keyword} {}", modes.list(names, " ")),
        );
    }
    modes
}

/// Writes the rules' actions. A plain change of mode does where the stack cannot matter.
struct Actions {
    tokens: TokenNames,
    modes: ModeNames,
    ever_pushes: bool,
    ever_replaces: bool,
}

impl Actions {
    fn new(rules: &[Rule<'_>], modes: ModeNames) -> Self {
        let changes = || rules.iter().filter_map(|rule| rule.change);
        Self {
            tokens: TokenNames::default(),
            modes,
            ever_pushes: changes().any(|change| matches!(change, Change::Push(_))),
            ever_replaces: changes().any(|change| matches!(change, Change::Replace(_))),
        }
    }

    fn write(&mut self, rule: &Rule<'_>) -> String {
        let may_be_initial = rule.modes.is_empty() || rule.modes.contains(&"INITIAL");
        let token = (!rule.name.is_empty()).then(|| self.tokens.variant(rule.name));
        let arrow = |verb: &str, mode: &str| format!(" -> {verb}({})", self.modes.get(mode));
        let (statements, arrow) = match rule.change {
            None => return token.unwrap_or_else(|| ";".into()),
            Some(Change::Push(mode)) => ("", arrow("push", mode)),
            Some(Change::Pop) if !self.ever_replaces && !may_be_initial => ("", " -> pop".into()),
            Some(Change::Pop) => (
                "if lex.saved_mode().is_some() { lex.pop() } else { lex.begin(INITIAL) }",
                String::new(),
            ),
            Some(Change::Replace(mode)) if self.ever_pushes => (
                "while lex.saved_mode().is_some() { lex.pop() }",
                arrow("begin", mode),
            ),
            Some(Change::Replace(mode)) => ("", arrow("begin", mode)),
        };
        let body = match (statements, token) {
            ("", token) => token.unwrap_or_default(),
            (_, None) => format!("{{ {statements} }}"),
            (_, Some(token)) => format!(
                "{{ {statements} return Ok(Token::{}); }}",
                rust_name(&token)
            ),
        };
        (body + &arrow).trim_start().into()
    }
}
