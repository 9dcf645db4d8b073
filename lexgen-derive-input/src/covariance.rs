//! A token must be covariant in the input's lifetime to stream, which a `Cell<&'s str>` is not.
//!
//! Only rustc knows a type's variance. A name such as `Cell` might be the user's own type, so it
//! gets a warning, ahead of rustc's error.

use lexgen_compiler::finding::Finding;
use lexgen_compiler::finding::Warning;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Type};

use crate::generics::Generics;
use crate::report::Report;
use crate::settings::Settings;

/// The standard library's types whose contents can be replaced through a shared borrow.
const INVARIANT: [&str; 7] = [
    "Cell",
    "RefCell",
    "OnceCell",
    "UnsafeCell",
    "Mutex",
    "RwLock",
    "OnceLock",
];

/// Whether the token and its error are covariant beyond doubt: they borrow only by plain references.
pub(crate) fn is_certain(input: &DeriveInput, settings: &Settings) -> bool {
    let Data::Enum(data) = &input.data else {
        return false;
    };
    let has_lifetime = |held: &Type| held.to_token_stream().to_string().contains('\'');
    let is_plain = |held: &Type| match held {
        Type::Reference(reference) => !has_lifetime(&reference.elem),
        other => !has_lifetime(other),
    };
    let fields = data.variants.iter().flat_map(|variant| &variant.fields);
    let mut held = fields.map(|field| &field.ty).chain(&settings.error);
    input.generics.type_params().next().is_none() && held.all(is_plain)
}

pub(crate) fn warn(input: &DeriveInput, generics: &Generics, report: &mut Report) {
    let Data::Enum(data) = &input.data else {
        return;
    };
    for field in data.variants.iter().flat_map(|variant| &variant.fields) {
        if borrows_inside_cell(field.ty.to_token_stream(), generics) {
            let message =
                "a stream cannot yield a token that borrows from the input inside a cell or a lock";
            let warning = Finding::warning(
                Warning::NotStreamable,
                report.place(field.ty.span()),
                message,
            );
            report
                .findings
                .push(warning.help("add `#[lexer(reader = false)]` to the enum"));
        }
    }
}

fn borrows_inside_cell(tokens: TokenStream, generics: &Generics) -> bool {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    (0..trees.len()).any(|index| match &trees[index..] {
        [TokenTree::Group(group), ..] => borrows_inside_cell(group.stream(), generics),
        // With a lifetime as its first argument, it is not the standard library's type.
        [TokenTree::Ident(_), _, TokenTree::Punct(tick), ..] if tick.as_char() == '\'' => false,
        [TokenTree::Ident(name), rest @ ..] if INVARIANT.iter().any(|known| name == known) => {
            let mut depth = 0;
            let is_inside = |tree: &&TokenTree| {
                let bracket =
                    |wanted| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted);
                depth += i32::from(bracket('<')) - i32::from(bracket('>'));
                depth > 0
            };
            let arguments: TokenStream = rest.iter().take_while(is_inside).cloned().collect();
            generics.mentions_input(&generics.adapt(&arguments))
        }
        _ => false,
    })
}
