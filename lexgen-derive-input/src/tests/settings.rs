use super::check;

#[test]
fn a_name_needs_kinds_and_a_variant() {
    check(
        r#" => #[token("a")] #[lexer(name = "an a")] A"#,
        "`name`: only a kind has a name; add `#[lexer(kinds)]` to the enum",
    );
    check(
        r#"#[lexer(kinds, name = "a")] => #[token("a")] #[lexer(name = "a", name = "b")] A"#,
        "`name`: a name goes on the variant that it is for
        `name`: `name` is given twice; remove one",
    );
    check(
        r#"#[lexer(kinds, skip " ")] => "#,
        "`kinds`: kinds need from 1 to 65536 variants",
    );
}

#[test]
fn logos_passes_over_its_attribute_on_a_variant() {
    check(
        r#"#[derive(Logos)] enum Token { #[token("a")] #[logos(name = 1, other)] A }"#,
        r#""a" A"#,
    );
}

#[test]
fn messages_name_the_attribute_of_the_dialect() {
    check(
        r#"#[derive(Logos)] #[token("a")] enum Token { A }"#,
        r#"`token`: this goes on a variant; for text that yields no token, write `#[logos(skip "..")]`"#,
    );
}

#[test]
fn reading_goes_on_after_each_faulty_item() {
    check(
        r#"#[lexer(extra = u8, bom = "keep", skip " ")] => #[token("a", priorty = 1, ignore(space))] A"#,
        r#"
        `extra`: unknown setting `extra`; did you mean `extras`?
        `"keep"`: expected `keep` or `skip`, without quotes
        `priorty`: unknown argument `priorty`; did you mean `priority`?
        `space`: only case can be ignored; write `ignore(case)` or `ignore(ascii_case)`"#,
    );
}

#[test]
fn a_field_needs_a_group_in_every_match() {
    check(
        r#" => #[regex("(?<key>a)?b", except = "(?<value>b)")] A { key: u8, value: u8 }"#,
        "`key`: the group `key` does not take part in every match
        `value`: unknown group `value`; expected one of `key`",
    );
}
