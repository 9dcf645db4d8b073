use super::check;

#[test]
fn except_is_about_the_tokens_own_text() {
    check(
        r#" => #[regex("[a-z]+", except = r"if\b")] A"#,
        r#"`r"if\b"`: `except` is compared with the whole token, so it takes no `^`, `$` or `\b`"#,
    );
    check(
        r#" => #[eof(except = "a")] A"#,
        "`eof`: the end of input has no text; give only a callback and modes",
    );
    check(
        r#" => #[token("if", except = "[a-z]*")] A"#,
        r#"`"if"`: this rule excludes every text that could be its token"#,
    );
}

#[test]
fn a_rule_is_not_shadowed_by_what_another_excludes() {
    check(
        r#" => #[regex("[a-z]+", except = "if", priority = 9)] Name, #[token("if")] If, #[token("in")] In"#,
        r#"
        "[a-z]+" Name
        "if" If
        "in" In
        `"in"`: the rule `In` can never win"#,
    );
}

#[test]
fn a_subpattern_inside_a_class_is_one_symbol_of_that_class() {
    let inside = |definition: &str, class: &str| {
        format!("#[lexer(utf8 = false, subpattern a = {definition})] => #[regex({class})] A")
    };
    let advice = "write `((?&a)|[..])`";
    for (definition, class, unit) in [
        (r#""ab""#, r#""[(?&a)]""#, "character"),
        (r#"b"\xff""#, r#""[(?&a)]""#, "character"),
        (r#""é""#, r#""(?-u)[(?&a)]""#, "byte"),
    ] {
        check(
            &inside(definition, class),
            &format!("`{class}`: a subpattern inside `[..]` must match one {unit}; {advice}"),
        );
    }
    check(
        &inside(r#""[(?&a)]""#, r#""(?&a)""#),
        r#"`"(?&a)"`: the subpattern `a` uses itself; nesting needs a mode with `push` and `pop`"#,
    );
}

#[test]
fn a_macro_that_cannot_be_worked_out_is_refused() {
    check(
        " => #[token(stringify!(a b))] A",
        "`b`: `stringify!` in a pattern takes one word, number or operator; join several with `concat!`",
    );
    check(
        r#" => #[token(concat!("a", b"b"))] A"#,
        r#"`b"b"`: `concat!` cannot join bytes"#,
    );
    check(
        r#" => #[token(concat!("a", NAME))] A"#,
        &format!("`NAME`: {}", crate::literal::NOT_A_LITERAL),
    );
}

#[test]
fn the_limit_on_expansion_is_reported_once() {
    check(
        r#"#[lexer(limit(expansion = 20), subpattern a = "abcdefghij")] =>
        #[regex("(?&a)")] A, #[regex("(?&a)1")] B, #[regex("(?&a)2")] C"#,
        r#"`"(?&a)1"`: this needs more than 20 characters of patterns with their definitions expanded (the limit `expansion`)"#,
    );
}
