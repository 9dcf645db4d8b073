//! Files of grmtools. The command's tests compare such ports with lrlex itself.

use super::check;

#[test]
fn flags_are_read_as_lrlex_reads_them() {
    check(
        "%grmtools {!allow_wholeline_comments}\n%%\n//a ;\n",
        "…%%\n\\/\\/a ;\n",
    );
    check(
        "%grmtools {allow_wholeline_comments}\n%%\n//a ;\nb 'B'",
        "…%%\n//a ;\nb B",
    );
    check("%grmtools {Case_Insensitive}\n%%\na 'A'", "…%%\n(?i:a) A");
    check(
        "%grmtools {note: \"} case_insensitive,\", !dot_matches_new_line}\n%%\na. 'A'",
        "…%%\na. A",
    );
}

#[test]
fn lex_escapes_hold_only_in_a_rule_that_names_no_mode() {
    check("%x A\n%%\na\\B[a-z] 'X'", "…%%\na\\B[a-z] X");
    check("%x A\n%%\n<A>a\\B[a-z] 'X'", "…%%\n<A>\"a\"[a-z] X");
    check(
        "%x A\n%%\n<A>a\\B[a-z ] 'X'",
        "…%%\n<A>\"a\"[a-z] X\nnote: line 3: rewrote…",
    );
    check("%%\n\\x{2} 'X'", "…%%\n\"x\"{2,2} X");
}

#[test]
fn an_assertion_is_lost_only_if_it_looks_past_the_token() {
    // lrlex matches against the rest of the input, so each token starts a line.
    check("%%\n^a 'A'", "…%%\n\"a\" A");
    check(
        "%%\n\\ba\\b 'A'",
        "…%%\n\"a\" todo!(\"s.l:2\") // \\ba\\b 'A'",
    );
}

#[test]
fn a_rule_that_cannot_match_becomes_a_comment() {
    for pattern in [r"a\bb", "|a", "a*?"] {
        check(
            &format!("%%\n{pattern} 'A'\nb 'B'"),
            &format!("…%%\n// {pattern} 'A'\nb B\nnote: line 2: `{pattern}` never matches…"),
        );
    }
}

#[test]
fn modes_get_names_that_rust_takes() {
    check(
        "%x a.b a_b self\n%%\n<a.b, a_b>a <+a.b>'A'\n<self>b ;",
        "%x a_b_ a_b self_\n%token A\n%%\n<a_b_,a_b>a A -> push(a_b_)\n<self_>b ;",
    );
}

#[test]
fn declarations_may_be_indented() {
    check(
        "  %x A\n\t%%  \n<A>a 'A'\n",
        "%x A\n%token A\n%%  \n<A>a A\n",
    );
    check(
        "%grmtools {} %Start A\n%% a 'A'",
        "// %grmtools {}\n%s A\n%token A\n%%\na A",
    );
    check(
        "%grmtools {}\na 'A'",
        "error: expected `%%`, and then the rules",
    );
}
