//! Finds a file's functions, and its enums that derive a lexer.
//!
//! It walks tokens rather than a syntax tree. So it also sees into a macro such as `cfg_if!`, and a
//! slip elsewhere in a file that is being edited does not hide the enum.

use lexgen_compiler::finding::Finding;
use lexgen_compiler::limits::{Limit, Limits};
use proc_macro2::{Delimiter, Group, Ident, LexError, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Meta, Path, Token};

use crate::Dialect;

#[derive(Default)]
pub(super) struct Items {
    pub(super) enums: Vec<DerivingEnum>,
    pub(super) functions: Vec<Function>,
}

pub(super) struct DerivingEnum {
    pub(super) name: Ident,
    /// Its name, after those of the modules and functions that it is in.
    pub(super) path: String,
    pub(super) dialect: Dialect,
    tokens: TokenStream,
}

pub(super) struct Function {
    pub(super) name: Ident,
    /// From `fn` up to the body.
    pub(super) signature: TokenStream,
    pub(super) body: TokenStream,
}

impl Items {
    pub(super) fn of_text(text: &str, limits: &Limits) -> Result<Self, Box<Finding>> {
        let tokens = text.parse().map_err(|error: LexError| {
            let message = "this is not Rust: a bracket, a quote or a comment is not closed, \
                or a character is out of place";
            Finding::error(error.span().byte_range(), message)
        })?;
        let mut items = Self::default();
        items.collect(tokens, "", 0, limits)?;
        Ok(items)
    }

    /// `prefix` is the path of what `tokens` are inside, with a last `::`.
    fn collect(
        &mut self,
        tokens: TokenStream,
        prefix: &str,
        depth: usize,
        limits: &Limits,
    ) -> Result<(), Box<Finding>> {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        // An item starts after the `;` or the braces that end the one before it.
        let mut start = 0;
        for (at, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Punct(punct) if punct.as_char() == ';' => start = at + 1,
                TokenTree::Group(group) => {
                    let nesting = limits.check(Limit::Nesting, depth + 1);
                    let place = || group.span_open().byte_range();
                    nesting.map_err(|too_big| Finding::too_big(place(), &too_big))?;
                    let mut inner_prefix = Some(prefix.to_owned());
                    if group.delimiter() == Delimiter::Brace {
                        inner_prefix = self.add_item(&trees[start..at], group, prefix);
                        start = at + 1;
                    }
                    if let Some(inner_prefix) = inner_prefix {
                        self.collect(group.stream(), &inner_prefix, depth + 1, limits)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Notes the item that has this head and body. Returns the prefix of the items inside it,
    /// unless it is a macro's definition, which has none yet.
    fn add_item(&mut self, head: &[TokenTree], body: &Group, prefix: &str) -> Option<String> {
        for at in 0..head.len() {
            let (keyword, name) = match &head[at..] {
                [TokenTree::Ident(word), ..] if word == "macro_rules" => return None,
                [TokenTree::Ident(keyword), TokenTree::Ident(name), ..] => (keyword, name),
                _ => continue,
            };
            match keyword.to_string().as_str() {
                "enum" => self.add_enum(name, without_inner_attributes(head), body, prefix),
                "fn" => self.functions.push(Function {
                    name: name.clone(),
                    signature: head[at..].iter().cloned().collect(),
                    body: body.stream(),
                }),
                "mod" => {}
                _ => continue,
            }
            return Some(format!("{prefix}{name}::"));
        }
        Some(prefix.into())
    }

    fn add_enum(&mut self, name: &Ident, head: &[TokenTree], body: &Group, prefix: &str) {
        let mut tokens: TokenStream = head.iter().cloned().collect();
        let outer_attributes = |input: ParseStream<'_>| {
            let attributes = input.call(Attribute::parse_outer)?;
            input.parse::<TokenStream>().map(|_| attributes)
        };
        let parsed = syn::parse::Parser::parse2(outer_attributes, tokens.clone());
        let mut attributes = parsed.unwrap_or_default();
        unwrap_conditions(&mut attributes);
        if let Some(dialect) = attributes.iter().find_map(derived_dialect) {
            tokens.extend([TokenTree::Group(body.clone())]);
            self.enums.push(DerivingEnum {
                name: name.clone(),
                path: format!("{prefix}{name}"),
                dialect,
                tokens,
            });
        }
    }
}

impl DerivingEnum {
    pub(super) fn parse(&self) -> Result<DeriveInput, Box<Finding>> {
        let mut input: DeriveInput = syn::parse2(self.tokens.clone())
            .map_err(|error| Finding::error(error.span().byte_range(), error.to_string()))?;
        unwrap_conditions(&mut input.attrs);
        if let Data::Enum(data) = &mut input.data {
            for variant in &mut data.variants {
                unwrap_conditions(&mut variant.attrs);
            }
        }
        Ok(input)
    }
}

/// The head of a module's first item, less each `#![..]` of the module.
fn without_inner_attributes(mut head: &[TokenTree]) -> &[TokenTree] {
    while let [TokenTree::Punct(hash), TokenTree::Punct(bang), _, rest @ ..] = head
        && (hash.as_char(), bang.as_char()) == ('#', '!')
    {
        head = rest;
    }
    head
}

/// Puts the attributes that each `cfg_attr` holds in its place.
fn unwrap_conditions(attributes: &mut Vec<Attribute>) {
    for attribute in std::mem::take(attributes) {
        if !attribute.path().is_ident("cfg_attr") {
            attributes.push(attribute);
            continue;
        }
        let list = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
        let mut inner = Vec::new();
        for meta in list.unwrap_or_default().into_iter().skip(1) {
            inner.push(Attribute {
                meta,
                ..attribute.clone()
            });
        }
        unwrap_conditions(&mut inner);
        attributes.extend(inner);
    }
}

fn derived_dialect(attribute: &Attribute) -> Option<Dialect> {
    if !attribute.path().is_ident("derive") {
        return None;
    }
    let paths = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
    paths.ok()?.iter().find_map(
        |path| match path.segments.last()?.ident.to_string().as_str() {
            "Lexer" => Some(Dialect::Lexgen),
            "Logos" => Some(Dialect::Logos),
            _ => None,
        },
    )
}
