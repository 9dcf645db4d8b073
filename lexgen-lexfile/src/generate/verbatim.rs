//! Formats generated items while keeping some text exactly as it is.
//!
//! Tokens lose comments and layout. So the user's code, and the tables, go through the formatter
//! as placeholder names and are put back afterwards.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::compact::compact;

const PLACEHOLDER: &str = "LEXGEN_VERBATIM_";
/// Generated code spells every path in full.
const CODE_WIDTH: usize = 160;
/// Nobody reads a table, so its lines are as long as editors take well.
const TABLE_WIDTH: usize = 2000;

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

    /// A byte-string literal.
    pub(super) fn byte_string(&mut self, bytes: &[u8]) -> TokenStream {
        const BREAK: &str = "\\\n            ";
        let escapes: Vec<String> = (0..=u8::MAX)
            .map(|byte| match byte {
                0 => "\\0".into(),
                // Letters could spell a word that someone searches for, and after `\0` digits mislead.
                b'!' | b'#'..=b'/' | b':'..=b'[' | b']'..=b'`' => char::from(byte).into(),
                _ => format!("\\x{byte:02x}"),
            })
            .collect();
        let mut literal = String::from("b\"");
        literal.reserve(4 * bytes.len());
        let mut line_start = literal.len();
        for &byte in bytes {
            if literal.len() - line_start > TABLE_WIDTH - BREAK.len() {
                literal.push_str(BREAK);
                line_start = literal.len();
            }
            literal.push_str(&escapes[usize::from(byte)]);
        }
        self.keep(literal + "\"")
    }

    /// Appends each item, formatted, and marked so that rustfmt leaves it alone.
    pub(super) fn print(&self, items: TokenStream, printed: &mut String) -> syn::Result<()> {
        printed.reserve(2 * self.texts.iter().map(String::len).sum::<usize>());
        for item in syn::parse2::<syn::File>(items)?.items {
            let mut alone: syn::File = syn::parse_quote!();
            alone.items.push(item);
            let has_placeholder = |line: &str| line.contains(PLACEHOLDER);
            let formatted = compact(&prettyplease::unparse(&alone), CODE_WIDTH, has_placeholder);
            printed.push_str("\n#[rustfmt::skip]\n");
            self.put_back(&formatted, printed);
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
