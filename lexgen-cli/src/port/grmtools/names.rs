//! Names in Rust for the tokens and the modes of a grmtools file.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_lexfile::read::{identifier, token_name};

/// The name of each ASCII punctuation mark, for tokens such as `"<="`.
const MARKS: &str = "!Bang \"Quote #Hash $Dollar %Percent &Amp 'Apostrophe (LParen )RParen *Star \
    +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Lt =Eq >Gt ?Question @At [LBracket \
    \\Backslash ]RBracket ^Caret `Backtick {LBrace |Pipe }RBrace ~Tilde";

/// The variant for each of the file's names.
#[derive(Default)]
pub(super) struct TokenNames {
    variants: BTreeMap<String, String>,
    pub(super) in_order: Vec<String>,
}

impl TokenNames {
    pub(super) fn variant(&mut self, name: &str) -> String {
        if let Some(known) = self.variants.get(name) {
            return known.clone();
        }
        let spell = |character: char| {
            let mark = MARKS
                .split(' ')
                .find_map(|entry| entry.strip_prefix(character));
            match mark {
                _ if character == '_' || character.is_ascii_alphanumeric() => character.into(),
                Some(word) => word.into(),
                None => format!("U{:04X}", u32::from(character)),
            }
        };
        let mut variant: String = name.chars().map(spell).collect();
        let is_taken = |variant: &String| {
            matches!(&**variant, "ECHO" | "REJECT") || self.in_order.contains(variant)
        };
        while token_name(&variant).is_err() || is_taken(&variant) {
            variant.insert(0, 'T');
        }
        self.variants.insert(name.into(), variant.clone());
        self.in_order.push(variant.clone());
        variant
    }
}

/// The new name of each mode that cannot keep its own, such as `a.b` or `self`.
pub(super) struct ModeNames(BTreeMap<String, String>);

impl ModeNames {
    pub(super) fn new(declared: &[&str]) -> Self {
        // In an action, a mode hides any other value of its name.
        let can_stay = |name: &str| identifier(name).is_ok() && !matches!(name, "Ok" | "lex");
        let mut taken: BTreeSet<String> = declared.iter().map(|&name| name.into()).collect();
        let rename = |&name: &&str| {
            let mut new = name.replace('.', "_");
            while !taken.insert(new.clone()) {
                new.push('_');
            }
            (name.to_owned(), new)
        };
        Self(
            declared
                .iter()
                .filter(|name| !can_stay(name))
                .map(rename)
                .collect(),
        )
    }

    pub(super) fn get<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, String::as_str)
    }

    /// The same for each of `names`, with `separator` between them.
    pub(super) fn list(&self, names: &[&str], separator: &str) -> String {
        let names: Vec<&str> = names.iter().map(|name| self.get(name)).collect();
        names.join(separator)
    }
}
