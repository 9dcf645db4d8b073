//! Ports a flex file: its options, its blocks of C, and its actions.

use super::commenting::{commented_action, commented_block, rust_comment};
use super::edits::{Edits, indent_to, line_end, line_start, token_lines};
use super::flex_options::{FlexFile, NeededOption, read};
use super::steps::Step;
use super::translate::{Obstacle, Translator};
use super::write_action::{ActionWriter, Variants, rust_name};
use super::{Ported, Refusal, Untranslated, todo_call};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::spec::Trigger;
use lexgen_lexfile::read::c::{self, Returned, SharedCode};
use lexgen_lexfile::read::{Action, Body, LexFile, token_name};

const C_INTEGERS: &str = include_str!("c_integers.rs.txt");

pub(super) fn port(
    bytes: &[u8],
    file_name: &str,
    overrides: &Overrides,
) -> Result<Ported, Refusal> {
    let FlexFile {
        file,
        options,
        has_gaps,
    } = read(bytes, overrides)?;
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
    let variants = porter.translate_actions();
    porter.mark_hooks(&variants, has_gaps);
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

pub(super) struct Porter<'a> {
    pub(super) file: &'a LexFile,
    pub(super) shared: &'a SharedCode<'a>,
    pub(super) file_name: &'a str,
    pub(super) line_of: Box<dyn Fn(&Place) -> usize>,
    pub(super) edits: Edits,
    /// The lines to add before the first `%%`.
    pub(super) declarations: String,
    pub(super) ported: Ported,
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

    fn translate_actions(&mut self) -> Variants {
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
        variants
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
        let fields: String = translator.modes.variables.iter().map(field).collect();
        if !fields.is_empty() {
            self.declarations += &format!(
                "%option extra-type=\"Extras\"\n%{{\n/// The lexer's variables.\n\
                 #[derive(Clone, Debug, Default, PartialEq)]\n#[allow(non_snake_case)]\n\
                 pub struct Extras {{\n{fields}}}\n%}}\n"
            );
        }
    }
}

/// Whether an action is one that the file spells out for a rule.
pub(super) fn is_written(file: &LexFile, action: &Action) -> bool {
    let is_entry = |&id| matches!(file.spec.rule(id).trigger, Trigger::Entry);
    !matches!(action.body, Body::Echo) && !action.rules.iter().any(is_entry)
}
