//! SQL, with keywords in any case.

use crate::Pair;
use crate::loops::{Value, each_token, kind, peeking};

macro_rules! token {
    () => {
        token! {
            All "(?i-u)all" Alter "(?i-u)alter" And "(?i-u)and" Any "(?i-u)any"
            As "(?i-u)as" Asc "(?i-u)asc" Begin "(?i-u)begin" Between "(?i-u)between"
            By "(?i-u)by" Case "(?i-u)case" Cast "(?i-u)cast" Check "(?i-u)check"
            Column "(?i-u)column" Comment "(?i-u)comment" Constraint "(?i-u)constraint"
            Create "(?i-u)create" Default "(?i-u)default" Delete "(?i-u)delete"
            Desc "(?i-u)desc" Distinct "(?i-u)distinct" Drop "(?i-u)drop"
            Else "(?i-u)else" End "(?i-u)end" Exists "(?i-u)exists" False "(?i-u)false"
            For "(?i-u)for" From "(?i-u)from" Function "(?i-u)function"
            Grant "(?i-u)grant" Group "(?i-u)group" Having "(?i-u)having"
            Immutable "(?i-u)immutable" In "(?i-u)in" Index "(?i-u)index"
            Insert "(?i-u)insert" Into "(?i-u)into" Is "(?i-u)is" Join "(?i-u)join"
            Key "(?i-u)key" Language "(?i-u)language" Left "(?i-u)left"
            Like "(?i-u)like" Limit "(?i-u)limit" Not "(?i-u)not" Null "(?i-u)null"
            On "(?i-u)on" Operator "(?i-u)operator" Or "(?i-u)or" Order "(?i-u)order"
            Parallel "(?i-u)parallel" Primary "(?i-u)primary" Public "(?i-u)public"
            Returns "(?i-u)returns" Select "(?i-u)select" Set "(?i-u)set"
            Strict "(?i-u)strict" Table "(?i-u)table" Then "(?i-u)then" To "(?i-u)to"
            True "(?i-u)true" Type "(?i-u)type" Union "(?i-u)union"
            Update "(?i-u)update" Using "(?i-u)using" Values "(?i-u)values"
            View "(?i-u)view" When "(?i-u)when" Where "(?i-u)where" With "(?i-u)with"
            ;
            DoubleColon "::" Ne "<>" Le "<=" Ge ">=" Concat "||" OpenParen "("
            CloseParen ")" OpenBracket "[" CloseBracket "]" Comma "," Semi ";" Dot "."
            Eq "=" Lt "<" Gt ">" Plus "+" Minus "-" Star "*" Slash "/"
        }
    };
    ($($keyword:ident $pattern:literal)+ ; $($sign:ident $text:literal)+) => {
        #[derive(logos::Logos, lexgen::Lexer, Clone, Debug, PartialEq)]
        #[logos(skip r"[ \t\r\n]+", skip(r"--[^\n]*", allow_greedy = true))]
        #[lexer(skip r"[ \t\r\n]+", skip r"--[^\n]*")]
        #[logos(skip(r"/\*", |lex| lex.bump(lex.remainder().find("*/").map_or(0, |at| at + 2))))]
        #[lexer(skip(r"/\*", |lex| lex.bump(lex.remainder().find("*/").map_or(0, |at| at + 2))))]
        enum Token<'s> {
            #[regex("[A-Za-z_][A-Za-z0-9_$]*")]
            #[regex(r#""([^"]|"")*""#)]
            Name(&'s str),
            #[regex(r"[0-9]+(\.[0-9]+)?", |lex| lex.slice().parse().unwrap_or(0.0))]
            Number(f64),
            #[regex("'([^']|'')*'")]
            Text(&'s str),
            #[regex("(?s:.)", priority = 0)]
            Other,
            $(#[regex($pattern)] $keyword,)+
            $(#[token($text)] $sign,)+
        }

        impl Value for Token<'_> {
            #[inline(always)]
            fn value(&self) -> u64 {
                match self {
                    Self::Name(text) | Self::Text(text) => text.len() as u64,
                    Self::Number(number) => number.to_bits() >> 32,
                    other => kind(other),
                }
            }
        }
    };
}

pub const INLINED: Pair = {
    token!();
    each_token!(Iterator::next)
};

pub const LINES: Pair = {
    token!();
    each_token!(Iterator::next)
};

pub const PEEKING: Pair = {
    token!();
    peeking!()
};
