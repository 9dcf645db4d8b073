//! [`DynamicLexer`]: the interpreter of `lexgen run`, for programs that get their rules at run time.

mod builder;

use std::collections::BTreeMap;
use std::fmt;

pub use self::builder::DynamicLexerBuilder;
use crate::door::BuildError;
use crate::inspect::{Fired, Program};
use crate::pipeline::Layout;
use crate::runtime::{Error, Position, Scanner, Span};
use crate::spec::{Rule, Spec};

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
    spec: Spec,
    layout: Layout,
    /// The name of each kind of token.
    names: Vec<String>,
    /// For each rule, what it yields.
    kinds: Vec<Option<TokenKind>>,
    warnings: String,
}

/// One of the names of a [`DynamicLexer`]. Rules with the same name yield the same kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenKind(usize);

/// The tokens of one text, each with its span. See [`DynamicLexer::lex`].
pub struct DynamicTokens<'l, 's> {
    kinds: &'l [Option<TokenKind>],
    scanner: EitherScanner<'l, 's>,
}

enum EitherScanner<'l, 's> {
    Characters(Scanner<'s, Fired<'l, str>>),
    Bytes(Scanner<'s, Fired<'l, [u8]>>),
}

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
        self.lex_bytes(text.as_bytes())
            .unwrap_or_else(|| DynamicTokens {
                kinds: &self.kinds,
                scanner: EitherScanner::Characters(Scanner::with_extras(text, self.program())),
            })
    }

    /// Lexes any bytes, if the rules have `%option 8bit`.
    pub fn lex_bytes<'l, 's>(&'l self, bytes: &'s [u8]) -> Option<DynamicTokens<'l, 's>> {
        self.spec.reads_bytes.then(|| DynamicTokens {
            kinds: &self.kinds,
            scanner: EitherScanner::Bytes(Scanner::with_extras(bytes, self.program())),
        })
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

    fn new(spec: Spec, layout: Layout, warnings: String) -> Self {
        let (mut names, mut known) = (Vec::new(), BTreeMap::new());
        let kind_of = |rule: &Rule| {
            let name = rule.effect.token.clone().or(rule
                .effect
                .code
                .as_ref()
                .map(|_| "-".into()))?;
            Some(*known.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                TokenKind(names.len() - 1)
            }))
        };
        let kinds = spec.rules.iter().map(kind_of).collect();
        Self {
            spec,
            layout,
            names,
            kinds,
            warnings,
        }
    }

    fn program(&self) -> Program<'_> {
        Program::new(&self.spec, &self.layout)
    }
}

impl DynamicTokens<'_, '_> {
    /// The line and the column at which the last token starts.
    pub fn position(&mut self) -> Position {
        match &mut self.scanner {
            EitherScanner::Characters(scanner) => Scanner::position(scanner),
            EitherScanner::Bytes(scanner) => Scanner::position(scanner),
        }
    }

    /// The byte offsets of the group `(?<name>..)` in the last token, if it has one.
    pub fn group_span(&self, name: &str) -> Option<Span> {
        match &self.scanner {
            EitherScanner::Characters(scanner) => scanner.group_span(name),
            EitherScanner::Bytes(scanner) => scanner.group_span(name),
        }
    }
}

impl Iterator for DynamicTokens<'_, '_> {
    type Item = (Result<TokenKind, Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.scanner {
            EitherScanner::Characters(scanner) => next_token(scanner, self.kinds),
            EitherScanner::Bytes(scanner) => next_token(scanner, self.kinds),
        }
    }
}

/// Passes over the rules that only change the mode.
#[inline]
fn next_token<S: crate::runtime::Source + ?Sized>(
    scanner: &mut Scanner<'_, Fired<'_, S>>,
    kinds: &[Option<TokenKind>],
) -> Option<(Result<TokenKind, Error>, Span)> {
    loop {
        if let Some(result) = scanner.next()?.map(|fired| kinds[fired.0.0]).transpose() {
            return Some((result, scanner.span()));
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

impl fmt::Debug for DynamicTokens<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynamicTokens").finish_non_exhaustive()
    }
}
