//! Gathers facts from tokens that are neither expressions nor statements, such as the rules of a
//! macro. With no syntax to go by, it knows only paths, calls and the names after `fn` and the like.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::facts::{MethodCall, Path, Receiver, Role, Value};
use super::visitor::{Visitor, name_of};

impl Visitor {
    pub(super) fn visit_tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            at += 1;
            match token {
                TokenTree::Group(group) => self.visit_tokens(group.stream()),
                TokenTree::Ident(name) => match before {
                    // Two dots are a range.
                    [receiver @ .., dot] if is(dot, '.') && !ends_with(receiver, '.') => {
                        self.add_member(receiver.last(), name, after);
                    }
                    _ if is_keyword(name) => self.add_declaration(name, after),
                    _ => at += self.add_path_from(name, after),
                },
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn add_member(&mut self, receiver: Option<&TokenTree>, name: &Ident, after: &[TokenTree]) {
        if arguments(after).is_none() && after_colons(after).is_none() {
            return;
        }
        let receiver = match receiver {
            Some(TokenTree::Ident(variable)) if self.scanners.contains(&name_of(variable)) => {
                Receiver::Scanner
            }
            _ => Receiver::Unknown,
        };
        let argument = arguments(after).and_then(|list| syn::parse2(list.stream()).ok());
        self.facts.method_calls.push(MethodCall {
            name: name_of(name),
            place: self.place(name.span()),
            receiver,
            first_argument: argument.map_or(Value::Other, |only| self.value(&only)),
        });
    }

    fn add_declaration(&mut self, keyword: &Ident, after: &[TokenTree]) {
        let facts = &mut self.facts;
        let names = match name_of(keyword).as_str() {
            "const" => &mut facts.constants,
            "fn" | "struct" | "enum" | "static" => &mut facts.definitions,
            "let" | "mut" => &mut facts.variables,
            "mod" | "extern" => return facts.has_modules = true,
            _ => return,
        };
        if let Some(TokenTree::Ident(name)) = after.first() {
            names.insert(name_of(name));
        }
    }

    /// Adds the path that starts with `first`, and tells how many more tokens it takes.
    fn add_path_from(&mut self, first: &Ident, after: &[TokenTree]) -> usize {
        let (mut segments, mut place) = (vec![name_of(first)], self.place(first.span()));
        let mut rest = after;
        while let Some([TokenTree::Ident(next), later @ ..]) = after_colons(rest) {
            segments.push(name_of(next));
            place.end = self.place(next.span()).end;
            rest = later;
        }
        let role = match rest {
            [bang, TokenTree::Group(group), ..] if is(bang, '!') => {
                Role::Macro(self.place(group.span()))
            }
            _ => {
                arguments(rest).map_or(Role::Expression, |list| Role::Call(self.place(list.span())))
            }
        };
        if !self.scanners.contains(&segments[0]) {
            self.add_path(Path {
                segments,
                place,
                role,
            });
        } else if !rest.first().is_some_and(|next| is(next, '.')) {
            self.facts.borrowers.insert(None);
        }
        after.len() - rest.len()
    }
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punctuation) if punctuation.as_char() == character)
}

fn ends_with(tokens: &[TokenTree], character: char) -> bool {
    tokens.last().is_some_and(|last| is(last, character))
}

/// Whether it is a keyword that cannot start a path.
fn is_keyword(name: &Ident) -> bool {
    syn::parse2::<syn::PathSegment>(TokenTree::from(name.clone()).into()).is_err()
}

/// What follows the `::` that `tokens` start with, if they do.
fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [first, second, rest @ ..] if is(first, ':') && is(second, ':') => Some(rest),
        _ => None,
    }
}

/// The parentheses that `tokens` start with, if they do.
fn arguments(tokens: &[TokenTree]) -> Option<&Group> {
    match tokens.first()? {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => Some(group),
        _ => None,
    }
}
