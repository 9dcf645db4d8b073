//! From the model to a `Spec`, which has a rule for each of the model's, in the same order.

use std::collections::BTreeSet;

use lexgen_core::__internal::{
    Definitions, Effect, Finding, Mode, ModeId, Pattern, Rule, Spec, Trigger, priority,
};
use lexgen_core::{Limit, Warning};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use regex_syntax::hir::Hir;
use syn::{Expr, Fields, Ident};

use crate::arguments::{Case, Literal};
use crate::dialect::Dialect;
use crate::model::Model;
use crate::patterns::{Patterns, text_of};
use crate::report::Report;
use crate::rewrite::{fold_ascii, make_greedy};
use crate::rule::{self, Kind};

pub(crate) fn spec(model: &Model<'_>, definitions: &Definitions, report: &mut Report) -> Spec {
    let settings = &model.settings;
    let mut spec = Spec {
        reads_bytes: settings.utf8 == Some(false),
        keeps_mark: settings.keeps_mark == Some(true),
        counting: settings.counting,
        modes: modes(model, report),
        warns_of_ties: settings.dialect == Dialect::Logos,
        allowed: settings.allowed.clone(),
        limits: settings.limits.clone(),
        ..Spec::default()
    };
    let mut builder = Builder {
        model,
        report,
        patterns: Patterns::new(settings, definitions),
        is_past_limit: false,
    };
    for rule in &model.rules {
        let rule = builder.rule(rule, &spec);
        spec.rules.push(rule);
    }
    let mut defined = BTreeSet::new();
    for (name, _) in &settings.subpatterns {
        if !defined.insert(name) {
            builder.report.error(
                name.span(),
                format!("the subpattern `{name}` is defined twice; rename one"),
            );
        } else if !builder.patterns.used.contains(&name.to_string()) {
            let place = builder.report.place(name.span());
            builder.report.findings.push(Finding::warning(
                Warning::UnusedDefinition,
                place,
                format!("no rule uses the subpattern `{name}`"),
            ));
        }
    }
    spec
}

fn modes(model: &Model<'_>, report: &mut Report) -> Vec<Mode> {
    let callbacks = || {
        model
            .rules
            .iter()
            .filter_map(|rule| model.callback_of(rule))
            .chain(&model.settings.error_callback)
    };
    // What a function does cannot be seen from here, so it might enter any mode.
    let any_is_opaque = callbacks().any(|callback| !matches!(callback, Expr::Closure(_)));
    let declared = model.settings.modes.iter().map(|name| Mode {
        name: name.to_string(),
        place: report.place(name.span()),
        is_named_in_code: any_is_opaque
            || callbacks().any(|callback| mentions(callback.to_token_stream(), name)),
    });
    [Mode {
        name: "Initial".into(),
        place: 0..0,
        is_named_in_code: true,
    }]
    .into_iter()
    .chain(declared)
    .collect()
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

struct Builder<'a> {
    model: &'a Model<'a>,
    report: &'a mut Report,
    patterns: Patterns<'a>,
    /// Once the patterns together are too big, each further one would only say so again.
    is_past_limit: bool,
}

impl Builder<'_> {
    fn rule(&mut self, rule: &rule::Rule<'_>, spec: &Spec) -> Rule {
        let arguments = &rule.arguments;
        let mut modes: Vec<ModeId> = arguments
            .modes
            .iter()
            .map(|name| self.mode(name, spec))
            .collect();
        if arguments.is_in_every_mode || modes.is_empty() {
            modes = (0..if arguments.is_in_every_mode {
                spec.modes.len()
            } else {
                1
            })
                .map(ModeId)
                .collect();
        }
        modes.sort_unstable();
        modes.dedup();
        let mode_change = arguments.mode_change.clone();
        let mode_change = mode_change.map(|change| change.map(|name| self.mode(&name, spec)));
        let callback = self.model.callback_of(rule);
        let yields = rule
            .variant
            .filter(|_| callback.is_some() || arguments.callback.is_none());
        let effect = Effect {
            token: yields.map(|variant| variant.ident.to_string()),
            code: callback
                .map(|code| code.to_token_stream().to_string())
                .or(yields
                    .filter(|variant| !matches!(variant.fields, Fields::Unit))
                    .map(|_| "its value".into())),
            mode_change,
            may_reject: self.model.settings.rejects && callback.is_some(),
            ..Effect::default()
        };
        let (trigger, natural_priority) = match (&arguments.pattern, rule.kind) {
            (Some(literal), _) => self.pattern(rule, literal),
            (None, Kind::Unmatched) => (Trigger::Unmatched, 0),
            (None, _) => (Trigger::End { repeats: false }, 0),
        };
        let attribute = if rule.kind == Kind::Unmatched {
            "unmatched"
        } else {
            "eof"
        };
        Rule {
            trigger,
            modes,
            priority: arguments.priority.unwrap_or(natural_priority),
            effect,
            place: self.report.place(
                arguments
                    .pattern
                    .as_ref()
                    .map_or(rule.span, |literal| literal.span),
            ),
            text: arguments
                .pattern
                .as_ref()
                .map_or_else(|| attribute.into(), text_of),
            is_implicit: false,
        }
    }

    fn pattern(&mut self, rule: &rule::Rule<'_>, literal: &Literal) -> (Trigger, usize) {
        let arguments = &rule.arguments;
        let mut read = |literal: &Literal, kind| self.hir(literal, kind, arguments.case);
        let token = read(literal, rule.kind);
        let [followed_by, not_followed_by] = [&arguments.followed_by, &arguments.not_followed_by]
            .map(|ahead| ahead.as_ref().map(|ahead| read(ahead, Kind::Regex)));
        let priority = if rule.kind == Kind::Token {
            2 * literal.bytes.len()
        } else {
            priority(&token)
        };
        (
            Trigger::Pattern(Box::new(Pattern {
                followed_by,
                not_followed_by,
                ..Pattern::new(token)
            })),
            priority,
        )
    }

    /// A faulty pattern is reported, and a harmless one stands in for it.
    fn hir(&mut self, literal: &Literal, kind: Kind, case: Case) -> Hir {
        let ignores_case = case == Case::Ignored;
        let mut result = if kind == Kind::Token {
            self.patterns.token(literal, ignores_case)
        } else {
            self.patterns.regex(literal, ignores_case)
        };
        if case == Case::IgnoredInAscii {
            result = result.map(|hir| fold_ascii(&hir));
        }
        if self.model.settings.dialect == Dialect::Logos {
            result = result.map(|hir| make_greedy(&hir));
        }
        if let Some(warning) = self.patterns.warning.take() {
            let place = self.report.place(literal.span);
            self.report.findings.push(Finding { place, ..warning });
        }
        result.unwrap_or_else(|error| {
            let is_repeat = error.limit == Some(Limit::Expansion)
                && std::mem::replace(&mut self.is_past_limit, true);
            let place = self.report.place(literal.span);
            self.report
                .findings
                .extend((!is_repeat).then_some(Finding { place, ..*error }));
            Hir::literal(*b"?")
        })
    }

    fn mode(&mut self, name: &Ident, spec: &Spec) -> ModeId {
        spec.mode_named(&name.to_string())
            .unwrap_or_else(|message| {
                let place = self.report.place(name.span());
                self.report.findings.push(
                    Finding::error(place, message)
                        .help(format!("declare it with `#[lexer(modes({name}))]`")),
                );
                ModeId(0)
            })
    }
}
