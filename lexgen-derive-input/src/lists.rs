//! Reads the comma-separated lists in attributes, and goes on after a faulty item.

use proc_macro2::{Span, TokenTree};
use syn::parse::ParseStream;
use syn::{Error, Ident, Token};

use crate::report::Report;

/// Reads each item with `read`. A faulty one is reported and passed over. Tells whether none was.
pub(crate) fn each_item(
    input: ParseStream<'_>,
    report: &mut Report,
    mut read: impl FnMut(ParseStream<'_>, &mut Report) -> syn::Result<()>,
) -> bool {
    let mut all_fine = true;
    while !input.is_empty() {
        let result = read(input, report).and_then(|()| expect_end_of_item(input));
        all_fine &= report.check(result).is_some();
        skip_past_comma(input);
    }
    all_fine
}

/// Reads `( .. )` as such a list.
pub(crate) fn each_in_parentheses(
    input: ParseStream<'_>,
    report: &mut Report,
    mut read: impl FnMut(ParseStream<'_>) -> syn::Result<()>,
) -> syn::Result<()> {
    let inside;
    syn::parenthesized!(inside in input);
    each_item(&inside, report, |input, _| read(input));
    Ok(())
}

pub(crate) fn is_at_end_of_item(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

fn expect_end_of_item(input: ParseStream<'_>) -> syn::Result<()> {
    if is_at_end_of_item(input) {
        Ok(())
    } else {
        Err(input.error("expected `,`"))
    }
}

fn skip_past_comma(input: ParseStream<'_>) {
    while let Ok(tree) = input.parse::<TokenTree>() {
        if matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ',') {
            break;
        }
    }
}

/// Reads the `= value` after `name` into a slot that must still be empty.
pub(crate) fn set_once<T>(
    slot: &mut Option<T>,
    name: &Ident,
    input: ParseStream<'_>,
    read: fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<()> {
    expect_equals(name, input)?;
    match slot.replace(read(input)?) {
        Some(_) => Err(given_twice(name)),
        None => Ok(()),
    }
}

/// Reads the `=` after `name`.
pub(crate) fn expect_equals(name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
    match input.parse::<Token![=]>() {
        Ok(_) => Ok(()),
        Err(_) => Err(Error::new(name.span(), format!("expected `{name} = ..`"))),
    }
}

fn given_twice(name: &Ident) -> Error {
    Error::new(name.span(), format!("`{name}` is given twice; remove one"))
}

/// Puts `value` in `slot`. If that was full, the error is `message` at `span`.
pub(crate) fn fill_once<T>(
    slot: &mut Option<T>,
    value: T,
    span: Span,
    message: &str,
) -> syn::Result<()> {
    match slot.replace(value) {
        Some(_) => Err(Error::new(span, message)),
        None => Ok(()),
    }
}
