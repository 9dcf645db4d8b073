//! Rust's tokens, through the derive.

use lexgen::{Lexer, Scanner};

/// A token of Rust. Comments, doc comments among them, are skipped.
#[allow(missing_docs)]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(modes(Comment))]
#[lexer(subpattern name = r"[_\p{XID_Start}]\p{XID_Continue}*")]
#[lexer(subpattern digits = "[0-9][0-9_]*")]
#[lexer(subpattern exponent = "[eE][+-]?_*[0-9][0-9_]*")]
#[lexer(skip r"\p{Pattern_White_Space}+", skip r"//[^\n]*")]
#[lexer(skip(r"/\*", mode = Initial, mode = Comment, push = Comment))]
#[lexer(skip(r"\*/", mode = Comment, pop), skip("[^*/]+|[*/]", mode = Comment))]
#[lexer(eof(|_| Err::<(), _>("this comment is never closed"), mode = Comment))]
pub enum Token {
    #[token("as")]
    As,
    #[token("async")]
    Async,
    #[token("await")]
    Await,
    #[token("break")]
    Break,
    #[token("const")]
    Const,
    #[token("continue")]
    Continue,
    #[token("crate")]
    Crate,
    #[token("dyn")]
    Dyn,
    #[token("else")]
    Else,
    #[token("enum")]
    Enum,
    #[token("extern")]
    Extern,
    #[token("false")]
    False,
    #[token("fn")]
    Fn,
    #[token("for")]
    For,
    #[token("if")]
    If,
    #[token("impl")]
    Impl,
    #[token("in")]
    In,
    #[token("let")]
    Let,
    #[token("loop")]
    Loop,
    #[token("match")]
    Match,
    #[token("mod")]
    Mod,
    #[token("move")]
    Move,
    #[token("mut")]
    Mut,
    #[token("pub")]
    Pub,
    #[token("ref")]
    Ref,
    #[token("return")]
    Return,
    #[token("static")]
    Static,
    #[token("struct")]
    Struct,
    #[token("super")]
    Super,
    #[token("trait")]
    Trait,
    #[token("true")]
    True,
    #[token("type")]
    Type,
    #[token("unsafe")]
    Unsafe,
    #[token("use")]
    Use,
    #[token("where")]
    Where,
    #[token("while")]
    While,
    #[token("self")]
    SelfValue,
    #[token("Self")]
    SelfType,
    #[token("_")]
    Underscore,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("!")]
    Not,
    #[token("&")]
    And,
    #[token("|")]
    Or,
    #[token("&&")]
    AndAnd,
    #[token("||")]
    OrOr,
    #[token("<<")]
    Shl,
    #[token(">>")]
    Shr,
    #[token("+=")]
    PlusEq,
    #[token("-=")]
    MinusEq,
    #[token("*=")]
    StarEq,
    #[token("/=")]
    SlashEq,
    #[token("%=")]
    PercentEq,
    #[token("^=")]
    CaretEq,
    #[token("&=")]
    AndEq,
    #[token("|=")]
    OrEq,
    #[token("<<=")]
    ShlEq,
    #[token(">>=")]
    ShrEq,
    #[token("=")]
    Eq,
    #[token("==")]
    EqEq,
    #[token("!=")]
    Ne,
    #[token(">")]
    Gt,
    #[token("<")]
    Lt,
    #[token(">=")]
    Ge,
    #[token("<=")]
    Le,
    #[token("@")]
    At,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("...")]
    DotDotDot,
    #[token("..=")]
    DotDotEq,
    #[token(",")]
    Comma,
    #[token(";")]
    Semi,
    #[token(":")]
    Colon,
    #[token("::")]
    PathSep,
    #[token("->")]
    RArrow,
    #[token("=>")]
    FatArrow,
    #[token("#")]
    Pound,
    #[token("$")]
    Dollar,
    #[token("?")]
    Question,
    #[token("~")]
    Tilde,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[regex("(r#)?(?&name)")]
    Name,
    #[regex("'(r#)?(?&name)")]
    Lifetime,
    #[regex("((?&digits)|0x[0-9a-fA-F_]+|0o[0-7_]+|0b[01_]+)([iu](8|16|32|64|128|size))?")]
    Integer,
    #[regex(r"(?&digits)(\.(?&digits)(?&exponent)?|(?&exponent))(f32|f64)?|(?&digits)(f32|f64)")]
    // `1.` is a float, but not in `1..2` or `1.max(2)`.
    #[regex(r"(?&digits)\.", not_followed_by = r"[._\p{XID_Start}]")]
    Float,
    #[regex(r"b?'([^'\\\n]|\\([^\n]|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F_]+\}))'")]
    Character,
    #[regex(r#"[bc]?"([^"\\]|\\(?s:.))*""#)]
    Text,
    #[regex(r#"[bc]?r#*""#, rest_of_raw_text)]
    RawText,
}

/// No regular expression can count the hashes, so this takes the text up to as many again.
fn rest_of_raw_text(lex: &mut Scanner<'_, Token>) -> Result<(), &'static str> {
    let closer = format!("\"{}", lex.slice().trim_matches(|part| part != '#'));
    let len = lex.remainder().find(&closer).map(|len| len + closer.len());
    lex.bump(len.unwrap_or(lex.remainder().len()));
    len.map(drop).ok_or("this raw string is never closed")
}
