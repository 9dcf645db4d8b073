//! Writes the enum of a lexer's modes.

use proc_macro2::TokenStream;
use quote::quote;

use super::Modes;
use super::tables::number;

/// The enum, and the impls that number its variants and give it a default.
pub(super) fn mode_items(
    modes: &Modes,
    private: &TokenStream,
    allowed_lints: &TokenStream,
) -> TokenStream {
    let Modes {
        visibility,
        name,
        variants,
        has_default,
    } = modes;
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
