//! Formats generated items while keeping some text exactly as it is.
//!
//! Tokens lose comments and layout. So the user's code and the tables go through the formatter
//! as placeholder names, and are put back afterwards.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::layout::{INDENT, WIDTH};

const PLACEHOLDER: &str = "LEXGEN_VERBATIM_";

#[derive(Default)]
pub(super) struct Verbatim {
    texts: Vec<String>,
}

impl Verbatim {
    /// An expression that will be printed as `text`.
    pub(super) fn keep(&mut self, text: String) -> TokenStream {
        self.texts.push(text);
        let name = format_ident!("{PLACEHOLDER}{}", self.texts.len() - 1);
        quote!(#name)
    }

    /// A byte-string literal. rustc reads one far faster than an array of as many numbers.
    pub(super) fn byte_string(&mut self, bytes: &[u8]) -> TokenStream {
        let line_break = format!("\\\n{}", INDENT.repeat(3));
        let room = WIDTH - line_break.len();
        let escapes: Vec<String> = (0..=u8::MAX)
            .map(|byte| match byte {
                0 => "\\0".into(),
                _ => format!("\\x{byte:02x}"),
            })
            .collect();
        let mut literal = String::from("b\"");
        let mut line_len = room;
        for &byte in bytes {
            let escape = &escapes[usize::from(byte)];
            if line_len + escape.len() > room {
                literal.push_str(&line_break);
                line_len = 0;
            }
            literal.push_str(escape);
            line_len += escape.len();
        }
        self.keep(literal + "\"")
    }

    /// Appends each item, formatted. It is marked so that rustfmt leaves it alone, since a
    /// project's own settings would make the file differ from a fresh one.
    pub(super) fn print(&self, items: TokenStream, printed: &mut String) -> syn::Result<()> {
        for item in syn::parse2::<syn::File>(items)?.items {
            let mut alone: syn::File = syn::parse_quote!();
            alone.items.push(item);
            printed.push_str("\n#[rustfmt::skip]\n");
            self.put_back(&with_blank_lines(&prettyplease::unparse(&alone)), printed);
        }
        Ok(())
    }

    /// Appends `formatted`, with each placeholder replaced by its text.
    fn put_back(&self, formatted: &str, printed: &mut String) {
        let mut parts = formatted.split(PLACEHOLDER);
        printed.extend(parts.next());
        for part in parts {
            let rest = part.trim_start_matches(|character: char| character.is_ascii_digit());
            let index: Option<usize> = part[..part.len() - rest.len()].parse().ok();
            match index.and_then(|index| self.texts.get(index)) {
                Some(text) => printed.extend([text, rest]),
                // One of the user's own names starts as a placeholder does.
                None => printed.extend([PLACEHOLDER, part]),
            }
        }
    }
}

/// A formatted item, with a blank line before each function that follows another member.
fn with_blank_lines(item: &str) -> String {
    let mut spaced = String::new();
    let mut follows_member = false;
    for line in item.lines() {
        let member = line.strip_prefix(INDENT).unwrap_or_default();
        let opens_function = ["#[", "///", "fn ", "pub fn "].map(|start| member.starts_with(start));
        if follows_member && opens_function.contains(&true) {
            spaced.push('\n');
        }
        follows_member = member.ends_with(['}', ';']);
        spaced.extend([line, "\n"]);
    }
    spaced
}
