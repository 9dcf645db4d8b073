//! Writes the impls that tie a token type to its tables and actions.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::tables::{number, tables};
use crate::pipeline::Layout;
use crate::runtime::__private::ModeChange;
use crate::spec::{ModeId, RuleId, Spec, Trigger};

const MOST_INLINED_ACTIONS: usize = 32;

/// The Rust that a front end supplies. Expressions may use the scanner, under the name `lex`.
pub struct Interface {
    /// The path of the run time.
    pub runtime: TokenStream,
    /// What the trait puts before the names of its hidden items, and of its type of modes.
    pub item_prefix: &'static str,
    /// The scanner's name.
    pub lex: Ident,
    /// The input's lifetime, without its tick.
    pub lifetime: Ident,
    /// What goes between `impl<` and `>`.
    pub generics: TokenStream,
    /// The `where` clause, if any.
    pub bounds: TokenStream,
    /// The token type.
    pub token: TokenStream,
    /// The type of the user's state.
    pub extras: TokenStream,
    /// The error type, unless it is the default one.
    pub error: Option<TokenStream>,
    /// An expression for the error token.
    pub make_error: TokenStream,
    /// Statements to run when the scanner's loop returns, or pauses for input.
    pub before_leaving: Option<TokenStream>,
    /// An attribute for each item. A macro needs none, and a crate that forbids a lint refuses one.
    pub allowed_lints: TokenStream,
    /// The enum of modes to define, if any.
    pub modes: Option<Modes>,
    /// The parameters of the token type alone, if it can read from a stream.
    pub stream_generics: Option<TokenStream>,
    /// Whether actions may call `reject`.
    pub rejects: bool,
    /// An outcome that, unless it is `None`, takes the place of any pattern's action.
    pub before_each: Option<TokenStream>,
    /// What the rules do. Plain skips may be left out.
    pub arms: Vec<Arm>,
}

/// The enum of a lexer's modes.
pub struct Modes {
    /// Its visibility.
    pub visibility: TokenStream,
    /// Its name.
    pub name: Ident,
    /// A variant for each mode.
    pub variants: Vec<Ident>,
    /// Whether to implement `Default`, unless the user has.
    pub has_default: bool,
}

/// What some rules do, before any change of mode.
pub struct Arm {
    /// They have the same effect.
    pub rules: Vec<RuleId>,
    /// Their code.
    pub body: ArmBody,
}

/// An action's code.
pub enum ArmBody {
    /// None.
    Skip,
    /// An expression of the token type.
    Token(TokenStream),
    /// An expression of type `Outcome`.
    Outcome(TokenStream),
}

/// The items that make the token type a lexer. `byte_string` writes a table's literal.
pub fn lexer_impl(
    spec: &Spec,
    layout: &Layout,
    interface: &Interface,
    byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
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
    let tables = tables(layout, &private, byte_string);
    let action = Ident::new("lexgen_action", Span::mixed_site());
    let (unit, act) = dispatch(spec, layout, interface, &action);
    // Many actions would make each place that inlines the scanner slow to compile.
    let inline_act = if layout.actions.len() - layout.unit_count <= MOST_INLINED_ACTIONS {
        quote!(#[inline(always)])
    } else {
        quote!(#[inline])
    };
    let locate_error = interface.error.is_none().then(|| {
        quote! {
            #[inline]
            fn locate_error(lexgen_error: &mut #error, lexgen_span: #runtime::Span) {
                lexgen_error.locate(lexgen_span);
            }
        }
    });
    let before_leaving = interface.before_leaving.as_ref().map(|statements| {
        quote! {
            #[inline]
            fn before_leaving() {
                #statements
            }
        }
    });
    let mode_items = interface
        .modes
        .as_ref()
        .map(|modes| mode_items(modes, &private, allowed_lints));
    let streamed = interface
        .stream_generics
        .as_ref()
        .map(|generics| streamed_impl(interface, generics, &source));
    let rejects = interface
        .rejects
        .then(|| quote!(#allowed_lints impl<#generics> #private::Rejects for #token #bounds {}));
    let [
        mode_name,
        units_name,
        unit_name,
        act_name,
        make_error_name,
        tables_name,
    ] = ["Mode", "UNITS", "unit", "act", "make_error", "tables"]
        .map(|name| format_ident!("{}{name}", interface.item_prefix));
    quote! {
        #mode_items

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

            #locate_error
            #before_leaving

            #[inline(always)]
            fn #tables_name<'lexgen>(_: &'lexgen #extras) -> &'lexgen #private::Tables<'lexgen> {
                #tables
            }
        }

        #streamed
        #rejects
    }
}

/// The bodies of `unit` and `act`. The first has only constants, so it compiles to no branch.
fn dispatch(
    spec: &Spec,
    layout: &Layout,
    interface: &Interface,
    action: &Ident,
) -> (TokenStream, TokenStream) {
    let Interface { runtime, lex, .. } = interface;
    let mut action_of = vec![None; spec.rules.len()];
    layout
        .actions
        .iter()
        .enumerate()
        .for_each(|(action, rule)| action_of[rule.0] = Some(action));
    let (mut unit_arms, mut act_arms) = (Vec::new(), Vec::new());
    for Arm { rules, body } in &interface.arms {
        let Some(first) = rules.first().and_then(|rule| action_of[rule.0]) else {
            continue;
        };
        let numbers = rules
            .iter()
            .filter_map(|rule| action_of[rule.0])
            .map(number);
        let pattern = quote!(#(#numbers)|*);
        let mut outcome = match body {
            ArmBody::Token(token) if first < layout.unit_count => {
                unit_arms.push((pattern, token));
                continue;
            }
            ArmBody::Token(token) => {
                quote!(::core::option::Option::Some(::core::result::Result::Ok(#token)))
            }
            ArmBody::Outcome(outcome) => outcome.clone(),
            ArmBody::Skip => quote!(::core::option::Option::None),
        };
        if let Some(change) = spec.rule(rules[0]).effect.mode_change {
            let value = |mode: ModeId| match &interface.modes {
                Some(Modes { name, variants, .. }) => {
                    let variant = &variants[mode.0];
                    quote!(#name::#variant)
                }
                None => quote!(()),
            };
            let change = match change {
                ModeChange::Begin(mode) => [value(mode)].map(|mode| quote!(Begin(#mode))),
                ModeChange::Push(mode) => [value(mode)].map(|mode| quote!(Push(#mode))),
                ModeChange::Pop => [quote!(Pop)],
            };
            outcome = quote!({
                let lexgen_outcome = #outcome;
                #lex.change_mode(lexgen_outcome, #runtime::__private::ModeChange::#(#change)*)
            });
        }
        act_arms.push(quote!(#pattern => #outcome,));
    }
    let last_unit = unit_arms.pop().map_or_else(
        || quote!(::core::unreachable!()),
        |(_, token)| token.clone(),
    );
    let unit_arms = unit_arms
        .iter()
        .map(|(pattern, token)| quote!(#pattern => #token,));
    let before_each = interface.before_each.as_ref().map(|outcome| {
        let patternless = layout.actions.iter().enumerate().filter(|(_, rule)| {
            matches!(
                spec.rule(**rule).trigger,
                Trigger::End { .. } | Trigger::Entry
            )
        });
        let patternless = patternless.map(|(action, _)| number(action));
        quote! {
            if true #(&& #action != #patternless)* {
                let lexgen_outcome = #outcome;
                if lexgen_outcome.is_some() {
                    return lexgen_outcome;
                }
            }
        }
    });
    (
        quote!(match #action { #(#unit_arms)* _ => #last_unit }),
        quote!(#before_each match #action { #(#act_arms)* _ => ::core::option::Option::None }),
    )
}

fn mode_items(
    Modes {
        visibility,
        name,
        variants,
        has_default,
    }: &Modes,
    private: &TokenStream,
    allowed_lints: &TokenStream,
) -> TokenStream {
    let docs = variants.iter().map(|variant| {
        format!(
            " The mode `{}`.",
            variant.to_string().trim_start_matches("r#")
        )
    });
    let numbers = (1..variants.len()).map(number);
    let (first, others) = (&variants[0], &variants[1..]);
    let default = has_default.then(|| {
        quote! {
            #[automatically_derived]
            #allowed_lints
            impl ::core::default::Default for #name {
                #[inline]
                fn default() -> Self {
                    Self::#first
                }
            }
        }
    });
    quote! {
        /// The lexer's modes. It starts in the first.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #allowed_lints
        #visibility enum #name {
            #(#[doc = #docs] #variants),*
        }

        #default

        #[automatically_derived]
        #allowed_lints
        impl #private::Mode for #name {
            #[inline]
            fn index(self) -> ::core::primitive::u16 {
                self as ::core::primitive::u16
            }

            #[inline]
            fn from_index(lexgen_index: ::core::primitive::u16) -> Self {
                match lexgen_index {
                    #(#numbers => Self::#others,)*
                    _ => Self::#first,
                }
            }
        }
    }
}

/// Whether `code` has an `impl Default for` the type `name`.
pub fn has_default_impl(code: &str, name: &str) -> bool {
    let is_for_name = |(at, keyword): (usize, &str)| {
        let head = code[at + keyword.len()..].split('{').next();
        let target = head.and_then(|head| head.trim_start().strip_prefix("for"));
        target.is_some_and(|path| path.rsplit("::").next().map(str::trim) == Some(name))
    };
    code.match_indices("Default").any(is_for_name)
}

fn streamed_impl(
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
    quote! {
        #[automatically_derived]
        #allowed_lints
        impl<#generics> #runtime::__private::Streamed for #token {
            type Text = #source;
            type State = #extras;
            type Token<#any> = #any_token;

            #[inline(always)]
            fn shorten<#short, #long: #short>(
                lexgen_outcome: #runtime::__private::Outcome<#long, #long_token>,
            ) -> #runtime::__private::Outcome<#short, #short_token> {
                lexgen_outcome
            }
        }
    }
}

pub(super) fn source_type(spec: &Spec) -> TokenStream {
    if spec.reads_bytes {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    }
}

fn tick(name: &Ident) -> TokenStream {
    let tick = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
    quote!(#tick #name)
}

/// The same tokens with one lifetime under another name.
pub fn rename_lifetime(tokens: TokenStream, from: &Ident, to: &Ident) -> TokenStream {
    let mut after_tick = false;
    let rename = |tree: TokenTree| {
        let is_lifetime = std::mem::replace(
            &mut after_tick,
            matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '\''),
        );
        match tree {
            TokenTree::Ident(name) if is_lifetime && name == *from => TokenTree::Ident(to.clone()),
            TokenTree::Group(group) => {
                let mut renamed =
                    Group::new(group.delimiter(), rename_lifetime(group.stream(), from, to));
                renamed.set_span(group.span());
                TokenTree::Group(renamed)
            }
            other => other,
        }
    };
    tokens.into_iter().map(rename).collect()
}
