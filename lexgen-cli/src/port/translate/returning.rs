//! Translates `return`, and gives the token its value.

use super::{ActionTranslator, Progress};
use crate::port::steps::{StepKind, Yielded};
use crate::port::values::Source;
use lexgen_lexfile::read::c::{self, Returned};
use lexgen_lexfile::read::token_name;

impl ActionTranslator<'_> {
    pub(super) fn returned(
        &mut self,
        returned: &[&str],
        progress: &mut Progress,
    ) -> Option<StepKind> {
        if progress.value.is_some() && c::assignment(returned).is_some() {
            return None;
        }
        if let Some(arguments) = self.whole.shared.symbol_arguments(returned) {
            self.hold_symbols_value(&arguments, progress)?;
        }
        // A parser can read `yytext`, so the token must show where a NUL has cut that short.
        if progress.cut > 0 {
            match &progress.value {
                None => progress.value = Some(self.values(progress)?.value(&["yytext"])?),
                Some(value) if value.source == Source::Literal => return None,
                Some(_) => {}
            }
        }
        let held = progress.value.take();
        let character = match self.whole.shared.returned(returned) {
            Returned::Token(name) => {
                token_name(&name).ok()?;
                return Some(StepKind::Return(Yielded::Token { name, value: held }));
            }
            Returned::Character(byte) => self.values(&Progress::default())?.character_literal(byte),
            Returned::FirstCharacter => self.values(progress)?.first_character()?.into(),
            Returned::End => return held.is_none().then_some(StepKind::Terminate),
            Returned::Unknown => return None,
        };
        // `Char` has room for no value but the character itself.
        let fits = held.is_none_or(|value| value.expression == character);
        fits.then_some(StepKind::Return(Yielded::Character(character)))
    }

    pub(super) fn is_doubtful_token(&self, returned: &[&str]) -> bool {
        let shared = self.whole.shared;
        shared.returned(returned) == Returned::Unknown && shared.could_be_token(returned)
    }

    /// Bison's constructors take a value if the token has one, and then a location if the parser
    /// tracks those. So a lone argument can be either.
    fn hold_symbols_value(&mut self, arguments: &[&[&str]], progress: &mut Progress) -> Option<()> {
        let (value, location) = match *arguments {
            [] => (None, None),
            [only] if self.is_location(only) => (None, Some(only)),
            [value] => (Some(value), None),
            [value, last] if self.is_location(last) || self.whole.calls.is_harmless(last) => {
                (Some(value), Some(last))
            }
            _ => return None,
        };
        self.translation.drops_location |= location.is_some();
        match value {
            Some(value) => self.hold(self.values(progress)?.value(value)?, progress),
            // Such a parser never looks at `yylval`.
            None => progress.value.is_none().then_some(()),
        }
    }

    /// Whether `argument` is a variable or a getter that is named as a location: `loc`, `*yylloc`,
    /// `driver.location()`, `yyget_extra(scanner)->m_loc`.
    fn is_location(&self, argument: &[&str]) -> bool {
        let named = c::any_call(argument).filter(|(_, arguments)| arguments.concat().is_empty());
        let named = named.map_or(c::unwrapped(argument), |(getter, _)| getter);
        let calls = &self.whole.calls;
        match named {
            [name] | ["*", name] => is_named_as_location(name) && calls.can_drop(name),
            [owner @ .., "." | "->" | "::", name] => {
                let is_link = |word: &&str| {
                    c::is_name(word) || matches!(*word, "." | "->" | "::" | "(" | ")" | "*")
                };
                owner.iter().all(is_link)
                    && calls.is_harmless(owner)
                    && is_named_as_location(name)
                    && calls.can_drop(name)
            }
            _ => false,
        }
    }
}

fn is_named_as_location(name: &str) -> bool {
    let name = name.trim_end_matches("_type").trim_matches('_');
    let last_word = name
        .rfind(|own: char| own == '_' || own.is_uppercase())
        .unwrap_or(0);
    let is_location = |word: &str| {
        matches!(
            &*word.to_lowercase(),
            "loc" | "yylloc" | "lloc" | "location"
        )
    };
    is_location(name) || is_location(name[last_word..].trim_start_matches('_'))
}
