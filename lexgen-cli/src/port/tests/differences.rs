//! Where flex's program would run differently, the port has a note or a `todo!`.

use super::check;

#[test]
fn an_early_0_is_noted() {
    check(
        "%%\n[0-9] return NUM;\n\\n return 0;\n; yyterminate();\n<<EOF>> return 0;",
        "…\n\\n lex.terminate();\n…\nnote: lines 3, 4: `return 0` or `yyterminate()` became…",
    );
    check("%%\n<<EOF>> return 0;", "…<<EOF>> lex.terminate();");
}

#[test]
fn echo_is_noted_if_the_file_redirects_it() {
    for main in [
        "yyout = fopen(\"a\", \"w\");",
        "yyset_out(log, scanner);",
        "my_out = stderr;",
    ] {
        let with = |rules: &str| {
            format!("%option prefix=\"my_\"\n%%\n{rules}\n%%\nint main() {{ {main} }}")
        };
        check(&with(".|\\n ECHO;"), "…\nnote: the C sets yyout…");
        check(&with("a ;"), "…\nnote: the C sets yyout…");
        check(&with(".|\\n ;"), &format!("…{main} }}"));
    }
    check(
        "%%\n.|\\n ECHO;\n%%\nint main() { fflush(yyout); }",
        "…fflush(yyout); }",
    );
}

#[test]
fn a_token_shows_where_its_text_was_cut() {
    let cut = "yytext[yyleng-1] = 0;";
    check(
        &format!("%%\n[a-z]+: {{ {cut} return LABEL; }}"),
        "…%token LABEL(&'src str)\n%%\n[a-z]+: LABEL(&lex.slice()[..lex.slice().len() - 1])",
    );
    check(&format!("%%\n[a-z]+: {{ {cut} }}"), "…\n[a-z]+: ;");
    for action in [
        format!("{cut} return ':';"),
        format!("{cut} yylval = 1; return A;"),
        format!("yylval = strdup(yytext); {cut} return A;"),
        format!("yymore(); {cut}"),
        format!("yyless(1); {cut} return A;"),
    ] {
        check(&format!("%%\n[a-z]+: {{ {action} }}"), "…[a-z]+: todo!…");
    }
}

#[test]
fn line_starts_are_noted_after_text_is_given_back() {
    let note = "…\nnote: line 4: after `yyless` or `unput`…";
    let with = |rule: &str| format!("%x S\n%%\n^b return B;\n{rule}");
    check(&with("a\\nb yyless(2);"), note);
    check(&with("a\\n yyless(1);"), note);
    check(&with("b { BEGIN(S); yyless(0); }"), note);
    check(&with("a unput('\\n');"), note);
    check(&with("a back();\n%%\nvoid back() { unput('b'); }"), note);
    check(&with("ab yyless(1);"), "…ab lex.less(1);");
    check("%%\nb return B;\na\\nb yyless(2);", "…lex.less(2);");
}

#[test]
fn steering_from_outside_the_actions_is_noted() {
    check(
        "%x S\n%%\n<S>a ;\n%%\nint main() { BEGIN(S); yylex(); }\nvoid back(int c) { unput(c); }",
        "…\nnote: the scanner is also steered from outside its actions, in `back`, `main`;…",
    );
    check(
        "%x S\n%%\na enter();\n%%\nvoid enter() { BEGIN(S); }",
        "…BEGIN(S); }\nNeededCall(\"enter\") blocks 1",
    );
}

#[test]
fn text_that_every_rule_rejects_is_echoed() {
    check("%%\na ECHO;\n.|\\n { REJECT; }", "%option default\n%%\n…");
    check("%%\na { REJECT; }\n.|\\n ;", "%%\n…");
}

#[test]
fn a_token_for_each_byte_of_a_character_is_noted() {
    check(
        "%%\n.|\\n return BAD;",
        "…BAD\nnote: line 2: a character beyond ASCII gives one token…",
    );
    check(
        "%%\n[^a]+ return TEXT;\n\"é\" return E;\n.|\\n ;",
        "…\n.|\\n ;",
    );
    check("%option 8bit\n%%\n.|\\n return BAD;", "…BAD");
}

#[test]
fn what_flex_never_runs_becomes_a_comment() {
    check(
        "%%\n\"+\" | \"-\" return OP;\n\"*\" return STAR;",
        "…%token STAR\n%%\n\"+\" | // \"-\" return OP;\n\"*\" STAR",
    );
    check(
        "%%\n\"\" return E;\n\"\" ;\na ;",
        "…%%\n\"\" ; // return E;\n\"\" ;\na ;",
    );
    check(
        "# line 5 \"x.l\"\n%option no yywrap\n%%\na return A;",
        "…%%\na A",
    );
}
