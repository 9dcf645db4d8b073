//! One rule, as it was written.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Expr, Fields, Type, Variant};

use crate::arguments::{Arguments, Case, NOT_A_LITERAL};
use crate::report::Report;

pub(crate) struct Rule<'a> {
    pub(crate) kind: Kind,
    /// The attribute's name.
    pub(crate) span: Span,
    /// `None` for a rule in `#[lexer(..)]`.
    pub(crate) variant: Option<&'a Variant>,
    pub(crate) arguments: Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Token,
    Regex,
    End,
    Unmatched,
}

impl Kind {
    pub(crate) fn has_pattern(self) -> bool {
        matches!(self, Self::Token | Self::Regex)
    }
}

impl<'a> Rule<'a> {
    /// The type of the one unnamed value that its variant holds.
    pub(crate) fn payload(&self) -> Option<&Type> {
        let field = self.variant?.fields.iter().next()?;
        field.ident.is_none().then_some(&field.ty)
    }

    /// Its variant, if that has named fields for groups to fill.
    pub(crate) fn variant_with_fields(&self) -> Option<&'a Variant> {
        self.variant
            .filter(|variant| matches!(variant.fields, Fields::Named(_)))
    }

    /// Reports what its arguments cannot mean together. Returns whether it can be compiled.
    pub(crate) fn validate(&self, report: &mut Report) -> bool {
        let Arguments {
            pattern,
            priority,
            case,
            followed_by,
            not_followed_by,
            callback,
            is_faulty,
            ..
        } = &self.arguments;
        let is_about_text = pattern.is_some()
            || priority.is_some()
            || *case != Case::Matters
            || followed_by.is_some()
            || not_followed_by.is_some();
        match self.payload() {
            _ if *is_faulty => {}
            _ if self.kind == Kind::End && is_about_text => report.error(
                self.span,
                "the end of input has no text; give only a callback and modes",
            ),
            _ if self.kind == Kind::Unmatched && is_about_text => report.error(
                self.span,
                "unmatched text has no pattern; give only a callback and modes",
            ),
            _ if self.kind.has_pattern()
                && pattern.is_none()
                && matches!(callback, Some(Expr::Path(_) | Expr::Macro(_))) =>
            {
                report.error(callback.span(), NOT_A_LITERAL);
            }
            _ if self.kind.has_pattern() && pattern.is_none() => report.error(
                self.span,
                "this rule needs a pattern, as in `#[token(\"+\")]`",
            ),
            Some(payload) if callback.is_none() && is_plainly_no_slice(payload) => {
                report.error(payload.span(), "only the matched text can be held without a callback; add one, such as `|lex| lex.slice().parse().ok()`");
            }
            _ => {}
        }
        pattern.is_some() || !self.kind.has_pattern()
    }
}

/// Any other type might be an alias for a slice, so rustc has to judge it.
fn is_plainly_no_slice(payload: &Type) -> bool {
    const OWNED: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize String Vec Box Option Cow";
    matches!(payload, Type::Path(path) if path.path.segments.last().is_some_and(|last| OWNED.split(' ').any(|name| last.ident == name)))
}
