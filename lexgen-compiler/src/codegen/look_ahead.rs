//! Tells a stream which of the user's code may read past its token.
//!
//! Such code can run out of text, so the stream has to get ready to undo it. A feeder then copies
//! the extras, which may be large.

use proc_macro2::TokenStream;
use quote::quote;

use super::tables::number;
use crate::pipeline::Layout;
use crate::spec::RuleId;

/// The user's code that may read past its token. In doubt, it may.
pub struct LookAhead {
    /// For each rule, whether its action may.
    pub in_rules: Vec<bool>,
    /// Whether the code that makes an error token may.
    pub in_errors: bool,
}

/// Whether the scanner has a field or method of this name, which needs no text after the token.
pub fn needs_no_later_text(member: &str) -> bool {
    const MEMBERS: [&str; 28] = [
        "begin",
        "echo",
        "enqueue",
        "error",
        "extras",
        "group",
        "group_span",
        "keep",
        "less",
        "mode",
        "more",
        "pop",
        "pop_source",
        "position",
        "push",
        "push_source",
        "reject",
        "saved_mode",
        "slice",
        "source",
        "source_depth",
        "span",
        "start_position",
        "state",
        "terminate",
        "try_pop",
        "unput",
        "utf8",
    ];
    MEMBERS.contains(&member)
}

impl LookAhead {
    /// The method of `Streamed`. A number that is no action's stands for the making of an error.
    pub(super) fn method(&self, layout: &Layout, runtime: &TokenStream) -> TokenStream {
        let Self {
            in_rules,
            in_errors,
        } = self;
        let actions = layout.actions.iter().enumerate().skip(layout.unit_count);
        let exceptions = actions
            .filter(|(_, RuleId(rule))| in_rules[*rule] != *in_errors)
            .map(|(action, _)| number(action));
        let opposite = !in_errors;
        quote! {
            #[inline(always)]
            fn may_look_ahead(lexgen_action: #runtime::__private::Action) -> ::core::primitive::bool {
                match lexgen_action {
                    #(#exceptions => #opposite,)*
                    _ => #in_errors,
                }
            }
        }
    }
}
