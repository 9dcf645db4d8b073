//! Most of Rust's tokens: names borrow, numbers are parsed, and a callback bumps over comments.

use crate::Pair;
use crate::loops::{Value, call, each_token, kind, mix, peeking, same};

/// Defines `Token`. Each use has its own, so that one's calls do not sway how another's are inlined.
macro_rules! token {
    () => {
        token! {
            As "as" Async "async" Await "await" Break "break" Const "const"
            Continue "continue" Crate "crate" Dyn "dyn" Else "else" Enum "enum"
            Extern "extern" False "false" Fn "fn" For "for" If "if" Impl "impl" In "in"
            Let "let" Loop "loop" Match "match" Mod "mod" Move "move" Mut "mut"
            Pub "pub" Ref "ref" Return "return" SelfValue "self" SelfType "Self"
            Static "static" Struct "struct" Super "super" Trait "trait" True "true"
            Type "type" Unsafe "unsafe" Use "use" Where "where" While "while"
            Ellipsis "..." DotDotEq "..=" ShrEq ">>=" ShlEq "<<=" PlusEq "+="
            MinusEq "-=" StarEq "*=" SlashEq "/=" PercentEq "%=" AndEq "&=" CaretEq "^="
            OrEq "|=" Shr ">>" Shl "<<" Arrow "->" FatArrow "=>" AndAnd "&&" OrOr "||"
            Le "<=" Ge ">=" EqEq "==" Ne "!=" DotDot ".." PathSep "::" Semi ";"
            OpenBrace "{" CloseBrace "}" Comma "," Colon ":" Eq "=" OpenParen "("
            CloseParen ")" OpenBracket "[" CloseBracket "]" Dot "." And "&" Not "!"
            Tilde "~" Minus "-" Plus "+" Star "*" Slash "/" Percent "%" Lt "<" Gt ">"
            Caret "^" Or "|" Question "?" Pound "#" At "@" Dollar "$"
        }
    };
    ($($name:ident $text:literal)+) => {
        #[derive(logos::Logos, lexgen::Lexer, Clone, Debug, PartialEq)]
        #[logos(skip r"[ \t\r\n]+", skip(r"//[^\n]*", allow_greedy = true))]
        #[lexer(skip r"[ \t\r\n]+", skip r"//[^\n]*")]
        #[logos(skip(r"/\*", |lex| lex.bump(comment_len(lex.remainder()))))]
        #[lexer(skip(r"/\*", |lex| lex.bump(comment_len(lex.remainder()))))]
        enum Token<'s> {
            #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
            Name(&'s str),
            #[regex("[0-9]+", |lex| lex.slice().parse().unwrap_or(0))]
            Int(u64),
            #[regex(r#""([^"\\]|\\(?s:.))*""#, |lex| &lex.slice()[1..])]
            Text(&'s str),
            #[regex(r"'([^'\\\n]|\\.)'")]
            Character,
            #[regex("'[a-zA-Z_][a-zA-Z0-9_]*")]
            Lifetime,
            #[regex("(?s:.)", priority = 0)]
            Other,
            $(#[token($text)] $name,)+
        }

        impl Value for Token<'_> {
            #[inline(always)]
            fn value(&self) -> u64 {
                match self {
                    Self::Name(text) | Self::Text(text) => text.len() as u64,
                    Self::Int(number) => *number,
                    other => kind(other),
                }
            }
        }
    };
}

/// The length of the rest of a comment, which may nest.
fn comment_len(rest: &str) -> usize {
    let (bytes, mut depth, mut at) = (rest.as_bytes(), 1, 0);
    while depth > 0 && at < bytes.len() {
        let change = match bytes[at..] {
            [b'/', b'*', ..] => 1,
            [b'*', b'/', ..] => -1,
            _ => 0,
        };
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    at
}

pub const INLINED: Pair = {
    token!();
    each_token!(Iterator::next)
};

pub const CALLED: Pair = {
    token!();
    each_token!(call)
};

pub const LINES: Pair = {
    token!();
    each_token!(Iterator::next)
};

pub const PEEKING: Pair = {
    token!();
    peeking!()
};

pub const CLONING: Pair = {
    token!();
    same!(|lex| {
        let mut sum = 0;
        while let Some(item) = lex.next() {
            let ahead = if let Ok(Token::Name(_)) = item {
                lex.clone().next()
            } else {
                None
            };
            let value = item
                .value()
                .wrapping_add(ahead.map_or(0, |item| item.value()));
            sum = mix(sum, value, lex.span());
        }
        sum
    })
};

/// lexgen also counts the column, and logos's user only the line.
pub const POSITIONS: Pair = {
    token!();
    Pair {
        lexgen: |text| {
            let (mut lex, mut sum) = (lexgen::Scanner::<Token>::new(text), 0);
            while let Some(item) = lex.next() {
                let line = lex.position().line as u64;
                sum = mix(sum, item.value().wrapping_add(line), lex.span());
            }
            sum
        },
        logos: |text| {
            let (mut lex, mut sum) = (logos::Lexer::<Token>::new(text), 0);
            let (mut line, mut counted) = (1, 0);
            while let Some(item) = lex.next() {
                let between = &text.as_bytes()[counted..lex.span().start];
                line += between.iter().filter(|&&byte| byte == b'\n').count() as u64;
                counted = lex.span().start;
                sum = mix(sum, item.value().wrapping_add(line), lex.span());
            }
            sum
        },
    }
};
