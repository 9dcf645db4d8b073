//! Writes the tables as a constant.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::runtime::__private::{AtEnd, Ending, Split, Tables};

/// The body of `Lexer::tables`. The bytes are statics, so a binary holds them once; the struct is a
/// constant, so the scanner is specialised to it wherever it is inlined.
pub(super) fn tables(
    tables: &Tables<'_>,
    private: &TokenStream,
    byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
) -> TokenStream {
    let arrays = [
        ("columns", tables.columns.as_flattened()),
        ("narrow", tables.narrow.as_flattened()),
        ("wide", tables.wide.as_flattened()),
        ("accepts", tables.accepts.as_flattened()),
        ("classes", tables.classes),
        ("starts", tables.starts.as_flattened()),
        ("runs", tables.runs.as_flattened()),
        ("choices", tables.choices.as_flattened()),
    ];
    let (mut statics, mut fields) = (TokenStream::new(), TokenStream::new());
    for (name, bytes) in arrays {
        let (field, item) = (
            format_ident!("{name}"),
            format_ident!("{}", name.to_uppercase()),
        );
        if bytes.is_empty() {
            fields.extend(quote!(#field: &[],));
        } else {
            let (len, literal) = (number(bytes.len()), byte_string(bytes));
            statics.extend(quote!(static #item: [::core::primitive::u8; #len] = *#literal;));
            fields.extend(if name != "classes" {
                quote!(#field: #private::cells(&#item),)
            } else {
                quote!(#field: &#item,)
            });
        }
    }
    let endings = tables.endings.iter().map(|each| ending(each, private));
    let at_end = tables.at_end.iter().map(|rule| {
        option(rule.map(|AtEnd { action, repeats }| {
            let action = number(action as usize);
            quote!(#private::AtEnd { action: #action, repeats: #repeats })
        }))
    });
    let [first_final, first_run, first_plain] =
        [tables.first_final, tables.first_run, tables.first_plain].map(number);
    let blank = option(tables.blank.map(number));
    let settling_classes = number(tables.settling_classes.into());
    let Tables {
        anchored, batched, ..
    } = tables;
    quote! {
        #statics
        const TABLES: &#private::Tables<'static> = &#private::Tables {
            #fields
            endings: &[#(#endings),*],
            at_end: &[#(#at_end),*],
            settling_classes: #settling_classes,
            blank: #blank,
            first_final: #first_final,
            first_run: #first_run,
            first_plain: #first_plain,
            anchored: #anchored,
            batched: #batched,
        };
        TABLES
    }
}

fn ending(ending: &Ending, private: &TokenStream) -> TokenStream {
    let automaton = |index: u32| number(index as usize);
    let (action, neighbors) = (
        number(ending.action as usize),
        number(ending.neighbors.into()),
    );
    let [followed_by, not_followed_by] =
        [ending.followed_by, ending.not_followed_by].map(|index| option(index.map(automaton)));
    let split = match ending.split {
        Split::Head(len) => quote!(Head(#len)),
        Split::Tail(len) => quote!(Tail(#len)),
        Split::Search {
            head,
            reversed_tail,
        } => quote!(Search { head: #head, reversed_tail: #reversed_tail }),
    };
    quote! {
        #private::Ending {
            action: #action,
            neighbors: #neighbors,
            followed_by: #followed_by,
            not_followed_by: #not_followed_by,
            split: #private::Split::#split,
        }
    }
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(
        || quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

pub(super) fn number(value: usize) -> TokenStream {
    let literal = Literal::usize_unsuffixed(value);
    quote!(#literal)
}
