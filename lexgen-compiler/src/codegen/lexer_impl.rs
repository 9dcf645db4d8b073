//! Writes the impls that tie a token type to its tables and actions.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::dispatch::{Dispatch, dispatch};
use super::lifetimes::{rename_lifetime, tick};
use super::mode_enum::mode_items;
use super::tables::{number, tables};
use super::{Interface, Modes};
use crate::pipeline::Layout;
use crate::spec::Spec;

/// With more actions than this, each place that inlines the scanner would be slow to compile.
const MOST_INLINED_ACTIONS: usize = 32;

/// The items that make the token type a lexer. `byte_string` writes a table's literal.
pub fn lexer_impl(
    spec: &Spec,
    layout: &Layout,
    interface: &Interface,
    byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
) -> TokenStream {
    let Interface {
        runtime,
        generics,
        bounds,
        token,
        allowed_lints,
        ..
    } = interface;
    let private = quote!(#runtime::__private);
    let modes = interface.modes.as_ref();
    let mode_items = modes.map(|modes| mode_items(modes, &private, allowed_lints));
    let tables = tables(layout, &private, byte_string);
    let trait_impl = trait_impl(spec, layout, interface, &tables);
    let stream_generics = interface.stream_generics.as_ref();
    let streamed = stream_generics
        .map(|generics| streamed_impl(layout, interface, generics, &source_type(spec)));
    let rejects = interface
        .rejects
        .then(|| quote!(#allowed_lints impl<#generics> #private::Rejects for #token #bounds {}));
    quote!(#mode_items #trait_impl #streamed #rejects)
}

/// `impl Lexer`. `tables` is the body of its function of that name.
fn trait_impl(
    spec: &Spec,
    layout: &Layout,
    interface: &Interface,
    tables: &TokenStream,
) -> TokenStream {
    let Interface {
        runtime,
        lex,
        generics,
        bounds,
        token,
        extras,
        make_error,
        allowed_lints,
        ..
    } = interface;
    let (private, lifetime) = (quote!(#runtime::__private), tick(&interface.lifetime));
    let source = source_type(spec);
    let error = interface
        .error
        .clone()
        .unwrap_or_else(|| quote!(#runtime::Error));
    let mode = interface
        .modes
        .as_ref()
        .map_or_else(|| quote!(()), |Modes { name, .. }| quote!(#name));
    let units = number(layout.unit_count);
    let on_entry = layout.on_entry.map(|action| {
        let action = number(action as usize);
        quote!(const ON_ENTRY: ::core::option::Option<#private::Action> = ::core::option::Option::Some(#action);)
    });
    let action = Ident::new("lexgen_action", Span::mixed_site());
    let Dispatch { unit, act } = dispatch(spec, layout, interface, &action);
    let inline_act = if layout.actions.len() - layout.unit_count <= MOST_INLINED_ACTIONS {
        quote!(#[inline(always)])
    } else {
        quote!(#[inline])
    };
    let hooks = hooks(interface);
    let hidden = |name| format_ident!("{}{name}", interface.item_prefix);
    let [mode_name, units_name, unit_name] = ["Mode", "UNITS", "unit"].map(hidden);
    let [act_name, make_error_name, tables_name] = ["act", "make_error", "tables"].map(hidden);
    quote! {
        #[automatically_derived]
        #allowed_lints
        impl<#generics> #runtime::Lexer<#lifetime> for #token #bounds {
            type Source = #source;
            type Extras = #extras;
            type Error = #error;
            type #mode_name = #mode;
            const #units_name: #private::Action = #units;
            #on_entry

            #[inline(always)]
            fn #unit_name(#action: #private::Action) -> Self {
                #unit
            }

            #inline_act
            fn #act_name(#lex: &mut #runtime::Scanner<#lifetime, Self>, #action: #private::Action) -> #private::Outcome<#lifetime, Self> {
                #act
            }

            #[inline]
            fn #make_error_name(#lex: &mut #runtime::Scanner<#lifetime, Self>) -> #error {
                #make_error
            }

            #hooks

            #[inline(always)]
            fn #tables_name<'lexgen>(_: &'lexgen #extras) -> &'lexgen #private::Tables<'lexgen> {
                #tables
            }
        }
    }
}

/// The trait's methods that do nothing unless a lexer has a use for them.
fn hooks(interface: &Interface) -> TokenStream {
    let runtime = &interface.runtime;
    let mut hooks = TokenStream::new();
    if interface.error.is_none() {
        hooks.extend(quote! {
            #[inline]
            fn locate_error(lexgen_error: &mut #runtime::Error, lexgen_span: #runtime::Span) {
                lexgen_error.locate(lexgen_span);
            }
        });
    }
    if let Some(statements) = &interface.before_leaving {
        hooks.extend(quote! {
            #[inline]
            fn before_leaving() {
                #statements
            }
        });
    }
    hooks
}

fn streamed_impl(
    layout: &Layout,
    interface: &Interface,
    generics: &TokenStream,
    source: &TokenStream,
) -> TokenStream {
    let Interface {
        runtime,
        token,
        extras,
        allowed_lints,
        ..
    } = interface;
    // A token that is not covariant gets an error about these two, so they say what to do.
    let [any, short, long] = [
        "lexgen_any",
        "set_lexer_reader_to_false",
        "for_a_token_that_is_not_covariant",
    ]
    .map(|name| Ident::new(name, Span::call_site()));
    let [any_token, short_token, long_token] =
        [&any, &short, &long].map(|name| rename_lifetime(token.clone(), &interface.lifetime, name));
    let [any, short, long] = [&any, &short, &long].map(tick);
    let may_look_ahead = interface.look_ahead.method(layout, runtime);
    quote! {
        #[automatically_derived]
        #allowed_lints
        impl<#generics> #runtime::__private::Streamed for #token {
            type Text = #source;
            type State = #extras;
            type Token<#any> = #any_token;

            #may_look_ahead

            #[inline(always)]
            fn shorten<#short, #long: #short>(
                lexgen_outcome: #runtime::__private::Outcome<#long, #long_token>,
            ) -> #runtime::__private::Outcome<#short, #short_token> {
                lexgen_outcome
            }
        }
    }
}

pub fn source_type(spec: &Spec) -> TokenStream {
    if spec.reads_bytes {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    }
}
