//! Matches the named fields of a variant with the groups of its rules, and writes the code that
//! fills them.

use lexgen_compiler::finding::Finding;
use lexgen_compiler::groups::NamedGroup;
use lexgen_compiler::pipeline::Layout;
use lexgen_compiler::spec::Spec;
use lexgen_compiler::text::unknown;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Field, GenericArgument, Ident, PathArguments, Type, Variant};

use crate::model::Model;
use crate::report::Report;

/// Reports each field that the groups cannot fill.
pub(crate) fn check(model: &Model<'_>, spec: &Spec, report: &mut Report) {
    let rules = model.rules.iter().enumerate();
    let with_fields: Vec<_> = rules
        .filter_map(|(index, rule)| Some((rule.variant_with_fields()?, index)))
        .collect();
    for rules in with_fields.chunk_by(|a, b| a.0.ident == b.0.ident) {
        let groups: Vec<_> = rules
            .iter()
            .map(|&(_, index)| spec.rules[index].groups())
            .collect();
        for field in &rules[0].0.fields {
            if let Some((message, help)) = fault(field, &groups) {
                report.add(field.ident.span(), Finding::error(0..0, message).help(help));
            }
        }
    }
}

/// Reports each rule that has fields to fill, and whose groups did not fit into the tables.
pub(crate) fn check_tables(model: &Model<'_>, spec: &Spec, layout: &Layout, report: &mut Report) {
    for id in layout.rules_without_their_groups() {
        if model.rules[id.0].variant_with_fields().is_some() {
            let message = "without its groups, this rule cannot fill the fields of its variant";
            report
                .findings
                .push(Finding::error(spec.rule(*id).place.clone(), message));
        }
    }
}

/// What is wrong with `field`, given the groups of each rule of its variant, and what to do.
fn fault(field: &Field, rules: &[Vec<NamedGroup>]) -> Option<(String, String)> {
    let name = name_of(field);
    let in_each_rule: Vec<Option<&NamedGroup>> = rules
        .iter()
        .map(|groups| groups.iter().find(|group| group.name == name))
        .collect();
    if in_each_rule.iter().all(Option::is_none) {
        let groups = rules.concat();
        let known = groups.iter().map(|group| group.name.as_str());
        let help = format!(
            "a field is filled from the group of its name; put `(?<{name}>..)` in the pattern"
        );
        return Some((unknown("group", &name, known), help));
    }
    if inside_option(&field.ty).is_some() {
        return None;
    }
    let may_be_missing = |group: &Option<&NamedGroup>| group.is_none_or(|group| group.is_optional);
    let message = match in_each_rule.into_iter().find(may_be_missing)? {
        Some(_) => format!("the group `{name}` does not take part in every match"),
        None => format!("not every rule of this variant has the group `{name}`"),
    };
    Some((message, "make the field an `Option`".into()))
}

/// An expression for the token, which is `None` if some field does not parse.
pub(crate) fn token(
    model: &Model<'_>,
    variant: &Variant,
    groups: &[NamedGroup],
    lex: &Ident,
) -> TokenStream {
    let runtime = model.runtime();
    let (mut places, mut numbers, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for field in &variant.fields {
        let (name, inner) = (&field.ident, inside_option(&field.ty));
        let Some(number) = groups.iter().position(|group| group.name == name_of(field)) else {
            // Unless the field is an `Option`, that has been reported, and any value will do.
            let unreached = inner.is_none().then(|| quote!(?));
            values.push(quote!(#name: ::core::option::Option::None #unreached));
            continue;
        };
        let place = format_ident!("lexgen_group_{number}", span = Span::mixed_site());
        let own_type = model
            .generics
            .concrete(inner.unwrap_or(&field.ty), &model.settings);
        let span = Span::mixed_site().located_at(field.ty.span());
        let read =
            quote_spanned!(span=> #runtime::__private::Field::<#own_type>::NEW.read(#lex, #place));
        values.push(match inner {
            Some(_) => quote!(#name: match #place {
                ::core::option::Option::Some(#place) => ::core::option::Option::Some(#read?),
                ::core::option::Option::None => ::core::option::Option::None,
            }),
            None => quote!(#name: #place.and_then(|#place| #read)?),
        });
        places.push(place);
        numbers.push(number);
    }
    let name = &variant.ident;
    quote! {
        #runtime::__private::call(#lex, |#lex| {
            use #runtime::__private::ParsedField as _;
            let [#(#places),*] = #runtime::__private::group_places(#lex, [#(#numbers),*]);
            ::core::option::Option::Some(Self::#name { #(#values),* })
        })
    }
}

fn name_of(field: &Field) -> String {
    field
        .ident
        .iter()
        .map(|name| name.unraw().to_token_stream().to_string())
        .collect()
}

/// The `T` of `Option<T>`.
fn inside_option(field_type: &Type) -> Option<&Type> {
    let last = match field_type {
        Type::Group(group) => return inside_option(&group.elem),
        Type::Path(path) => path
            .path
            .segments
            .last()
            .filter(|last| last.ident == "Option")?,
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return None;
    };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}
