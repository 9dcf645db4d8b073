//! The code that runs besides the actions.

use super::check;

#[test]
fn user_init_runs_once() {
    let with = |code: &str| format!("%x HEAD\n%{{\n#define YY_USER_INIT {code}\n%}}\n%%\n<*>a ;");
    let once = "%%\n    if !lex.extras.has_started { lex.extras.has_started = true;";
    check(
        &with("BEGIN(HEAD);"),
        &format!(
            "…pub has_started: bool,…{once} lex.begin(TokenMode::HEAD); }} // YY_USER_INIT\n<*>a ;"
        ),
    );
    check(
        &with("setup();"),
        &format!(
            "…{once} todo!(\"s.l:3\"); }} // YY_USER_INIT\n<*>a ;\nnote: YY_USER_INIT became…"
        ),
    );
    check(&with("return START;"), "…todo!(\"s.l:3\")…");
    check(
        &format!("--ignore setup\n{}", with("setup();")),
        "…\n%%\n<*>a ;",
    );
}

#[test]
fn code_before_the_first_rule_runs_after_user_init_and_at_each_call() {
    check(
        "%x S\n%{\n#define YY_USER_INIT BEGIN(S);\n%}\n%%\n  int n = 0;\n  calls++;\na ;",
        "…// YY_USER_INIT\n    todo!(\"s.l:7\");\n…\nnote: the code that runs before each token…",
    );
    check(
        "%x S\n%%\n  BEGIN(S);\na ;",
        "…%%\n    lex.begin(TokenMode::S);\n…a ;",
    );
    check(
        "--ignore step\n%%\n%{\n  yy::location& loc = driver.location;\n  loc.step();\n%}\na ;",
        "…%%\n%{\n…a ;",
    );
}

#[test]
fn user_action_is_dropped_only_if_nothing_is_left_of_it() {
    let with = |flags: &str, code: &str| {
        format!("{flags}%{{\n#define YY_USER_ACTION {code}\n%}}\n%%\n.|\\n ;")
    };
    for code in [
        "track(yytext);",
        "if (skips) break;",
        "ECHO;",
        "yylineno++;",
    ] {
        check(&with("", code), "…%user-action { todo!(\"s.l:2\") }…");
    }
    check(
        &with("--ignore track\n", "track(yytext);"),
        "…track (1 call)…\n%}\n%%\n.|\\n ;",
    );
    check(
        &with("--ignore YY_USER_ACTION\n", "column += yyleng;"),
        "…\n%}\n%%\n.|\\n ;",
    );
}
