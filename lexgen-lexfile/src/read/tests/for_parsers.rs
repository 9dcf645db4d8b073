//! Patterns that exclude, names of kinds, and the other spellings that flex lacks.

use super::check;

#[test]
fn classes_can_be_joined_by_name() {
    for option in ["", "%option 8bit\n"] {
        let check_rule = |rule: &str, expected| {
            let definitions = "LETTER [a-z]\nVOWEL a|e\nZERO 0";
            let others = "{LETTER}{VOWEL}{ZERO} Unused";
            check(
                &format!("{option}{definitions}\n%%\n{rule} A\n{others}\n---\nbc0a"),
                expected,
            );
        };
        check_rule("{LETTER}{-}{VOWEL}+", &["A bc", "! 0", "! a"]);
        check_rule("{LETTER}{-}{VOWEL}{+}{ZERO}+", &["A bc0", "! a"]);
        check_rule("[a-z]{+}{ZERO}{-}[c]+", &["A b", "! c", "A 0a"]);
        check_rule(r"\w{-}\d+", &["A bc", "! 0", "A a"]);
    }
}

#[test]
fn a_difference_takes_whole_texts_out() {
    let rules = "%%\n([a-z]+){-}(if|else) Name\n(if|else) Keyword\n\" \" ;";
    check(
        &format!("{rules}\n---\nif iffy els else"),
        &["Keyword if", "Name iffy", "Name els", "Keyword else"],
    );
    // The longest text that is left wins.
    check("%%\n([a-z]+){-}\"if\" A\n---\nif", &["A i", "A f"]);
    check(
        "W [a-z]+\n%%\n{W}{-}(a.*){-}(.*z) A\n---\nabz",
        &["! a", "A b", "! z"],
    );
}

#[test]
fn a_difference_nests_like_any_other_pattern() {
    check(
        "%%\nx(a*){-}(aa)y A\n. B\n---\nxyxaay",
        &["A xy", "B x", "B a", "B a", "B y"],
    );
    check(
        "%%\n((a+){-}(aa),)+ A\n. B\n---\na,aaa,aa,",
        &["A a,aaa,", "B a", "A a,"],
    );
    check(
        "%%\nx/(a+){-}(a)y A\n. B\n---\nxayxaay",
        &["B x", "B a", "B y", "A x", "B a", "B a", "B y"],
    );
    check("%%\n(?i:([a-z]+){-}(if)) A\n---\nIf", &["A I", "A f"]);
    check("%%\n(ab){+}(c)+ A\n---\nabcab", &["A abcab"]);
}

#[test]
fn over_bytes_a_character_is_several_symbols() {
    check(
        "%option 8bit\n%%\n(é|è){-}(è|ê) A\n.. B\n---\néè",
        &["A é", "B è"],
    );
}

#[test]
fn an_absent_group_stops_before_the_text_that_it_excludes() {
    let rules = "%%\n\"/*\"(?~\"*/\")\"*/\" Comment\n.|\\n Other";
    check(
        &format!("{rules}\n---\n/*é\n**/*//**/"),
        &["Comment /*é\n**/", "Other *", "Other /", "Comment /**/"],
    );
    check("%%\n(?~ab|c) A\n---\nxaabc", &["A xaa", "A b", "! c"]);
}

#[test]
fn a_faulty_exclusion_is_an_error() {
    check("%%\n[a-z]+{-}(if) A", &["error at `{-}`…in parentheses…"]);
    check("%%\nif{-}(i) A", &["error at `{-}`…in parentheses…"]);
    check("%%\n(a){-} A", &["error at `{-}`…must follow this…"]);
    check("%%\n(a+){-}(?<x>a) A", &["error at `(?<x>`…named group…"]);
    check("%%\na(?~(?<x>a)) A", &["error at `(?<x>`…named group…"]);
    for rule in ["(a+){-}(a*)", "(?~a*)", "b(a+){-}(a+|b)"] {
        check(&format!("%%\n{rule} A"), &["error…excludes every text…"]);
    }
    for rule in ["(a+) {-} (aa) A", "[a] {+}[b] A"] {
        check(
            &format!("%%\n{rule}"),
            &["error at `{…no blanks around them"],
        );
    }
    check(
        &format!("%%\n(a+){} A", "{-}(aa)".repeat(5000)),
        &["error…`nesting`…"],
    );
}

#[test]
fn a_kind_may_have_a_name() {
    let tokens = r#"%token Int(i64) "a number", Quote "a \"" Plus"#;
    check(&format!("%option kinds\n{tokens}\n%%\na Plus"), &[]);
    check(
        "%token A \"an a\"\n%%\na A",
        &["error at `\"an a\"`…add `%option kinds`"],
    );
    check(
        "%option kinds\n%token A \"an a\n%%\na A",
        &["error at `\"an a`…closing quote…"],
    );
    check(
        "%option kinds\n%token A \"\\q\"\n%%\na A",
        &["error…not valid Rust…"],
    );
}

#[test]
fn try_pop_does_nothing_on_an_empty_stack() {
    let rules = "%s S\n%%\n<S>a Inner\na Outer\n\"(\" -> push(S)\n\")\" -> try_pop";
    check(
        &format!("{rules}\n---\n)(a))a"),
        &[
            "\")\" )", "\"(\" (", "Inner a", "\")\" )", "\")\" )", "Outer a",
        ],
    );
}

#[test]
fn an_option_may_be_spelled_as_in_the_derive() {
    check("%option line_ends=unicode\n%%\na A", &[]);
    check(
        "%option line_ends=all\n%%\na A",
        &["error at `line_ends`: line ends are…"],
    );
}

#[test]
fn begin_with_push_chooses_the_mode_to_come_back_to() {
    let rules = "%x A B-2\n%%\n<*>x X -> pop\n<A>a InA\n<B-2>a InB\n";
    for action in ["Go -> begin(A), push(B-2)", "Go->begin( A ),push(B-2)"] {
        check(
            &format!("{rules}a {action}\n---\naaxa"),
            &["Go a", "InB a", "X x", "InA a"],
        );
    }
    for change in [
        "-> push(A), begin(A)",
        "-> begin(A) push(A)",
        "-> begin(A) -> push(A)",
        "-> pop, push(A)",
        "-> begin(A),",
    ] {
        check(
            &format!("%x A\n%%\nb B -> begin(A)\na A {change}"),
            &[&format!(
                "error at `{change}`…`-> begin(SAVED), push(MODE)`…"
            )],
        );
    }
}

#[test]
fn a_mode_with_a_parent_is_told_what_to_write() {
    check(
        "%x A: INITIAL\n%%\na A -> begin(A)",
        &["error at `: INITIAL`…`%s`…`<A,B>`…"],
    );
}
