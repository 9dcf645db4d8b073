//! The part of the `.lex` format that has no actions: lines, patterns and the first section.
//!
//! It is here, and not with the rest of the reader, because the derive can include definitions.

pub mod code;
pub mod declarations;
pub mod decode;
pub mod definitions;
pub mod includes;
pub mod lines;
pub mod options;
pub mod pattern;

use self::code::Language;
use self::includes::Includes;
use self::options::Runtime;
use crate::finding::{Finding, Warning};
use crate::limits::Limits;

/// With this many findings the input is hardly a lexer, and reading stops at the next error.
const HOPELESS: usize = 500;

pub fn is_hopeless(findings: &[Finding]) -> bool {
    findings.len() >= HOPELESS && findings.last().is_some_and(Finding::is_error)
}

/// What the command line or a build script asks for, on top of the file's own options.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// `%option 8bit`.
    pub reads_bytes: bool,
    /// `%option safe`.
    pub safe: bool,
    /// `%option nostd`.
    pub no_std: bool,
    /// `%option noalloc`.
    pub no_alloc: bool,
    /// `%option runtime=..`.
    pub runtime: Option<Runtime>,
    /// `%option flex-escapes`.
    pub flex_escapes: bool,
    /// `%option default`.
    pub echoes_unmatched: bool,
    /// The language that its code is known to be in, however it looks.
    pub language: Option<Language>,
    /// More warnings not to give.
    pub allowed: Vec<Warning>,
    /// These win over the file's.
    pub limits: Limits,
    /// Where `%include` leads.
    pub includes: Includes,
}
