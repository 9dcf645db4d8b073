//! Collects findings, and turns them into errors and warnings at the user's own tokens.

use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::text::printable;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::dialect::Dialect;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) findings: Vec<Finding>,
    /// The core knows only places, which are ranges. Here the place `n..n` stands for
    /// `spans[n - 1]`, and `0..0` for the derive itself.
    spans: Vec<Span>,
}

impl Report {
    pub(crate) fn place(&mut self, span: Span) -> Place {
        self.spans.push(span);
        self.spans.len()..self.spans.len()
    }

    /// Adds `finding`, with `span` in place of its own place.
    pub(crate) fn add(&mut self, span: Span, finding: Finding) {
        let place = self.place(span);
        self.findings.push(Finding { place, ..finding });
    }

    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.add(span, Finding::error(0..0, message));
    }

    /// Keeps the error of a failed parse.
    pub(crate) fn check<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        let errors = match result {
            Ok(value) => return Some(value),
            Err(errors) => errors,
        };
        for error in errors {
            self.error(error.span(), error.to_string());
        }
        None
    }

    pub(crate) fn into_tokens(self, dialect: Dialect) -> TokenStream {
        let show = |finding: &Finding| {
            let (span, message) = (self.span_of(&finding.place), message(finding, dialect));
            match finding.warning {
                Some(kind) => warning(&rust_name(kind.name()), span, &message),
                None => syn::Error::new(span, message).into_compile_error(),
            }
        };
        self.findings.iter().map(show).collect()
    }

    pub(crate) fn span_of(&self, place: &Place) -> Span {
        match place.start {
            0 => Span::call_site(),
            number => self.spans[number - 1],
        }
    }
}

/// The name of a warning or a limit, as an attribute spells it.
fn rust_name(name: &str) -> String {
    name.replace('-', "_")
}

fn message(finding: &Finding, dialect: Dialect) -> String {
    let mut lines = vec![finding.message.clone()];
    lines.extend(
        finding
            .related
            .iter()
            .map(|(_, part)| format!("note: {part}")),
    );
    lines.extend(finding.help.iter().map(|help| format!("help: {help}")));
    if let Some(limit) = finding.limit {
        let name = rust_name(limit.name());
        lines.push(format!("help: raise it with `#[lexer(limit({name} = N))]`"));
    }
    if let Some(kind) = finding.warning {
        let name = rust_name(kind.name());
        lines.push(format!("help: `#[lexer(allow({name}))]` silences this"));
    }
    let shown = lines.iter().map(|line| printable(&dialect.translate(line)));
    shown.collect::<Vec<_>>().join("\n")
}

/// Using something deprecated is the only way for a macro to warn on stable Rust.
fn warning(name: &str, span: Span, message: &str) -> TokenStream {
    let definition = Ident::new(name, Span::call_site());
    let usage = Ident::new(name, span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const #definition: () = ();
            #usage
        };
    }
}
