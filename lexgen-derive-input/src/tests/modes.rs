use super::check;

#[test]
fn rules_go_to_the_modes_that_inherit_them() {
    check(
        r#"#[lexer(modes(B: A, A: Initial, C))] =>
        #[token("i", begin = B)] I, #[token("a", mode = A, mode = B, begin = C)] A,
        #[token("s", mode = *)] S, #[eof] E, #[eof(mode = A)] F"#,
        r#"
        "i" I in Initial B A -> begin(B)
        "a" A in B A -> begin(C)
        "s" S in Initial B A C
        eof E
        eof F in B A"#,
    );
}

#[test]
fn a_circle_or_an_unknown_parent_is_an_error_at_the_parent() {
    let with_modes = |modes: &str| format!(r#"#[lexer(modes({modes}))] => #[token("a")] A"#);
    check(
        &with_modes("A: A"),
        "`A`: the mode `A` inherits from itself: A → A",
    );
    check(
        &with_modes("A: B, B: Initial, Initial: A"),
        "`A`: the mode `Initial` inherits from itself: Initial → A → B → Initial",
    );
    check(
        &with_modes("A, B: Initial + A"),
        "`+`: a mode has one parent; to add other rules to it, repeat `mode = ..` on them",
    );
    check(
        &with_modes("A: Intial"),
        "`Intial`: unknown mode `Intial`; did you mean `Initial`?",
    );
    check(
        &with_modes("A, Initial: A, Initial: A"),
        "`Initial`: there is a mode `Initial` already; remove this one",
    );
}

#[test]
fn an_inherited_rule_that_stands_first_shadows_a_modes_own() {
    check(
        r#"#[lexer(modes(A: Initial))] => #[token("a", begin = A)] Outer, #[token("a", mode = A)] Own"#,
        r#"
        "a" Outer in Initial A -> begin(A)
        "a" Own in A
        `"a"`: the rule `Own` can never win"#,
    );
}

#[test]
fn a_rule_changes_the_mode_in_one_of_five_ways() {
    check(
        r#"#[lexer(modes(A, B))] => #[token("1", begin = Initial)] #[token("2", push = Initial)]
        #[token("3", pop)] #[token("4", pop(if_any))] #[token("5", begin = A, push = TokenMode::B)] T"#,
        r#"
        "1" T -> begin(Initial)
        "2" T -> push(Initial)
        "3" T -> pop
        "4" T -> try_pop
        "5" T -> begin(A), push(B)"#,
    );
    check(
        r#" => #[token("a", begin = Initial, push = Initial, pop(if_any))] A"#,
        "`pop`: a rule takes one of `begin`, `push` and `pop`, or `begin` with `push`; do more in a callback",
    );
}

#[test]
fn each_other_spelling_of_several_modes_gets_the_right_one() {
    for (spelling, blamed) in [
        ("mode = [Initial, A]", "mode"),
        ("mode = Initial | A", "mode"),
        ("mode = Initial, A", "A"),
        ("mode = A, TokenMode::Initial, |_| ()", "TokenMode::Initial"),
        ("mode(Initial, A)", "mode"),
        ("modes(Initial, A)", "modes"),
    ] {
        check(
            &format!(r#"#[lexer(modes(A))] => #[token("a", {spelling})] T"#),
            &format!("`{blamed}`: for several modes, write `mode = A, mode = B`"),
        );
    }
}

#[test]
fn an_empty_token_that_would_loop_gets_a_warning() {
    check(
        r#" => #[regex("a*", followed_by = ",")] A"#,
        r#"
        "a*" A
        `"a*"`: on "," this rule would match without consuming anything, and could loop"#,
    );
}
