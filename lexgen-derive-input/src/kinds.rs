//! `#[lexer(kinds)]` on the enum, and `#[lexer(name = "..")]` on its variants.

use lexgen_compiler::codegen::{Kind, Kinds, MOST_KINDS, kind_items};
use lexgen_compiler::spec::Spec;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Ident, LitStr, Variant};

use crate::dialect::Dialect;
use crate::expand::generated;
use crate::lists::{each_item, set_once};
use crate::model::Model;
use crate::report::Report;
use crate::rule;
use crate::settings::Settings;

/// A variant, with the name that messages call it by if it is given one.
pub(crate) struct NamedVariant<'a> {
    variant: &'a Variant,
    name: Option<LitStr>,
}

impl<'a> NamedVariant<'a> {
    pub(crate) fn read(variant: &'a Variant, settings: &Settings, report: &mut Report) -> Self {
        let mut name = None;
        // logos passes over its attribute on a variant.
        let is_read = settings.dialect == Dialect::Lexgen || settings.kinds.is_some();
        for attribute in &variant.attrs {
            if !is_read || !attribute.path().is_ident(settings.dialect.attribute()) {
                continue;
            }
            let misplaced = "`#[lexer(..)]` goes on the enum; move it there";
            let mut read_item =
                |input: ParseStream<'_>, _: &mut Report| match input.parse::<Ident>() {
                    Ok(word) if word == "name" && settings.kinds.is_none() => Err(Error::new(
                        word.span(),
                        "only a kind has a name; add `#[lexer(kinds)]` to the enum",
                    )),
                    Ok(word) if word == "name" => set_once(&mut name, &word, input, Parse::parse),
                    _ => Err(Error::new(attribute.path().span(), misplaced)),
                };
            let result = attribute.parse_args_with(|list: ParseStream<'_>| {
                Ok(each_item(list, report, &mut read_item))
            });
            report.check(result);
        }
        Self { variant, name }
    }
}

/// Takes the setting back, with an error, if the variants cannot be numbered in a `u16`.
pub(crate) fn check_count(settings: &mut Settings, variant_count: usize, report: &mut Report) {
    let fits = (1..=MOST_KINDS).contains(&variant_count);
    if let Some(span) = settings.kinds.take_if(|_| !fits) {
        report.error(span, format!("kinds need from 1 to {MOST_KINDS} variants"));
    }
}

/// The enum of kinds and its impls, if they were asked for.
pub(crate) fn items(model: &Model<'_>, spec: &Spec) -> Option<TokenStream> {
    model.settings.kinds?;
    let token = &model.input.ident;
    let (_, arguments, bounds) = model.input.generics.split_for_impl();
    Some(kind_items(&Kinds {
        visibility: model.input.vis.to_token_stream(),
        name: generated(&format_ident!("{token}Kind")),
        generics: impl_parameters(&model.input.generics),
        token: quote!(#token #arguments),
        bounds: bounds.to_token_stream(),
        allowed_lints: TokenStream::new(),
        variants: model
            .variants
            .iter()
            .map(|own| kind(own, model, spec))
            .collect(),
    }))
}

fn kind(named: &NamedVariant<'_>, model: &Model<'_>, spec: &Spec) -> Kind {
    let variant = &named.variant.ident;
    let given_name = named.name.as_ref().map(LitStr::value);
    let mut kind = Kind::new(generated(variant), given_name, spec);
    // A rule that ignores case has lost the spelling that its author chose.
    let is_own_token = |own: &&rule::Rule<'_>| {
        own.kind == rule::Kind::Token && own.variant.is_some_and(|own| own.ident == *variant)
    };
    if let (Some(literal), Some(rule)) = (&mut kind.literal, model.rules.iter().find(is_own_token))
        && let Some(written) = &rule.arguments.pattern
    {
        *literal = String::from_utf8_lossy(&written.bytes).into_owned();
    }
    kind
}

/// What goes between `impl<` and `>`: the parameters with their bounds, and without their defaults.
fn impl_parameters(generics: &syn::Generics) -> TokenStream {
    let (bracketed, ..) = generics.split_for_impl();
    let mut trees = bracketed
        .to_token_stream()
        .into_iter()
        .skip(1)
        .collect::<Vec<_>>();
    trees.pop();
    trees.into_iter().collect()
}
