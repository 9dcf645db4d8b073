//! What differs between `#[derive(Lexer)]` and `#[derive(Logos)]`. All else they share.

use lexgen_compiler::finding::Warning;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, DeriveInput};

use crate::rule::{Kind, Rule};
use crate::settings::Settings;

/// Whose attributes and rules an enum follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// That of `#[derive(Lexer)]`.
    #[default]
    Lexgen,
    /// That of logos 0.14 to 0.16.
    Logos,
}

/// These can be about rules that logos takes without a word, in a crate that denies warnings.
const NOT_GIVEN_BY_LOGOS: [Warning; 4] = [
    Warning::UnreachableRule,
    Warning::UnusedDefinition,
    Warning::AsciiBoundary,
    Warning::LargeTables,
];

impl Dialect {
    /// The name of the attribute that holds the settings.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Lexgen => "lexer",
            Self::Logos => "logos",
        }
    }

    /// The path of the crate, unless the user names another.
    pub(crate) fn crate_path(self) -> TokenStream {
        match self {
            Self::Lexgen => quote!(::lexgen),
            Self::Logos => quote!(::logos),
        }
    }

    /// What keeps the trait's own items apart from those of the user's traits.
    pub(crate) fn item_prefix(self) -> &'static str {
        match self {
            Self::Lexgen => "",
            Self::Logos => "lexgen_",
        }
    }

    /// A message, which is written for `#[lexer]`, with this dialect's names in it.
    pub(crate) fn translate(self, message: &str) -> String {
        match self {
            Self::Lexgen => message.into(),
            Self::Logos => message
                .replace("#[lexer(", "#[logos(")
                .replace("derive `Lexer`", "derive `Logos`"),
        }
    }

    /// What to write in place of an attribute of an older logos, if this is one.
    pub(crate) fn outdated(self, attribute: &Attribute) -> Option<&'static str> {
        let name = attribute
            .path()
            .get_ident()
            .filter(|_| self == Self::Logos)?;
        Some(match name.to_string().as_str() {
            "error" => {
                "since logos 0.13 no variant stands for an error: remove `#[error]`, and expect `Result<Token, ()>` from the lexer; \
                 move a rule that skips to `#[logos(skip \"..\")]` on the enum; \
                 and since a class such as `[a-z]` now adds 2 to a rule's priority, not 1, check each `priority = ..`"
            }
            "end" => {
                "no variant stands for the end of input: remove `#[end]`, and expect `None` from the lexer"
            }
            "extras" => "write `#[logos(extras = Type)]` on the enum",
            _ => return None,
        })
    }

    /// Fills in the settings whose default is another in logos.
    pub(crate) fn complete(self, settings: &mut Settings, rules: &[Rule<'_>], input: &DeriveInput) {
        if self != Self::Logos {
            return;
        }
        settings.keeps_mark.get_or_insert(true);
        settings.utf8.get_or_insert_with(|| !is_for_bytes(rules));
        let may_stream = crate::covariance::is_certain(input, settings);
        settings.reader.get_or_insert(may_stream);
        settings.error.get_or_insert_with(|| syn::parse_quote!(()));
    }

    /// The warnings that a build does not give. `lexgen check` does.
    pub(crate) fn silent_warnings(self) -> &'static [Warning] {
        match self {
            Self::Lexgen => &[],
            Self::Logos => &NOT_GIVEN_BY_LOGOS,
        }
    }
}

/// Whether rules with no `utf8` setting are meant for `[u8]`. In logos 0.14 and 0.15 any byte string
/// says so, while 0.16 also takes one in a lexer of `str`. So they are if 0.16 would refuse a byte
/// string, or if the variants have nothing else.
fn is_for_bytes(rules: &[Rule<'_>]) -> bool {
    let is_utf8 = |rule: &Rule<'_>| match &rule.arguments.pattern {
        Some(literal) if literal.is_unicode => true,
        Some(literal) if rule.kind == Kind::Token => str::from_utf8(&literal.bytes).is_ok(),
        Some(literal) => {
            let mut parser = regex_syntax::ParserBuilder::new();
            let parsed = parser
                .utf8(false)
                .unicode(false)
                .build()
                .parse(&literal.text());
            parsed.map_or(true, |hir| hir.properties().is_utf8())
        }
        None => true,
    };
    let on_variants = rules.iter().filter(|rule| rule.variant.is_some());
    let mut literals = on_variants
        .filter_map(|rule| rule.arguments.pattern.as_ref())
        .peekable();
    let has_only_bytes = literals.peek().is_some() && literals.all(|literal| !literal.is_unicode);
    has_only_bytes || !rules.iter().all(is_utf8)
}
