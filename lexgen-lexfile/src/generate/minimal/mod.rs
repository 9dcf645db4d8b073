//! `--runtime minimal`: the scanner of the textbook, with no `unsafe`, no crate and no `std`.

mod cut;
mod lacking;
mod scanner;
mod tables;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub use self::cut::Cut;
use self::lacking::first_use_of_stack;
pub(crate) use self::lacking::refusals;
use self::scanner::{Parts, module_body};
pub use self::tables::Tables;
use super::actions::Actions;
use super::token::{Types, constructors};
use super::verbatim::Verbatim;
use super::{Backend, arms, modes, runtime_module};
use crate::read::LexFile;
use lexgen_compiler::codegen::{Arm, ArmBody, Modes};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::pipeline::Compiled;
use lexgen_compiler::spec::{ModeChange, ModeId, Spec};

pub(super) fn backend(
    file: &LexFile,
    compiled: &Compiled,
    types: &Types,
    actions: &Actions<'_>,
    verbatim: &mut Verbatim,
) -> Result<Backend, Box<Finding>> {
    let (spec, modes) = (&file.spec, modes(file, types));
    let tables = Tables::new(spec, compiled)?;
    let mut items = mode_enum(&modes);
    items.extend(lexer_impl(
        spec,
        &tables,
        types,
        &modes,
        &arms(file, actions, verbatim),
    ));
    items.extend(constructors(file, types, None));
    let parts = Parts::new(&tables, first_use_of_stack(file).is_some());
    let mark = compiled.layout.tables().opening_mark;
    let runtime = runtime_module(&module_body(spec, &tables, parts, mark, &types.mode));
    Ok(Backend { items, runtime })
}

/// The impl that holds the actions.
fn lexer_impl(
    spec: &Spec,
    tables: &Tables,
    types: &Types,
    modes: &Modes,
    arms: &[Arm],
) -> TokenStream {
    let Types { token, extras, .. } = types;
    let mut numbers_of_rule = vec![Vec::new(); spec.rules.len()];
    for (number, rule) in (1..).zip(&tables.rules) {
        numbers_of_rule[rule.0].push(Literal::usize_unsuffixed(number));
    }
    let arms = arms.iter().filter_map(|Arm { rules, body }| {
        let numbers = rules.iter().flat_map(|rule| &numbers_of_rule[rule.0]);
        let body = arm_body(body, spec.rule(rules[0]).effect.mode_change, modes)?;
        Some(quote!(#(#numbers)|* => #body,))
    });
    let (error, locate) = match &types.error {
        Some(own) => (own.clone(), quote!()),
        None => (
            quote!(lexgen_runtime::Error),
            quote! {
                fn locate(error: &mut lexgen_runtime::Error, span: lexgen_runtime::Span) {
                    error.locate(span);
                }
            },
        ),
    };
    quote! {
        #[allow(unreachable_code, unused_braces, unused_parens, unused_variables)]
        #[allow(single_use_lifetimes, clippy::all, clippy::pedantic, clippy::nursery)]
        impl<'src> lexgen_runtime::Lexer<'src> for #token {
            type Extras = #extras;
            type Error = #error;

            #[inline]
            fn act(
                lex: &mut lexgen_runtime::Scanner<'src, Self>,
                lexgen_rule: usize,
            ) -> lexgen_runtime::Outcome<'src, Self> {
                let token = match lexgen_rule {
                    #(#arms)*
                    _ => return ::core::option::Option::None,
                };
                ::core::option::Option::Some(::core::result::Result::Ok(token))
            }

            #locate
        }
    }
}

/// An expression that gives a token or returns, after it has changed the mode. A plain skip has none.
fn arm_body(
    body: &ArmBody,
    change: Option<ModeChange<ModeId>>,
    modes: &Modes,
) -> Option<TokenStream> {
    let variant = |mode: ModeId| {
        let (name, variant) = (&modes.name, &modes.variants[mode.0]);
        quote!(#name::#variant)
    };
    let change = change.map(|change| match change.map(variant) {
        ModeChange::Begin(mode) => quote!(lex.begin(#mode);),
        ModeChange::Push(mode) => quote!(lex.push(#mode);),
        ModeChange::Pop => quote!(lex.pop();),
        ModeChange::TryPop => quote!(lex.try_pop();),
        ModeChange::BeginAndPush(saved, mode) => quote!(lex.begin(#saved); lex.push(#mode);),
    });
    Some(match (body, change) {
        (ArmBody::Token(token), None) => token.clone(),
        (ArmBody::Token(token), Some(change)) => quote!({ #change #token }),
        (ArmBody::Skip, None) => return None,
        (ArmBody::Skip, Some(change)) => quote!({ #change return ::core::option::Option::None; }),
        (ArmBody::Outcome(outcome), None) => quote!(return #outcome),
        (ArmBody::Outcome(outcome), Some(change)) => {
            quote!({ let outcome = #outcome; #change return outcome; })
        }
    })
}

fn mode_enum(modes: &Modes) -> TokenStream {
    let Modes { name, variants, .. } = modes;
    let (derive, mark) = if modes.has_default {
        (quote!(Default,), quote!(#[default]))
    } else {
        (quote!(), quote!())
    };
    quote! {
        /// The lexer's modes. It starts in the first.
        #[derive(Clone, Copy, Debug, #derive PartialEq, Eq, Hash)]
        #[allow(dead_code, missing_docs, non_camel_case_types, clippy::all)]
        pub enum #name {
            #mark
            #(#variants),*
        }
    }
}
