//! Turns the actions of a `.lex` file into expressions, each marked with its line.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::printing;
use super::verbatim::Verbatim;
use crate::read::{Action, Body, LexFile, identifier};
use lexgen_compiler::codegen::{Arm, ArmBody};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::{Language, identifiers, mask};
use lexgen_compiler::text::printable;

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
        let error = || {
            "::core::result::Result::Err(self::lexgen_runtime::Error::default().into())".to_owned()
        };
        Self {
            file,
            file_name: file_name.into(),
            line_of: Box::new(file.line_numbers()),
            mode_type,
            holds_output,
            gathers_output: file.actions.iter().any(|action| only_echoes(file, action)),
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
            _ if only_echoes(self.file, action) => ArmBody::Outcome(quote!({
                lex.echo_later();
                ::core::option::Option::None
            })),
            Body::Skip | Body::Echo => ArmBody::Skip,
            Body::Statements(code) => ArmBody::Outcome(self.statements(code, verbatim)),
            Body::Token { name, arguments } => {
                let variant = identifier(&self.file.text[name.clone()])
                    .map(|name| name.to_string())
                    .unwrap_or_default();
                let arguments_text = arguments
                    .as_ref()
                    .map(|code| self.rewritten(code))
                    .unwrap_or_default();
                let token = format!("{} Self::{variant}{arguments_text}", self.mark(name));
                match arguments {
                    None => ArmBody::Token(verbatim.keep(token)),
                    Some(code) => ArmBody::Outcome(self.closure(
                        code,
                        vec![format!("::core::result::Result::Ok({token})")],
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

    pub(super) fn statements(&self, code: &Place, verbatim: &mut Verbatim) -> TokenStream {
        let text = self.rewritten(code);
        let ending = if text.contains("//") { "\n" } else { " " };
        // The pattern `()` makes a forgotten `return` a type error instead of a lost token.
        let block = format!("let () = {{ {} {text}{ending}}};", self.mark(code));
        self.closure(
            code,
            vec![
                block,
                "*lexgen_reached_end = true;".into(),
                self.filler.clone(),
            ],
            verbatim,
        )
    }

    /// Runs the lines that were made of `code`. As text, they cost the formatter nothing.
    fn closure(&self, code: &Place, lines: Vec<String>, verbatim: &mut Verbatim) -> TokenStream {
        const INDENT: &str = "\n            ";
        let body: String = self
            .mode_constants(code)
            .iter()
            .chain(&self.release_output())
            .chain(&lines)
            .map(|line| format!("{INDENT}    {line}"))
            .collect();
        verbatim.keep(format!(
            "lex.run_statements(|lex, lexgen_reached_end| {{{body}{INDENT}}})"
        ))
    }

    /// The statement that has to run before any of the user's code, if there is one.
    pub(super) fn release_output(&self) -> Option<String> {
        self.gathers_output
            .then(|| "self::lexgen_runtime::__private::Output::release();".into())
    }

    pub(super) fn with_printing_redirected(&self, code: &str) -> String {
        if !self.holds_output {
            return code.into();
        }
        printing::replace(code, printing::redirections(&mask(code, Language::Rust)))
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

    /// The code, with `ECHO` and `REJECT` spelled out.
    fn rewritten(&self, code: &Place) -> String {
        let (text, masked) = (&self.file.text[code.clone()], self.file.masked(code));
        let names = identifiers(&masked).filter(|(place, _)| !is_member(&masked, place));
        let edits = names.filter_map(|(place, name)| match name {
            "ECHO" => Some((place, "lex.echo()".to_owned())),
            "REJECT" => {
                let filler = &self.filler;
                Some((
                    place,
                    format!("{{ lex.reject(); *lexgen_reached_end = true; return {filler} }}"),
                ))
            }
            _ => None,
        });
        let mut edits: Vec<(Place, String)> = edits.chain(self.line_marks(code, &masked)).collect();
        edits.sort_by_key(|(place, _)| (place.start, place.end));
        self.with_printing_redirected(&printing::replace(text, edits))
    }

    /// A mark for each line of `code` after its first, since rustc may show any one alone.
    fn line_marks(&self, code: &Place, masked: &str) -> Vec<(Place, String)> {
        // A line end inside a literal or a comment is masked, and gets none.
        let line_starts = masked.match_indices('\n').map(|(at, _)| at + 1);
        let mark_of = |line_start: usize| {
            let line = masked[line_start..].lines().next()?;
            let at = line_start + line.find(|first: char| !first.is_whitespace())?;
            Some((at..at, self.mark(&(code.start + at..code.end)) + " "))
        };
        line_starts.filter_map(mark_of).collect()
    }

    /// Lets code name a mode without its enum. A lower-case name would clash with variables, so it
    /// counts only as the argument of `begin` or `push`.
    fn mode_constants(&self, code: &Place) -> Vec<String> {
        let masked = self.file.masked(code);
        let is_mode = |(place, name): &(Place, &str)| {
            let is_argument = ["lex.begin(", "lex.push("]
                .iter()
                .any(|call| masked[..place.start].trim_end().ends_with(call));
            let is_constant = name.starts_with(char::is_uppercase)
                && !masked[place.end..].starts_with(['(', ':']);
            self.mode_names.contains(*name)
                && !is_member(&masked, place)
                && (is_argument || is_constant)
        };
        let names: BTreeSet<&str> = identifiers(&masked)
            .filter(is_mode)
            .map(|(_, name)| name)
            .collect();
        let constant = |name| {
            format!(
                "#[allow(non_upper_case_globals, dead_code)] const {name}: {0} = {0}::{name};",
                self.mode_type
            )
        };
        names
            .into_iter()
            .filter_map(|name| identifier(name).ok())
            .map(constant)
            .collect()
    }
}

/// Whether the action is the default rule's, or `ECHO` alone.
fn only_echoes(file: &LexFile, action: &Action) -> bool {
    match &action.body {
        Body::Statements(code) if file.text[code.clone()].contains("ECHO") => {
            file.masked(code)
                .trim_matches(|edge: char| "{};".contains(edge) || edge.is_whitespace())
                == "ECHO"
        }
        body => matches!(body, Body::Echo),
    }
}

fn is_member(masked: &str, name: &Place) -> bool {
    masked[..name.start].ends_with("::") || masked[..name.start].ends_with('.')
}
