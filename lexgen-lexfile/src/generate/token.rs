//! The token type of a generated file: its variants, its enum, and the functions that start lexing.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::embed::Parts;
use crate::read::rust::Path;
use crate::read::{Body, LexFile, identifier};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::options::Runtime;

/// The types that a file's options choose.
pub(super) struct Types {
    pub(super) token: TokenStream,
    /// `'src`, if the token borrows from the input.
    pub(super) parameters: TokenStream,
    pub(super) extras: TokenStream,
    pub(super) extras_borrow: bool,
    /// `None` for the default error.
    pub(super) error: Option<TokenStream>,
    pub(super) mode: Ident,
}

pub(super) struct Variant {
    pub(super) name: Ident,
    /// The type that it holds, in parentheses.
    pub(super) payload: Option<TokenStream>,
    /// What `%token` calls its kind in messages.
    pub(super) shown_name: Option<String>,
}

impl Types {
    pub(super) fn new(file: &LexFile) -> Self {
        let options = &file.options;
        let chosen = |option: &Option<Place>| option.as_ref().map(|place| tokens_at(file, place));
        let (generated, parameters) = if file.borrowing_token().is_some() {
            (quote!(Token<'src>), quote!('src))
        } else {
            (quote!(Token), quote!())
        };
        Self {
            token: chosen(&options.token_type).unwrap_or(generated),
            parameters,
            extras: chosen(&options.extra_type).unwrap_or_else(|| quote!(())),
            extras_borrow: options
                .extra_type
                .as_ref()
                .is_some_and(|place| file.borrows_input(place)),
            error: chosen(&options.error_type),
            mode: format_ident!("{}Mode", file.token_type_name()),
        }
    }
}

fn tokens_at(file: &LexFile, place: &Place) -> TokenStream {
    file.text[place.clone()].parse().unwrap_or_default()
}

/// The variants that `%token` declares, and then those that actions name, each once.
pub(super) fn variants(file: &LexFile) -> Vec<Variant> {
    let mut named: Vec<(String, Option<&Place>)> = Vec::new();
    for token in &file.tokens {
        named.push((file.text[token.name.clone()].into(), token.payload.as_ref()));
    }
    let constants: BTreeSet<&String> = (file.rust.item_facts())
        .flat_map(|item| &item.constants)
        .collect();
    for action in &file.actions {
        if let Body::Token { name, .. } = &action.body {
            named.push((file.text[name.clone()].into(), None));
        }
        if file.options.token_type.is_none() {
            let names = action.facts.paths.iter().filter_map(unit_variant);
            let names = names.filter(|name| !constants.contains(name));
            named.extend(names.map(|name| (name.clone(), None)));
        }
    }
    let mut seen = BTreeSet::new();
    named.retain(|(name, _)| seen.insert(name.clone()));
    let variant = |(name, payload): (String, Option<&Place>)| {
        Some(Variant {
            name: identifier(&name).ok()?,
            shown_name: file.rust.declarations.shown_names.get(&name).cloned(),
            payload: payload.map(|place| tokens_at(file, place)),
        })
    };
    named.into_iter().filter_map(variant).collect()
}

/// The `Name` of a `Token::Name` that is not called.
fn unit_variant(path: &Path) -> Option<&String> {
    let [parent, name] = &path.segments[..] else {
        return None;
    };
    let is_variant = parent == "Token" && name.starts_with(char::is_uppercase);
    (is_variant && path.arguments().is_none()).then_some(name)
}

pub(super) fn token_enum(
    file: &LexFile,
    Types { token, .. }: &Types,
    variants: &[Variant],
) -> TokenStream {
    let traits = match &file.options.token_derive {
        Some(chosen) => tokens_at(file, chosen),
        None if variants.iter().all(|variant| variant.payload.is_none()) => {
            quote!(Clone, Copy, Debug, PartialEq, Eq, Hash)
        }
        None => quote!(Clone, Debug, PartialEq),
    };
    let variants = variants
        .iter()
        .map(|Variant { name, payload, .. }| quote!(#name #payload));
    quote! {
        /// What the lexer yields.
        #[derive(#traits)]
        #[allow(dead_code, missing_docs, non_camel_case_types, private_interfaces)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        pub enum #token {
            #(#variants),*
        }
    }
}

/// The ways to start lexing, as inherent functions so that no trait needs importing.
pub(super) fn constructors(file: &LexFile, types: &Types, parts: Option<&Parts>) -> TokenStream {
    let Types {
        token,
        parameters,
        extras,
        mode,
        ..
    } = types;
    let source = if file.spec.reads_bytes {
        quote!([u8])
    } else {
        quote!(str)
    };
    let own_lifetime = parameters.is_empty().then(|| quote!(<'src>));
    // Without `for`, rustc would refuse the function itself where the extras have no default.
    let has_default = (file.options.extra_type.as_ref())
        .map(|_| quote!(where for<'any> #extras: ::core::default::Default));
    // A crate without `std` may have no allocator, and so no feeder. If it has, `Lexer` offers it.
    let may_lack_allocator = file.options.no_std && file.options.runtime == Runtime::Crate;
    let feeder = (!may_lack_allocator && parts.is_some_and(|parts| parts.streams) && !file.adds_to_token("feeder")).then(|| {
        quote! {
            /// A scanner to which you hand the input, a piece at a time.
            pub fn feeder() -> self::lexgen_runtime::Feeder<Self> where for<'any> #extras: ::core::default::Default + ::core::clone::Clone {
                self::lexgen_runtime::Feeder::with_extras(::core::default::Default::default())
            }
        }
    });
    let reader = parts.is_some_and(Parts::has_reader).then(|| {
        quote! {
            /// A scanner that reads `input` a piece at a time.
            pub fn reader<R: lexgen_runtime::__private::Read>(input: R) -> lexgen_runtime::Reader<R, Self> #has_default {
                lexgen_runtime::Reader::with_extras(input, ::core::default::Default::default())
            }
        }
    });
    let has_resume = file.options.runtime != Runtime::Minimal && !file.adds_to_token("resume");
    let resume = has_resume.then(|| {
        quote! {
            /// A scanner that starts at `offset` in `source`, with a state that another has saved.
            pub fn resume #own_lifetime(source: &'src #source, offset: usize, state: lexgen_runtime::ScannerState<#mode, #extras>) -> lexgen_runtime::Scanner<'src, Self> {
                lexgen_runtime::Scanner::resume(source, offset, state)
            }
        }
    });
    quote! {
        #[allow(dead_code, clippy::all, clippy::pedantic, clippy::nursery)]
        impl<#parameters> #token {
            /// A scanner over `source`.
            pub fn lexer #own_lifetime(source: &'src #source) -> lexgen_runtime::Scanner<'src, Self> #has_default {
                Self::lexer_with_extras(source, ::core::default::Default::default())
            }

            /// A scanner over `source` that starts with the given state.
            pub fn lexer_with_extras #own_lifetime(source: &'src #source, extras: #extras) -> lexgen_runtime::Scanner<'src, Self> {
                lexgen_runtime::Scanner::with_extras(source, extras)
            }

            #resume
            #reader
            #feeder
        }
    }
}
