//! `%option kinds`: the enum that has the token's variants without their fields.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::token::{Types, Variant};
use crate::read::c::Returned;
use crate::read::{Body, LexFile};
use lexgen_compiler::codegen::{Kind, Kinds, MOST_KINDS, kind_items};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::spec::Spec;

/// The enum and its impls, or nothing if the file does not ask for them.
pub(super) fn kinds(
    file: &LexFile,
    types: &Types,
    variants: &[Variant],
) -> Result<TokenStream, Box<Finding>> {
    if !file.options.kinds {
        return Ok(TokenStream::new());
    }
    if !(1..=MOST_KINDS).contains(&variants.len()) {
        let place = file.options.place_of("kinds").unwrap_or_default();
        let message = format!("kinds need from 1 to {MOST_KINDS} tokens");
        return Err(Finding::error(place, message).into());
    }
    let spec = with_returned_tokens(file);
    let kind =
        |variant: &Variant| Kind::new(variant.name.clone(), variant.shown_name.clone(), &spec);
    Ok(kind_items(&Kinds {
        visibility: quote!(pub),
        name: format_ident!("{}Kind", file.token_type_name()),
        generics: types.parameters.clone(),
        token: types.token.clone(),
        bounds: TokenStream::new(),
        allowed_lints: quote! {
            #[allow(dead_code, non_camel_case_types)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        },
        variants: variants.iter().map(kind).collect(),
    }))
}

/// The file's rules, and a copy of a rule for each token that its statements return. So a token's
/// literal does not depend on which form its action has.
fn with_returned_tokens(file: &LexFile) -> Spec {
    let mut spec = file.spec.clone();
    let statements = file
        .actions
        .iter()
        .filter(|action| matches!(action.body, Body::Statements(_)));
    for action in statements {
        for returned in &action.outline.returns {
            let Returned::Token(name) = returned else {
                continue;
            };
            for &id in &action.rules {
                let mut rule = file.spec.rule(id).clone();
                rule.effect.token = Some(name.clone());
                spec.rules.push(rule);
            }
        }
    }
    spec
}
