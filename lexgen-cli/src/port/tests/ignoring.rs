//! `--ignore`, and the advice that leads to it.

use super::check;

#[test]
fn ignored_calls_are_dropped_and_recorded() {
    check(
        "--ignore count\n--ignore FL\n%%\na { count(); FL; return A; }\n.|\\n count();",
        "// Ported from s.l. Under `--ignore`, these calls were dropped:\n//   FL (1 call)\n//   count (2 calls)\n\
         %token A\n%%\na A\n.|\\n ;",
    );
    for statement in [
        "f(yytext, strlen(yytext));",
        "(void) f();",
        "driver.pos().f(yyleng);",
        "(trace::get()->f(\"=\"));",
        "if (debug > 1) f();",
        "if (yytext[0] == 'a') { f(); } else f();",
    ] {
        check(
            &format!("--ignore f\n%%\na {{ {statement} return A; }}"),
            "…\na A",
        );
    }
}

#[test]
fn a_macro_is_ignored_whatever_it_stands_for() {
    for (definition, call) in [
        ("#define M do { line++; } while (0)", "M;"),
        ("#define M line++;", "M"),
        ("#define M(n) { line += n; }", "M(yyleng)"),
        (
            "#define M(format, ...) printf(format, __VA_ARGS__)",
            "M(\"%s\", yytext);",
        ),
        (
            "#ifdef DEBUG\n#define M(text) puts(text)\n#else\n#define M(text)\n#endif",
            "M(yytext);",
        ),
        ("#define M line++\n#define OUTER() M", "OUTER();"),
    ] {
        check(
            &format!("--ignore M\n%{{\n{definition}\n%}}\n%%\na {{ {call} return A; }}"),
            "…\na A",
        );
    }
}

#[test]
fn nothing_but_the_call_is_dropped() {
    for action in [
        "return f(yytext);",
        "{ yylval = f(yytext); return A; }",
        "{ if (f()) return A; }",
        "{ f(depth++); return A; }",
        "{ f(input()); return A; }",
        "{ f(next_id()); return A; }",
        "{ if (depth--) f(); return A; }",
        "{ f(), g(); return A; }",
        "{ f++; return A; }",
        "{ int f(); return A; }",
    ] {
        check(
            &format!("--ignore f\n%%\na {action}"),
            "…\na todo!…`--ignore f` applies to no call…",
        );
    }
}

#[test]
fn what_steers_the_scanner_is_not_ignored() {
    for (definition, reason) in [
        ("#define f() { n++; BEGIN(0); }", "uses `BEGIN`"),
        ("#define f() if (n) return B", "uses `return`"),
        ("#define f() if (n) break", "uses `break`"),
        (
            "void g() { while (input() != 0); }\nvoid f() { g(); }",
            "uses `input`",
        ),
        ("#define f() saved = YY_START", "saves the mode"),
        ("void f() { yytext[n] = 0; }", "changes `yytext`"),
    ] {
        check(
            &format!("--ignore f\n%{{\n{definition}\n%}}\n%%\na {{ f(); return A; }}"),
            &format!("…\na todo!…\nnote: `--ignore f` is not applied, since it {reason}…"),
        );
    }
    check(
        "--ignore yymore\n%%\na yymore();",
        "…a lex.more();\nnote: `--ignore yymore` is not applied…",
    );
    check(
        "--ignore f\n%{\nint f(char *input) { return input[0] == yytext[0]; }\n%}\n%%\na { f(yytext); return A; }",
        "…\na A",
    );
}

#[test]
fn a_lost_value_is_noted() {
    check(
        "--ignore FL\n%{\n#define FL yylval.at = here()\n%}\n%%\na { FL; return A; }",
        "…\na A\nnote: `FL` sets yylval…",
    );
}

#[test]
fn the_advice_counts_each_rule_that_a_call_blocks() {
    check(
        "%{\n#define FL do { forward(yytext); if (on) yylval.at = here(); } while (0)\n%}\n%%\n\
         a { FL; return A; }\nb |\nc { FL; log(); FL; return B; }\nd { FL; return lookup(yytext); }",
        "…\nDroppableCall(\"FL\") blocks 4\nDroppableCall(\"log\") blocks 2\nNeededCall(\"lookup\") blocks 1\nflags free 3",
    );
    check(
        "%{\n#define KEYWORD(t) if (is_new()) return t; else return NAME\n%}\n%%\na KEYWORD(A);\nb return kw_b;",
        "…\nDoubtfulToken blocks 1\nNeededCall(\"KEYWORD\") blocks 1\nflags free 1",
    );
}

#[test]
fn a_call_that_never_returns_is_neither_ignored_nor_advised_to_be() {
    for (name, call) in [
        ("exit", "exit(1)"),
        ("abort", "std::abort()"),
        ("longjmp", "longjmp(top, 1)"),
    ] {
        let (file, advice) = (
            format!("%%\na {call};"),
            format!("NeededCall(\"{name}\") blocks 1"),
        );
        check(&file, &format!("…\na todo!…\n{advice}"));
        check(
            &format!("--ignore {name}\n{file}"),
            &format!("…\na todo!…`--ignore {name}` is not applied, since it never returns…"),
        );
    }
}
