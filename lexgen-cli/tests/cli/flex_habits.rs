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
