//! Reads the arguments of one rule: `#[token(..)]`, `#[regex(..)]`, `#[eof(..)]` or `skip(..)`.

use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::text::unknown;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::token::Paren;
use syn::{Error, Expr, Ident, LitBool, LitInt, Path, Token};

use crate::lists::{
    each_in_parentheses, each_item, expect_equals, fill_once, is_at_end_of_item, set_once,
};
use crate::literal::{Literal, NOT_A_LITERAL};
use crate::report::Report;

const NAMES: [&str; 11] = [
    "callback",
    "priority",
    "ignore",
    "mode",
    "begin",
    "push",
    "pop",
    "except",
    "followed_by",
    "not_followed_by",
    "allow_greedy",
];

const SECOND_CALLBACK: &str = "a rule has one callback; do both things in one";
const SEVERAL_MODES: &str = "for several modes, write `mode = A, mode = B`";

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
    pub(crate) except: Vec<Literal>,
    pub(crate) followed_by: Option<Literal>,
    pub(crate) not_followed_by: Option<Literal>,
    /// Whether some argument could not be read, which may be why another is missing.
    pub(crate) is_faulty: bool,
    /// The capitalized names that stand alone after a `mode = ..`. Only the list of modes can tell
    /// whether they are callbacks.
    pub(crate) names_after_mode: Vec<Path>,
}

/// Which letters match in either case.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Case {
    #[default]
    Matters,
    IgnoredInAscii,
    Ignored,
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
        !self.literals().is_empty() || self.priority.is_some() || self.case != Case::Matters
    }

    /// All patterns among them.
    pub(crate) fn literals(&self) -> Vec<&Literal> {
        let mut literals: Vec<&Literal> = self.except.iter().collect();
        for literal in [&self.pattern, &self.followed_by, &self.not_followed_by] {
            literals.extend(literal);
        }
        literals
    }

    /// Reports `mode = A, B` if `B` is one of `modes`, and otherwise takes `B` as the callback.
    pub(crate) fn settle_names_after_mode(&mut self, modes: &[Ident], report: &mut Report) {
        for path in std::mem::take(&mut self.names_after_mode) {
            let last = path.segments.last().map(|last| &last.ident);
            let result = if last.is_some_and(|name| name == "Initial" || modes.contains(name)) {
                Err(Error::new(path.span(), SEVERAL_MODES))
            } else {
                let callback = syn::parse_quote!(#path);
                fill_once(&mut self.callback, callback, path.span(), SECOND_CALLBACK)
            };
            self.is_faulty |= report.check(result).is_none();
        }
    }

    fn read_one(&mut self, input: ParseStream<'_>, report: &mut Report) -> syn::Result<()> {
        if Literal::is_next(input) {
            let second = "a rule has one pattern; write another attribute for this one";
            let span = input.span();
            fill_once(&mut self.pattern, input.parse()?, span, second)
        } else if starts_with_name(input) {
            let name = input.call(Ident::parse_any)?;
            self.read_named(&name, input, report)
        } else if !self.modes.is_empty() && is_capitalized_name(input) {
            self.names_after_mode.push(input.parse()?);
            Ok(())
        } else {
            self.read_bare_callback(input)
        }
    }

    fn read_bare_callback(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let (span, second) = match (&self.pattern, &self.callback) {
            // What passed for the first callback was most likely meant as the pattern.
            (None, Some(first)) => (first.span(), NOT_A_LITERAL),
            _ => (input.span(), SECOND_CALLBACK),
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
            "except" => {
                expect_equals(name, input)?;
                self.except.push(input.parse()?);
                Ok(())
            }
            "followed_by" => set_once(&mut self.followed_by, name, input, Literal::parse),
            "not_followed_by" => set_once(&mut self.not_followed_by, name, input, Literal::parse),
            "ignore" => each_in_parentheses(input, report, |input| self.ignore(&input.parse()?)),
            "mode" | "modes" if input.peek(Paren) => Err(Error::new(name.span(), SEVERAL_MODES)),
            "mode" => self.read_mode(name, input),
            "begin" => self.change_mode(name, ModeChange::Begin(mode_name(input)?)),
            "push" => self.change_mode(name, ModeChange::Push(mode_name(input)?)),
            "pop" if input.peek(Token![=]) => Err(Error::new(
                name.span(),
                "`pop` takes no value; write just `pop`",
            )),
            "pop" if input.peek(Paren) => {
                let inside;
                syn::parenthesized!(inside in input);
                inside.parse::<Ident>()?;
                self.change_mode(name, ModeChange::TryPop)
            }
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
            return Err(Error::new(name.span(), SEVERAL_MODES));
        } else {
            self.modes.push(mode_name(input)?);
        }
        Ok(())
    }

    fn change_mode(&mut self, name: &Ident, change: ModeChange<Ident>) -> syn::Result<()> {
        self.mode_change = Some(match (self.mode_change.take(), change) {
            (None, change) => change,
            (Some(ModeChange::Begin(saved)), ModeChange::Push(mode))
            | (Some(ModeChange::Push(mode)), ModeChange::Begin(saved)) => {
                ModeChange::BeginAndPush(saved, mode)
            }
            _ => {
                let message = "a rule takes one of `begin`, `push` and `pop`, \
                    or `begin` with `push`; do more in a callback";
                return Err(Error::new(name.span(), message));
            }
        });
        Ok(())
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
    let first_inside = match ahead.cursor().group(Delimiter::Parenthesis) {
        Some((inside, ..)) => inside.ident().map(|(first, _)| first),
        None => None,
    };
    ahead.peek(Token![=])
        || match name.to_string().as_str() {
            "ignore" => ahead.peek(Paren),
            "pop" => is_at_end_of_item(&ahead) || first_inside.is_some_and(|word| word == "if_any"),
            "mode" | "modes" => first_inside.is_some_and(|word| is_capitalized(&word)),
            _ => false,
        }
}

/// Whether the next argument is just a name, or a path to one, such as modes have.
fn is_capitalized_name(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let Ok(path) = ahead.call(Path::parse_mod_style) else {
        return false;
    };
    let last = path.segments.last();
    is_at_end_of_item(&ahead) && last.is_some_and(|last| is_capitalized(&last.ident))
}

fn is_capitalized(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

/// Reads `= Mode`, with or without the enum's name.
fn mode_name(input: ParseStream<'_>) -> syn::Result<Ident> {
    input.parse::<Token![=]>()?;
    let span = input.span();
    let last = input
        .parse::<Path>()
        .ok()
        .and_then(|path| Some(path.segments.last()?.ident.clone()));
    last.ok_or_else(|| Error::new(span, "expected the name of a mode, without quotes"))
}
