//! The commands, on an enum that derives `Lexer` or `Logos`.

use crate::support::{Folder, Ran};

const TOKEN: &str = r#"use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip " +", modes(Comment))]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[token("if")]
    If,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Int(u8),
    #[token("<", |lex| lex.bump(1))]
    Escape,
    #[token("/*", push = Comment)]
    Open,
    #[regex(r"[^*]*\*/", mode = Comment, pop)]
    Close,
}
"#;

fn folder_with(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    for (name, text) in files {
        folder.write(name, text);
    }
    folder
}

fn derive(variants: &str) -> String {
    format!("#[derive(Lexer)]\n#[lexer(skip \" +\")]\nenum Token {{\n{variants}\n}}\n")
}

/// Compares the two in both orders, which must give the same verdict, and gives the first's output.
#[track_caller]
fn equiv(first: (&str, &str), second: (&str, &str)) -> String {
    let folder = folder_with(&[first, second]);
    let [Ran { status, out, err }, reversed] = [(first.0, second.0), (second.0, first.0)]
        .map(|(one, other)| folder.lexgen(&format!("equiv {one} {other}")));
    assert_eq!(
        status,
        i32::from(!out.starts_with("equivalent")),
        "{out}{err}"
    );
    assert_eq!(status, reversed.status, "{reversed:?}");
    assert_eq!(err, "");
    out
}

#[test]
fn run_follows_priorities_and_modes_and_says_what_callbacks_may_do() {
    let folder = folder_with(&[("t.rs", TOKEN)]);
    let ran = folder.lexgen_on("run t.rs --format tsv", "if iffy/* 1*/");
    let tokens = "If\t0\t2\t8\nName\t3\t7\t6\nOpen\t7\t9\t14\nClose\t9\t13\t16\n";
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, tokens, ""));
    let on = |input| folder.lexgen_on("run t.rs:Token", input);
    on("300").fails(
        0,
        "the callback on line 10 is not run, and may make its match an error",
    );
    folder
        .lexgen_on("run t.rs", b"a\xffb")
        .fails(1, "give the enum `utf8 = false`");
    on("a <b").fails(0, "1:3: the code of the rule on line 12 may read on");
}

#[test]
fn check_points_at_the_attribute() {
    let shadowed = derive("#[regex(\"[a-z]+\", priority = 9)] Name,\n#[token(\"if\")] If,");
    let folder = folder_with(&[
        ("good.rs", TOKEN),
        ("shadowed.rs", &shadowed),
        (
            "faulty.rs",
            &derive("#[regex(\"a(\")] A,").replace('\n', "\r\n"),
        ),
        ("big.rs", &derive("#[regex(\"[ab]*a[ab]{9}\")] A,")),
        ("none.rs", "fn main() {}"),
    ]);
    assert_eq!(folder.lexgen("check good.rs").err, "");
    folder
        .lexgen("check shadowed.rs")
        .fails(0, "shadowed.rs:5:9");
    folder
        .lexgen("check shadowed.rs --deny-warnings")
        .fails(1, "unreachable-rule");
    folder
        .lexgen("check shadowed.rs --deny-warnings --allow unreachable-rule")
        .ok();
    folder.lexgen("check faulty.rs").fails(1, "faulty.rs:4:");
    folder
        .lexgen("check big.rs --limit dfa-states=99")
        .fails(1, "`#[lexer(limit(dfa_states = N))]`");
    folder
        .lexgen("check none.rs")
        .fails(1, "no enum in this file derives");
    folder
        .lexgen("check good.rs --8bit")
        .fails(1, "`#[lexer(utf8 = false)]`");
    folder
        .lexgen("build good.rs")
        .fails(2, "made by its derive");
}

#[test]
fn one_of_several_enums_is_chosen_by_name() {
    let inner = "mod text { #[derive(logos::Logos)] enum Inner { #[regex(\"'a+'\")] Quoted } }";
    let folder = folder_with(&[("t.rs", &format!("{TOKEN}{inner}"))]);
    folder
        .lexgen("check t.rs")
        .fails(1, "`Token`, `text::Inner`");
    folder
        .lexgen("check t.rs:Iner")
        .fails(1, "unknown lexer `Iner`");
    assert_eq!(folder.lexgen("show t.rs:Inner --as regex").ok(), "'a+'\n");
    folder.lexgen("equiv t.rs:text::Inner regex:'aa*'").ok();
    folder
        .lexgen_on("run t.rs:Inner", "'aa")
        .fails(1, "under `Logos`, it covers all that was read");
}

#[test]
fn explain_names_the_takers_and_the_callbacks() {
    let explained = folder_with(&[("t.rs", TOKEN)]).lexgen("explain t.rs").ok();
    for part in [
        "loses     \"if\" to If (line 8)",
        "its callback may make its match an error",
        "its callback may read on",
    ] {
        assert!(explained.contains(part), "{explained}");
    }
}

#[test]
fn equiv_proves_a_refactoring_or_finds_what_it_changed() {
    let cases = [
        (
            r#"#[regex("ab|ac")] A"#,
            r#"#[token("ac")] #[token("ab")] A"#,
            "equivalent",
        ),
        (
            r#"#[regex("a+")] A"#,
            r#"#[regex("a{1,3}")] A"#,
            r#"different on "aaaa""#,
        ),
        (
            r#"#[token("a", |l| f( l ))] A"#,
            r#"#[token("a", |l| f(l))] A"#,
            "equivalent",
        ),
        (
            r#"#[token("a", f)] A"#,
            r#"#[token("a", g)] A"#,
            r#"different on "a""#,
        ),
        (
            r#"#[token("a", followed_by = "b|c")] A"#,
            r#"#[regex("a", followed_by = "[cb]")] A"#,
            "equivalent",
        ),
        (
            r#"#[token("a", followed_by = "xy")] A"#,
            r#"#[token("a", followed_by = "xz")] A"#,
            r#"different on "ax"#,
        ),
        (
            r#"#[token("a", not_followed_by = "!")] A"#,
            r#"#[token("a")] A"#,
            r#"different on "a!""#,
        ),
        (
            r#"#[regex(r"a\b")] A"#,
            r#"#[token("a")] A"#,
            r#"different on "aa""#,
        ),
        (
            r#"#[regex(r"\ba")] A"#,
            r#"#[token("a")] A"#,
            r#"different on "aa""#,
        ),
        (
            r#"#[regex("^a")] A"#,
            r#"#[regex("(?m)^a")] A"#,
            r#"different on "\na""#,
        ),
        (
            r#"#[regex("a$")] A"#,
            r#"#[regex("(?m)a$")] A"#,
            r#"different on "a\n""#,
        ),
        (
            r#"#[token("a", followed_by = "b")] A"#,
            r#"#[token("a", followed_by = "b+")] A"#,
            "not proved",
        ),
    ];
    for (old, new, verdict) in cases {
        let said = equiv(("old.rs", &derive(old)), ("new.rs", &derive(new)));
        assert!(said.starts_with(verdict), "{old} and {new}: {said}");
    }
}

const SCANNER: &str = r#"%{
#include "parser.h"
%}
%x IN_COMMENT
%%
"if"        return T_IF;
[a-z]+      { yylval.name = strdup(yytext); return NAME; }
[0-9]+      { yylval.number = atoi(yytext); return INT; }
"=="        return EQ_EQ;
[-+]        return yytext[0];
"("         return '(';
"/*"        BEGIN(IN_COMMENT);
<IN_COMMENT>"*/"  BEGIN(INITIAL);
<IN_COMMENT>.|\n  ;
[ \n]+      ;
.           { fprintf(stderr, "stray character"); }
"#;

const REWRITE: &str = r#"#[derive(Lexer)]
#[lexer(modes(Comment), skip "[ \n]", skip(r"/\*", begin = Comment))]
#[lexer(skip(r"\*/", mode = Comment, begin = Initial), skip(r"[\s\S]", mode = Comment))]
enum Token<'s> {
    #[regex("(?<first>[a-z])[a-z]*")] Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())] Int(u32),
    #[token("if")] If,
    #[token("==")] EqEq,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("(")] Open,
}
"#;

#[test]
fn equiv_checks_a_rewrite_from_flex() {
    let said = equiv(("scanner.l", SCANNER), ("token.rs", REWRITE));
    for part in [
        "equivalent",
        "IN_COMMENT = Comment, '(' = Open, '+' = Plus, '-' = Minus, T_IF = If.",
        "is an error to the enum, and is not compared: scanner.l:16.",
    ] {
        assert!(said.contains(part), "{said}");
    }
    let slips = [
        ("[a-z]*", "[a-z0-9]*", r#"different on "a0""#),
        ("#[token(\"if\")] If,", "", r#"different on "if""#),
        ("#[token(\"-\")] Minus,", "", r#"different on "-""#),
        (
            "#[token(\"-\")] Minus,",
            "#[token(\"-\")] Minus, #[token(\"@\")] At,",
            r#"different on "@""#,
        ),
        (
            "Plus,\n    #[token(\"-\")] Minus,",
            "#[token(\"-\")] Sign,",
            r#"different on "-""#,
        ),
        (
            ", begin = Initial",
            "",
            r#"different on "*/", in the mode Comment"#,
        ),
        (
            "modes(Comment)",
            "modes(Comment, Text)",
            "not proved: scanner.l has 2 modes",
        ),
        (
            "Plus,\n    #[token(\"-\")] Minus,",
            "#[token(\"-\")] Sign(&'s str),",
            "equivalent",
        ),
    ];
    for (right, wrong, verdict) in slips {
        let said = equiv(
            ("scanner.l", SCANNER),
            ("token.rs", &REWRITE.replace(right, wrong)),
        );
        assert!(said.starts_with(verdict), "{wrong}: {said}");
    }
}

#[test]
fn a_rule_whose_code_picks_the_token_is_compared_by_its_pattern() {
    let scanner = ("scanner.l", "%%\n[a-z]+ return lookup(yytext);\n\" \" ;\n");
    let keywords = |name| derive(&format!("#[token(\"if\")] If, #[regex(\"{name}\")] Name"));
    let said = equiv(scanner, ("token.rs", &keywords("[a-z]+")));
    assert!(
        said.starts_with("equivalent") && said.contains("by pattern alone: scanner.l:2 "),
        "{said}"
    );
    let said = equiv(scanner, ("token.rs", &keywords("[a-y]+")));
    assert!(said.starts_with(r#"different on "z""#), "{said}");

    let rules = (
        "tokens.lex",
        "%%\nif If\n[a-z]+ { return Ok(Token::Name); }\n\" \" ;\n",
    );
    let said = equiv(rules, ("token.rs", &keywords("[a-z]+")));
    assert!(
        said.starts_with("equivalent") && !said.contains("pattern alone"),
        "{said}"
    );
}

#[test]
fn a_rule_is_shown_as_it_is_written() {
    let rules = r#"#[regex("[a-z]+", ignore(case), except = "a", except = "b+", not_followed_by = "!")] A,
        #[token("1", |lex| lex.slice().len() > 0, followed_by = "2")] B"#;
    let explained = folder_with(&[("t.rs", &derive(rules))])
        .lexgen("explain t.rs")
        .ok();
    for heading in [
        "A (line 4): [a-z]+, ignoring case, except a, except b+, not followed by !\n",
        "B (line 5): 1, followed by 2\n",
    ] {
        assert!(explained.contains(heading), "{explained}");
    }
    let said = equiv(("old.rs", TOKEN), ("new.rs", &TOKEN.replace("0-9", "1-9")));
    assert!(
        said.contains("Int(|lex| lex.slice().parse().ok())"),
        "{said}"
    );
}

#[test]
fn an_enum_is_known_in_a_pipe_or_under_another_name() {
    let two = format!("{TOKEN}#[derive(Lexer)] enum Inner {{ #[token(\"a\")] A }}");
    let folder = folder_with(&[("t.rs", TOKEN), ("t.rs.orig", TOKEN), ("two", &two)]);
    folder.lexgen_on("check -", TOKEN).ok();
    folder.lexgen_on("equiv - t.rs", TOKEN).ok();
    folder.lexgen("equiv t.rs.orig t.rs").ok();
    folder.lexgen("equiv two:Token t.rs").ok();
    folder.lexgen("show two").fails(1, "several lexers");
    folder.lexgen("port t.rs").fails(2, "needs no port");
}

#[test]
fn swapped_tokens_do_not_hide_behind_a_prefix() {
    let scanner = (
        "scanner.l",
        "%%\nif return T_IF;\nelse return TOK_ELSE;\n\" \" ;\n",
    );
    for (variants, verdict) in [
        (r#"#[token("if")] If, #[token("else")] Else"#, "equivalent"),
        (
            r#"#[token("if")] When, #[token("else")] Else"#,
            "equivalent",
        ),
        (
            r#"#[token("else")] If, #[token("if")] Else"#,
            r#"different on "if""#,
        ),
    ] {
        let said = equiv(scanner, ("token.rs", &derive(variants)));
        assert!(said.starts_with(verdict), "{variants}: {said}");
    }
}
