//! JavaScript's tokens, with templates and regex literals, and with no callback.
//!
//! Whether `/` divides or opens a regex depends on what came before, so each token begins the mode
//! for what may follow it:
//!
//! | mode | comes after | adds to the rules of `Initial` |
//! |---|---|---|
//! | `Initial` | an operand | |
//! | `Operand` | an operator, or the end of a statement | regex literals |
//! | `Head` | `if`, `for`, `while` or `with` | a `(` whose `)` is followed by a statement |
//! | `Member` | `.` or `?.` | keywords as names |
//!
//! A few cases need a parser, and real programs avoid them. Here a `/` opens a regex after any `}`
//! and after a variable called `await` or `yield`, and it divides after `of`.

use lexgen::Lexer;

/// A token of JavaScript. Positions count as JavaScript's own tools count them, but from 1.
#[allow(missing_docs)]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(modes(Operand: Initial, Head: Initial, Member: Initial, Template, AfterText))]
#[lexer(line_ends = unicode, columns = utf16, bom = keep)]
#[lexer(
    subpattern line_end = r"[\n\r\u{2028}\u{2029}]",
    subpattern in_line = "[^(?&line_end)]",
    subpattern trivia = r"[\t\v\f\u{feff}\p{Zs}(?&line_end)]+|//(?&in_line)*|/\*([^*]|\*+[^*/])*\*+/",
    subpattern escape = r"\\u([[:xdigit:]]{4}|\{[[:xdigit:]]+\})",
    subpattern name_part = r"[$\u{200c}\u{200d}\p{ID_Continue}]|(?&escape)",
    subpattern name = r"([$_\p{ID_Start}]|(?&escape))(?&name_part)*",
    subpattern digits = "[0-9][0-9_]*",
    subpattern class = r"\[([(?&in_line)--\]\\]|\\(?&in_line))*\]",
    subpattern regex = r"/([(?&in_line)--/\[\\]|\\(?&in_line)|(?&class))+/(?&name_part)*",
)]
#[lexer(skip "(?&trivia)")]
#[lexer(skip(r"\A(#!(?&in_line)*|(?&trivia))", begin = Operand, priority = 9))]
pub enum Token {
    #[regex("(?&name)", mode = Member, begin = Initial, priority = 99)]
    #[regex("#?(?&name)", begin = Initial)]
    Name,
    #[regex("if|for|while|with", begin = Head)]
    #[token("await", mode = Head)]
    #[regex("false|null|super|this|true", begin = Initial)]
    #[regex("await|break|case|catch|class|const|continue|debugger|default|delete|do", begin = Operand)]
    #[regex("else|export|extends|finally|function|import|in|instanceof|new|return", begin = Operand)]
    #[regex("switch|throw|try|typeof|var|void|yield", begin = Operand)]
    Keyword,
    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?", begin = Initial)]
    #[regex("(?&digits)n|(?i:0x[0-9a-f_]+|0o[0-7_]+|0b[01_]+)n?", begin = Initial)]
    Number,
    #[regex(r#""([^"\\\n\r]|\\\r\n|\\(?s:.))*""#, begin = Initial)]
    #[regex(r"'([^'\\\n\r]|\\\r\n|\\(?s:.))*'", begin = Initial)]
    String,
    #[regex("(?&regex)", except = r"/\*.*", mode = Operand, begin = Initial)]
    #[regex(r"\A(?&regex)", except = r"/\*.*")]
    Regex,

    #[token("`", begin = Initial, push = Template)]
    #[token("`", mode = AfterText, pop)]
    Backtick,
    /// The text of a template, up to its end or its next `${`. It may be empty.
    #[regex(
        r"(?s)([^`\\]|\\.)*",
        except = r"(?s)([^\\]|\\.)*\$\{.*",
        followed_by = r"`|\$\{",
        mode = Template,
        begin = AfterText
    )]
    Text,

    #[token("(", mode = Head, begin = Operand, push = Operand)]
    #[regex(r"[(\[]", begin = Initial, push = Operand)]
    #[token("{", begin = Operand, push = Operand)]
    #[token("${", mode = AfterText, begin = Template, push = Operand)]
    Open,
    #[regex(r"[)\]}]", pop(if_any))]
    Close,
    #[token(".", begin = Member)]
    #[token("?.", not_followed_by = "[0-9]", begin = Member)]
    #[regex(r"\+\+|--")]
    #[regex(r"([-+*/%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|[=!]=?=?|=>|\.\.\.|[;,~?:]", begin = Operand)]
    Punctuator,
}
