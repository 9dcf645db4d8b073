//! `--error`.

use super::check;

#[test]
fn a_report_becomes_an_error_with_its_message() {
    for (call, message) in [
        (r#"report("no \"end\"\n")"#, r#""no \"end\"""#),
        (
            r#"report(scanner, "100%% bad: '%s' at %-3ld", yytext, yylineno)"#,
            r#""100% bad: '…' at …""#,
        ),
        (r#"report("5%d")"#, r#""5%d""#),
        (
            r#"at->report(E_BAD, "a " "b " << yytext[0] << " c")"#,
            r#""a b … c""#,
        ),
        (
            r#"report(std::string("stray '") + yytext + "'")"#,
            r#""stray '…'""#,
        ),
        (r#"report("caf\xc3\xa9 \303\251\r\n")"#, r#""café é""#),
        (r#"report("\033[1m \\n")"#, r#""\u{1b}[1m \\n""#),
        ("report(yytext)", r#""report""#),
    ] {
        check(
            &format!("--error report\n%%\n(.|\\n)+ {call};"),
            &format!("%%\n(.|\\n)+ return Err({message}.into());"),
        );
    }
    check(
        "--error RESERVED\n%{\n#define RESERVED(what) do { n++; warn(\"reserved in \" << what); } while (0)\n%}\n\
         %%\na RESERVED(\"AMS\");",
        "…\na return Err(\"reserved in AMS\".into());",
    );
}

#[test]
fn the_rest_of_the_action_still_runs() {
    let with = |action: &str| format!("--error e\n%x S\n%%\nab {{ {action} }}");
    let error = "return Err(\"bad\".into());";
    check(
        &with("e(\"bad\"); BEGIN(S); yyless(1);"),
        &format!("…{{ lex.begin(TokenMode::S); lex.less(1); {error} }}"),
    );
    check(
        &with("e(\"bad\"); yyterminate();"),
        &format!("…{{ lex.terminate(); {error} }}\n…"),
    );
    check(
        &with("if (YY_START == S) e(\"bad\"); else return A;"),
        &format!("…TokenMode::S {{ {error} }} else {{ return Ok(Token::A); }} }}"),
    );
}

#[test]
fn a_thrown_error_ends_the_action() {
    let file =
        "%%\na { throw yy::parser::syntax_error(loc, \"bad \" + std::string(yytext)); return A; }";
    check(
        &format!("--error syntax_error\n{file}"),
        "…\na return Err(\"bad …\".into());",
    );
    check(
        &format!("--ignore syntax_error\n{file}"),
        "…\na todo!…\nReport(\"syntax_error\") blocks 1",
    );
}

#[test]
fn neither_an_error_nor_a_token_is_lost() {
    for action in [
        "e(\"bad\"); return A;",
        "e(\"one\"); e(\"two\");",
        "e(\"bad\"); REJECT;",
        "e(\"bad\"); yymore();",
        "e(\"%d\", count++);",
        "if (YY_START == INITIAL) e(\"bad\"); ECHO;",
    ] {
        check(&format!("--error e\n%%\na {{ {action} }}"), "…\na todo!…");
    }
    check(
        "--error e\n%{\n#define YY_USER_ACTION e(\"bad\");\n%}\n%%\na ;",
        "…%user-action { todo!…",
    );
}

#[test]
fn the_advice_tells_a_report_by_its_name() {
    check(
        "%%\na yyerror(\"bad\");",
        "…\nReport(\"yyerror\") blocks 1\nflags free 1",
    );
    check(
        "%%\na { yyerror(\"bad\"); return A; }",
        "…\nReport(\"yyerror\") blocks 1",
    );
}
