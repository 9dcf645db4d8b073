//! The first section: definitions, start conditions, tokens, options and code.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Overrides;
use super::code::is_name_part;
use super::includes::{Includer, Section};
use super::lines::{BLANKS, Lines};
use super::options::Options;
use crate::finding::{Finding, Place};
use crate::spec::{Mode, ModeId, Spec};
use crate::text::unknown;

/// What the first section says. Each [`Place`] is a range of the text of all files.
#[derive(Default)]
pub struct FirstSection {
    /// The modes and the settings. It has no rules yet.
    pub spec: Spec,
    pub options: Options,
    /// The variants that `%token` declares.
    pub tokens: Vec<TokenDeclaration>,
    /// Blocks of items, `%top` first.
    pub items: Vec<Place>,
    /// The statements that run before each pattern's action.
    pub user_action: Option<Place>,
    /// The pattern of each definition.
    pub definitions: Vec<Place>,
    /// From the first `%%` to the end.
    pub rules_section: Place,
}

pub struct TokenDeclaration {
    pub name: Place,
    /// With its parentheses.
    pub payload: Option<Place>,
    /// The string that its kind is called in messages, with its quotes.
    pub shown_name: Option<Place>,
}

/// What the rules can refer to.
#[derive(Default)]
pub struct Declared<'t> {
    pub definitions: BTreeMap<&'t str, Definition>,
    pub modes: BTreeMap<&'t str, ModeId>,
    /// The modes in which a rule that names none applies.
    pub inclusive: Vec<ModeId>,
    pub payload_tokens: FxHashSet<&'t str>,
}

pub struct Definition {
    pub name: Place,
    pub(super) pattern: Place,
}

/// Reads up to and including the line with `%%`.
pub fn read<'t>(
    lines: &mut Lines<'t>,
    includer: &mut Includer<'t>,
    overrides: &Overrides,
    findings: &mut Vec<Finding>,
) -> (FirstSection, Declared<'t>) {
    let mut section = FirstSection::default();
    section.spec.limits = overrides.limits.clone();
    let mut reader = Reader {
        lines,
        includer,
        section: &mut section,
        findings,
        declared: Declared::default(),
        top_blocks: 0,
        tokens: FxHashSet::default(),
    };
    reader.add_mode("INITIAL", 0..0, true);
    while !reader.lines.eat("%%") {
        if reader.lines.rest().is_empty() || super::is_hopeless(reader.findings) {
            if reader.findings.is_empty() {
                let error = Finding::error(0..0, "the file has no `%%` line, so it has no rules");
                reader
                    .findings
                    .push(error.help("rules go after a line that starts with `%%`"));
            }
            break;
        }
        reader.line();
    }
    let declared = reader.declared;
    let before = &lines.text[..lines.at];
    let rules_start = before.strip_suffix("%%").unwrap_or(before).len();
    section.rules_section = rules_start..lines.text.len();
    lines.next_line();
    section.options.apply(overrides, &mut section.spec);
    (section, declared)
}

struct Reader<'a, 't> {
    lines: &'a mut Lines<'t>,
    includer: &'a mut Includer<'t>,
    section: &'a mut FirstSection,
    findings: &'a mut Vec<Finding>,
    declared: Declared<'t>,
    top_blocks: usize,
    tokens: FxHashSet<&'t str>,
}

impl<'t> Reader<'_, 't> {
    fn line(&mut self) {
        let rest = self.lines.rest();
        if rest.trim_start_matches(BLANKS).starts_with("%{") {
            self.lines.skip_blanks();
            self.section
                .items
                .push(self.lines.percent_block(self.findings));
        } else if rest.starts_with(BLANKS)
            && rest.trim_start_matches(BLANKS).starts_with("%include")
        {
            self.lines.skip_blanks();
            return;
        } else if rest.starts_with(BLANKS) {
            self.section
                .items
                .push(self.lines.indented_code(self.findings));
        } else if rest.starts_with("/*") || rest.starts_with("//") {
            self.lines.skip_comments(self.findings);
            return;
        } else if let Some(path) = self.lines.include_directive() {
            self.include(path);
        } else if self.lines.eat("%") {
            self.directive();
        } else if let Some(name) = self.lines.name() {
            self.definition(name);
        } else if !is_line_directive(rest) {
            self.lines.skip_blanks();
            if !self.lines.at_line_end() {
                let message = "expected a definition, a directive or `%%`";
                let error = Finding::error(self.lines.rest_of_line(), message);
                let help = "if this is a rule, add a line `%%` above the first rule";
                self.findings.push(error.help(help));
            }
        }
        self.lines.next_line();
    }

    /// Reads the declarations of another file, up to its `%%` if it has one.
    fn include(&mut self, path: Place) {
        let limits = &self.section.spec.limits;
        match self
            .includer
            .enter(path, Section::Declarations, self.lines, limits)
        {
            Ok(Some(outer)) => {
                while !self.lines.at_section_end() && !super::is_hopeless(self.findings) {
                    self.line();
                }
                self.includer.leave(self.lines, outer);
            }
            Ok(None) => {}
            Err(error) => self.findings.push(*error),
        }
    }

    fn definition(&mut self, name: Place) {
        self.lines.skip_blanks();
        let pattern = self.lines.rest_of_line();
        let text = &self.lines.text[name.clone()];
        self.section.definitions.push(pattern.clone());
        if pattern.is_empty() {
            self.findings.push(Finding::error(
                name.clone(),
                format!("the definition `{text}` has no pattern"),
            ));
        }
        if let Some(first) = self.declared.definitions.insert(
            text,
            Definition {
                name: name.clone(),
                pattern,
            },
        ) {
            self.findings.push(
                Finding::error(name, format!("`{text}` is defined twice"))
                    .related(first.name, "first defined here"),
            );
        }
    }

    fn directive(&mut self) {
        let word = self
            .lines
            .take_while(|character| character.is_ascii_alphabetic() || character == '-');
        match self.lines.text[word.clone()].to_lowercase().as_str() {
            "option" => {
                self.section
                    .options
                    .read(self.lines, &mut self.section.spec, self.findings)
            }
            "token" => self.tokens(),
            "include" => self.findings.push(Finding::error(
                word,
                "expected `%include \"path\"`, alone on its line",
            )),
            "top" => {
                if let Some(code) = self.braced_code() {
                    self.section.items.insert(self.top_blocks, code);
                    self.top_blocks += 1;
                }
            }
            "user-action" => {
                let code = self.braced_code();
                if let Some(first) = std::mem::replace(&mut self.section.user_action, code) {
                    self.findings.push(
                        Finding::error(word, "there can be only one `%user-action`")
                            .related(first, "the first"),
                    );
                }
            }
            "array" | "pointer" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" => {
                let line = word.start - 1..self.lines.rest_of_line().end;
                self.section.options.only_for_c.push(line);
            }
            name if name.starts_with(['s', 'x']) => self.modes(name.starts_with('s')),
            name => {
                let known = [
                    "%option",
                    "%token",
                    "%include",
                    "%top",
                    "%user-action",
                    "%s",
                    "%x",
                    "%{",
                    "%%",
                ];
                self.findings.push(Finding::error(
                    word.start - 1..word.end,
                    unknown("directive", &format!("%{name}"), known),
                ));
            }
        }
    }

    /// What is between the braces that come next.
    fn braced_code(&mut self) -> Option<Place> {
        self.lines.skip_blanks();
        if !self.lines.rest().starts_with('{') {
            self.findings.push(Finding::error(
                self.lines.rest_of_line(),
                "expected `{` and code",
            ));
            return None;
        }
        let block = self.lines.bracketed(self.findings);
        self.lines.skip_comments(self.findings);
        self.refuse_rest("expected nothing after the block");
        Some(block.start + 1..block.end - usize::from(self.lines.text[block].ends_with('}')))
    }

    fn modes(&mut self, is_inclusive: bool) {
        self.lines.skip_comments(self.findings);
        while let Some(name) = self.lines.name() {
            self.add_mode(&self.lines.text[name.clone()], name, is_inclusive);
            self.lines.skip_comments(self.findings);
        }
        self.refuse_rest(if self.lines.rest().starts_with(':') {
            "only the derive's modes have parents; share rules with `%s`, or with `<A,B>` before them"
        } else {
            "expected names of start conditions, with blanks between them"
        });
    }

    fn add_mode(&mut self, name: &'t str, place: Place, is_inclusive: bool) {
        let id = ModeId(self.section.spec.modes.len());
        if *self.declared.modes.entry(name).or_insert(id) == id {
            self.section.spec.modes.push(Mode {
                name: name.into(),
                place,
                is_named_in_code: false,
            });
            if is_inclusive {
                self.declared.inclusive.push(id);
            }
        }
    }

    fn tokens(&mut self) {
        loop {
            self.lines.skip_comments(self.findings);
            let name = self.lines.take_while(is_name_part);
            let text = &self.lines.text[name.clone()];
            if text.is_empty() {
                return self.refuse_rest("expected a token such as `Plus` or `Int(i64)`");
            }
            let payload = self
                .lines
                .rest()
                .starts_with('(')
                .then(|| self.lines.bracketed(self.findings));
            self.declared
                .payload_tokens
                .extend(payload.as_ref().map(|_| text));
            self.lines.skip_blanks();
            let shown_name = self.lines.string_literal(self.findings);
            if self.tokens.insert(text) {
                self.section.tokens.push(TokenDeclaration {
                    name,
                    payload,
                    shown_name,
                });
            } else {
                self.findings.push(Finding::error(
                    name,
                    format!("the token `{text}` is declared twice"),
                ));
            }
            self.lines.eat(",");
        }
    }

    fn refuse_rest(&mut self, message: &str) {
        if !self.lines.at_line_end() {
            self.findings
                .push(Finding::error(self.lines.rest_of_line(), message));
        }
    }
}

/// Whether `text` starts with C's `#line`, which a tool that writes flex files may have left.
fn is_line_directive(text: &str) -> bool {
    (text.strip_prefix('#')).is_some_and(|rest| rest.trim_start_matches(BLANKS).starts_with("line"))
}
