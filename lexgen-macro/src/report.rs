//! Collects findings, and turns them into errors and warnings at the user's own tokens.

use lexgen_core::__internal::{Finding, Place, printable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::dialect::Dialect;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) findings: Vec<Finding>,
    /// A place of `n..n` is `spans[n - 1]`, and `0..0` is the derive itself.
    spans: Vec<Span>,
}

impl Report {
    pub(crate) fn place(&mut self, span: Span) -> Place {
        self.spans.push(span);
        self.spans.len()..self.spans.len()
    }

    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) {
        let place = self.place(span);
        self.findings.push(Finding::error(place, message));
    }

    /// Keeps the error of a failed parse.
    pub(crate) fn check<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result
            .map_err(|errors| {
                errors
                    .into_iter()
                    .for_each(|error| self.error(error.span(), error.to_string()))
            })
            .ok()
    }

    pub(crate) fn into_tokens(self, dialect: Dialect) -> TokenStream {
        let show = |finding: &Finding| {
            let span = finding
                .place
                .start
                .checked_sub(1)
                .map_or_else(Span::call_site, |index| self.spans[index]);
            let mut lines = vec![finding.message.clone()];
            lines.extend(
                finding
                    .related
                    .iter()
                    .map(|(_, part)| format!("note: {part}")),
            );
            lines.extend(finding.help.iter().map(|help| format!("help: {help}")));
            lines.extend(finding.limit.map(|limit| {
                format!(
                    "help: raise it with `#[lexer(limit({} = N))]`",
                    limit.name().replace('-', "_")
                )
            }));
            let name = finding
                .warning
                .map(|warning| warning.name().replace('-', "_"));
            lines.extend(
                name.iter()
                    .map(|name| format!("help: `#[lexer(allow({name}))]` silences this")),
            );
            let message = lines
                .iter()
                .map(|line| printable(&dialect.translate(line)))
                .collect::<Vec<_>>()
                .join("\n");
            let Some(name) = name else {
                return syn::Error::new(span, message).into_compile_error();
            };
            // Using something deprecated is the only way for a macro to warn on stable Rust.
            let (definition, usage) = (
                Ident::new(&name, Span::call_site()),
                Ident::new(&name, span),
            );
            quote! {
                const _: () = {
                    #[deprecated(note = #message)]
                    const #definition: () = ();
                    #usage
                };
            }
        };
        self.findings.iter().map(show).collect()
    }
}
