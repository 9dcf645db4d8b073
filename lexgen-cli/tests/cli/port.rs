//! `lexgen port`, and the other commands on an untouched flex file. The expected translations are
//! those of docs/from-flex.md.

use crate::support::{Folder, Ran};

fn port(flex: impl AsRef<[u8]>) -> (Folder, Ran) {
    let folder = Folder::new();
    folder.write("s.l", flex);
    let ran = folder.lexgen("port s.l -o t.lex");
    (folder, ran)
}

/// The port of `flex`, which `equiv` must accept.
#[track_caller]
fn ported(flex: &str) -> String {
    let (folder, ran) = port(flex);
    ran.ok();
    folder.lexgen("equiv s.l t.lex").ok();
    folder.read("t.lex")
}

/// What becomes of the action of the only rule.
#[track_caller]
fn action(head: &str, pattern: &str, c: &str) -> String {
    let port = ported(&format!("%x S\n%{{\n{head}\n%}}\n%%\n{pattern} {c}"));
    let (_, rest) = port.split_once(&format!("%%\n{pattern} ")).unwrap();
    rest.split("\n<<EOF>>").next().unwrap().into()
}

#[test]
fn statements_are_translated() {
    for (c, rust) in [
        ("return X;", "X"),
        ("{ return (yy::token::X); }", "X"),
        ("return '\\n';", "Char('\\n')"),
        ("{ BEGIN S; return X; }", "X -> begin(S)"),
        ("BEGIN(0);", "-> begin(INITIAL)"),
        ("yy_push_state(S, yyscanner);", "-> push(S)"),
        ("{ yymore(); yy_pop_state(); }", "lex.more(); -> pop"),
        ("yy_push_state(YY_START);", "lex.push(lex.mode());"),
        (
            "{ BEGIN(S); REJECT; }",
            "{ lex.begin(TokenMode::S); REJECT; }",
        ),
        ("yyless(1);", "lex.less(1);"),
        ("yyless(yyleng - 1);", "lex.less(lex.slice().len() - 1);"),
        ("unput('\"');", "lex.unput(\"\\\"\");"),
        ("{ ECHO; break; }", "ECHO;"),
        ("{ break; return X; }", ";"),
        ("yyterminate();", "lex.terminate();"),
        ("return 0;", "lex.terminate();"),
        ("return X; /* why */", "X /* why */"),
        ("{ yylval.s = strdup(yytext); return X; }", "X(lex.slice())"),
        (
            "{ yylval->n = atoi(yytext); return X; }",
            "X(lex.slice().parse()?)",
        ),
        (
            "{ yylval = strtol(yytext, NULL, 8); return X; }",
            "X(strtol(lex.slice(), 8))",
        ),
        (
            "{ yytext[yyleng - 1] = 0; yylval.s = strdup(yytext + 1); return X; }",
            "X(&lex.slice()[1..lex.slice().len() - 1])",
        ),
        (
            "{ if (YY_START == S) yyterminate(); return X; }",
            "{ if lex.mode() == TokenMode::S { lex.terminate(); } else { return Ok(Token::X); } }",
        ),
    ] {
        assert_eq!(action("", "[0-9]{2,}", c), rust, "{c}");
    }
}

#[test]
fn macros_are_expanded() {
    let head = "#define X 258\n#define T(name) do { BEGIN(S); return TOK_##name; } while (0)\n\
                #undef yyterminate\n#define yyterminate() return END";
    assert_eq!(action(head, "a", "return X;"), "X");
    assert_eq!(action(head, "a", "T(IF);"), "TOK_IF -> begin(S)");
    assert_eq!(action(head, "a", "yyterminate();"), "END");
}

#[test]
fn tokens_of_one_name_in_two_namespaces_stay_apart() {
    let port = ported("%%\na return Binary::Minus;\nb return Unary::Minus;\nc return Unary::Not;");
    assert!(
        port.ends_with("a Binary_Minus\nb Unary_Minus\nc Not"),
        "{port}"
    );
}

#[test]
fn a_port_compiles_whatever_its_modes_are_called() {
    let (folder, ran) = port(
        "%x None Some Ok Err Option Result Token TokenMode Position String\n%%\n\
         a { yylval.s = strdup(yytext); return A; }\nb return A;\n\
         c { ECHO; BEGIN(Ok); return C; }\n[0-9]+ { yylineno = atoi(yytext); }\n\
         d { if (YY_START == Token) return D; }\n\
         0[0-9]+ { yylval.n = strtol(yytext, 0, 8); return N; }",
    );
    assert!(ran.err.contains("translated 6 of 6"), "{ran:?}");
    folder.lexgen("equiv s.l t.lex").ok();
    folder.lexgen("build t.lex -o lexer.rs").ok();
    folder.compile_main("mod lexer; fn main() {}");
}

#[test]
fn a_file_without_code_has_a_port_too() {
    assert_eq!(ported("%%\n[ \\t]+ ;"), "%option default\n%%\n[ \\t]+ ;");
}

#[test]
fn nothing_is_guessed() {
    for (head, pattern, c) in [
        ("", "a", "{ count++; return X; }"),
        ("", "a", "return lookup(yytext);"),
        ("", "a", "return 7;"),
        ("", "a", "return last;"),
        ("", "a", "return ECHO;"),
        ("enum { FIRST, SECOND };", "a", "return FIRST;"),
        ("enum { SECOND = 1, FIRST = 0 };", "a", "return FIRST;"),
        ("static int lastToken;", "a", "return lastToken;"),
        (
            "#ifdef A\n#define R return X\n#else\n#define R return Y\n#endif",
            "a",
            "R;",
        ),
        ("#define LOOP LOOP", "a", "LOOP;"),
        (
            "int atoi(char *s) { return 1; }",
            "1",
            "{ yylval = atoi(yytext); return X; }",
        ),
        ("", "[0-9x]+", "{ yylval = atof(yytext); return X; }"),
        ("", "a+", "{ yylval = strdup(yytext + 2); return X; }"),
        ("", ".b", "{ yylval = strdup(yytext + 1); return X; }"),
        ("", "ab", "{ yylval = yytext; yyless(1); return X; }"),
        ("", "ab", "{ unput('c'); ECHO; }"),
        ("", "a", "yylval = 1;"),
        ("", "a", "yyless(2);"),
        ("", "a", "{ if (depth) BEGIN(S); }"),
        ("", "<<EOF>>", "ECHO;"),
    ] {
        let line = 5 + head.split('\n').count();
        assert_eq!(
            action(head, pattern, c),
            format!("todo!(\"s.l:{line}\") // {c}")
        );
    }
}

#[test]
fn layout_and_comments_stay_and_c_options_go() {
    let flex = "/* Head. */\n%option noyywrap caseless prefix=\"p\"\n%option reentrant\n%{\n#include <a.h>\n%}\n\
                D\t[0-9]\n%%\n  /* Numbers. */\n{D}+\t\treturn NUM;\n\n\"+\" |\n\"-\"\t\treturn OP;\n.|\\n\t\t;\n%%\nint x;\n";
    let rust = "/* Head. */\n%option caseless\n%{\n// #include <a.h>\n%}\n\
                D\t[0-9]\n%token NUM OP\n%%\n  /* Numbers. */\n{D}+\t\tNUM\n\n\"+\" |\n\"-\"\t\tOP\n.|\\n\t\t;\n%%\n// int x;\n";
    assert_eq!(ported(flex), rust);
    assert_eq!(
        ported(&flex.replace('\n', "\r\n")),
        rust.replace('\n', "\r\n")
    );
}

#[test]
fn options_are_added_only_where_needed() {
    let options = |pattern: &str| {
        let port = ported(&format!("%%\n{pattern} return X;"));
        port.lines()
            .filter_map(|line| line.strip_prefix("%option "))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(options(r#""é"+|.|\n"#), "");
    assert_eq!(options("a"), "default");
    assert_eq!(options(r"[\200-\377]|.|\n"), "8bit");
    assert_eq!(options(r"[é]|.|\n"), "8bit");
    assert_eq!(options(r"(?i:é)|.|\n"), "8bit");
    assert_eq!(options(r"\d|.|\n"), "flex-escapes");
    let (folder, ran) = port(b"%%\n\xe9 return X; /* caf\xe9 */\n");
    ran.ok();
    assert_eq!(folder.tokens(b"\xe9"), "X:\u{fffd}");
}

#[test]
fn the_report_lists_what_is_left() {
    let flex = "%{\n#define YY_USER_ACTION count++;\n%}\n%%\na return A;\nb {\n  log(\"*/\");\n}\n";
    let (folder, ran) = port(flex);
    assert!(ran.err.contains("translated 1 of 2 rules"), "{ran:?}");
    assert!(ran.err.contains("s.l:6  b  log(\"*/\")"), "{ran:?}");
    assert!(
        folder
            .read("t.lex")
            .contains("%user-action { todo!(\"s.l:2\") }")
    );
    let verdict = folder.lexgen("equiv s.l t.lex").ok();
    assert!(verdict.contains("pattern alone: 1 rule"), "{verdict}");
}

#[test]
fn no_file_is_overwritten_unasked() {
    let (folder, _) = port("%%\na return A;");
    folder.write("t.lex", "mine");
    folder.lexgen("port s.l -o t.lex").fails(2, "--force");
    assert_eq!(folder.read("t.lex"), "mine");
    folder
        .lexgen("port s.l -o s.l --force")
        .fails(2, "the input file");
    folder.lexgen("port s.l -o t.lex --force").ok();
    folder.lexgen("port t.lex").fails(1, "Rust already");
    port("%%\n(a return A;").1.fails(1, "s.l:2:1");
}

#[test]
fn equiv_finds_each_kind_of_mistake_in_a_port() {
    let folder = Folder::new();
    folder.write(
        "s.l",
        "%x S\n%%\na+ { n++; BEGIN(S); return A; }\n<S>b return '+';",
    );
    let right =
        "%token Char(char)\n%x S\n%%\na+ { lex.begin(S); return Ok(Token::A); }\n<S>b Char('+')";
    folder.write("t.lex", right);
    folder.lexgen("equiv t.lex s.l").ok();
    for (old, new) in [
        ("a+", "a"),
        ("::A", "::B"),
        ("begin", "push"),
        ("'+'", "'-'"),
        ("<S>", "<*>"),
    ] {
        folder.write("t.lex", right.replace(old, new));
        let ran = folder.lexgen("equiv s.l t.lex");
        assert!(
            ran.status == 1 && ran.out.starts_with("different"),
            "{new}: {ran:?}"
        );
    }
}

#[test]
fn equiv_reads_the_original_as_flex_does_and_says_what_it_leaves_out() {
    let folder = Folder::new();
    let compare = |flex: &str, port: &str| {
        folder.write("s.l", format!("%x S\n%%\n{flex}"));
        folder.write("t.lex", format!("%x S\n%%\n{port}"));
        folder.lexgen("equiv s.l t.lex")
    };
    for (flex, wrong) in [
        ("\\s return A;", "\\s A"),
        ("ab { yyless(1); return A; }", "ab A"),
        ("a yymore();\nb return B;", "a ;\nb B"),
        ("ab REJECT;\na return B;", "ab ;\na B"),
    ] {
        assert_eq!(compare(flex, wrong).status, 1, "{flex}");
    }
    for (flex, port, remark) in [
        (
            "\\s return A;",
            "s A",
            "flex echoes it, and the port does not",
        ),
        (
            "ab { yyless(1); return A; }",
            "ab { lex.less(2); return Ok(Token::A); }",
            "by hand: s.l:3",
        ),
        ("a if (x) BEGIN S;", "a -> begin(S)", "by hand: s.l:3"),
        (
            "a return A;",
            "a { lex.enqueue(Token::B); return Ok(Token::A); }",
            "by hand: s.l:3",
        ),
        (
            "a return A;",
            "a { lex.bump(1); return Ok(Token::A); }",
            "by hand: s.l:3",
        ),
        (
            "a return A;",
            "a if lex.span().start > 3 { return Ok(Token::A); }",
            "by hand: s.l:3",
        ),
        (
            "  BEGIN(S);\na return A;",
            "a A",
            "before the first rule, is not compared",
        ),
        (". return A;", ". A", "flex itself matches bytes"),
        (
            "a return lookup(yytext);",
            "a Name",
            "by pattern alone: s.l:3",
        ),
    ] {
        let verdict = compare(flex, port).ok();
        assert!(verdict.contains(remark), "{flex}: {verdict}");
    }
}

#[test]
fn a_rule_for_unmatched_text_in_one_mode_makes_no_difference_in_another() {
    let folder = Folder::with_rules("%option default\n%x S\n%%\na A\n<<UNMATCHED>> B");
    folder.write("s.l", "%x S\n%%\na return A;");
    let verdict = folder.lexgen("equiv s.l t.lex").ok();
    assert!(
        verdict.contains("Text that no rule matches is not compared"),
        "{verdict}"
    );
}

#[test]
fn redefined_macros_also_hold_where_flex_calls_them() {
    let with = |definition: &str| {
        ported(&format!(
            "%{{\n#define {definition}\n%}}\n%%\nb return B;\n"
        ))
    };
    for (definition, added_rule) in [
        ("ECHO", "<*><<UNMATCHED>> ; // ECHO"),
        ("ECHO return K", "<*><<UNMATCHED>> todo!(\"s.l:2\") // ECHO"),
        ("yyterminate() return K", "<<EOF>> K // yyterminate"),
        (
            "yyterminate() return stop()",
            "<<EOF>> todo!(\"s.l:2\") // yyterminate",
        ),
        ("yyterminate() return 0", "b B"),
    ] {
        assert_eq!(with(definition).lines().last(), Some(added_rule));
    }
}

#[test]
fn run_notes_all_that_it_cannot_follow() {
    for (rules, note) in [
        ("s REJECT;", "may reject the match"),
        ("s yymore();", "may keep its text"),
        ("s yyterminate();", "or end the input"),
        (
            "  BEGIN S;\ns return A;",
            "before the first rule may change the mode",
        ),
        ("s|\\s return A;", "changed-escape"),
    ] {
        let ran = Folder::with_rules(format!("%s S\n%%\n{rules}")).lexgen_on("run t.lex", "s");
        assert!(ran.err.contains(note), "{rules}: {ran:?}");
    }
}

#[test]
fn run_and_explain_read_c() {
    let folder = Folder::with_rules(
        "%{\n#define ENTER(mode) yy_push_state(mode)\nvoid leave() { BEGIN(INITIAL); }\n%}\n%x C\n%%\n\
         [a-z]+ return WORD;\n\"(\" ENTER(C);\n<C>\")\" { yy_pop_state(); return ')'; }\n\
         <C>[a-z] { if (x) return A; return B; }\n<C>! leave();",
    );
    assert_eq!(folder.tokens("a(b)c"), "WORD:a -:( A|B:b ')':) WORD:c");
    assert_eq!(folder.lexgen_on("run t.lex", "a(b)c").err, "");
    let notes = folder.lexgen_on("run t.lex", "(!!").err;
    assert_eq!(
        notes.matches("line 11 may change the mode").count(),
        1,
        "{notes}"
    );
    assert!(
        folder
            .lexgen("explain t.lex WORD")
            .ok()
            .starts_with("WORD (line 7)")
    );
}

#[test]
fn grmtools_files_are_ported() {
    let (folder, ran) = port(
        "%x C\n%%\n[0-9]+ \"INT\"\n\\<= \"<=\"\n\"[^\"]*\" 'STRING'\na|ab \"A\"\nb \"B\"\n\
         /\\*.*?\\*/ ;\n\\( <+C>;\n<C>\\) <-C>\"END\"\n<C>. ;\n[\\t ]+ ;\n",
    );
    assert!(ran.err.contains("translated 10 of 10"), "{ran:?}");
    assert_eq!(
        folder.tokens("1 <= \"a b\" /*\n*/ab/**/(\n)"),
        "INT:1 LtEq:<= STRING:\"a b\" A:a B:b END:)"
    );
    folder.lexgen("build s.l").fails(1, "lexgen port");
    folder.lexgen("check s.l").fails(1, "lexgen port");
    port("%%\n[0-9]+ \"INT\"\n// the numbers")
        .1
        .fails(1, "s.l:3:1");
    assert!(ported("%%\n\\+ return PLUS; // \"+\"").ends_with("PLUS // \"+\""));
}

#[test]
fn what_is_left_in_a_port_is_named() {
    let folder = Folder::with_rules("%%\na A\nb return Err(\"b\".into());\nc todo!(\"s.l:4\")");
    folder.write("s.l", "%%\na return A;\nb ;\nc f();");
    let verdict = folder.lexgen("equiv s.l t.lex").ok();
    assert!(
        verdict.contains("return an error, which is not compared: t.lex:3."),
        "{verdict}"
    );
    for command in ["check t.lex", "build t.lex"] {
        let ran = folder.lexgen(command);
        assert!(
            ran.status == 0 && ran.err.contains("1 action, first on line 4"),
            "{}",
            ran.err
        );
    }
}
