//! Ports a flex file: its options, its blocks of C, and its actions.

use super::commenting::{commented_action, commented_block, rust_comment};
use super::edits::{Edits, indent_to, line_end, line_start, token_lines};
use super::steps::Step;
use super::translate::{Obstacle, Translator};
use super::write_action::{ActionWriter, Variants, rust_name};
use super::{Ported, Refusal, Untranslated, todo_call};
use crate::finding::{Finding, Place, Warning};
use crate::lexfile::c::{self, Returned, SharedCode, is_name, words};
use crate::lexfile::{Action, Body, Language, LexFile, Overrides, token_name};
use crate::pipeline::compile;
use crate::spec::Trigger;

const C_INTEGERS: &str = include_str!("c_integers.rs.txt");

pub(super) fn port(
    bytes: &[u8],
    file_name: &str,
    overrides: &Overrides,
) -> Result<Ported, Refusal> {
    let (file, options) = read(bytes, overrides)?;
    let shared = SharedCode::read(&file);
    let mut porter = Porter {
        file: &file,
        shared: &shared,
        file_name,
        line_of: Box::new(file.line_numbers()),
        edits: Edits::default(),
        declarations: String::new(),
        ported: Ported::default(),
    };
    porter.add_options(&options);
    porter.drop_options_for_c();
    porter.comment_out_blocks();
    porter.translate_actions();
    porter.mark_hooks();
    let Porter {
        mut edits,
        declarations,
        ported,
        ..
    } = porter;
    let rules_start = file.rules_section.start;
    edits.replace(rules_start..rules_start, declarations);
    Ok(Ported {
        contents: edits.apply(&file.text, &file.latin1),
        ..ported
    })
}

/// An option that the port needs, and why.
type NeededOption = (&'static str, &'static str);

/// The file as flex reads it, and the options that make lexgen read it so.
fn read(bytes: &[u8], overrides: &Overrides) -> Result<(LexFile, Vec<NeededOption>), Refusal> {
    let parse = |reads_bytes, flex_escapes| {
        let overrides = Overrides {
            reads_bytes,
            flex_escapes,
            language: Some(Language::C),
            ..overrides.clone()
        };
        LexFile::parse(bytes, &overrides)
    };
    let mut options = Vec::new();
    let (mut file, mut findings) = parse(false, true);
    let may_need_bytes = findings.iter().any(Finding::is_error) || splits_characters(&file);
    if !file.spec.reads_bytes && (overrides.reads_bytes || may_need_bytes) {
        options.push((
            "8bit",
            "the patterns are about bytes, so the lexer reads `&[u8]`",
        ));
        (file, findings) = parse(true, true);
    }
    if file.has_rust_actions() {
        findings = vec![Finding::error(0..0, "this file's actions are Rust already")];
    }
    if !parse(file.spec.reads_bytes, false)
        .0
        .changed_escapes
        .is_empty()
    {
        options.push((
            "flex-escapes",
            r"to flex, `\d`, `\s` and `\w` are plain letters",
        ));
    }
    file.spec.must_match_all = Some(0..0);
    file.spec.allowed.clear();
    if compile(&file.spec, &mut findings).is_none() {
        return Err(Refusal::new(file, findings));
    }
    let has_gaps = findings
        .iter()
        .any(|found| found.warning == Some(Warning::UnmatchedInput));
    if has_gaps && file.options.default_rule.is_none() && !file.options.main {
        options.push((
            "default",
            "flex echoes what no rule matches; without it, that is an error token",
        ));
    }
    Ok((file, options))
}

/// Whether a character of several bytes stands in a class or before a repeat. flex takes its bytes
/// one by one there.
fn splits_characters(file: &LexFile) -> bool {
    let rules = file
        .spec
        .rules
        .iter()
        .filter(|rule| rule.pattern().is_some());
    let mut patterns = rules.map(|rule| &rule.place).chain(&file.definitions);
    patterns.any(|pattern| {
        let (mut is_quoted, mut is_in_class, mut is_escaped) = (false, false, false);
        let mut characters = file.text[pattern.clone()].chars().peekable();
        while let Some(character) = characters.next() {
            let is_repeated = characters.peek().is_some_and(|next| "*+?{".contains(*next));
            match character {
                '\u{80}'.. if is_in_class || (is_repeated && !is_quoted) => return true,
                _ if is_escaped => {}
                '"' if !is_in_class => is_quoted = !is_quoted,
                '[' if !is_quoted => is_in_class = true,
                ']' => is_in_class = false,
                blank if blank.is_whitespace() && !is_quoted && !is_in_class => break,
                _ => {}
            }
            is_escaped = character == '\\' && !is_escaped;
        }
        false
    })
}

struct Porter<'a> {
    file: &'a LexFile,
    shared: &'a SharedCode<'a>,
    file_name: &'a str,
    line_of: Box<dyn Fn(&Place) -> usize>,
    edits: Edits,
    /// The lines to add before the first `%%`.
    declarations: String,
    ported: Ported,
}

impl Porter<'_> {
    fn add_options(&mut self, options: &[NeededOption]) {
        for (name, reason) in options {
            self.declarations += &format!("%option {name}\n");
            self.ported
                .notes
                .push(format!("added `%option {name}`: {reason}"));
        }
    }

    fn drop_options_for_c(&mut self) {
        let text = &self.file.text;
        let on_one_line =
            |a: &Place, b: &Place| line_start(text, a.start) == line_start(text, b.start);
        for dropped in self.file.options.only_for_c.chunk_by(on_one_line) {
            let start = line_start(text, dropped[0].start);
            let end = line_end(text, dropped[0].start);
            let (mut left, mut copied) = (String::new(), start);
            for option in dropped {
                left += text[copied..option.start].trim_end();
                copied = option.end;
            }
            left += &text[copied..end];
            let after_keyword = left
                .trim_start_matches(|own: char| !own.is_whitespace())
                .trim();
            if after_keyword.is_empty() {
                self.edits.replace(start..text.len().min(end + 1), "");
            } else if after_keyword.starts_with('/') {
                self.edits.replace(start..end, after_keyword);
            } else {
                self.edits.replace(start..end, left);
            }
        }
    }

    fn comment_out_blocks(&mut self) {
        for block in self.file.code_outside_actions() {
            self.edits
                .replace(block.clone(), commented_block(&self.file.text, block));
        }
    }

    fn translate_actions(&mut self) {
        let (file, translator) = (self.file, Translator::new(self.file, self.shared));
        let mut variants = Variants::default();
        let mut translated = Vec::new();
        for action in file
            .actions
            .iter()
            .filter(|action| is_written(file, action))
        {
            // The tokens of unfinished rules are declared too, ready for their user.
            for returned in &action.outline.returns {
                if let Returned::Token(name) = returned
                    && token_name(name).is_ok()
                {
                    variants.declare(name);
                }
            }
            self.ported.rules += action.rules.len();
            let steps = translator.action(action);
            match steps.and_then(|steps| variants.add(&steps).map(|()| steps)) {
                Ok(steps) => translated.push((action, steps)),
                Err(obstacle) => self.leave_to_user(action, &obstacle),
            }
        }
        self.declarations += &token_lines(variants.declarations(file.spec.reads_bytes));
        self.declare_extras(&translator);
        self.write_actions(&translated, &variants);
    }

    fn write_actions(&mut self, translated: &[(&Action, Vec<Step>)], variants: &Variants) {
        let (file, text) = (self.file, &self.file.text);
        let writer = ActionWriter { file, variants };
        let mut calls_strtol = false;
        for (action, steps) in translated {
            let is_plain = |comment: Place| rust_comment(&text[comment.clone()]) == text[comment];
            let is_rust_already = matches!(action.body, Body::Skip)
                && c::comments(text, &action.whole).into_iter().all(is_plain);
            if !is_rust_already {
                let written = writer.write(action, steps);
                calls_strtol |= written.contains("strtol(") || written.contains("strtoul(");
                self.edits.replace(action.whole.clone(), written);
            }
        }
        if calls_strtol {
            self.declarations += &format!("%{{\n{C_INTEGERS}%}}\n");
        }
    }

    fn leave_to_user(&mut self, action: &Action, obstacle: &Obstacle) {
        let text = &self.file.text;
        let call = todo_call(self.file_name, (self.line_of)(&action.code));
        let indent = indent_to(text, action.whole.start);
        let code = commented_action(text[action.whole.clone()].trim_end(), &indent);
        let gap = if code.contains('\n') {
            format!("\n{indent}")
        } else {
            " ".into()
        };
        self.edits
            .replace(action.whole.clone(), format!("{call}{gap}{code}"));
        for rule in action.rules.iter().map(|&id| self.file.spec.rule(id)) {
            self.ported.untranslated.push(Untranslated {
                line: (self.line_of)(&rule.place),
                pattern: rule.text.clone(),
                obstacle: obstacle.clone(),
            });
        }
    }

    fn declare_extras(&mut self, translator: &Translator<'_>) {
        let field = |name: &String| format!("    pub {}: TokenMode,\n", rust_name(name));
        let fields: String = translator.mode_variables.iter().map(field).collect();
        if !fields.is_empty() {
            self.declarations += &format!(
                "%option extra-type=\"Extras\"\n%{{\n/// The lexer's variables.\n\
                 #[derive(Clone, Debug, Default, PartialEq)]\n#[allow(non_snake_case)]\n\
                 pub struct Extras {{\n{fields}}}\n%}}\n"
            );
        }
    }

    /// C that runs besides the actions can change any token, so it must not be dropped in silence.
    fn mark_hooks(&mut self) {
        let hook = |at: usize| todo_call(self.file_name, (self.line_of)(&(at..at)));
        let notes = &mut self.ported.notes;
        if let Some(at) = macro_with_effect(self.shared, "YY_USER_ACTION") {
            self.declarations += &format!("%user-action {{ {} }} // YY_USER_ACTION\n", hook(at));
            notes.push("YY_USER_ACTION became a `todo!` in `%user-action`; delete that if it only tracks positions".into());
        }
        let at_start = macro_with_effect(self.shared, "YY_USER_INIT");
        if let Some(at) = first_entry_statement(self.file, self.shared).or(at_start) {
            let after_marker = line_end(&self.file.text, self.file.rules_section.start);
            let statement = format!("\n    {};", hook(at));
            self.edits.replace(after_marker..after_marker, statement);
            notes.push(
                "the code that runs before the first token became a `todo!` above the first rule"
                    .into(),
            );
        }
        if self.shared.is_macro("YY_INPUT") {
            notes.push(
                "YY_INPUT is left out; give `Token::reader` a `Read` that does the same".into(),
            );
        }
        if self
            .file
            .all_code()
            .any(|code| self.file.masked(code).contains("yylloc"))
        {
            notes.push(
                "nothing sets yylloc; a parser gets `lex.span()` and `lex.position()`".into(),
            );
        }
        if self.shared.defines_function("yywrap") {
            notes.push("yywrap is left out; to go on with another file, call `lex.push_source` in an `<<EOF>>` rule".into());
        }
    }
}

/// Whether an action is one that the file spells out for a rule.
fn is_written(file: &LexFile, action: &Action) -> bool {
    let is_entry = |&id| matches!(file.spec.rule(id).trigger, Trigger::Entry);
    !matches!(action.body, Body::Echo) && !action.rules.iter().any(is_entry)
}

/// Where the file defines this macro, unless that does no more than track positions.
fn macro_with_effect(shared: &SharedCode<'_>, name: &str) -> Option<usize> {
    let (at, body) = shared.definition_of(name)?;
    let statements = body.as_deref().and_then(c::parse);
    let is_idle = statements.is_some_and(|all| {
        all.iter()
            .all(|own| c::only_sets_location(&words(own.tokens)))
    });
    (!is_idle).then_some(at)
}

/// Where the code before the first rule does more than declare variables.
fn first_entry_statement(file: &LexFile, shared: &SharedCode<'_>) -> Option<usize> {
    let first_action = file.actions.iter().find(|action| is_written(file, action));
    let entry = file.rules_section.start..first_action.map_or(0, |action| action.code.start);
    let is_declaration = |statement: &c::Statement<'_>| match words(statement.tokens)[..] {
        ["return" | "BEGIN" | "goto", ..] => false,
        ref all @ [first, second, ..] => {
            is_name(first) && (is_name(second) || second == "*") && !all.contains(&"(")
        }
        _ => false,
    };
    let mut blocks = file.code_outside_actions();
    blocks.retain(|block| entry.contains(&block.start));
    blocks.into_iter().find_map(|block| {
        let tokens = shared.expanded(block).unwrap_or_default();
        match c::parse(&tokens) {
            Some(statements) => {
                let first = statements
                    .iter()
                    .find(|statement| !is_declaration(statement))?;
                Some(first.tokens[0].at)
            }
            None => Some(block.start),
        }
    })
}
