//! Writes the module of a minimal scanner: its tables, and the parts of the template that it needs.
//!
//! The template is the files in `template/`, which share one module. With all of its parts it is
//! plain Rust, so `scanner-tests` includes it as it is. A part starts with `//# if NAME`, and ends
//! with `//# end`, or with `//# else CODE`, whose one line then takes its place. Format it with
//! `rustfmt --config max_width=96`, since the module indents it.

use std::fmt::Display;

use lexgen_compiler::spec::Spec;
use lexgen_runtime::tables::OpeningMark;

use super::tables::{NO_CUT, TWO_BYTES, Tables};
use crate::generate::layout::{INDENT, WIDTH, filled, indented};

const IMPORTS: &str = include_str!("template/imports.rs");
const MATCHING: &str = include_str!("template/matching.rs");
const CUT: &str = include_str!("cut.rs");
const CHARACTERS: &str = include_str!("template/characters.rs");
const BYTES: &str = include_str!("template/bytes.rs");
const SCANNER: &str = include_str!("template/scanner.rs");
const ERROR: &str = include_str!("template/error.rs");

/// The optional parts of the template.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    alphabets: bool,
    anchors: bool,
    context: bool,
    eof: bool,
    memo: bool,
    stack: bool,
}

impl Parts {
    pub(super) fn new(tables: &Tables, uses_stack: bool) -> Self {
        let is_anchored = |starts: &[usize; 3]| starts.iter().any(|&start| start != starts[0]);
        Self {
            alphabets: tables.classes.len() == TWO_BYTES as usize,
            anchors: tables.starts.iter().any(is_anchored),
            context: tables.cuts.iter().any(|&cut| cut != NO_CUT),
            eof: tables.at_end.iter().any(|&rule| rule != 0),
            memo: tables.memo_states > 0,
            stack: uses_stack,
        }
    }

    fn has(self, name: &str) -> bool {
        match name {
            "alphabets" => self.alphabets,
            "anchors" => self.anchors,
            "context" => self.context,
            "eof" => self.eof,
            "memo" => self.memo,
            "stack" => self.stack,
            _ => unreachable!("the template has no part `{name}`"),
        }
    }

    /// `template`, without the parts that are not wanted.
    fn select(self, template: &str) -> String {
        let mut code = String::new();
        // Whether each part that is open is wanted.
        let mut open: Vec<bool> = Vec::new();
        for line in template.lines() {
            let kept = match line.split_once("//# ") {
                None => Some(line.to_owned()),
                Some((indent, directive)) => match directive.split_once(' ') {
                    Some(("if", names)) => {
                        open.push(names.split(" or ").any(|name| self.has(name)));
                        None
                    }
                    ending => {
                        let was_left_out = open.pop() == Some(false);
                        let instead = ending.filter(|_| was_left_out);
                        instead.map(|(_, instead)| format!("{indent}{instead}"))
                    }
                },
            };
            if let Some(line) = kept.filter(|_| !open.contains(&false)) {
                code.extend([&line, "\n"]);
            }
        }
        code
    }
}

/// The body of the module. `mode_type` is the name of the enum of modes, outside it.
pub(super) fn module_body(
    spec: &Spec,
    tables: &Tables,
    parts: Parts,
    mark: OpeningMark,
    mode_type: &impl Display,
) -> String {
    let mut head = parts.select(IMPORTS);
    let mark_text = match mark {
        _ if spec.reads_bytes => r#"b"""#,
        OpeningMark::Keep => r#""""#,
        _ => r#""\u{feff}""#,
    };
    let is_named = mark == OpeningMark::SkipUnmatched;
    head += &format!(
        "\ntype Mode = super::{mode_type};\n\n\
         /// A byte-order mark that opens the input is skipped, unless a rule names it.\n\
         const MARK: &Text = {mark_text};\n\
         const A_RULE_NAMES_MARK: bool = {is_named};\n"
    );
    let symbols = if spec.reads_bytes { BYTES } else { CHARACTERS };
    let template = [symbols, MATCHING, SCANNER, ERROR].map(|file| parts.select(file));
    let cut = parts.context.then(|| CUT.replace("pub enum", "enum"));
    let sections = [head, statics(tables, parts)]
        .into_iter()
        .chain(cut)
        .chain(template);
    indented(&sections.collect::<Vec<_>>().join("\n"))
}

fn statics(tables: &Tables, parts: Parts) -> String {
    let class_count = tables.transitions[0].len();
    let largest = (class_count.max(tables.transitions.len()) - 1).max(tables.rules.len());
    let number = match largest {
        0..=0xFF => "u8",
        0x100..=0xFFFF => "u16",
        _ => "u32",
    };
    let mut statics = Vec::new();
    let mut add = |doc: &str, name: &str, element: &str, items: Vec<String>| {
        statics.push(array(doc, name, element, &items));
    };
    if tables.ranges.is_empty() {
        let doc = "The class of each byte.";
        add(doc, "CLASSES", number, texts(&tables.classes));
    } else {
        let doc = "The class of the first characters.";
        add(doc, "CLASSES", number, texts(&tables.classes));
        let doc = "For the other characters, the first of each range and its class.";
        let range = |(first, class): &(u32, usize)| format!("({first:#x}, {class})");
        let ranges = tables.ranges.iter().map(range).collect();
        add(doc, "RANGES", &format!("(u32, {number})"), ranges);
    }
    if parts.anchors {
        let doc = "Each mode's first state: at the start of a line, after `\\r`, and elsewhere.";
        let starts = tables.starts.iter().map(|own| format!("{own:?}")).collect();
        add(doc, "STARTS", &format!("[{number}; 3]"), starts);
    } else {
        let starts = tables.starts.iter().map(|own| own[0].to_string()).collect();
        add("Each mode's first state.", "STARTS", number, starts);
    }
    let doc = "The rule that each state accepts.";
    add(doc, "ACCEPTS", number, texts(&tables.accepts));
    if parts.context {
        let doc = "The same, among the matches whose token is not empty.";
        let accepts = texts(&tables.accepts_with_text);
        add(doc, "ACCEPTS_WITH_TEXT", number, accepts);
        let cuts = tables.cuts.iter().map(|cut| format!("Cut::{cut:?}"));
        add(
            "Where each rule's token ends.",
            "CUTS",
            "Cut",
            cuts.collect(),
        );
    }
    if parts.eof {
        let doc = "Each mode's rule for the end of input.";
        add(doc, "AT_END", number, texts(&tables.at_end));
    }
    statics.push(transitions(&tables.transitions, number));
    if parts.memo {
        statics.push(format!(
            "/// A scan can fail after any distance in the states from 1 to this one.\n\
             const MEMO_STATES: usize = {};\n",
            tables.memo_states
        ));
    }
    statics.join("\n")
}

fn texts(numbers: &[usize]) -> Vec<String> {
    numbers.iter().map(usize::to_string).collect()
}

fn array(doc: &str, name: &str, element: &str, items: &[String]) -> String {
    let head = format!("/// {doc}\nstatic {name}: [{element}; {}]", items.len());
    match &filled(items, ", ", WIDTH - 2 * INDENT.len() - ",".len())[..] {
        [only] if only.len() < 40 => format!("{head} = [{only}];\n"),
        lines => format!("{head} = [\n{}];\n", indented(&(lines.join(",\n") + ","))),
    }
}

/// A grid, in which each row ends with the number of its state.
fn transitions(rows: &[Vec<usize>], number: &str) -> String {
    let digits = |value: usize| value.to_string().len();
    let widest = |class: usize| digits(rows.iter().map(|row| row[class]).max().unwrap_or(0));
    let widths: Vec<usize> = (0..rows[0].len()).map(widest).collect();
    let mut code = format!(
        "/// A row for each state, with the next state for each class.\n\
         static TRANSITIONS: [[{number}; {}]; {}] = [\n",
        widths.len(),
        rows.len()
    );
    let room = WIDTH - 2 * INDENT.len() - "[], // ".len() - digits(rows.len());
    for (state, row) in rows.iter().enumerate() {
        let cell = |(next, &width): (&usize, &usize)| format!("{next:width$}");
        let cells: Vec<String> = row.iter().zip(&widths).map(cell).collect();
        let cells = if row.iter().all(|&next| next == 0) {
            format!("0; {}", row.len())
        } else {
            filled(&cells, ",", room).join(&format!(",\n{INDENT} "))
        };
        code += &format!("{INDENT}[{cells}], // {state}\n");
    }
    code + "];\n"
}
