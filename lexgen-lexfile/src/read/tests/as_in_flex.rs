//! Oddities that flex accepts. The expected tokens are those of its program.

use super::check;

#[test]
fn what_follows_a_bar_is_dropped() {
    check(
        "%%\n\"+\" | \"-\" return OP;\n\"*\" return STAR;\n---\n+-*",
        &[
            "C",
            "dropped-text at `\"-\" return OP;`…remove the blanks…",
            "STAR +",
            "! -",
            "STAR *",
        ],
    );
    check("%%\na | /* the same */\nb return B;\n---\na", &["C", "B a"]);
}

#[test]
fn a_rule_for_the_empty_string_never_fires() {
    let warning = "unreachable-rule at `\"\"`…";
    check("%%\n\"\" ;\na A\n---\nab", &[warning, "A a", "! b"]);
    check(
        "%%\n\"\" return E;\na return A;\n---\nab",
        &["C", warning, "A a", "! b"],
    );
    check("%%\n\"\" E", &["error at `\"\"`…"]);
}

#[test]
fn a_line_directive_may_have_blanks() {
    check("# line 5 \"x.l\"\n#line 7\n%%\na A\n---\na", &["A a"]);
    check("# 5 \"x.l\"\n%%\na A", &["error at `# 5 \"x.l\"`…"]);
}

#[test]
fn a_no_may_stand_apart_from_its_option() {
    for (options, token) in [
        ("no yywrap", "! A"),
        ("no caseless", "! A"),
        ("no caseful", "A A"),
        ("no no caseless", "A A"),
        ("no yywrap caseless", "A A"),
        ("no\n%option caseless", "A A"),
    ] {
        check(&format!("%option {options}\n%%\na A\n---\nA"), &[token]);
    }
}
