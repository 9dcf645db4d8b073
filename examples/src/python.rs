//! Python 3.11, as its module `tokenize` divides it. The blocks come from [`lexgen::indentation`].

use lexgen::Lexer;
use lexgen::indentation::{Indents, Role};

/// A token of Python. Keywords are names.
#[allow(missing_docs)]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"[ \t\f]+", skip r"#[^\r\n]*")]
#[lexer(subpattern digits = "[0-9](_?[0-9])*")]
#[lexer(subpattern exponent = "[eE][-+]?(?&digits)")]
#[lexer(subpattern float = r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?|(?&digits)(?&exponent)")]
#[lexer(subpattern prefix = "(?i-u:[rubf]|[bf]r|r[bf])?")]
#[lexer(subpattern escape = r"\\(\r\n|(?s:.))")]
pub enum Token {
    // Like `tokenize`, and unlike the compiler, this allows no combining marks.
    #[regex(r"[\p{L}\p{Nl}_][\p{L}\p{N}_]*")]
    Name,
    #[regex("0(_?0)*|[1-9](_?[0-9])*")]
    #[regex("0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    #[regex("(?&float)[jJ]?|(?&digits)[jJ]")]
    Number,
    #[regex(r"(?&prefix)'([^'\\\n]|(?&escape))*'")]
    #[regex(r#"(?&prefix)"([^"\\\n]|(?&escape))*""#)]
    #[regex(r"(?&prefix)'''('{0,2}([^'\\]|(?&escape)))*'''")]
    #[regex(r#"(?&prefix)"""("{0,2}([^"\\]|(?&escape)))*""""#)]
    String,
    #[regex(r"([-+*/%@&|^<>=:]|\*\*|//|<<|>>)=?|!=|->|[~,;.]|\.\.\.")]
    Operator,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    /// A backslash that joins two lines. A statement can start with it, so it is not skipped.
    #[regex(r"\\\r?\n")]
    Continuation,
    #[regex(r"\r?\n")]
    Newline,
    Indent,
    Dedent,
}

impl Indents for Token {
    const INDENT: Self = Self::Indent;
    const DEDENT: Self = Self::Dedent;
    const LINE_END: Self = Self::Newline;

    fn role(&self) -> Role {
        match self {
            Self::Open => Role::Open,
            Self::Close => Role::Close,
            Self::Newline => Role::LineEnd,
            _ => Role::Code,
        }
    }
}

impl Token {
    /// What CPython calls it, if it reports it.
    pub fn cpython_name(self) -> Option<&'static str> {
        Some(match self {
            Self::Name => "NAME",
            Self::Number => "NUMBER",
            Self::String => "STRING",
            Self::Operator | Self::Open | Self::Close => "OP",
            Self::Newline => "NEWLINE",
            Self::Indent => "INDENT",
            Self::Dedent => "DEDENT",
            Self::Continuation => return None,
        })
    }
}
