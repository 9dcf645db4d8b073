//! From the model and its tables to the expansion. Nothing can fail here.

use std::path::Path;

use lexgen_compiler::codegen::{Arm, ArmBody, Interface, Modes, lexer_impl};
use lexgen_compiler::pipeline::Layout;
use lexgen_compiler::spec::{RuleId, Spec};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident};

use crate::fields;
use crate::look_ahead::look_ahead;
use crate::model::Model;
use crate::own_default::is_default_implemented;
use crate::rule::Rule;

pub(crate) fn expand(
    model: &Model<'_>,
    spec: &Spec,
    layout: &Layout,
    file: Option<&Path>,
) -> TokenStream {
    let Model {
        settings, generics, ..
    } = model;
    let lex = Ident::new("lexgen_scanner", Span::mixed_site());
    let extras = settings
        .extras
        .as_ref()
        .map_or_else(|| quote!(()), |extras| generics.adapt(extras));
    let interface = Interface {
        runtime: model.runtime(),
        item_prefix: settings.dialect.item_prefix(),
        lifetime: generics.lifetime.clone(),
        generics: generics.for_impl(),
        bounds: generics.bounds.clone(),
        token: generics.token.clone(),
        extras,
        error: settings.error.as_ref().map(|error| generics.adapt(error)),
        make_error: make_error(model, &lex),
        modes: modes(model, file),
        stream_generics: generics
            .can_stream(settings)
            .then(|| generics.parameters.clone()),
        look_ahead: look_ahead(model),
        rejects: settings.rejects,
        before_each: None,
        before_leaving: None,
        allowed_lints: TokenStream::new(),
        arms: arms(model, spec, &lex),
        lex,
    };
    lexer_impl(spec, layout, &interface, &mut |bytes| {
        Literal::byte_string(bytes).into_token_stream()
    })
}

fn modes(model: &Model<'_>, file: Option<&Path>) -> Option<Modes> {
    let declared = &model.settings.modes;
    if declared.is_empty() {
        return None;
    }
    let mut variants = vec![format_ident!("Initial")];
    variants.extend(declared.iter().map(generated));
    let name = format_ident!("{}Mode", model.input.ident);
    Some(Modes {
        visibility: model.input.vis.to_token_stream(),
        has_default: !is_default_implemented(&name.to_string(), file),
        name,
        variants,
    })
}

/// The same name. Lints take what it defines for generated code, and do not call that unused.
pub(crate) fn generated(name: &Ident) -> Ident {
    let mut generated = name.clone();
    generated.set_span(Span::call_site().located_at(name.span()));
    generated
}

fn arms(model: &Model<'_>, spec: &Spec, lex: &Ident) -> Vec<Arm> {
    debug_assert_eq!(model.rules.len(), spec.rules.len());
    let arm_of = |(id, rule): (RuleId, &Rule<'_>)| {
        let body = match rule.variant_with_fields() {
            Some(variant) => {
                let token = fields::token(model, variant, &spec.rule(id).groups(), lex);
                arm_with_fields(model, rule, &token, lex)
            }
            None => arm(model, rule, lex),
        };
        Arm {
            rules: vec![id],
            body,
        }
    };
    spec.rule_ids().zip(&model.rules).map(arm_of).collect()
}

fn arm(model: &Model<'_>, rule: &Rule<'_>, lex: &Ident) -> ArmBody {
    let runtime = model.runtime();
    let variant = rule.variant.map(|variant| &variant.ident);
    let Some(callback) = model.callback_of(rule) else {
        return match (model.yielded_variant(rule), rule.payload()) {
            (None, _) => ArmBody::Skip,
            (Some(_), None) => ArmBody::Token(quote!(Self::#variant)),
            (Some(_), Some(payload)) => {
                let slice = quote_spanned!(shown_at(payload)=> #lex.slice());
                ArmBody::Token(quote!(Self::#variant(#slice)))
            }
        };
    };
    let (span, call) = (shown_at(callback), call(model, callback, lex));
    let returned = Ident::new("lexgen_returned", span);
    let outcome = match (variant, rule.payload()) {
        (None, _) => {
            quote_spanned!(span=> #runtime::__private::ForSkip::<Self>::outcome(#returned))
        }
        (Some(variant), None) => {
            quote_spanned!(span=> #runtime::__private::ForUnit::outcome(#returned, #lex, Self::#variant))
        }
        (Some(variant), Some(_)) => {
            quote_spanned!(span=> #runtime::__private::ForValue::outcome(Self::#variant, #returned, #lex))
        }
    };
    ArmBody::Outcome(quote!({
        let #returned = #call;
        #outcome
    }))
}

/// `token` is an expression for an `Option`. A callback gets the token as it does a unit variant.
fn arm_with_fields(
    model: &Model<'_>,
    rule: &Rule<'_>,
    token: &TokenStream,
    lex: &Ident,
) -> ArmBody {
    let runtime = model.runtime();
    let (filled, returned) = (
        Ident::new("lexgen_filled", Span::mixed_site()),
        Ident::new("lexgen_returned", Span::mixed_site()),
    );
    let callback = rule.arguments.callback.as_ref();
    let result = callback.map_or_else(|| quote!(()), |callback| call(model, callback, lex));
    let span = callback.map_or_else(Span::mixed_site, shown_at);
    let outcome =
        quote_spanned!(span=> #runtime::__private::ForUnit::outcome(#returned, #lex, #filled));
    ArmBody::Outcome(quote!(match #token {
        ::core::option::Option::Some(#filled) => {
            let #returned = #result;
            #outcome
        }
        ::core::option::Option::None => #runtime::__private::invalid(#lex),
    }))
}

fn make_error(model: &Model<'_>, lex: &Ident) -> TokenStream {
    let error = match (&model.settings.error_callback, &model.settings.error) {
        (Some(callback), _) => {
            let call = call(model, callback, lex);
            quote_spanned!(shown_at(callback)=> ::core::convert::Into::into(#call))
        }
        (None, Some(error)) => {
            quote_spanned!(shown_at(error)=> ::core::default::Default::default())
        }
        (None, None) => quote!(#lex.error()),
    };
    // A variant that only skips is never made, and rustc would call it dead.
    let skipped = model
        .rules
        .iter()
        .filter(|rule| model.yielded_variant(rule).is_none())
        .filter(|rule| rule.variant_with_fields().is_none())
        .filter_map(|rule| rule.variant)
        .map(|variant| &variant.ident);
    quote!(#(let _ = Self::#skipped;)* #error)
}

fn call(model: &Model<'_>, callback: &Expr, lex: &Ident) -> TokenStream {
    let (runtime, code) = (model.runtime(), model.generics.adapt(callback));
    match callback {
        Expr::Path(_) => quote_spanned!(shown_at(callback)=> #code(#lex)),
        _ => quote_spanned!(shown_at(callback)=> #runtime::__private::call(#lex, #code)),
    }
}

/// Puts rustc's errors at the user's tokens, while lints still see generated code.
fn shown_at(tokens: &impl ToTokens) -> Span {
    Span::mixed_site().located_at(tokens.span())
}
