//! Reads the arguments of one rule: `#[token(..)]`, `#[regex(..)]`, `#[eof(..)]` or `skip(..)`.

use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::text::unknown;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, Lit, LitBool, LitInt, Token};

use crate::lists::{each_in_parentheses, each_item, fill_once, set_once};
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
    if !has_statements {
        return None;
    }
    let closure = syn::parse2(quote!(|#parameter| { #body })).ok()?;
    input.advance_to(&ahead);
    Some(closure)
}

impl Arguments {
    pub(crate) fn read(input: ParseStream<'_>, report: &mut Report) -> Self {
        let mut arguments = Self::default();
        arguments.is_faulty = !each_item(input, report, |input, report| {
            arguments.read_one(input, report)
        });
        arguments
    }

    /// Whether any of them makes sense only for a rule with a pattern.
    pub(crate) fn are_about_text(&self) -> bool {
        self.pattern.is_some()
            || self.priority.is_some()
            || self.case != Case::Matters
            || self.followed_by.is_some()
            || self.not_followed_by.is_some()
    }

    fn read_one(&mut self, input: ParseStream<'_>, report: &mut Report) -> syn::Result<()> {
        if input.peek(Lit) {
            let second = "a rule has one pattern; write another attribute for this one";
            let span = input.span();
            fill_once(&mut self.pattern, input.parse()?, span, second)
        } else if starts_with_name(input) {
            let name = input.call(Ident::parse_any)?;
            self.read_named(&name, input, report)
        } else {
            self.read_bare_callback(input)
        }
    }

    fn read_bare_callback(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let (span, second) = match (&self.pattern, &self.callback) {
            // What passed for the first callback was most likely meant as the pattern.
            (None, Some(first)) => (first.span(), NOT_A_LITERAL),
            _ => (
                input.span(),
                "a rule has one callback; do both things in one",
            ),
        };
        fill_once(&mut self.callback, callback(input)?, span, second)
    }

    /// Reads what follows `name`.
    fn read_named(
        &mut self,
        name: &Ident,
        input: ParseStream<'_>,
        report: &mut Report,
    ) -> syn::Result<()> {
        let number = |input: ParseStream<'_>| input.parse::<LitInt>()?.base10_parse();
        match name.to_string().as_str() {
            "callback" => set_once(&mut self.callback, name, input, callback),
            "priority" => set_once(&mut self.priority, name, input, number),
            "allow_greedy" => set_once(&mut None, name, input, LitBool::parse),
            "followed_by" => set_once(&mut self.followed_by, name, input, Literal::parse),
            "not_followed_by" => set_once(&mut self.not_followed_by, name, input, Literal::parse),
            "ignore" => each_in_parentheses(input, report, |input| self.ignore(&input.parse()?)),
            "mode" => self.read_mode(name, input),
            "begin" => self.change_mode(name, ModeChange::Begin(mode_name(input)?)),
            "push" => self.change_mode(name, ModeChange::Push(mode_name(input)?)),
            "pop" if input.peek(Token![=]) => Err(Error::new(
                name.span(),
                "`pop` takes no value; write just `pop`",
            )),
            "pop" => {
                self.pop = Some(name.clone());
                self.change_mode(name, ModeChange::Pop)
            }
            other => Err(Error::new(name.span(), unknown("argument", other, NAMES))),
        }
    }

    fn read_mode(&mut self, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        if input.peek2(Token![*]) {
            input.parse::<Token![=]>()?;
            input.parse::<Token![*]>()?;
            self.is_in_every_mode = true;
        } else if input.peek2(syn::token::Bracket) || input.peek3(Token![|]) {
            return Err(Error::new(
                name.span(),
                "for several modes, write `mode = A, mode = B`",
            ));
        } else {
            self.modes.push(mode_name(input)?);
        }
        Ok(())
    }

    fn change_mode(&mut self, name: &Ident, change: ModeChange<Ident>) -> syn::Result<()> {
        let second = "a rule takes one of `begin`, `push` and `pop`; do more in a callback";
        fill_once(&mut self.mode_change, change, name.span(), second)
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

/// Whether the next argument starts with its name. Any other identifier starts a callback.
fn starts_with_name(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let Ok(name) = ahead.call(Ident::parse_any) else {
        return false;
    };
    let stands_alone = ahead.is_empty() || ahead.peek(Token![,]);
    ahead.peek(Token![=])
        || (name == "ignore" && ahead.peek(syn::token::Paren))
        || (name == "pop" && stands_alone)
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
