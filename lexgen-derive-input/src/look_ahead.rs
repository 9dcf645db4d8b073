//! Which callbacks may read past their token. Only a closure can be seen not to.

use lexgen_compiler::codegen::{LookAhead, needs_no_later_text};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, Pat};

use crate::model::Model;
use crate::rule::Rule;

pub(crate) fn look_ahead(model: &Model<'_>) -> LookAhead {
    let in_errors = (model.settings.error_callback.as_ref()).is_some_and(may_look_ahead);
    // A callback can fail, and so can the filling of fields. Either then makes an error.
    let in_rule = |rule: &Rule<'_>| match model.callback_of(rule) {
        Some(callback) => in_errors || may_look_ahead(callback),
        None => in_errors && rule.variant_with_fields().is_some(),
    };
    LookAhead {
        in_rules: model.rules.iter().map(in_rule).collect(),
        in_errors,
    }
}

fn may_look_ahead(callback: &Expr) -> bool {
    let closure = match callback {
        Expr::Closure(closure) => closure,
        Expr::Group(group) => return may_look_ahead(&group.expr),
        _ => return true,
    };
    let parameter = match closure.inputs.first() {
        Some(Pat::Type(typed)) => Some(&*typed.pat),
        other => other,
    };
    match parameter {
        Some(Pat::Wild(_)) => false,
        Some(Pat::Ident(scanner)) if scanner.subpat.is_none() => {
            !stays_in_token(closure.body.to_token_stream(), &scanner.ident.unraw())
        }
        _ => true,
    }
}

/// Whether `code` names `scanner` only to use members that need no later text.
fn stays_in_token(code: TokenStream, scanner: &Ident) -> bool {
    let mut trees = code.into_iter();
    while let Some(tree) = trees.next() {
        let stays = match tree {
            TokenTree::Group(group) => stays_in_token(group.stream(), scanner),
            TokenTree::Ident(name) if name.unraw() == *scanner => matches!(
                (trees.next(), trees.next()),
                (Some(TokenTree::Punct(dot)), Some(TokenTree::Ident(member)))
                    if dot.as_char() == '.' && needs_no_later_text(&member.to_string())
            ),
            _ => true,
        };
        if !stays {
            return false;
        }
    }
    true
}
