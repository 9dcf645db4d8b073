//! The text of a pattern: a literal, or `concat!` or `stringify!` of literals and words.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, Lit, Macro, Path, Token};

pub(crate) const NOT_A_LITERAL: &str = "a pattern must be a literal, since a derive cannot see the value \
    of a constant or a macro; to share one, write `#[lexer(subpattern name = \"..\")]` and `(?&name)`";

/// A string or a byte string.
pub(crate) struct Literal {
    pub(crate) bytes: Vec<u8>,
    pub(crate) is_unicode: bool,
    pub(crate) span: Span,
}

impl Literal {
    /// Whether one comes next, or something that can only have been meant as one.
    pub(crate) fn is_next(input: ParseStream<'_>) -> bool {
        input.peek(Lit) || TextMacro::next_in(input).is_some()
    }

    /// It as a pattern's text. In a byte string, each byte above 127 becomes an escape.
    pub(crate) fn text(&self) -> String {
        if self.is_unicode {
            return String::from_utf8_lossy(&self.bytes).into_owned();
        }
        let mut text = String::new();
        for &byte in &self.bytes {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                text += &format!("\\x{byte:02x}");
            }
        }
        text
    }
}

impl Parse for Literal {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let span = input.span();
        let (bytes, is_unicode) = match TextMacro::next_in(input) {
            Some(known) => (known.expand(input)?.into_bytes(), true),
            None if input.peek(Ident) => return Err(Error::new(span, NOT_A_LITERAL)),
            None => match input.parse() {
                Ok(Lit::Str(text)) => (text.value().into_bytes(), true),
                Ok(Lit::ByteStr(bytes)) => (bytes.value(), false),
                _ => {
                    let message =
                        "expected a pattern in double quotes, such as \"+\" or r\"[a-z]+\"";
                    return Err(Error::new(span, message));
                }
            },
        };
        Ok(Self {
            bytes,
            is_unicode,
            span,
        })
    }
}

/// A macro whose value follows from its arguments alone. rustc does not expand it for a derive.
#[derive(Clone, Copy)]
enum TextMacro {
    Concat,
    Stringify,
}

impl TextMacro {
    fn next_in(input: ParseStream<'_>) -> Option<Self> {
        let ahead = input.fork();
        let path = ahead.call(Path::parse_mod_style).ok()?;
        let name = path.segments.last().filter(|_| ahead.peek(Token![!]))?;
        match name.ident.to_string().as_str() {
            "concat" => Some(Self::Concat),
            "stringify" => Some(Self::Stringify),
            _ => None,
        }
    }

    /// Reads the call that [`next_in`](Self::next_in) has found.
    fn expand(self, input: ParseStream<'_>) -> syn::Result<String> {
        let call: Macro = input.parse()?;
        match self {
            Self::Concat => call.parse_body_with(concatenated),
            Self::Stringify => spelling(call.tokens),
        }
    }
}

fn concatenated(input: ParseStream<'_>) -> syn::Result<String> {
    let mut text = String::new();
    while !input.is_empty() {
        let span = input.span();
        match TextMacro::next_in(input) {
            Some(inner) => text += &inner.expand(input)?,
            None => match input.parse() {
                Ok(Lit::Str(part)) => text += &part.value(),
                Ok(Lit::Char(part)) => text.push(part.value()),
                Ok(Lit::Int(part)) => text += part.base10_digits(),
                Ok(Lit::Float(part)) => text += part.base10_digits(),
                Ok(Lit::Bool(part)) => text += &part.value.to_string(),
                Ok(_) => return Err(Error::new(span, "`concat!` cannot join bytes")),
                Err(_) => return Err(Error::new(span, NOT_A_LITERAL)),
            },
        }
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(text)
}

/// The spelling of one token of Rust. rustc does not promise where it puts blanks between several.
fn spelling(tokens: TokenStream) -> syn::Result<String> {
    let (mut text, mut is_complete) = (String::new(), false);
    for tree in tokens {
        let part = match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                Some(spelling(group.stream())?)
            }
            TokenTree::Group(_) => None,
            _ => Some(tree.to_string()),
        };
        let Some(part) = part.filter(|_| !is_complete) else {
            let message = "`stringify!` in a pattern takes one word, number or operator; \
                join several with `concat!`";
            return Err(Error::new(tree.span(), message));
        };
        text += &part;
        is_complete = !matches!(&tree, TokenTree::Punct(punct) if punct.spacing() == proc_macro2::Spacing::Joint);
    }
    Ok(text)
}
