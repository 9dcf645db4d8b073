//! Turns the actions of a `.lex` file into expressions, each marked with its line.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::verbatim::Verbatim;
use crate::read::rust::{Facts, Path, Role, Value};
use crate::read::{Action, Body, LexFile, identifier};
use lexgen_compiler::codegen::{Arm, ArmBody};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::{Language, mask};
use lexgen_compiler::text::printable;

/// How far the line is indented on which an action's closure starts.
const INDENT: &str = "            ";
const OUTPUT: &str = "lexgen_runtime::__private::Output";

/// Some text of the file, and what takes its place.
type Edit = (Place, String);

pub(super) struct Actions<'a> {
    file: &'a LexFile,
    file_name: String,
    line_of: Box<dyn Fn(&Place) -> usize>,
    mode_type: &'a Ident,
    mode_names: BTreeSet<String>,
    /// Any value of an action's type, for statements that reach their end to return.
    filler: String,
    /// Whether `print!` is to go through the buffer of `ECHO`.
    holds_output: bool,
    /// Whether some action only echoes, and so leaves its text in that buffer.
    gathers_output: bool,
}

impl<'a> Actions<'a> {
    pub(super) fn new(
        file: &'a LexFile,
        file_name: &str,
        mode_type: &'a Ident,
        any_unit: Option<&Ident>,
        holds_output: bool,
    ) -> Self {
        let error =
            || "::core::result::Result::Err(lexgen_runtime::Error::default().into())".to_owned();
        Self {
            file,
            file_name: file_name.into(),
            line_of: Box::new(file.line_numbers()),
            mode_type,
            holds_output,
            gathers_output: file.actions.iter().any(only_echoes),
            mode_names: file
                .spec
                .modes
                .iter()
                .map(|mode| mode.name.replace('-', "_"))
                .collect(),
            filler: any_unit.map_or_else(error, |unit| {
                format!("::core::result::Result::Ok(Self::{unit})")
            }),
        }
    }

    pub(super) fn arm(&self, action: &Action, verbatim: &mut Verbatim) -> Arm {
        let body = match &action.body {
            _ if only_echoes(action) => ArmBody::Outcome(quote!({
                lex.echo_later();
                ::core::option::Option::None
            })),
            Body::Skip | Body::Echo => ArmBody::Skip,
            Body::Statements(code) => ArmBody::Outcome(self.block(code, &action.facts, verbatim)),
            Body::Token { name, arguments } => {
                let variant = identifier(&self.file.text[name.clone()])
                    .map(|name| name.to_string())
                    .unwrap_or_default();
                let arguments_text = arguments
                    .as_ref()
                    .map(|code| self.rewritten(code, &action.facts))
                    .unwrap_or_default();
                let token = format!("{} Self::{variant}{arguments_text}", self.mark(name));
                match arguments {
                    None => ArmBody::Token(verbatim.keep(token)),
                    Some(_) => ArmBody::Outcome(self.closure(
                        &action.facts,
                        wrapped_in_ok(&token),
                        verbatim,
                    )),
                }
            }
        };
        Arm {
            rules: action.rules.clone(),
            body,
        }
    }

    /// The expression that runs the file's `%user-action`, which stands at `code`.
    pub(super) fn statements(&self, code: &Place, verbatim: &mut Verbatim) -> TokenStream {
        self.block(code, &self.file.rust.user_action, verbatim)
    }

    fn block(&self, code: &Place, facts: &Facts, verbatim: &mut Verbatim) -> TokenStream {
        let text = &self.file.text[code.clone()];
        let start = code.end - text.trim_start().len();
        let code = start..start + text.trim().len();
        let lines = vec![
            // The pattern `()` makes a forgotten `return` a type error instead of a lost token.
            "let () = {".into(),
            format!("    {} {}", self.mark(&code), self.rewritten(&code, facts)),
            "};".into(),
            "*lexgen_reached_end = true;".into(),
            self.filler.clone(),
        ];
        self.closure(facts, lines, verbatim)
    }

    /// Runs the lines that were made of an action. As text, they cost the formatter nothing.
    fn closure(&self, facts: &Facts, lines: Vec<String>, verbatim: &mut Verbatim) -> TokenStream {
        let body: String = self
            .mode_constants(facts)
            .iter()
            .chain(&self.release_output())
            .chain(&lines)
            .map(|line| format!("\n{INDENT}    {line}"))
            .collect();
        verbatim.keep(format!(
            "lex.run_statements(|lex, lexgen_reached_end| {{{body}\n{INDENT}}})"
        ))
    }

    /// The statement that has to run before any of the user's code, if there is one.
    pub(super) fn release_output(&self) -> Option<String> {
        self.gathers_output.then(|| format!("{OUTPUT}::release();"))
    }

    /// The edits that send `print!` and `println!` to the buffer of `ECHO`, if they are to go there.
    pub(super) fn redirected_printing(&self, facts: &Facts) -> Vec<Edit> {
        let redirect = |path: &Path| {
            let (writer, arguments) = match (path.as_name()?, &path.role) {
                ("print", Role::Macro(arguments)) => ("write", arguments),
                ("println", Role::Macro(arguments)) => ("writeln", arguments),
                _ => return None,
            };
            let opening = arguments.start + 1..arguments.start + 1;
            Some([
                (path.place.clone(), format!("::std::{writer}")),
                (opening, format!("{OUTPUT}, ")),
            ])
        };
        let paths = facts.paths.iter().filter(|_| self.holds_output);
        paths.filter_map(redirect).flatten().collect()
    }

    /// A comment that says where the code after it came from.
    pub(super) fn mark(&self, place: &Place) -> String {
        let name = match self.file.included_at(place) {
            Some(included) => printable(&included.name.to_string_lossy()),
            None => printable(&self.file_name),
        };
        let name = name.replace("*/", "* /").replace("/*", "/ *");
        format!("/* {name}:{} */", (self.line_of)(place))
    }

    /// The code, with `ECHO` and `REJECT` spelled out, to stand two levels inside its closure.
    fn rewritten(&self, code: &Place, facts: &Facts) -> String {
        let filler = &self.filler;
        let spelled_out = |path: &Path| {
            let statements = match path.as_name().filter(|_| path.role == Role::Expression)? {
                "ECHO" => "lex.echo()".into(),
                "REJECT" => {
                    format!("{{ lex.reject(); *lexgen_reached_end = true; return {filler} }}")
                }
                _ => return None,
            };
            Some((path.place.clone(), statements))
        };
        let mut edits = self.line_starts(code);
        edits.extend(facts.paths.iter().filter_map(spelled_out));
        edits.extend(self.redirected_printing(facts));
        edited(self.file, code, edits)
    }

    /// Indents each line of `code` after its first, and marks it, since rustc may show it alone.
    fn line_starts(&self, code: &Place) -> Vec<Edit> {
        // A line end inside a literal or a comment is masked, so the line after it stays as it is.
        let masked = mask(&self.file.text[code.clone()], Language::Rust);
        let blanks_after = |(line_end, _): (usize, &str)| {
            let start = code.start + line_end + 1;
            let line = self.file.text[start..code.end].lines().next()?;
            Some(start..start + line.find(|first| !matches!(first, ' ' | '\t'))?)
        };
        let indents: Vec<Place> = masked
            .match_indices('\n')
            .filter_map(blanks_after)
            .collect();
        let common = indents.iter().map(Place::len).min().unwrap_or(0);
        let start_line = |blanks: Place| {
            let deeper = &self.file.text[blanks.start + common..blanks.end];
            let start = format!("{INDENT}        {deeper}{} ", self.mark(&blanks));
            (blanks, start)
        };
        indents.into_iter().map(start_line).collect()
    }

    /// Lets code name a mode without its enum. A lower-case name would clash with variables, so it
    /// counts only as the argument of `begin` or `push`.
    fn mode_constants(&self, facts: &Facts) -> Vec<String> {
        let capitalized = facts.paths.iter().filter(|path| {
            matches!(path.role, Role::Expression | Role::Other)
                && path.last().starts_with(char::is_uppercase)
        });
        let arguments = (facts.scanner_calls())
            .filter(|call| matches!(call.name.as_str(), "begin" | "push"))
            .filter_map(|call| call.first_argument.path());
        let names: BTreeSet<&str> = (capitalized.chain(arguments))
            .filter_map(Path::as_name)
            .filter(|&name| self.mode_names.contains(name))
            .collect();
        let constant = |name| {
            [
                "#[allow(non_upper_case_globals, dead_code)]".into(),
                format!("const {name}: {0} = {0}::{name};", self.mode_type),
            ]
        };
        let names = names.into_iter().filter_map(|name| identifier(name).ok());
        names.flat_map(constant).collect()
    }
}

/// The lines of `Ok(token)`, to stand one level inside a closure.
fn wrapped_in_ok(token: &str) -> Vec<String> {
    const WIDTH: usize = 100;
    let line = format!("::core::result::Result::Ok({token})");
    if INDENT.len() + "    ".len() + line.len() <= WIDTH && !line.contains('\n') {
        return vec![line];
    }
    vec![
        "::core::result::Result::Ok(".into(),
        format!("    {token},"),
        ")".into(),
    ]
}

/// Whether the action is the default rule's, or `ECHO` alone.
fn only_echoes(action: &Action) -> bool {
    let only_path = action.facts.only_value.as_ref().and_then(Value::path);
    matches!(action.body, Body::Echo) || only_path.and_then(Path::as_name) == Some("ECHO")
}

/// The text at `place`, with `edits`, which do not overlap.
pub(super) fn edited(file: &LexFile, place: &Place, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(replaced, _)| (replaced.start, replaced.end));
    let (mut text, mut copied) = (String::new(), place.start);
    for (replaced, replacement) in edits {
        text.extend([&file.text[copied..replaced.start], &replacement]);
        copied = replaced.end;
    }
    text + &file.text[copied..place.end]
}
