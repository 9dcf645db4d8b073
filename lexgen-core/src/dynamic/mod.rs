//! [`DynamicLexer`]: the interpreter of `lexgen run`, for programs that get their rules at run time.

mod builder;
mod tokens;

use std::collections::BTreeMap;
use std::fmt;

pub use self::builder::DynamicLexerBuilder;
use self::tokens::ActionEffect;
pub use self::tokens::DynamicTokens;
use crate::BuildError;
use lexgen_compiler::pipeline::Layout;
use lexgen_compiler::spec::{RuleId, Spec};

/// A lexer that is made at run time, from patterns or from the text of a `.lex` file.
///
/// ```
/// use lexgen_core::DynamicLexer;
///
/// let lexer = DynamicLexer::builder().token("Let", "let").regex("Name", "[a-z]+").skip(" +").build()?;
/// let mut tokens = Vec::new();
/// for (result, span) in lexer.lex("let x") {
///     tokens.push((lexer.name(result?), span));
/// }
/// assert_eq!(tokens, [("Let", 0..3), ("Name", 4..5)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct DynamicLexer {
    reads_bytes: bool,
    layout: Layout,
    /// The name of each kind of token.
    names: Vec<String>,
    effects: Vec<ActionEffect>,
    warnings: String,
}

/// One of the names of a [`DynamicLexer`]. Rules with the same name yield the same kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenKind(usize);

impl DynamicLexer {
    /// A builder with no rules yet.
    pub fn builder() -> DynamicLexerBuilder {
        DynamicLexerBuilder::default()
    }

    /// The lexer of a `.lex` file's text. As in `lexgen run`, changes of mode after `->` happen, and
    /// no code runs. It reads no file, so `%include` is an error.
    ///
    /// # Errors
    ///
    /// If the rules are faulty, or pass a limit. The text cannot raise the limits.
    pub fn from_lex(text: &str) -> Result<Self, BuildError> {
        Self::builder().build_from_lex(text)
    }

    /// Lexes `text`. Under `%option 8bit` the rules match its bytes, and a span can split a character.
    pub fn lex<'l, 's>(&'l self, text: &'s str) -> DynamicTokens<'l, 's> {
        let as_text = || DynamicTokens::of_text(text, self.layout.tables(), &self.effects);
        self.lex_bytes(text.as_bytes()).unwrap_or_else(as_text)
    }

    /// Lexes any bytes, if the rules have `%option 8bit`.
    pub fn lex_bytes<'l, 's>(&'l self, bytes: &'s [u8]) -> Option<DynamicTokens<'l, 's>> {
        self.reads_bytes
            .then(|| DynamicTokens::of_bytes(bytes, self.layout.tables(), &self.effects))
    }

    /// The name of a kind of token. It is `-` for a rule that has only code, and empty for a kind
    /// that this lexer does not have.
    pub fn name(&self, kind: TokenKind) -> &str {
        self.names.get(kind.0).map_or("", String::as_str)
    }

    /// The kind of token with this name. Comparing kinds is quicker than comparing names.
    pub fn kind(&self, name: &str) -> Option<TokenKind> {
        self.names
            .iter()
            .position(|known| known == name)
            .map(TokenKind)
    }

    /// The warnings about its rules, as `lexgen check` prints them. It is empty if there are none.
    pub fn warnings(&self) -> &str {
        &self.warnings
    }

    fn new(spec: &Spec, layout: Layout, warnings: String) -> Self {
        let (mut names, mut known) = (Vec::new(), BTreeMap::new());
        let mut kind_of = |id: RuleId| {
            let effect = &spec.rule(id).effect;
            let name = effect
                .token
                .as_deref()
                .or(effect.code.as_ref().map(|_| "-"))?;
            Some(*known.entry(name).or_insert_with(|| {
                names.push(name.to_owned());
                TokenKind(names.len() - 1)
            }))
        };
        let kinds: Vec<_> = spec.rule_ids().map(&mut kind_of).collect();
        let effect_of = |&id: &RuleId| ActionEffect {
            kind: kinds[id.0],
            mode_changes: spec
                .rule(id)
                .effect
                .mode_changes()
                .map(Into::into)
                .collect(),
        };
        Self {
            reads_bytes: spec.reads_bytes,
            effects: layout.actions.iter().map(effect_of).collect(),
            layout,
            names,
            warnings,
        }
    }
}

impl fmt::Debug for DynamicLexer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynamicLexer")
            .field("names", &self.names)
            .finish_non_exhaustive()
    }
}
