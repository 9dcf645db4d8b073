//! Works out the input's lifetime and the enum's other parameters, by logos's rules.

use lexgen_core::__internal::rename_lifetime;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericParam, Ident, Lifetime};

use crate::report::Report;
use crate::settings::Settings;

pub(crate) struct Generics {
    /// The input's lifetime.
    pub(crate) lifetime: Ident,
    /// The enum's own name for it, where the impl calls it `'s` instead.
    renamed: Option<Ident>,
    /// Whether the enum has no parameter for it.
    is_added: bool,
    /// The parameters that the token type leaves open, with their bounds.
    pub(crate) parameters: TokenStream,
    pub(crate) bounds: TokenStream,
    pub(crate) token: TokenStream,
    /// Whether the token exists for any lifetime of the input, whatever its other parameters are.
    is_unconstrained: bool,
}

impl Generics {
    pub(crate) fn new(input: &DeriveInput, settings: &Settings, report: &mut Report) -> Self {
        let lifetimes: Vec<&Ident> = input
            .generics
            .lifetimes()
            .map(|parameter| &parameter.lifetime.ident)
            .collect();
        let unused_name = ["s", "lexgen_source"]
            .map(|name| Ident::new(name, Span::call_site()))
            .into_iter()
            .find(|name| !lifetimes.contains(&name));
        let unused_name =
            unused_name.unwrap_or_else(|| Ident::new("lexgen_input", Span::call_site()));
        let (lifetime, renamed) = match (&settings.lifetime, &lifetimes[..]) {
            (Some(Some(named)), _) if lifetimes.contains(&&named.ident) => {
                (named.ident.clone(), None)
            }
            (Some(Some(named)), _) => {
                report.error(
                    named.span(),
                    format!("the enum has no lifetime `{named}`; name one of its own, or write `lifetime = none`"),
                );
                (unused_name, None)
            }
            (None, [only]) => (Ident::new("s", Span::call_site()), Some((*only).clone())),
            (None, [first, second, ..]) => {
                report.error(
                    second.span(),
                    format!("say which lifetime is the input's: `#[lexer(lifetime = '{first})]`, or `lifetime = none`"),
                );
                (unused_name, None)
            }
            _ => (unused_name, None),
        };
        let is_added = renamed.is_none() && !lifetimes.contains(&&lifetime);
        for (name, _) in settings.types.iter().filter(|(name, _)| {
            input
                .generics
                .type_params()
                .all(|parameter| parameter.ident != *name)
        }) {
            report.error(
                name.span(),
                format!("the enum has no type parameter `{name}`; remove this, or add one"),
            );
        }
        let (parameters, bounds, token) = Default::default();
        let mut generics = Self {
            lifetime,
            renamed,
            is_added,
            parameters,
            bounds,
            token,
            is_unconstrained: input.generics.where_clause.is_none(),
        };
        generics.fill_in(input, settings);
        generics
    }

    /// What goes between `impl<` and `>`.
    pub(crate) fn for_impl(&self) -> TokenStream {
        let (added, parameters) = (
            self.is_added.then(|| self.tick()).into_iter(),
            &self.parameters,
        );
        quote!(#(#added,)* #parameters)
    }

    /// The user's tokens, with the input's lifetime under the impl's name for it.
    pub(crate) fn adapt(&self, tokens: &impl ToTokens) -> TokenStream {
        let tokens = tokens.to_token_stream();
        self.renamed.iter().fold(tokens, |tokens, own| {
            rename_lifetime(tokens, own, &self.lifetime)
        })
    }

    /// A type from the enum's definition, as the impl has to spell it.
    pub(crate) fn concrete(&self, own: &impl ToTokens, settings: &Settings) -> TokenStream {
        let fill_in = |tree: TokenTree| match &tree {
            TokenTree::Ident(word) => match settings.types.iter().find(|(name, _)| name == word) {
                Some((_, concrete)) => self.with_elided_lifetimes(concrete.to_token_stream()),
                None => tree.into(),
            },
            _ => tree.into(),
        };
        self.adapt(
            &own.to_token_stream()
                .into_iter()
                .map(fill_in)
                .collect::<TokenStream>(),
        )
    }

    /// Whether the lexer gets `Token::reader`. A stream's extras cannot borrow from its buffer.
    pub(crate) fn can_stream(&self, settings: &Settings) -> bool {
        let extras_borrow = self.mentions_input(&self.adapt(&settings.extras));
        settings.reader != Some(false) && self.is_unconstrained && !extras_borrow
    }

    pub(crate) fn mentions_input(&self, tokens: &TokenStream) -> bool {
        rename_lifetime(
            tokens.clone(),
            &self.lifetime,
            &Ident::new("static", Span::call_site()),
        )
        .to_string()
            != tokens.to_string()
    }

    fn tick(&self) -> Lifetime {
        Lifetime::new(&format!("'{}", self.lifetime), self.lifetime.span())
    }

    fn fill_in(&mut self, input: &DeriveInput, settings: &Settings) {
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for parameter in &input.generics.params {
            let (open, argument) = match parameter {
                GenericParam::Lifetime(syn::LifetimeParam {
                    lifetime, bounds, ..
                }) => {
                    self.is_unconstrained &= bounds.is_empty();
                    (Some(quote!(#lifetime: #bounds)), quote!(#lifetime))
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    match settings.types.iter().find(|(name, _)| name == ident) {
                        Some((_, concrete)) => {
                            (None, self.with_elided_lifetimes(concrete.to_token_stream()))
                        }
                        None => {
                            self.is_unconstrained &= self.is_added;
                            (Some(quote!(#ident: #bounds)), quote!(#ident))
                        }
                    }
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (Some(quote!(const #ident: #ty)), quote!(#ident))
                }
            };
            parameters.extend(open);
            arguments.push(argument);
        }
        let name = &input.ident;
        self.parameters = self.adapt(&quote!(#(#parameters),*));
        self.token = self.adapt(&if arguments.is_empty() {
            quote!(#name)
        } else {
            quote!(#name<#(#arguments),*>)
        });
        // Bounds on the types that were filled in are checked by naming the token type.
        let is_on_filled_type = |bound: &&syn::WherePredicate| {
            bound.to_token_stream().into_iter().any(
                |tree| matches!(tree, TokenTree::Ident(word) if settings.types.iter().any(|(name, _)| *name == word)),
            )
        };
        let bounds = input
            .generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates)
            .filter(|bound| !is_on_filled_type(bound));
        self.bounds = self.adapt(&quote!(where #(#bounds),*));
        if self.is_added && self.mentions_input(&self.token) {
            (self.parameters, self.is_added) = (self.for_impl(), false);
        }
    }

    /// In `type T = &str`, the reference borrows from the input.
    fn with_elided_lifetimes(&self, tokens: TokenStream) -> TokenStream {
        let mut filled = TokenStream::new();
        let mut trees =
            rename_lifetime(tokens, &Ident::new("_", Span::call_site()), &self.lifetime)
                .into_iter()
                .peekable();
        let is_punct = |tree: &TokenTree, wanted| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted);
        while let Some(tree) = trees.next() {
            let is_elided =
                is_punct(&tree, '&') && !trees.peek().is_some_and(|next| is_punct(next, '\''));
            filled.extend([match tree {
                TokenTree::Group(group) => proc_macro2::Group::new(
                    group.delimiter(),
                    self.with_elided_lifetimes(group.stream()),
                )
                .into(),
                other => other,
            }]);
            filled.extend(is_elided.then(|| self.tick().into_token_stream()));
        }
        filled
    }
}
