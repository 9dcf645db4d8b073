//! One rule, as it was written.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Expr, Fields, Type, Variant};

use crate::arguments::Arguments;
use crate::literal::NOT_A_LITERAL;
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
        // After an argument that could not be read, a missing one would be a false alarm.
        if !self.arguments.is_faulty
            && let Some((span, message)) = self.mistake()
        {
            report.error(span, message);
        }
        self.arguments.pattern.is_some() || !self.kind.has_pattern()
    }

    fn mistake(&self) -> Option<(Span, &'static str)> {
        const NEEDS_CALLBACK: &str = "only the matched text can be held without a callback; \
            add one, such as `|lex| lex.slice().parse().ok()`";
        let Arguments {
            pattern, callback, ..
        } = &self.arguments;
        let lacks_pattern = self.kind.has_pattern() && pattern.is_none();
        let message = match self.kind {
            Kind::End if self.arguments.are_about_text() => {
                "the end of input has no text; give only a callback and modes"
            }
            Kind::Unmatched if self.arguments.are_about_text() => {
                "unmatched text has no pattern; give only a callback and modes"
            }
            _ if lacks_pattern && matches!(callback, Some(Expr::Path(_) | Expr::Macro(_))) => {
                return Some((callback.span(), NOT_A_LITERAL));
            }
            _ if lacks_pattern => "this rule needs a pattern, as in `#[token(\"+\")]`",
            _ => {
                let payload = self.payload().filter(|_| callback.is_none())?;
                return is_plainly_no_slice(payload).then(|| (payload.span(), NEEDS_CALLBACK));
            }
        };
        Some((self.span, message))
    }
}

/// Any other type might be an alias for a slice, so rustc has to judge it.
fn is_plainly_no_slice(payload: &Type) -> bool {
    const OWNED: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
        String Vec Box Option Cow";
    let Type::Path(path) = payload else {
        return false;
    };
    let last = path.path.segments.last();
    last.is_some_and(|last| OWNED.split(' ').any(|name| last.ident == name))
}
