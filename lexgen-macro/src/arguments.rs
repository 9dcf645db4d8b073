//! Reads the arguments of one rule: `#[token(..)]`, `#[regex(..)]`, `#[eof(..)]` or `skip(..)`.

use lexgen_core::__internal::{ModeChange, unknown};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, Lit, LitBool, LitInt, Token};

use crate::report::Report;

const NAMES: [&str; 10] = [
    "callback",
    "priority",
    "ignore",
    "mode",
    "begin",
    "push",
    "pop",
    "followed_by",
    "not_followed_by",
    "allow_greedy",
];

pub(crate) const NOT_A_LITERAL: &str = "a pattern must be a literal, since a derive cannot see the value \
    of a constant or a macro; to share one, write `#[lexer(subpattern name = \"..\")]` and `(?&name)`";

#[derive(Default)]
pub(crate) struct Arguments {
    pub(crate) pattern: Option<Literal>,
    pub(crate) callback: Option<Expr>,
    pub(crate) priority: Option<usize>,
    pub(crate) case: Case,
    pub(crate) modes: Vec<Ident>,
    pub(crate) is_in_every_mode: bool,
    pub(crate) mode_change: Option<ModeChange<Ident>>,
    /// Where `pop` stands, if it does.
    pub(crate) pop: Option<Ident>,
    pub(crate) followed_by: Option<Literal>,
    pub(crate) not_followed_by: Option<Literal>,
    /// Whether some argument could not be read, which may be why another is missing.
    pub(crate) is_faulty: bool,
}

/// Which letters match in either case.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Case {
    #[default]
    Matters,
    IgnoredInAscii,
    Ignored,
}

/// A string or a byte string.
pub(crate) struct Literal {
    pub(crate) bytes: Vec<u8>,
    pub(crate) is_unicode: bool,
    pub(crate) span: Span,
}

impl Parse for Literal {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let span = input.span();
        if input.peek(Ident) {
            return Err(Error::new(span, NOT_A_LITERAL));
        }
        match input.parse() {
            Ok(Lit::Str(text)) => Ok(Self {
                bytes: text.value().into_bytes(),
                is_unicode: true,
                span,
            }),
            Ok(Lit::ByteStr(bytes)) => Ok(Self {
                bytes: bytes.value(),
                is_unicode: false,
                span,
            }),
            _ => Err(Error::new(
                span,
                "expected a pattern in double quotes, such as \"+\" or r\"[a-z]+\"",
            )),
        }
    }
}

/// Reads a list item by item. A faulty one is reported and passed over. Returns whether all were fine.
pub(crate) fn each_item(
    input: ParseStream<'_>,
    report: &mut Report,
    mut item: impl FnMut(ParseStream<'_>, &mut Report) -> syn::Result<()>,
) -> bool {
    let mut all_fine = true;
    while !input.is_empty() {
        let ends_well = || {
            if input.is_empty() || input.peek(Token![,]) {
                Ok(())
            } else {
                Err(input.error("expected `,`"))
            }
        };
        let result = item(input, report).and_then(|()| ends_well());
        all_fine &= report.check(result).is_some();
        while !input.is_empty()
            && !matches!(input.parse(), Ok(TokenTree::Punct(comma)) if comma.as_char() == ',')
        {
        }
    }
    all_fine
}

/// Reads `( .. )` as such a list.
pub(crate) fn each_in_parentheses(
    input: ParseStream<'_>,
    report: &mut Report,
    item: impl FnMut(ParseStream<'_>, &mut Report) -> syn::Result<()>,
) -> syn::Result<bool> {
    let inside;
    syn::parenthesized!(inside in input);
    Ok(each_item(&inside, report, item))
}

/// Reads `= value` into a slot that must still be empty.
pub(crate) fn set_once<T>(
    slot: &mut Option<T>,
    name: &Ident,
    input: ParseStream<'_>,
    read: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<()> {
    input
        .parse::<Token![=]>()
        .map_err(|_| Error::new(name.span(), format!("expected `{name} = ..`")))?;
    let value = read(input)?;
    slot.replace(value).map_or(Ok(()), |_| {
        Err(Error::new(
            name.span(),
            format!("`{name}` is given twice; remove one"),
        ))
    })
}

pub(crate) fn callback(input: ParseStream<'_>) -> syn::Result<Expr> {
    let callback = closure_of_statements(input).map_or_else(|| input.parse(), Ok)?;
    let mut inner = &callback;
    while let Expr::Group(syn::ExprGroup { expr, .. }) = inner {
        inner = expr;
    }
    match inner {
        Expr::Closure(closure) if closure.inputs.len() != 1 => Err(Error::new(
            closure.span(),
            "a callback takes just the scanner: `|lex| ..`",
        )),
        Expr::Lit(_) => Err(Error::new(
            inner.span(),
            "expected a callback: `|lex| ..` or the name of a function",
        )),
        _ => Ok(inner.clone()),
    }
}

/// Reads `|lex| first; second`, which logos takes without braces, if that is what comes.
fn closure_of_statements(input: ParseStream<'_>) -> Option<Expr> {
    let ahead = input.fork();
    ahead.parse::<Token![|]>().ok()?;
    let parameter: Ident = ahead.parse().ok()?;
    ahead.parse::<Token![|]>().ok()?;
    let (mut body, mut has_statements) = (TokenStream::new(), false);
    while !ahead.is_empty() && !ahead.peek(Token![,]) {
        has_statements |= ahead.peek(Token![;]);
        body.extend(ahead.parse::<TokenTree>());
    }
    let closure = syn::parse2(quote!(|#parameter| { #body })).ok();
    closure
        .filter(|_| has_statements)
        .inspect(|_| input.advance_to(&ahead))
}

impl Arguments {
    pub(crate) fn read(input: ParseStream<'_>, report: &mut Report) -> Self {
        let mut arguments = Self::default();
        arguments.is_faulty = !each_item(input, report, |input, report| {
            arguments.read_one(input, report)
        });
        arguments
    }

    fn read_one(&mut self, input: ParseStream<'_>, report: &mut Report) -> syn::Result<()> {
        let span = input.span();
        if input.peek(Lit) {
            let second = |_| {
                Err(Error::new(
                    span,
                    "a rule has one pattern; write another attribute for this one",
                ))
            };
            return self.pattern.replace(input.parse()?).map_or(Ok(()), second);
        }
        let ahead = input.fork();
        let name = ahead.call(Ident::parse_any).ok().filter(|name| {
            let stands_alone = ahead.is_empty() || ahead.peek(Token![,]);
            ahead.peek(Token![=])
                || (name == "ignore" && ahead.peek(syn::token::Paren))
                || (name == "pop" && stands_alone)
        });
        let Some(name) = name else {
            let message = if self.pattern.is_none() {
                NOT_A_LITERAL
            } else {
                "a rule has one callback; do both things in one"
            };
            let span = self
                .callback
                .as_ref()
                .filter(|_| self.pattern.is_none())
                .map_or(span, Spanned::span);
            let second = |_| Err(Error::new(span, message));
            return self
                .callback
                .replace(callback(input)?)
                .map_or(Ok(()), second);
        };
        input.call(Ident::parse_any)?;
        let change = match name.to_string().as_str() {
            "callback" => return set_once(&mut self.callback, &name, input, callback),
            "priority" => {
                return set_once(&mut self.priority, &name, input, |input| {
                    input.parse::<LitInt>()?.base10_parse()
                });
            }
            "allow_greedy" => return set_once(&mut None, &name, input, LitBool::parse),
            "followed_by" => return set_once(&mut self.followed_by, &name, input, Literal::parse),
            "not_followed_by" => {
                return set_once(&mut self.not_followed_by, &name, input, Literal::parse);
            }
            "ignore" => {
                return each_in_parentheses(input, report, |input, _| self.ignore(&input.parse()?))
                    .map(drop);
            }
            "mode" if input.peek2(Token![*]) => {
                self.is_in_every_mode = true;
                return input
                    .parse::<Token![=]>()
                    .and_then(|_| input.parse::<Token![*]>())
                    .map(drop);
            }
            "mode" if input.peek2(syn::token::Bracket) || input.peek3(Token![|]) => {
                return Err(Error::new(
                    span,
                    "for several modes, write `mode = A, mode = B`",
                ));
            }
            "mode" => return mode_name(input).map(|mode| self.modes.push(mode)),
            "begin" => ModeChange::Begin(mode_name(input)?),
            "push" => ModeChange::Push(mode_name(input)?),
            "pop" if !input.peek(Token![=]) => {
                self.pop = Some(name);
                ModeChange::Pop
            }
            "pop" => return Err(Error::new(span, "`pop` takes no value; write just `pop`")),
            other => return Err(Error::new(span, unknown("argument", other, NAMES))),
        };
        let second = |_| {
            Err(Error::new(
                span,
                "a rule takes one of `begin`, `push` and `pop`; do more in a callback",
            ))
        };
        self.mode_change.replace(change).map_or(Ok(()), second)
    }

    fn ignore(&mut self, flag: &Ident) -> syn::Result<()> {
        let case = match flag.to_string().as_str() {
            "case" => Case::Ignored,
            "ascii_case" => Case::IgnoredInAscii,
            _ => {
                let message =
                    "only case can be ignored; write `ignore(case)` or `ignore(ascii_case)`";
                return Err(Error::new(flag.span(), message));
            }
        };
        self.case = self.case.max(case);
        Ok(())
    }
}

/// Reads `= Mode`, with or without the enum's name.
fn mode_name(input: ParseStream<'_>) -> syn::Result<Ident> {
    input.parse::<Token![=]>()?;
    let span = input.span();
    let last = input
        .parse::<syn::Path>()
        .ok()
        .and_then(|path| Some(path.segments.last()?.ident.clone()));
    last.ok_or_else(|| Error::new(span, "expected the name of a mode, without quotes"))
}
