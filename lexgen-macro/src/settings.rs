//! Reads `#[lexer(..)]`.

use lexgen_core::__internal::{Counting, Limits, unknown};
use lexgen_core::{Limit, Warning};
use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, Lifetime, LitBool, LitInt, LitStr, Path, Token, Type};

use crate::arguments::{Arguments, Literal, callback, each_in_parentheses, set_once};
use crate::dialect::Dialect;
use crate::report::Report;
use crate::rule::{Kind, Rule};

const NAMES: [&str; 21] = [
    "skip",
    "eof",
    "unmatched",
    "include",
    "columns",
    "tab",
    "line_ends",
    "extras",
    "error",
    "subpattern",
    "modes",
    "utf8",
    "bom",
    "lifetime",
    "type",
    "crate",
    "export_dir",
    "reject",
    "reader",
    "allow",
    "limit",
];

#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) dialect: Dialect,
    pub(crate) extras: Option<Type>,
    pub(crate) error: Option<Type>,
    pub(crate) error_callback: Option<Expr>,
    pub(crate) subpatterns: Vec<(Ident, Literal)>,
    pub(crate) includes: Vec<LitStr>,
    pub(crate) counting: Counting,
    /// Without `Initial`, which is always there.
    pub(crate) modes: Vec<Ident>,
    pub(crate) utf8: Option<bool>,
    pub(crate) keeps_mark: Option<bool>,
    /// `Some(None)` for `lifetime = none`.
    pub(crate) lifetime: Option<Option<Lifetime>>,
    pub(crate) types: Vec<(Ident, Type)>,
    pub(crate) runtime: Option<Path>,
    pub(crate) export_dir: Option<LitStr>,
    pub(crate) rejects: bool,
    pub(crate) reader: Option<bool>,
    pub(crate) allowed: Vec<Warning>,
    pub(crate) limits: Limits,
}

impl Settings {
    /// Reads one item of the attribute. A rule among them goes to `rules`.
    pub(crate) fn read_one(
        &mut self,
        input: ParseStream<'_>,
        rules: &mut Vec<Rule<'_>>,
        report: &mut Report,
    ) -> syn::Result<()> {
        let name = input.call(Ident::parse_any).map_err(|error| {
            Error::new(error.span(), "expected a setting such as `skip \" +\"`")
        })?;
        let boolean = |input: ParseStream<'_>| input.parse().map(|flag: LitBool| flag.value);
        let named = |name: &Ident, message: String| Error::new(name.span(), message);
        match name.to_string().as_str() {
            "skip" => {
                read_rule(Kind::Regex, name.span(), input, report).map(|rule| rules.push(rule))
            }
            "eof" => read_rule(Kind::End, name.span(), input, report).map(|rule| rules.push(rule)),
            "unmatched" => {
                read_rule(Kind::Unmatched, name.span(), input, report).map(|rule| rules.push(rule))
            }
            "include" => {
                input
                    .parse::<Token![=]>()
                    .map_err(|_| named(&name, "expected `include = \"path\"`".into()))?;
                input.parse().map(|path| self.includes.push(path))
            }
            "columns" | "tab" | "line_ends" => self.read_counting(&name, input),
            "extras" => set_once(&mut self.extras, &name, input, Type::parse),
            "error" if input.peek(syn::token::Paren) => {
                each_in_parentheses(input, report, |input, _| self.read_error_part(&name, input))
                    .map(drop)
            }
            "error" => set_once(&mut self.error, &name, input, Type::parse),
            "subpattern" => assignment(input, "subpattern digit = \"[0-9]\"")
                .map(|entry| self.subpatterns.push(entry)),
            "type" => assignment(input, "type T = u32").map(|entry| self.types.push(entry)),
            "modes" => each_in_parentheses(input, report, |input, _| self.add_mode(input.parse()?))
                .map(drop),
            "utf8" => set_once(&mut self.utf8, &name, input, boolean),
            "bom" => set_once(&mut self.keeps_mark, &name, input, keep_or_skip),
            "reader" => set_once(&mut self.reader, &name, input, boolean),
            "lifetime" => set_once(&mut self.lifetime, &name, input, lifetime_or_none),
            "crate" => set_once(&mut self.runtime, &name, input, |input| {
                input
                    .parse::<LitStr>()
                    .map_or_else(|_| input.parse(), |text| text.parse())
            }),
            "export_dir" => set_once(&mut self.export_dir, &name, input, <LitStr as Parse>::parse),
            "reject" => {
                self.rejects = true;
                Ok(())
            }
            "allow" => each_in_parentheses(input, report, |input, _| {
                let warning: Ident = input.parse()?;
                Warning::from_name(&warning.to_string())
                    .map(|kind| self.allowed.push(kind))
                    .map_err(|message| named(&warning, message.replace('-', "_")))
            })
            .map(drop),
            "limit" => each_in_parentheses(input, report, |input, _| {
                let (limit, value): (Ident, LitInt) =
                    assignment(input, "limit(dfa_states = 200_000)")?;
                let limit = Limit::from_name(&limit.to_string())
                    .map_err(|message| named(&limit, message.replace('-', "_")))?;
                value
                    .base10_parse()
                    .map(|value| self.limits.set(limit, value))
            })
            .map(drop),
            "source" if self.dialect == Dialect::Logos => {
                set_once(&mut self.utf8, &name, input, is_str)
            }
            "source" => Err(named(
                &name,
                "the source is `str`, or `[u8]` with `utf8 = false`".into(),
            )),
            other => Err(named(&name, unknown("setting", other, NAMES))),
        }
    }

    fn read_counting(&mut self, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        let mut value = None;
        set_once(&mut value, name, input, TokenTree::parse)?;
        let result = self
            .counting
            .set(&name.to_string(), &value.to_token_stream().to_string());
        result.map_err(|message| Error::new_spanned(value, message))
    }

    fn read_error_part(&mut self, setting: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        if self.error.is_none() {
            self.error = Some(input.parse()?);
            return Ok(());
        }
        if input.peek(Ident) && input.peek2(Token![=]) && input.parse::<Ident>()? == "callback" {
            input.parse::<Token![=]>()?;
        }
        let second = |_| {
            Err(Error::new(
                setting.span(),
                "expected just `error(Type, callback)`, once",
            ))
        };
        self.error_callback
            .replace(callback(input)?)
            .map_or(Ok(()), second)
    }

    fn add_mode(&mut self, mode: Ident) -> syn::Result<()> {
        if mode == "Initial" || self.modes.contains(&mode) {
            return Err(Error::new(
                mode.span(),
                format!("there is a mode `{mode}` already; remove this one"),
            ));
        }
        self.modes.push(mode);
        Ok(())
    }
}

/// Reads `skip ".."`, `skip(..)`, `eof(..)` or `unmatched(..)`.
fn read_rule<'a>(
    kind: Kind,
    span: Span,
    input: ParseStream<'_>,
    report: &mut Report,
) -> syn::Result<Rule<'a>> {
    let arguments = if input.peek(syn::token::Paren) || !kind.has_pattern() {
        let inside;
        syn::parenthesized!(inside in input);
        Arguments::read(&inside, report)
    } else if input.peek(Token![=]) {
        return Err(input.error("write `skip \"..\"`, with no `=`"));
    } else {
        Arguments {
            pattern: Some(input.parse()?),
            ..Arguments::default()
        }
    };
    Ok(Rule {
        kind,
        span,
        variant: None,
        arguments,
    })
}

fn assignment<T: Parse>(input: ParseStream<'_>, example: &str) -> syn::Result<(Ident, T)> {
    let explain =
        |error: Error| Error::new(error.span(), format!("expected something like `{example}`"));
    let name = input.call(Ident::parse_any).map_err(explain)?;
    input.parse::<Token![=]>().map_err(explain)?;
    Ok((name, input.parse()?))
}

/// Reads the type in `source = ..`, which logos 0.14 and 0.15 allow in parentheses.
fn is_str(input: ParseStream<'_>) -> syn::Result<bool> {
    let source: Type = input.parse()?;
    let spelling = source
        .to_token_stream()
        .to_string()
        .replace([' ', '(', ')'], "");
    match spelling.as_str() {
        "str" => Ok(true),
        "[u8]" => Ok(false),
        _ => Err(Error::new_spanned(
            source,
            "the source must be `str` or `[u8]`; lex the text or the bytes that this type holds",
        )),
    }
}

fn keep_or_skip(input: ParseStream<'_>) -> syn::Result<bool> {
    let span = input.span();
    match input.parse::<Ident>() {
        Ok(word) if word == "keep" || word == "skip" => Ok(word == "keep"),
        _ => Err(Error::new(
            span,
            "expected `keep` or `skip`, without quotes",
        )),
    }
}

fn lifetime_or_none(input: ParseStream<'_>) -> syn::Result<Option<Lifetime>> {
    let span = input.span();
    match input.parse::<Lifetime>() {
        Ok(lifetime) => Ok(Some(lifetime)),
        Err(_) if input.parse::<Ident>().is_ok_and(|word| word == "none") => Ok(None),
        Err(_) => Err(Error::new(
            span,
            "expected one of the enum's lifetimes, or `none`",
        )),
    }
}
