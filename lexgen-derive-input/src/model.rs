//! The enum and its attributes, still in the user's own syntax.

use lexgen_compiler::spec::ModeChange;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Expr, Fields, Meta, Variant};

use crate::arguments::Arguments;
use crate::covariance;
use crate::dialect::Dialect;
use crate::generics::Generics;
use crate::kinds::{self, NamedVariant};
use crate::lists::each_item;
use crate::report::Report;
use crate::rule::{Kind, Rule};
use crate::settings::Settings;

pub(crate) struct Model<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) settings: Settings,
    pub(crate) generics: Generics,
    pub(crate) variants: Vec<NamedVariant<'a>>,
    /// In the order in which they were written.
    pub(crate) rules: Vec<Rule<'a>>,
}

impl<'a> Model<'a> {
    pub(crate) fn read(input: &'a DeriveInput, dialect: Dialect, report: &mut Report) -> Self {
        let (mut settings, mut rules) = read_settings(input, dialect, report);
        let name = input.ident.span();
        let mut variants = Vec::new();
        if let Data::Enum(data) = &input.data {
            for variant in &data.variants {
                variants.push(NamedVariant::read(variant, &settings, report));
                rules.extend(read_variant(variant, dialect, report));
            }
        } else {
            report.error(
                name,
                "only an enum can derive `Lexer`; give it a variant for each token",
            );
        }
        if dialect == Dialect::Lexgen && rules.is_empty() && report.findings.is_empty() {
            let advice = "put `#[token(\"..\")]` or `#[regex(\"..\")]` on its variants";
            report.error(name, format!("this lexer has no rules; {advice}"));
        }
        kinds::check_count(&mut settings, variants.len(), report);
        for Rule { arguments, .. } in &mut rules {
            arguments.settle_names_after_mode(&settings.modes, report);
        }
        if settings.modes.is_empty() {
            take_pop_as_callback(&mut rules);
        }
        rules.retain(|rule| rule.validate(report));
        dialect.complete(&mut settings, &rules, input);
        let generics = Generics::new(input, &settings, report);
        if generics.can_stream(&settings) {
            covariance::warn(input, &generics, report);
        }
        Self {
            input,
            settings,
            generics,
            variants,
            rules,
        }
    }

    /// The variant that the rule is on, unless its callback is the run time's own `skip`.
    pub(crate) fn yielded_variant<'r>(&self, rule: &Rule<'r>) -> Option<&'r Variant> {
        let only_skips = rule.arguments.callback.is_some() && self.callback_of(rule).is_none();
        rule.variant.filter(|_| !only_skips)
    }

    /// The path of the crate that the user depends on.
    fn crate_path(&self) -> TokenStream {
        let Settings {
            runtime, dialect, ..
        } = &self.settings;
        runtime
            .as_ref()
            .map_or_else(|| dialect.crate_path(), |path| quote!(#path))
    }

    /// The path of the run time.
    pub(crate) fn runtime(&self) -> TokenStream {
        let path = self.crate_path();
        match self.settings.dialect {
            Dialect::Lexgen => path,
            Dialect::Logos => quote!(#path::__runtime),
        }
    }

    /// The rule's callback, unless it has none or that is the run time's own `skip`.
    pub(crate) fn callback_of<'r>(&self, rule: &'r Rule<'_>) -> Option<&'r Expr> {
        let spelled = |tokens: TokenStream| {
            tokens
                .to_string()
                .replace(' ', "")
                .trim_start_matches("::")
                .to_owned()
        };
        let is_skip = |callback: &Expr| {
            matches!(callback, Expr::Path(_))
                && spelled(quote!(#callback)) == spelled(self.crate_path()) + "::skip"
        };
        rule.arguments
            .callback
            .as_ref()
            .filter(|callback| !is_skip(callback))
    }
}

/// Reads the attributes on the enum itself, which may hold rules too.
fn read_settings<'a>(
    input: &DeriveInput,
    dialect: Dialect,
    report: &mut Report,
) -> (Settings, Vec<Rule<'a>>) {
    let mut settings = Settings {
        dialect,
        ..Settings::default()
    };
    let mut rules = Vec::new();
    for attribute in &input.attrs {
        let span = attribute.path().span();
        if let Some(advice) = dialect.outdated(attribute) {
            report.error(span, advice);
        } else if attribute.path().is_ident(dialect.attribute()) {
            let result = attribute.parse_args_with(|list: ParseStream<'_>| {
                Ok(each_item(list, report, |item, report| {
                    settings.read_one(item, &mut rules, report)
                }))
            });
            report.check(result);
        } else if kind_of(attribute).is_some() {
            let advice = "for text that yields no token, write `#[lexer(skip \"..\")]`";
            report.error(span, format!("this goes on a variant; {advice}"));
        }
    }
    (settings, rules)
}

/// Where nothing is ever pushed there is nothing to pop, so `pop` is the name of a function.
fn take_pop_as_callback(rules: &mut [Rule<'_>]) {
    let pushes = |rule: &Rule<'_>| {
        matches!(
            rule.arguments.mode_change,
            Some(ModeChange::Push(_) | ModeChange::BeginAndPush(..))
        )
    };
    if rules.iter().any(pushes) {
        return;
    }
    for Rule { arguments, .. } in rules {
        if let (Some(name), None) = (&arguments.pop, &arguments.callback) {
            arguments.callback = Some(syn::parse_quote!(#name));
            arguments.mode_change = None;
        }
    }
}

fn kind_of(attribute: &Attribute) -> Option<Kind> {
    let kinds = [
        ("token", Kind::Token),
        ("regex", Kind::Regex),
        ("eof", Kind::End),
        ("unmatched", Kind::Unmatched),
    ];
    kinds
        .into_iter()
        .find(|(name, _)| attribute.path().is_ident(name))
        .map(|(_, kind)| kind)
}

fn read_variant<'a>(variant: &'a Variant, dialect: Dialect, report: &mut Report) -> Vec<Rule<'a>> {
    let mut rules = Vec::new();
    for attribute in &variant.attrs {
        let span = attribute.path().span();
        if let Some(advice) = dialect.outdated(attribute) {
            report.error(span, advice);
        }
        let Some(kind) = kind_of(attribute) else {
            continue;
        };
        let arguments = match attribute.meta {
            Meta::Path(_) => Some(Arguments::default()),
            _ => {
                let result = attribute
                    .parse_args_with(|input: ParseStream<'_>| Ok(Arguments::read(input, report)));
                report.check(result)
            }
        };
        rules.extend(arguments.map(|arguments| Rule {
            kind,
            span,
            variant: Some(variant),
            arguments,
        }));
    }
    let is_supported = matches!(&variant.fields, Fields::Unit | Fields::Named(_))
        || matches!(&variant.fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1);
    if !is_supported && !rules.is_empty() {
        report.error(
            variant.fields.span(),
            "a token holds nothing, one unnamed value, or named fields that its groups fill; put several values in a tuple or a struct",
        );
        rules.clear();
    }
    rules
}
