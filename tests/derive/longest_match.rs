//! The cases of `cases/longest-match.json`, which `lexgen-cli` also runs as `.lex` files.

use std::fmt::Debug;

use lexgen::Lexer;
use serde_json::{Value, json};

fn check<T: for<'s> Lexer<'s, Source = str, Extras = ()> + Debug>(id: &str) {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../cases/longest-match.json")).unwrap();
    let case = cases.iter().find(|case| case["id"] == id).unwrap();
    let found = T::lexer(case["input"].as_str().unwrap())
        .spanned()
        .map(|(item, span)| {
            json!([
                item.map_or("ERROR".into(), |token| format!("{token:?}")),
                span.start,
                span.end
            ])
        });
    assert_eq!(Value::from_iter(found), case["expected"]);
}

#[test]
fn run_without_terminator() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("~")]
        Tick,
        #[regex("~+>")]
        Arrow,
    }
    check::<Token>("run-without-terminator");
}

#[test]
fn three_level_fallback() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[token("{")]
        Brace,
        #[token("{%")]
        Tag,
        #[token("{%-")]
        TagTrim,
        #[token("{%raw")]
        TagRaw,
        #[regex("[^{]+")]
        Prose,
    }
    check::<Token>("three-level-fallback");
}

#[test]
fn unclosed_directive() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("%")]
        Percent,
        #[token("%rev-x2")]
        Version,
        #[token("%rule")]
        Rule,
        #[regex("%[a-z-]+%")]
        Variable,
        #[regex("[a-z-]+")]
        Name,
    }
    check::<Token>("unclosed-directive");
}

#[test]
fn dangling_exponent() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("-")]
        Minus,
        #[regex("[0-9]('?[0-9])*,[0-9]+([pP]-?[0-9]+)?")]
        Real,
        #[regex("[a-z]+")]
        Unit,
    }
    check::<Token>("dangling-exponent");
}

#[test]
fn sign_versus_signed_real() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("+")]
        Plus,
        #[regex("[0-9]+")]
        Whole,
        #[regex(r"[+-]?([0-9]*\.[0-9]+|[0-9]+d[0-9]+)")]
        Real,
    }
    check::<Token>("sign-versus-signed-real");
}

#[test]
fn nullable_loop_comment() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("#")]
        Hash,
        #[token("<")]
        Less,
        #[regex("<#([^#]*(#+[^#>])?)*#+>")]
        Remark,
        #[regex("[a-z]+")]
        Name,
    }
    check::<Token>("nullable-loop-comment");
}

#[test]
fn unterminated_doc_comment() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[token("{")]
        Open,
        #[regex(r"\{--[^-]*-+([^}-][^-]*-+)*\}")]
        DocNote,
        #[regex(r"\{-[^-]*-+([^}-][^-]*-+)*\}")]
        Note,
    }
    check::<Token>("unterminated-doc-comment");
}

#[test]
fn error_is_one_character() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[token("←")]
        Left,
        #[token("🦀")]
        Crab,
        #[regex("[a-z]+")]
        Name,
    }
    check::<Token>("error-is-one-character");
}

#[test]
fn caseless_loop_fallback() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[regex("(?i:g)")]
        Short,
        #[regex("(?i:g(ro)+w)")]
        Long,
        #[regex("[a-zA-Z]")]
        Other,
    }
    check::<Token>("caseless-loop-fallback");
}

#[test]
fn tie_goes_to_earlier_rule() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("fade")]
        Fade,
        #[regex("[0-7]+")]
        Octal,
        #[regex("[0-9a-f]+")]
        Hex,
        #[regex("[0-9a-z_]+")]
        Word,
    }
    check::<Token>("tie-goes-to-earlier-rule");
}
