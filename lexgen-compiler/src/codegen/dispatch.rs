//! Writes the two functions that turn the number of an action into a token.
//!
//! The layout gives the lowest numbers to the actions that only yield a variant with no value.
//! `unit` is a `match` from those numbers to constants, which rustc compiles to arithmetic or to a
//! look-up, with no branch to mispredict. `act` runs all other actions.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::tables::number;
use super::{Arm, ArmBody, Interface, Modes};
use crate::pipeline::Layout;
use crate::spec::ModeChange;
use crate::spec::{ModeId, RuleId, Spec, Trigger};

/// The bodies of the two functions.
pub(super) struct Dispatch {
    pub(super) unit: TokenStream,
    pub(super) act: TokenStream,
}

/// `action` is the name of the functions' parameter.
pub(super) fn dispatch(
    spec: &Spec,
    layout: &Layout,
    interface: &Interface,
    action: &Ident,
) -> Dispatch {
    // A plain skip has no action.
    let mut action_of = vec![None; spec.rules.len()];
    for (action, rule) in layout.actions.iter().enumerate() {
        action_of[rule.0] = Some(action);
    }
    let (mut unit_arms, mut act_arms) = (Vec::new(), Vec::new());
    for Arm { rules, body } in &interface.arms {
        let actions: Vec<usize> = rules.iter().filter_map(|rule| action_of[rule.0]).collect();
        let Some(&first) = actions.first() else {
            continue;
        };
        let is_unit = |&action: &usize| action < layout.unit_count;
        debug_assert!(
            actions
                .iter()
                .all(|other| is_unit(other) == is_unit(&first))
        );
        let numbers = actions.into_iter().map(number);
        let pattern = quote!(#(#numbers)|*);
        match body {
            ArmBody::Token(token) if is_unit(&first) => unit_arms.push((pattern, token)),
            _ => {
                let outcome = outcome(body, spec.rule(rules[0]).effect.mode_change, interface);
                act_arms.push(quote!(#pattern => #outcome,));
            }
        }
    }
    // The last variant takes the wildcard, so that there is no arm that panics.
    let last_unit = match unit_arms.pop() {
        Some((_, token)) => token.clone(),
        None => quote!(::core::unreachable!()),
    };
    let unit_arms = unit_arms
        .iter()
        .map(|(pattern, token)| quote!(#pattern => #token,));
    let before_each = interface.before_each.as_ref();
    let before_each = before_each.map(|outcome| before_patterns(spec, layout, action, outcome));
    Dispatch {
        unit: quote!(match #action { #(#unit_arms)* _ => #last_unit }),
        act: quote!(#before_each match #action { #(#act_arms)* _ => ::core::option::Option::None }),
    }
}

/// An expression that runs `body`, and then changes the mode.
fn outcome(
    body: &ArmBody,
    change: Option<ModeChange<ModeId>>,
    interface: &Interface,
) -> TokenStream {
    let Interface {
        runtime,
        lex,
        modes,
        ..
    } = interface;
    let outcome = match body {
        ArmBody::Token(token) => {
            quote!(::core::option::Option::Some(::core::result::Result::Ok(#token)))
        }
        ArmBody::Outcome(outcome) => outcome.clone(),
        ArmBody::Skip => quote!(::core::option::Option::None),
    };
    let change = match change.map(|change| change.map(|mode| mode_value(mode, modes.as_ref()))) {
        None => return outcome,
        Some(ModeChange::Begin(mode)) => quote!(Begin(#mode)),
        Some(ModeChange::Push(mode)) => quote!(Push(#mode)),
        Some(ModeChange::Pop) => quote!(Pop),
        Some(ModeChange::TryPop) => quote!(TryPop),
        Some(ModeChange::BeginAndPush(saved, mode)) => quote!(BeginAndPush(#saved, #mode)),
    };
    quote!({
        let lexgen_outcome = #outcome;
        #lex.change_mode(lexgen_outcome, #runtime::__private::ModeChange::#change)
    })
}

fn mode_value(mode: ModeId, modes: Option<&Modes>) -> TokenStream {
    let Some(Modes { name, variants, .. }) = modes else {
        return quote!(());
    };
    let variant = &variants[mode.0];
    quote!(#name::#variant)
}

/// A statement that runs `outcome` before the action of each rule that matches text.
fn before_patterns(
    spec: &Spec,
    layout: &Layout,
    action: &Ident,
    outcome: &TokenStream,
) -> TokenStream {
    let matches_no_text = |rule: RuleId| {
        matches!(
            spec.rule(rule).trigger,
            Trigger::End { .. } | Trigger::Entry
        )
    };
    let exempt =
        (0..layout.actions.len()).filter(|&action| matches_no_text(layout.actions[action]));
    let exempt = exempt.map(number);
    quote! {
        if true #(&& #action != #exempt)* {
            let lexgen_outcome = #outcome;
            if lexgen_outcome.is_some() {
                return lexgen_outcome;
            }
        }
    }
}
