//! What people write in flex files. The expected values are flex's.

use crate::support::Folder;

#[test]
fn a_rule_for_a_directive_of_c_does_not_make_the_file_c() {
    let rules = "%%\n#include Include\n[a-z]+ { let _: &'static str = \"\"; }";
    for head in ["", "%token Name(&'src str)\n"] {
        Folder::with_rules(format!("{head}{rules}"))
            .lexgen("build t.lex")
            .ok();
    }
}

#[test]
fn a_scopes_brace_may_stand_on_the_next_line() {
    let folder = Folder::with_rules("%x S\n%%\na A -> begin(S)\n<S>\n{\n  a B\n}\n");
    assert_eq!(folder.tokens("aa"), "A:a B:a");
}

#[test]
fn a_caseless_range_is_literal_unless_its_ends_are_letters() {
    let folder = Folder::with_rules("%option caseless\n%%\n[_-{] Wide\n[b-c] Letter");
    assert_eq!(folder.tokens("aAB"), "Wide:a !:A Letter:B");
    assert!(folder.lexgen("check t.lex").err.contains("ambiguous-class"));
}

#[test]
fn a_faulty_range_gets_one_error() {
    let ran = Folder::with_rules("%%\n[a-z\\200-\\377] A").lexgen("check t.lex");
    assert!(
        ran.status == 1 && ran.err.matches("-->").count() == 1,
        "{ran:?}"
    );
}

#[test]
fn the_newest_options_are_known() {
    Folder::with_rules("%option noyyinput noyyunput\n%%\na A")
        .lexgen("check t.lex")
        .ok();
}

#[test]
fn a_rule_fires_with_empty_text_unless_it_would_loop() {
    let comments = "%x LINE\n%%\n\"//\" -> begin(LINE)\n<LINE>.*/\\n Text -> begin(INITIAL)\n[a-z]+ Word\n\\n ;";
    let folder = Folder::with_rules(comments);
    assert_eq!(folder.tokens("//\na//b\n"), "Text: Word:a Text:b");
    assert_eq!(folder.lexgen("check t.lex").err, "");
    let staying = Folder::with_rules("%%\na*/b A -> begin(INITIAL)\nb B");
    assert_eq!(staying.tokens("b"), "B:b");
    let taking_turns =
        Folder::with_rules("%x S\n%%\na*/b A -> begin(S)\n<S>a*/b S -> begin(INITIAL)\n<*>b B");
    assert_eq!(taking_turns.tokens("bb"), "A: S: B:b A: S: B:b");
}

#[test]
fn habits_of_c_get_a_finding_that_says_what_to_write() {
    for (action, help) in [
        ("Plus;", "write `Plus` as the whole action"),
        ("{ lex.more(); Plus }", "return Ok(Token::Plus);"),
        ("return X;", "return Ok(Token::X);"),
        ("return Token::X;", "return Ok(Token::X);"),
        ("return '+';", "give the token a name"),
        ("BEGIN(S);", "-> begin(MODE)"),
        ("{ yyless(1); }", "lex.less(len)"),
        ("Name(yytext)", "`lex.slice()`"),
        ("Int(lex.slice().parse()?)", "%token Int(i64)"),
        ("\"NUMBER\"", "lexgen port"),
    ] {
        let folder =
            Folder::with_rules(format!("%x S\n%token Name(&'src str)\n%%\nb B\na {action}"));
        for command in ["build t.lex", "check t.lex"] {
            let ran = folder.lexgen(command);
            let errors = ran.err.matches("--> t.lex:5:").count();
            assert!(
                ran.status == 1 && errors == 1 && ran.err.contains(help),
                "{action}: {ran:?}"
            );
        }
    }
}

#[test]
fn names_that_rust_knows_are_no_habits() {
    let rules = "%{\nconst STOP: Result<Token, Error> = Ok(Token::B);\nfn yyless() {}\n%}\n%%\nb B\n\
                 a return STOP;\nc yyless();\nd { let yytext = lex.slice(); print!(\"{}\", yytext); }";
    Folder::with_rules(rules).lexgen("build t.lex").ok();
}

#[test]
fn an_escape_that_flex_reads_as_a_letter_is_warned_of() {
    let warns = |rules: &str| {
        Folder::with_rules(rules)
            .lexgen("check t.lex")
            .err
            .contains("changed-escape")
    };
    assert!(warns("%%\n[\\s] return S;"));
    assert!(!warns("%%\n[\\s] S"));
    let as_in_flex = "%option flex-escapes\n%%\n[\\s] return S;";
    assert!(!warns(as_in_flex));
    assert_eq!(Folder::with_rules(as_in_flex).tokens("s "), "S:s !: ");
}

#[test]
fn a_file_may_have_no_rules() {
    let folder = Folder::with_rules("%%\n");
    folder.lexgen("build t.lex").ok();
    assert_eq!(folder.tokens("a"), "!:a");
}

#[test]
fn check_says_when_it_takes_the_code_of_a_lex_file_for_c() {
    let rules = "%%\na ;\nb return Token::B;";
    let folder = Folder::with_rules(rules);
    let ran = folder.lexgen("check t.lex");
    assert!(
        ran.status == 0 && ran.err.contains("objects to line 3"),
        "{ran:?}"
    );
    folder.write("t.l", rules);
    assert_eq!(folder.lexgen("check t.l").err, "");
}

#[test]
fn a_blank_that_ends_a_pattern_inside_a_group_is_blamed() {
    for pattern in ["(a b)", "( b)", "(?<blanks> *)", "(a| b)"] {
        let folder = Folder::with_rules(format!("%%\n{pattern} A"));
        folder
            .lexgen("run t.lex")
            .fails(1, "a blank ends a pattern");
    }
}

#[test]
fn a_value_at_the_end_of_an_action_gets_a_warning() {
    for (action, help) in [
        ("Token::X", "write `X` as the whole action"),
        ("{ lex.more(); Token::X(1) }", "return Ok(Token::X(..));"),
        ("{ Ok(Token::X) }", "return Ok(..);"),
        ("Err(\"bad\".into())", "return Err(..);"),
        ("{ lex.more(); Ok(()) }", "leave it out"),
    ] {
        let ran = Folder::with_rules(format!("%%\nb B\na {action}")).lexgen("build t.lex");
        assert!(
            ran.err.contains("missing-return") && ran.err.contains(help),
            "{action}: {}",
            ran.err
        );
    }
    let fine = "%token N(u8)\n%%\na { return Ok(Token::N(1)) }\nb { Err(\"b\")? }\nc lex.enqueue(Token::N(2))";
    assert_eq!(Folder::with_rules(fine).lexgen("check t.lex").err, "");
}
