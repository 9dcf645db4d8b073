//! The modes that an enum declares, and the rules that they inherit.

use lexgen_compiler::finding::Finding;
use lexgen_compiler::spec::{Mode, ModeId, Spec, Trigger};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Ident};

use crate::model::Model;
use crate::report::Report;

/// `Initial`, and then those of `modes(..)`.
pub(crate) fn declared(model: &Model<'_>, report: &mut Report) -> Vec<Mode> {
    let settings = &model.settings;
    let of_rules = model
        .rules
        .iter()
        .filter_map(|rule| model.callback_of(rule));
    let callbacks: Vec<&Expr> = of_rules.chain(&settings.error_callback).collect();
    let mut modes = vec![Mode {
        name: "Initial".into(),
        place: 0..0,
        is_named_in_code: true,
    }];
    for name in &settings.modes {
        // What a function does cannot be seen from here, so it might enter any mode.
        let may_enter = |callback: &&Expr| {
            !matches!(callback, Expr::Closure(_)) || mentions(callback.to_token_stream(), name)
        };
        // A mode that only holds the rules which others share has a use without being entered.
        let is_parent = settings.parents.iter().any(|(_, parent)| parent == name);
        modes.push(Mode {
            name: name.to_string(),
            place: report.place(name.span()),
            is_named_in_code: is_parent || callbacks.iter().any(may_enter),
        });
    }
    modes
}

/// The mode that `name` stands for. An unknown one is reported.
pub(crate) fn look_up(name: &Ident, spec: &Spec, report: &mut Report) -> Option<ModeId> {
    let complain = |message| {
        let help = format!("declare it with `#[lexer(modes({name}))]`");
        report.add(name.span(), Finding::error(0..0, message).help(help));
    };
    spec.mode_named(&name.to_string()).map_err(complain).ok()
}

/// Puts each rule into the modes that descend from its own. A mode has one rule for the end of
/// input and one for unmatched text, so of those it takes the nearest.
pub(crate) fn inherit(model: &Model<'_>, spec: &mut Spec, report: &mut Report) {
    if model.settings.parents.is_empty() {
        return;
    }
    let parents = parents(model, spec, report);
    let mut own_rules = vec![Vec::new(); spec.modes.len()];
    for id in spec.rule_ids() {
        for mode in &spec.rule(id).modes {
            own_rules[mode.0].push(id);
        }
    }
    for heir in (0..spec.modes.len()).map(ModeId) {
        let (mut end_rule_from, mut unmatched_rule_from) = (None, None);
        for ancestor in lineage(heir, &parents) {
            for id in &own_rules[ancestor.0] {
                let rule = &mut spec.rules[id.0];
                let nearest = match rule.trigger {
                    Trigger::End { .. } => *end_rule_from.get_or_insert(ancestor),
                    Trigger::Unmatched => *unmatched_rule_from.get_or_insert(ancestor),
                    Trigger::Pattern(_) | Trigger::Entry => ancestor,
                };
                if nearest == ancestor {
                    insert(&mut rule.modes, heir);
                }
            }
        }
    }
}

/// Adds `mode` to a rule's `modes`, which are in order and have each mode once.
pub(crate) fn insert(modes: &mut Vec<ModeId>, mode: ModeId) {
    if let Err(at) = modes.binary_search(&mode) {
        modes.insert(at, mode);
    }
}

/// The parent of each mode. One that would close a circle is reported, and left out.
fn parents(model: &Model<'_>, spec: &Spec, report: &mut Report) -> Vec<Option<ModeId>> {
    let mut parents = vec![None; spec.modes.len()];
    for (child_name, parent_name) in &model.settings.parents {
        let (Some(child), Some(parent)) = (
            look_up(child_name, spec, report),
            look_up(parent_name, spec, report),
        ) else {
            continue;
        };
        let ancestors = lineage(parent, &parents);
        if ancestors.contains(&child) {
            let mut message = format!("the mode `{child_name}` inherits from itself: {child_name}");
            for mode in ancestors {
                message += &format!(" → {}", spec.modes[mode.0].name);
            }
            report.error(parent_name.span(), message);
        } else {
            parents[child.0] = Some(parent);
        }
    }
    parents
}

/// `mode`, its parent, and so on.
fn lineage(mode: ModeId, parents: &[Option<ModeId>]) -> Vec<ModeId> {
    let mut lineage = vec![mode];
    while let Some(parent) = parents[lineage[lineage.len() - 1].0] {
        lineage.push(parent);
    }
    lineage
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
