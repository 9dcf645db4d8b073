//! Writes the enum of a token's kinds: its variants without their fields, each with a name to show.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::tables::number;
use crate::spec::Spec;

/// A kind is a `u16`.
pub const MOST_KINDS: usize = 1 << 16;

/// The enum of a token's kinds.
pub struct Kinds {
    /// The token type's visibility.
    pub visibility: TokenStream,
    /// The enum's name.
    pub name: Ident,
    /// What goes between `impl<` and `>`, for the token type.
    pub generics: TokenStream,
    /// The token type.
    pub token: TokenStream,
    /// Its `where` clause, if any.
    pub bounds: TokenStream,
    /// An attribute for each item, as in [`Interface`](super::Interface).
    pub allowed_lints: TokenStream,
    /// One for each of the token's variants, in order: at least one, and at most [`MOST_KINDS`].
    pub variants: Vec<Kind>,
}

/// One variant of the token type.
pub struct Kind {
    /// Its name in Rust.
    pub variant: Ident,
    /// What its author calls it in messages.
    pub given_name: Option<String>,
    /// The one text that its rules match.
    pub literal: Option<String>,
}

impl Kind {
    /// The kind of `variant`, with the literal that the rules of `spec` give it.
    pub fn new(variant: Ident, given_name: Option<String>, spec: &Spec) -> Self {
        Self {
            literal: crate::literal::of_token(spec, &unraw(&variant)),
            variant,
            given_name,
        }
    }

    fn shown_name(&self) -> String {
        match (&self.given_name, &self.literal) {
            (Some(name), _) => name.clone(),
            (None, Some(literal)) => format!("`{}`", visible(literal)),
            (None, None) => in_lower_case_words(&unraw(&self.variant)),
        }
    }
}

/// The enum, its impls, and the token's method `kind`.
pub fn kind_items(kinds: &Kinds) -> TokenStream {
    let Kinds {
        visibility,
        name,
        generics,
        token,
        bounds,
        allowed_lints,
        ..
    } = kinds;
    let variants: Vec<&Ident> = kinds.variants.iter().map(|kind| &kind.variant).collect();
    let docs = variants
        .iter()
        .map(|variant| format!(" The kind of the token `{}`.", unraw(variant)));
    let inherent_items = inherent_items(kinds, &variants);
    let trait_impls = trait_impls(kinds, &variants);
    quote! {
        /// What a token is, apart from what it holds.
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq,
            ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash
        )]
        #[repr(u16)]
        #allowed_lints
        #visibility enum #name {
            #(#[doc = #docs] #variants),*
        }

        #allowed_lints
        impl #name {
            #inherent_items
        }

        #trait_impls

        #allowed_lints
        impl<#generics> #token #bounds {
            /// What this token is, apart from what it holds.
            #[inline]
            #[must_use]
            #visibility const fn kind(&self) -> #name {
                match self {
                    #(Self::#variants { .. } => #name::#variants,)*
                }
            }
        }
    }
}

/// `ALL` and `literal`.
fn inherent_items(kinds: &Kinds, variants: &[&Ident]) -> TokenStream {
    let (visibility, count) = (&kinds.visibility, number(variants.len()));
    let mut literal_arms = TokenStream::new();
    for Kind {
        variant, literal, ..
    } in &kinds.variants
    {
        literal_arms.extend(match literal {
            Some(text) => quote!(Self::#variant => ::core::option::Option::Some(#text),),
            None => quote!(Self::#variant => ::core::option::Option::None,),
        });
    }
    quote! {
        /// Every kind, in order.
        #visibility const ALL: [Self; #count] = [#(Self::#variants),*];

        /// The text of a token of this kind, if its rule is a literal.
        #[must_use]
        #visibility const fn literal(self) -> ::core::option::Option<&'static ::core::primitive::str> {
            match self {
                #literal_arms
            }
        }
    }
}

/// `Display`, and the conversions to and from a number.
fn trait_impls(kinds: &Kinds, variants: &[&Ident]) -> TokenStream {
    let Kinds {
        name,
        allowed_lints,
        ..
    } = kinds;
    let shown_names = kinds.variants.iter().map(Kind::shown_name);
    let last = number(variants.len() - 1);
    let numbers = (0..variants.len()).map(number);
    let too_big = (variants.len() < MOST_KINDS)
        .then(|| quote!(_ => ::core::result::Result::Err(lexgen_number),));
    let refusal = format!(" A number above {last} is given back as the error.");
    quote! {
        #[automatically_derived]
        #allowed_lints
        impl ::core::fmt::Display for #name {
            fn fmt(&self, lexgen_formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                lexgen_formatter.pad(match self {
                    #(Self::#variants => #shown_names,)*
                })
            }
        }

        #[automatically_derived]
        #allowed_lints
        impl ::core::convert::From<#name> for ::core::primitive::u16 {
            #[inline]
            fn from(lexgen_kind: #name) -> Self {
                lexgen_kind as Self
            }
        }

        #[doc = #refusal]
        #[automatically_derived]
        #allowed_lints
        impl ::core::convert::TryFrom<::core::primitive::u16> for #name {
            type Error = ::core::primitive::u16;

            #[inline]
            fn try_from(lexgen_number: ::core::primitive::u16) -> ::core::result::Result<Self, ::core::primitive::u16> {
                match lexgen_number {
                    #(#numbers => ::core::result::Result::Ok(Self::#variants),)*
                    #too_big
                }
            }
        }
    }
}

/// Escapes what would break a message's line or not show in it. Marks on letters stay as they are.
fn visible(literal: &str) -> String {
    let mut shown = String::new();
    for character in literal.chars() {
        let is_blank = character.is_whitespace() || character == '\u{feff}';
        if character.is_control() || is_blank {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

fn unraw(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").into()
}

/// A word starts after `_`, at a capital after any other letter or a digit, and at the last of
/// several capitals if a small letter follows it.
fn in_lower_case_words(name: &str) -> String {
    let mut words = String::new();
    let mut previous = '_';
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        let is_before_small = letters.peek().is_some_and(|next| next.is_lowercase());
        let starts_word = previous == '_'
            || (letter.is_uppercase() && (!previous.is_uppercase() || is_before_small));
        if letter != '_' {
            if starts_word && !words.is_empty() {
                words.push(' ');
            }
            words.extend(letter.to_lowercase());
        }
        previous = letter;
    }
    words
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_literal_is_shown_on_one_line() {
        for (literal, shown) in [
            ("\r\n\t", r"`\r\n\t`"),
            ("\u{1b}[\u{2028}\u{feff}", r"`\u{1b}[\u{2028}\u{feff}`"),
            (r#"else if\"'"#, r#"`else if\"'`"#),
            ("कुछ", "`कुछ`"),
        ] {
            let kind = super::Kind {
                variant: quote::format_ident!("A"),
                given_name: None,
                literal: Some(literal.into()),
            };
            assert_eq!(kind.shown_name(), shown);
        }
    }

    #[test]
    fn a_name_is_cut_into_words() {
        for (name, words) in [
            ("LowerName", "lower name"),
            ("LParen", "l paren"),
            ("HTTPVersion", "http version"),
            ("Utf8Text", "utf8 text"),
            ("LEFT_PAREN", "left paren"),
            ("_kw__if_", "kw if"),
            ("EOF", "eof"),
            ("GroßÄrger", "groß ärger"),
        ] {
            assert_eq!(super::in_lower_case_words(name), words);
        }
    }
}
