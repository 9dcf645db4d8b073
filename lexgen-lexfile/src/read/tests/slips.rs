//! What is accepted but was hardly meant, and errors whose cause is not obvious.

use super::check;

/// Checks a file whose only rule has this pattern.
#[track_caller]
fn check_pattern(pattern: &str, expected: &[&str]) {
    check(&format!("%%\n{pattern} A"), expected);
}

#[test]
fn a_rule_for_comments_is_still_a_comment_but_gets_a_warning() {
    let warning = "rule-as-comment at `//`…write `\"//\"`";
    for line in [
        "//.*  Comment",
        "//[^\\n]*  ;",
        "//.*",
        "///.*$ Doc",
        "// -> begin(C)",
        "//= Assign",
    ] {
        check(&format!("%%\n{line}\n. A\n---\n/"), &[warning, "A /"]);
        check(&format!("%%\n. A\n  {line}\n---\n/"), &[warning, "A /"]);
    }
    check("%%\na A\n/*.*\\*/", &["rule-as-comment at `/*`…"]);
}

#[test]
fn a_comment_gets_none() {
    for line in [
        "// Keywords",
        "// \t;",
        "//[a-z]+ Name",
        "//\"if\" If",
        "// .* ;",
        "//=====",
        "//...",
        "/* -> x */",
    ] {
        check(&format!("%%\n{line}\na A\n{line}"), &[]);
    }
}

#[test]
fn another_tools_syntax_gets_the_spelling_that_was_meant() {
    for (pattern, warning) in [
        (r"\bif\b", r"at `\b`…backspace…leave it out…"),
        (r"(if|else)\b", r"at `\b`…"),
        (r"\b[0-9]+", r"at `\b`…"),
        ("'+'", r#"at `'+'`…write `"+"`"#),
        ("'<='|'if'", r#"at `'<='|'if'`…write `"<="|"if"`"#),
        (r"'\n'", r#"…write `"\n"`"#),
        ("[:digit:]+", "at `[:digit:]`…write `[[:digit:]]`"),
        ("[^:space:]", "…write `[^[:space:]]`"),
        ("[:alpha:_]", "…write `[[:alpha:]_]`"),
        (r"(a)\1", r"at `\1`…back-reference…"),
        (r"\Aa", r"at `\A`…"),
        (r"a\z", r"at `\z`…`<<EOF>>`…"),
        (r"\u00e9", r"at `\u00e9`…write `\u{00e9}`"),
        (r"[a\u00e9]", r"at `\u00e9`…write `\u{00e9}`"),
        (r"\x{41}", r"at `\x{41}`…write `\u{41}`"),
    ] {
        check_pattern(pattern, &[&format!("foreign-syntax…{warning}")]);
    }
    check(
        "PLUS '+'\n%%\n{PLUS} A\na{PLUS} B",
        &["foreign-syntax at `'+'`…"],
    );
    check_pattern("'('", &[r#"error at `(`…write `"("`"#]);
}

#[test]
fn it_keeps_the_meaning_that_it_has_in_flex() {
    check("%%\n\\bif A\n---\n\x08if", &["foreign-syntax…", "A \x08if"]);
    check("%%\n'+' A\n---\n'''", &["foreign-syntax…", "A '''"]);
    check("%%\n(a)\\1 A\n---\na\x01", &["foreign-syntax…", "A a\x01"]);
}

#[test]
fn what_flex_files_write_on_purpose_gets_no_warning() {
    for pattern in [
        r"\b",
        r"[ \t\b]+",
        r#""\b"x"#,
        r".\b",
        r"_\b.",
        r"\b|a",
        r"\b+",
        "'.'",
        "'[^']*'",
        "''",
        "''''",
        r"'\\n'",
        "'[a-z]'",
        "[[:digit:]]",
        "[:;]",
        "[:a:]",
        r"\1",
        r"(a)\001",
        r"(a)[\1]",
        r"\\u0041",
        r"[\\u0041]",
        "“[^”]*”",
        "[“”]",
        "\"“let”\"",
        "–",
        "[–—]",
        "[a-f–x-z]",
        "[ \u{a0}]",
        r"\u{a0}",
    ] {
        check_pattern(pattern, &[]);
    }
    check("%%\n'yes' return YES;", &["C"]);
}

#[test]
fn a_character_from_a_web_page_is_named() {
    for option in ["", "%option 8bit\n"] {
        for (rule, warning) in [
            (
                "“let”  Let",
                r#"at `“let”`: `“` (U+201C) is a left double quotation mark…write `"let"`"#,
            ),
            ("‘+’  Plus", r#"…U+2018…write `"+"`"#),
            (
                "[a–z]+  Name",
                "at `–`: `–` (U+2013) is an en dash…write `a-z`",
            ),
            ("[a-z0−9]  Name", "…minus sign…write `0-9`"),
            (
                "\"let\"\u{a0}Let",
                "at `\u{a0}`: U+00A0 is a no-break space…",
            ),
            ("let\u{200b} Let", "…U+200B…"),
        ] {
            check(
                &format!("{option}%%\n{rule}"),
                &[&format!("look-alike…{warning}")],
            );
        }
    }
}

#[test]
fn an_error_comes_with_the_help_that_fits() {
    check(
        "%%\n\"true\" | \"false\"  Bool",
        &["error…remove the blanks around `|`"],
    );
    check(
        "%%\na | b | c  Letter",
        &["error…remove the blanks around `|`"],
    );
    check("%%\na |x| x\nb B", &["error…closure in braces"]);
    check_pattern("a(?=b)", &["error at `(?=`…`a/b`…"]);
    check_pattern("a(?!b)", &["error at `(?!`…`a/[^b]`…"]);
    check_pattern(r#""[^"]*""#, &[r#"error at `"`…`\"[^"]*\"`"#]);
    check("\"let\" Let", &["error at `\"let\" Let`…add a line `%%`…"]);
}

#[test]
fn reading_says_when_it_stops() {
    let mut expected = vec!["error at ``: reading stopped at line 501…"];
    expected.extend(["error at `)`…"; 500]);
    check(&format!("%%\n{}", "a) A\n".repeat(1000)), &expected);
}

#[test]
fn a_definition_or_a_class_that_is_only_plain_characters_is_pointed_out() {
    let check_beside_definitions = |pattern: &str, expected: &[&str]| {
        check(
            &format!("DIGIT [0-9]\nL x\n%%\n{pattern} A\n#{{DIGIT}}{{L}} B"),
            expected,
        );
    };
    for (pattern, warning) in [
        ("[_{DIGIT}]+", "at `{DIGIT}`: in a class…"),
        ("[{}{L}]", "at `{L}`: in a class…"),
        ("\"é{DIGIT}\"", "at `{DIGIT}`: in quotes…"),
        ("x(DIGIT+)", "at `DIGIT`…write `{DIGIT}`"),
        ("\"[0-9]+\"", "at `\"[0-9]+\"`: in quotes, a class…"),
        ("r\"[_a-z]\"", "…in quotes, a class…"),
    ] {
        check_beside_definitions(pattern, &[&format!("foreign-syntax {warning}")]);
    }
    for pattern in [
        r"[\p{L}]",
        r#""\{L}""#,
        "[{}]",
        "\"{x}\"",
        "DIGIT",
        "XDIGIT+",
        "L+",
        "\"[]\"",
        r#""\x5b0-9]""#,
    ] {
        check_beside_definitions(pattern, &[]);
    }
}

#[test]
fn a_range_that_holds_more_than_it_seems_to_gets_a_warning() {
    check_pattern("[a-zA-z]", &["ambiguous-class at `A-z`…write `A-Za-z`"]);
    check_pattern("[+-/*]", &["ambiguous-class at `+-/`…`,` and `.`…"]);
    check_pattern("[+-=]", &["ambiguous-class at `+-=`…digits…"]);
    for pattern in ["[!-/]", r"[+\-/]", "[-+/]", r"[\x41-z]"] {
        check_pattern(pattern, &[]);
    }
}

#[test]
fn what_stands_between_a_pattern_and_its_action_gets_help() {
    for rule in ["[0-9] + Int", "[a-z] [a-z]+ ;", "a ? A"] {
        check(&format!("%%\n{rule}"), &["error…a blank ends a pattern…"]);
    }
    for rule in ["a => A", "a = A", "a : A"] {
        check(
            &format!("%%\n{rule}"),
            &["error…only blanks stand between…"],
        );
    }
}
