//! Works out the input's lifetime and the enum's other parameters, by logos's rules.
//!
//! The impl needs a lifetime for the input. It is the one that `lifetime = 'a` names, or else the
//! enum's only one, which the impl then calls `'s`. An enum with none gets one added to the impl.
//! A type parameter is replaced by what `type T = ..` says, or else stays a parameter of the impl.

use lexgen_compiler::codegen::rename_lifetime;
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericParam, Ident, Lifetime, Type};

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
        let parameters = input.generics.lifetimes();
        let lifetimes: Vec<&Ident> = parameters
            .map(|parameter| &parameter.lifetime.ident)
            .collect();
        let (lifetime, renamed) = input_lifetime(&lifetimes, settings, report);
        for (name, _) in &settings.types {
            if input
                .generics
                .type_params()
                .all(|parameter| parameter.ident != *name)
            {
                let message =
                    format!("the enum has no type parameter `{name}`; remove this, or add one");
                report.error(name.span(), message);
            }
        }
        let mut generics = Self {
            is_added: renamed.is_none() && !lifetimes.contains(&&lifetime),
            lifetime,
            renamed,
            parameters: TokenStream::new(),
            bounds: TokenStream::new(),
            token: TokenStream::new(),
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
        match &self.renamed {
            Some(own) => rename_lifetime(tokens.to_token_stream(), own, &self.lifetime),
            None => tokens.to_token_stream(),
        }
    }

    /// A type from the enum's definition, as the impl has to spell it.
    pub(crate) fn concrete(&self, own: &impl ToTokens, settings: &Settings) -> TokenStream {
        let fill_in = |tree: TokenTree| match chosen_type(&tree, settings) {
            Some(concrete) => self.with_elided_lifetimes(concrete.to_token_stream()),
            None => tree.into(),
        };
        let filled: TokenStream = own.to_token_stream().into_iter().map(fill_in).collect();
        self.adapt(&filled)
    }

    /// Whether the lexer gets `Token::reader`. A stream's extras cannot borrow from its buffer.
    pub(crate) fn can_stream(&self, settings: &Settings) -> bool {
        let extras_borrow = self.mentions_input(&self.adapt(&settings.extras));
        settings.reader != Some(false) && self.is_unconstrained && !extras_borrow
    }

    pub(crate) fn mentions_input(&self, tokens: &TokenStream) -> bool {
        let other_name = Ident::new("static", Span::call_site());
        let renamed = rename_lifetime(tokens.clone(), &self.lifetime, &other_name);
        renamed.to_string() != tokens.to_string()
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
                    match chosen_type(&ident.clone().into(), settings) {
                        Some(concrete) => {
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
            let mut trees = bound.to_token_stream().into_iter();
            trees.any(|tree| chosen_type(&tree, settings).is_some())
        };
        let bounds = input
            .generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates)
            .filter(|bound| !is_on_filled_type(bound));
        self.bounds = self.adapt(&quote!(where #(#bounds),*));
        // A type that was filled in borrows from the input, so the token has that lifetime after all.
        if self.is_added && self.mentions_input(&self.token) {
            self.parameters = self.for_impl();
            self.is_added = false;
        }
    }

    /// In `type T = &str`, the reference borrows from the input.
    fn with_elided_lifetimes(&self, tokens: TokenStream) -> TokenStream {
        let anonymous = Ident::new("_", Span::call_site());
        let mut trees = rename_lifetime(tokens, &anonymous, &self.lifetime)
            .into_iter()
            .peekable();
        let mut filled = TokenStream::new();
        while let Some(mut tree) = trees.next() {
            if let TokenTree::Group(group) = &tree {
                let inside = self.with_elided_lifetimes(group.stream());
                tree = Group::new(group.delimiter(), inside).into();
            }
            let has_lifetime = trees.peek().is_some_and(|next| is_punct(next, '\''));
            let is_elided = is_punct(&tree, '&') && !has_lifetime;
            filled.extend([tree]);
            if is_elided {
                self.tick().to_tokens(&mut filled);
            }
        }
        filled
    }
}

/// The impl's name for the input's lifetime, and the enum's own name for it if that differs.
fn input_lifetime(
    own: &[&Ident],
    settings: &Settings,
    report: &mut Report,
) -> (Ident, Option<Ident>) {
    let ident = |name| Ident::new(name, Span::call_site());
    match (&settings.lifetime, own) {
        (Some(Some(named)), _) if own.contains(&&named.ident) => {
            return (named.ident.clone(), None);
        }
        (None, [only]) => return (ident("s"), Some((*only).clone())),
        (Some(Some(named)), _) => {
            let advice = "name one of its own, or write `lifetime = none`";
            report.error(
                named.span(),
                format!("the enum has no lifetime `{named}`; {advice}"),
            );
        }
        (None, [first, second, ..]) => {
            let choices = format!("`#[lexer(lifetime = '{first})]`, or `lifetime = none`");
            report.error(
                second.span(),
                format!("say which lifetime is the input's: {choices}"),
            );
        }
        (Some(None), _) | (None, []) => {}
    }
    let mut candidates = ["s", "lexgen_source"].map(ident).into_iter();
    let unused = candidates.find(|name| !own.contains(&name));
    (unused.unwrap_or_else(|| ident("lexgen_input")), None)
}

/// What `type T = ..` puts in the place of `tree`, if that is such a `T`.
fn chosen_type<'s>(tree: &TokenTree, settings: &'s Settings) -> Option<&'s Type> {
    let TokenTree::Ident(word) = tree else {
        return None;
    };
    let (_, concrete) = settings.types.iter().find(|(name, _)| name == word)?;
    Some(concrete)
}

fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
