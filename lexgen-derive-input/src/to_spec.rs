//! From the model to a `Spec`, which has a rule for each of the model's, in the same order.

use lexgen_compiler::exclusion::difference;
use lexgen_compiler::finding::{Finding, Warning};
use lexgen_compiler::lex_syntax::definitions::Definitions;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::notation::priority;
use lexgen_compiler::spec::{Effect, ModeId, Pattern, Rule, Spec, Trigger};
use quote::ToTokens;
use regex_syntax::hir::Hir;
use syn::{Fields, Ident};

use crate::arguments::{Arguments, Case};
use crate::dialect::Dialect;
use crate::literal::Literal;
use crate::model::Model;
use crate::modes;
use crate::patterns::Patterns;
use crate::report::Report;
use crate::rewrite::{fold_ascii, with_greed, with_stray_bytes};
use crate::rule::{self, Kind};

pub(crate) fn spec(model: &Model<'_>, definitions: &Definitions, report: &mut Report) -> Spec {
    let settings = &model.settings;
    let mut spec = Spec {
        reads_bytes: settings.utf8 == Some(false),
        keeps_mark: settings.keeps_mark == Some(true),
        counting: settings.counting,
        modes: modes::declared(model, report),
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
    builder.check_subpatterns();
    modes::inherit(model, &mut spec, report);
    spec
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
        let modes = self.modes_of(arguments, spec);
        let effect = self.effect(rule, spec);
        let ((trigger, natural_priority), text, span) = match (&arguments.pattern, rule.kind) {
            (Some(literal), _) => (self.pattern(rule, literal), literal.text(), literal.span),
            (None, Kind::Unmatched) => ((Trigger::Unmatched, 0), "unmatched".into(), rule.span),
            (None, _) => (
                (Trigger::End { repeats: false }, 0),
                "eof".into(),
                rule.span,
            ),
        };
        Rule {
            trigger,
            modes,
            priority: arguments.priority.unwrap_or(natural_priority),
            effect,
            place: self.report.place(span),
            text,
            is_implicit: false,
        }
    }

    fn modes_of(&mut self, arguments: &Arguments, spec: &Spec) -> Vec<ModeId> {
        let mut named = Vec::new();
        for name in &arguments.modes {
            modes::insert(&mut named, self.mode(name, spec));
        }
        if arguments.is_in_every_mode {
            (0..spec.modes.len()).map(ModeId).collect()
        } else if named.is_empty() {
            vec![ModeId(0)]
        } else {
            named
        }
    }

    fn effect(&mut self, rule: &rule::Rule<'_>, spec: &Spec) -> Effect {
        let callback = self.model.callback_of(rule);
        let variant = self.model.yielded_variant(rule);
        let holds_value = variant.is_some_and(|variant| !matches!(variant.fields, Fields::Unit));
        let code = match callback {
            Some(callback) => Some(callback.to_token_stream().to_string()),
            // Filling the variant takes code too, so this is not one of the plain tokens.
            None => holds_value.then(|| "its value".into()),
        };
        let mode_change = rule.arguments.mode_change.clone();
        Effect {
            token: variant.map(|variant| variant.ident.to_string()),
            code,
            mode_change: mode_change.map(|change| change.map(|name| self.mode(&name, spec))),
            may_reject: self.model.settings.rejects && callback.is_some(),
            ..Effect::default()
        }
    }

    /// Call this after all rules have been read.
    fn check_subpatterns(&mut self) {
        let subpatterns = &self.model.settings.subpatterns;
        for (number, (name, _)) in subpatterns.iter().enumerate() {
            if subpatterns[..number]
                .iter()
                .any(|(earlier, _)| earlier == name)
            {
                let message = format!("the subpattern `{name}` is defined twice; rename one");
                self.report.error(name.span(), message);
            } else if !self.patterns.is_used[number] {
                let message = format!("no rule uses the subpattern `{name}`");
                self.report.add(
                    name.span(),
                    Finding::warning(Warning::UnusedDefinition, 0..0, message),
                );
            }
        }
    }

    /// The rule's trigger, and the priority that it has unless it names another.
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
        let token = self.without_exceptions(token, arguments);
        (
            Trigger::Pattern(Box::new(Pattern {
                followed_by,
                not_followed_by,
                ..Pattern::new(token)
            })),
            priority,
        )
    }

    fn without_exceptions(&mut self, token: Hir, arguments: &Arguments) -> Hir {
        let mut excluded = Vec::new();
        for literal in &arguments.except {
            let hir = self.hir(literal, Kind::Regex, arguments.case);
            if hir.properties().look_set().is_empty() {
                excluded.push(with_greed(&hir, true));
            } else {
                let message =
                    r"`except` is compared with the whole token, so it takes no `^`, `$` or `\b`";
                let error = Finding::error(0..0, message);
                let help =
                    "remove it; for what comes after the token, write `not_followed_by = \"..\"`";
                self.report.add(literal.span, error.help(help));
            }
        }
        if excluded.is_empty() {
            token
        } else {
            difference(token, Hir::alternation(excluded))
        }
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
            // That is how logos reads a lazy repeat.
            result = result.map(|hir| with_greed(&hir, true));
        }
        if self.model.settings.has_old_byte_source {
            result = result.map(|hir| with_stray_bytes(&hir));
        }
        if let Some(warning) = self.patterns.warning.take() {
            self.report.add(literal.span, warning);
        }
        result.unwrap_or_else(|error| {
            let passes_limit = error.limit == Some(Limit::Expansion);
            if !(passes_limit && self.is_past_limit) {
                self.report.add(literal.span, *error);
            }
            self.is_past_limit |= passes_limit;
            Hir::literal(*b"?")
        })
    }

    fn mode(&mut self, name: &Ident, spec: &Spec) -> ModeId {
        modes::look_up(name, spec, self.report).unwrap_or(ModeId(0))
    }
}
