//! Reads `#[lexer(..)]`.

use lexgen_compiler::finding::Warning;
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_compiler::spec::Positions;
use lexgen_compiler::text::unknown;
use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, Lifetime, LitBool, LitInt, LitStr, Path, Token, Type};

use crate::arguments::{Arguments, callback};
use crate::dialect::Dialect;
use crate::lists::{each_in_parentheses, fill_once, set_once};
use crate::literal::Literal;
use crate::report::Report;
use crate::rule::{Kind, Rule};

const NAMES: [&str; 22] = [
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
    "kinds",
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
    pub(crate) counting: Positions,
    /// Without `Initial`, which is always there.
    pub(crate) modes: Vec<Ident>,
    /// Each mode that inherits, with its parent.
    pub(crate) parents: Vec<(Ident, Ident)>,
    /// Where `kinds` stands, if it does.
    pub(crate) kinds: Option<Span>,
    pub(crate) utf8: Option<bool>,
    /// Whether it has `source = [u8]`, which only logos 0.14 and 0.15 take.
    pub(crate) has_old_byte_source: bool,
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
        let kind = match name.to_string().as_str() {
            "skip" => Kind::Regex,
            "eof" => Kind::End,
            "unmatched" => Kind::Unmatched,
            _ => return self.read_setting(&name, input, report),
        };
        rules.push(read_rule(kind, name.span(), input, report)?);
        Ok(())
    }

    /// Reads what follows `name`.
    fn read_setting(
        &mut self,
        name: &Ident,
        input: ParseStream<'_>,
        report: &mut Report,
    ) -> syn::Result<()> {
        let boolean = |input: ParseStream<'_>| input.parse().map(|flag: LitBool| flag.value);
        let refuse = |message: &str| Error::new(name.span(), message);
        match name.to_string().as_str() {
            "include" => {
                input
                    .parse::<Token![=]>()
                    .map_err(|_| refuse("expected `include = \"path\"`"))?;
                self.includes.push(input.parse()?);
            }
            "columns" | "tab" | "line_ends" => self.read_counting(name, input)?,
            "extras" => set_once(&mut self.extras, name, input, Type::parse)?,
            "error" if input.peek(syn::token::Paren) => {
                each_in_parentheses(input, report, |input| self.read_error_part(name, input))?;
            }
            "error" => set_once(&mut self.error, name, input, Type::parse)?,
            "subpattern" => {
                let (name, literal) = assignment(input, "subpattern digit = \"[0-9]\"")?;
                self.subpatterns.push((name.unraw(), literal));
            }
            "type" => self.types.push(assignment(input, "type T = u32")?),
            "modes" => each_in_parentheses(input, report, |input| self.read_mode(input))?,
            "kinds" => self.kinds = Some(name.span()),
            "name" => return Err(refuse("a name goes on the variant that it is for")),
            "utf8" => set_once(&mut self.utf8, name, input, boolean)?,
            "bom" => set_once(&mut self.keeps_mark, name, input, keep_or_skip)?,
            "reader" => set_once(&mut self.reader, name, input, boolean)?,
            "lifetime" => set_once(&mut self.lifetime, name, input, lifetime_or_none)?,
            "crate" => set_once(&mut self.runtime, name, input, path_maybe_quoted)?,
            "export_dir" => set_once(&mut self.export_dir, name, input, <LitStr as Parse>::parse)?,
            "reject" => self.rejects = true,
            "allow" => each_in_parentheses(input, report, |input| self.read_allowed(input))?,
            "limit" => each_in_parentheses(input, report, |input| self.read_limit(input))?,
            "source" if self.dialect == Dialect::Logos => {
                set_once(&mut self.utf8, name, input, is_str)?;
                self.has_old_byte_source = self.utf8 == Some(false);
            }
            "source" => return Err(refuse("the source is `str`, or `[u8]` with `utf8 = false`")),
            other => return Err(refuse(&unknown("setting", other, NAMES))),
        }
        Ok(())
    }

    fn read_allowed(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        self.allowed
            .push(look_up(&input.parse()?, Warning::from_name)?);
        Ok(())
    }

    fn read_limit(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let (name, value): (Ident, LitInt) = assignment(input, "limit(dfa_states = 200_000)")?;
        self.limits
            .set(look_up(&name, Limit::from_name)?, value.base10_parse()?);
        Ok(())
    }

    fn read_counting(&mut self, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        let mut value = None;
        set_once(&mut value, name, input, TokenTree::parse)?;
        let result = lexgen_compiler::spec::set_counting(
            &mut self.counting,
            &name.to_string(),
            &value.to_token_stream().to_string(),
        );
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
        let second = "expected just `error(Type, callback)`, once";
        fill_once(
            &mut self.error_callback,
            callback(input)?,
            setting.span(),
            second,
        )
    }

    /// Reads `Mode` or `Mode: Parent`. `Initial` is there anyway, but can be given a parent.
    fn read_mode(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let mode: Ident = input.parse()?;
        let has_parent = input.peek(Token![:]);
        let is_known = if mode == "Initial" {
            !has_parent || self.parents.iter().any(|(child, _)| *child == mode)
        } else {
            self.modes.contains(&mode)
        };
        if is_known {
            let message = format!("there is a mode `{mode}` already; remove this one");
            return Err(Error::new(mode.span(), message));
        }
        if mode != "Initial" {
            self.modes.push(mode.clone());
        }
        if has_parent {
            input.parse::<Token![:]>()?;
            self.parents.push((mode, input.parse()?));
            if input.peek(Token![+]) {
                return Err(input.error(
                    "a mode has one parent; to add other rules to it, repeat `mode = ..` on them",
                ));
            }
        }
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
    let arguments = if input.peek(syn::token::Paren) {
        let inside;
        syn::parenthesized!(inside in input);
        Arguments::read(&inside, report)
    } else if !kind.has_pattern() {
        Arguments::default()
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

/// The warning or the limit with this name. In Rust its words are joined by `_`, not by `-`.
fn look_up<T>(name: &Ident, find: fn(&str) -> Result<T, String>) -> syn::Result<T> {
    find(&name.to_string()).map_err(|message| Error::new(name.span(), message.replace('-', "_")))
}

fn path_maybe_quoted(input: ParseStream<'_>) -> syn::Result<Path> {
    match input.parse::<LitStr>() {
        Ok(quoted) => quoted.parse(),
        Err(_) => input.parse(),
    }
}

/// Reads `name = value`.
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
