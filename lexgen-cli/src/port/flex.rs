//! Ports a flex file: its options, its blocks of C, and its actions.

use std::collections::{BTreeMap, BTreeSet};

use super::calls::{never_returns, reason_to_keep};
use super::commenting::{commented_action, commented_block, rust_comment};
use super::edits::{Edits, indent_to, line_end, line_start, token_lines};
use super::flex_options::{FlexFile, NeededOption, read};
use super::obstacles::Obstacle;
use super::translate::{Translation, Translator};
use super::write_action::{ActionWriter, Variants, rust_name};
use super::{Handling, Hints, Ported, Refusal, Untranslated, todo_call};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::spec::Trigger;
use lexgen_compiler::text::printable;
use lexgen_lexfile::read::c::{self, SharedCode, TokenNames};
use lexgen_lexfile::read::{Action, Body, LexFile, token_name};

const C_INTEGERS: &str = include_str!("c_integers.rs.txt");

pub(super) fn port(
    bytes: &[u8],
    file_name: &str,
    hints: &Hints,
    overrides: &Overrides,
) -> Result<Ported, Refusal> {
    let FlexFile {
        file,
        options,
        has_gaps,
        dropped_texts,
    } = read(bytes, overrides)?;
    let (mut shared, mut ported) = (SharedCode::read(&file), Ported::default());
    let handlings = take_hints(hints, &mut shared, &mut ported.notes);
    let translator = Translator::new(&file, &shared, &handlings);
    let mut porter = Porter {
        file: &file,
        shared: &shared,
        translator: &translator,
        file_name,
        line_of: Box::new(file.line_numbers()),
        edits: Edits::default(),
        declarations: String::new(),
        variants: Variants::default(),
        extras: Vec::new(),
        handlings: &handlings,
        handled: BTreeMap::new(),
        reads_c_integer: false,
        ported,
    };
    porter.add_options(&options);
    porter.drop_options_for_c();
    porter.comment_out_blocks();
    for dropped in &dropped_texts {
        porter
            .edits
            .replace(dropped.place.start..dropped.place.start, "// ");
    }
    let translated = porter.translate_actions();
    porter.write_actions(&translated);
    porter.port_hooks(has_gaps);
    porter.note_differences(&translated, has_gaps);
    porter.declare_items();
    porter.record_dropped_calls();
    let ported = porter.finish();
    Ok(Ported {
        warnings: dropped_texts,
        original: file,
        ..ported
    })
}

/// Tells `shared` what the user knows, and gives the handlings that the file has nothing against.
fn take_hints(
    hints: &Hints,
    shared: &mut SharedCode<'_>,
    notes: &mut Vec<String>,
) -> BTreeMap<String, Handling> {
    shared.token_names = match &hints.tokens {
        Some(listed) => TokenNames::Listed(listed.clone()),
        None => TokenNames::Sure(BTreeSet::new()),
    };
    let mut handlings = BTreeMap::new();
    for (name, &handling) in &hints.calls {
        let hides_ending = handling == Handling::Ignore && never_returns(name);
        let ending = hides_ending.then(|| "it never returns".into());
        if let Some(reason) = ending.or_else(|| reason_to_keep(shared, name)) {
            notes.push(format!(
                "`{} {name}` is not applied, since {reason}",
                handling.flag()
            ));
            continue;
        }
        let sets_value = |(_, body): &(&str, Vec<&str>)| c::assigns(body, "yylval");
        if handling == Handling::Ignore && shared.code_behind([&**name]).iter().any(sets_value) {
            notes.push(format!(
                "`{name}` sets yylval, and the port's tokens do without that value"
            ));
        }
        shared.keep_unexpanded(name);
        handlings.insert(name.clone(), handling);
    }
    handlings
}

pub(super) struct Porter<'a> {
    pub(super) file: &'a LexFile,
    pub(super) shared: &'a SharedCode<'a>,
    pub(super) translator: &'a Translator<'a>,
    pub(super) file_name: &'a str,
    pub(super) line_of: Box<dyn Fn(&Place) -> usize>,
    pub(super) edits: Edits,
    /// The lines to add before the first `%%`.
    pub(super) declarations: String,
    pub(super) variants: Variants,
    /// The name and the type of each field that the hooks need in `lex.extras`.
    pub(super) extras: Vec<(String, &'static str)>,
    pub(super) handlings: &'a BTreeMap<String, Handling>,
    /// For each of those names, how many calls have been handled.
    pub(super) handled: BTreeMap<String, usize>,
    reads_c_integer: bool,
    pub(super) ported: Ported,
}

impl<'a> Porter<'a> {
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

    fn translate_actions(&mut self) -> Vec<(&'a Action, Translation)> {
        let file = self.file;
        let mut translated = Vec::new();
        for action in file.actions.iter().filter(|own| is_written(file, own)) {
            self.declare_returned_tokens(action);
            self.ported.rules += action.rules.len();
            // A rule for the empty text is in no mode, and in Rust it may have no action.
            if action.rules.iter().all(|&id| {
                file.spec.rule(id).modes.is_empty() && file.spec.rule(id).pattern().is_some()
            }) {
                if !matches!(action.body, Body::Skip) {
                    self.replace_and_keep(action, ";");
                }
                continue;
            }
            match self.translator.action(&action.code, &action.rules) {
                Ok(translation) => match self.variants.add(&translation.steps) {
                    Ok(()) => translated.push((action, translation)),
                    Err(obstacle) => self.leave_to_user(action, &[obstacle]),
                },
                Err(obstacles) => self.leave_to_user(action, &obstacles),
            }
        }
        self.declarations += &token_lines(self.variants.declarations(file.spec.reads_bytes));
        translated
    }

    /// The tokens of unfinished rules are declared too, ready for their user.
    fn declare_returned_tokens(&mut self, action: &Action) {
        let tokens = self.shared.expanded(&action.code).unwrap_or_default();
        for name in self.shared.returned_tokens(&c::words(&tokens)) {
            if token_name(&name).is_ok() {
                self.variants.declare(&name);
            }
        }
    }

    fn write_actions(&mut self, translated: &[(&Action, Translation)]) {
        let text = &self.file.text;
        for (action, translation) in translated {
            let is_plain = |comment: Place| rust_comment(&text[comment.clone()]) == text[comment];
            let is_rust_already = matches!(action.body, Body::Skip)
                && c::comments(text, &action.whole).into_iter().all(is_plain);
            if !is_rust_already {
                let written = self.writer().write(action, &translation.steps);
                self.edits.replace(action.whole.clone(), written);
            }
            self.account_for(translation);
        }
    }

    pub(super) fn writer(&self) -> ActionWriter<'_> {
        ActionWriter {
            file: self.file,
            variants: &self.variants,
        }
    }

    /// Takes note of what a translation that goes into the port has dropped, and of what it needs.
    pub(super) fn account_for(&mut self, translation: &Translation) {
        self.reads_c_integer |= translation.reads_c_integer;
        for name in &translation.handled {
            *self.handled.entry(name.clone()).or_default() += 1;
        }
    }

    /// Puts `rust` in the place of `action`, whose C stays as a comment.
    fn replace_and_keep(&mut self, action: &Action, rust: &str) {
        let text = &self.file.text;
        let indent = indent_to(text, action.whole.start);
        let code = commented_action(text[action.whole.clone()].trim_end(), &indent);
        let gap = if code.contains('\n') {
            format!("\n{indent}")
        } else {
            " ".into()
        };
        self.edits
            .replace(action.whole.clone(), format!("{rust}{gap}{code}"));
    }

    fn leave_to_user(&mut self, action: &Action, obstacles: &[Obstacle]) {
        let call = todo_call(self.file_name, (self.line_of)(&action.code));
        self.replace_and_keep(action, &call);
        for rule in action.rules.iter().map(|&id| self.file.spec.rule(id)) {
            self.ported.untranslated.push(Untranslated {
                line: (self.line_of)(&rule.place),
                pattern: rule.text.clone(),
                obstacle: obstacles[0].text.clone(),
                causes: obstacles.iter().map(|own| own.cause.clone()).collect(),
            });
        }
    }

    /// Declares the extras and the functions that the translated code needs.
    fn declare_items(&mut self) {
        let variables = self.translator.modes.variables.iter();
        let variables = variables.map(|name| (rust_name(name), "TokenMode"));
        let field = |(name, of_type)| format!("    pub {name}: {of_type},\n");
        let fields: String = variables.chain(self.extras.drain(..)).map(field).collect();
        if !fields.is_empty() {
            self.declarations += &format!(
                "%option extra-type=\"Extras\"\n%{{\n/// The lexer's variables.\n\
                 #[derive(Clone, Debug, Default, PartialEq)]\n#[allow(non_snake_case)]\n\
                 pub struct Extras {{\n{fields}}}\n%}}\n"
            );
        }
        if self.reads_c_integer {
            self.declarations += &items_block(C_INTEGERS);
        }
    }

    /// Opens the port with a comment on what was dropped.
    fn record_dropped_calls(&mut self) {
        let mut header = String::new();
        for (name, handling) in self.handlings {
            match (self.handled.get(name), handling) {
                (None, _) => {
                    let note = format!(
                        "`{} {name}` applies to no call in a translated action",
                        handling.flag()
                    );
                    self.ported.notes.push(note);
                }
                (Some(1), Handling::Ignore) => header += &format!("//   {name} (1 call)\n"),
                (Some(count), Handling::Ignore) => {
                    header += &format!("//   {name} ({count} calls)\n")
                }
                (Some(_), Handling::Error) => {}
            }
        }
        if !header.is_empty() {
            let original = printable(self.file_name);
            let opening =
                format!("// Ported from {original}. Under `--ignore`, these calls were dropped:\n");
            self.edits.replace(0..0, opening + &header);
        }
    }

    fn finish(mut self) -> Ported {
        let rules_start = self.file.rules_section.start;
        self.edits
            .replace(rules_start..rules_start, self.declarations);
        Ported {
            contents: self.edits.apply(&self.file.text, &self.file.latin1),
            ..self.ported
        }
    }
}

/// `items` between `%{` and `%}`, with `\n` between lines whatever a checkout has made of them.
pub(super) fn items_block(items: &str) -> String {
    let lines = ["%{"].into_iter().chain(items.lines()).chain(["%}"]);
    lines.flat_map(|line| [line, "\n"]).collect()
}

/// Whether an action is one that the file spells out for a rule.
pub(super) fn is_written(file: &LexFile, action: &Action) -> bool {
    let is_entry = |&id| matches!(file.spec.rule(id).trigger, Trigger::Entry);
    !matches!(action.body, Body::Echo) && !action.rules.iter().any(is_entry)
}
