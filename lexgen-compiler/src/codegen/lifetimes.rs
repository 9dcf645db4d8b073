//! Lifetimes in token streams, where each is a tick and then a name.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

/// The lifetime with this name.
pub(super) fn tick(name: &Ident) -> TokenStream {
    let tick = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
    quote!(#tick #name)
}

/// The same tokens with one lifetime under another name.
pub fn rename_lifetime(tokens: TokenStream, from: &Ident, to: &Ident) -> TokenStream {
    let mut after_tick = false;
    let rename = |tree: TokenTree| {
        let is_lifetime = after_tick;
        after_tick = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '\'');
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
