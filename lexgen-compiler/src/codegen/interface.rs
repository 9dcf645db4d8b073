//! What the derive or a `.lex` file supplies to the code generator: types, and actions as Rust.

use proc_macro2::{Ident, TokenStream};

use super::LookAhead;
use crate::spec::RuleId;

/// The Rust that a front end supplies. Expressions may use the scanner, under the name `lex`.
pub struct Interface {
    /// The path of the run time.
    pub runtime: TokenStream,
    /// What the trait puts before the names of its hidden items, and of its type of modes.
    pub item_prefix: &'static str,
    /// The scanner's name.
    pub lex: Ident,
    /// The input's lifetime, without its tick.
    pub lifetime: Ident,
    /// What goes between `impl<` and `>`.
    pub generics: TokenStream,
    /// The `where` clause, if any.
    pub bounds: TokenStream,
    /// The token type.
    pub token: TokenStream,
    /// The type of the user's state.
    pub extras: TokenStream,
    /// The error type, unless it is the default one.
    pub error: Option<TokenStream>,
    /// An expression for the error token.
    pub make_error: TokenStream,
    /// Statements to run when the scanner's loop returns, or pauses for input.
    pub before_leaving: Option<TokenStream>,
    /// An attribute for each item. A macro needs none, and a crate that forbids a lint refuses one.
    pub allowed_lints: TokenStream,
    /// The enum of modes to define, if any.
    pub modes: Option<Modes>,
    /// The parameters of the token type alone, if it can read from a stream.
    pub stream_generics: Option<TokenStream>,
    /// What a stream may have to undo.
    pub look_ahead: LookAhead,
    /// Whether actions may call `reject`.
    pub rejects: bool,
    /// An outcome that, unless it is `None`, takes the place of any pattern's action.
    pub before_each: Option<TokenStream>,
    /// What the rules do. Plain skips may be left out.
    pub arms: Vec<Arm>,
}

/// The enum of a lexer's modes.
pub struct Modes {
    /// Its visibility.
    pub visibility: TokenStream,
    /// Its name.
    pub name: Ident,
    /// A variant for each mode.
    pub variants: Vec<Ident>,
    /// Whether to implement `Default`, unless the user has.
    pub has_default: bool,
}

/// What some rules do, before any change of mode.
pub struct Arm {
    /// They have the same effect.
    pub rules: Vec<RuleId>,
    /// Their code.
    pub body: ArmBody,
}

/// An action's code.
pub enum ArmBody {
    /// None.
    Skip,
    /// An expression of the token type.
    Token(TokenStream),
    /// An expression of type `Outcome`.
    Outcome(TokenStream),
}
