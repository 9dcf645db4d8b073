//! What actions in Rust are seen to do.

use super::check;

#[test]
fn a_call_on_the_scanner_counts_however_it_is_written() {
    for action in [
        "lex.less(1);",
        "{ lex\n  .less(1); }",
        "{ lex /* back */ . less (1); }",
        "(*lex).less(1);",
        "Scanner::less(lex, 1);",
        "{ let scanner = &mut *lex; scanner.less(1); }",
        "with(lex, |scanner| scanner.less(1));",
        "assert_eq!(lex.less(1), ());",
        "{ vec![lex.less(1); 2]; }",
        "choose! { 1 => lex.less(1) }",
    ] {
        check(&format!("%%\nb B\naa {action}"), &["aa: moves back"]);
    }
}

#[test]
fn the_same_word_elsewhere_does_not() {
    for action in [
        "lex.extras.less = true;",
        "lex.extras.less(1);",
        "{ let less = 1; let reject = less; more(reject); }",
        "{ /* lex.less(1); */ f(\"lex.less(1)\"); }",
        "parser().reject();",
        "flex.more();",
        "reject(1);\n%%\nfn reject(n: u8) {}",
        "reject(lex);\n%%\nfn reject(lex: &mut Scanner<'_, Token>) { lex.extras.reject(); }",
    ] {
        check(&format!("%%\nb B\na {action}"), &[]);
    }
}

#[test]
fn an_end_rule_repeats_only_if_it_calls_terminate() {
    let check_end = |action: &str, expected| check(&format!("%%\n<<EOF>> {action}"), expected);
    check_end(
        "{ lex.extras.terminate = true; return Ok(Token::Eof); }",
        &[],
    );
    check_end("{ lex.extras.terminate(); return Ok(Token::Eof); }", &[]);
    check_end("{ let terminate = 1; return Ok(Token::Eof); }", &[]);
    let repeats = &["<<EOF>>: moves on, repeats"];
    check_end(
        "{ if done() { lex.terminate(); } else { return Ok(Token::Eof); } }",
        repeats,
    );
    let helper = "(lex: &mut Scanner<'_, Token>) { lex.terminate(); }";
    check_end(
        &format!("terminate(lex);\n%%\nfn terminate{helper}"),
        repeats,
    );
    check_end(
        &format!("stop(lex);\n%%\nfn stop{helper}"),
        &["<<EOF>>: moves on"],
    );
}

#[test]
fn the_scanner_is_followed_into_the_files_own_code() {
    for (action, items) in [
        (
            "back(lex);",
            "fn back(s: &mut Scanner<'_, Token>) { s.reject(); }",
        ),
        (
            "outer(lex);",
            "fn outer(s: &mut S) { inner(s) } fn inner(s: &mut S) { s.reject() }",
        ),
        (
            "back!(lex);",
            "macro_rules! back { ($s:expr) => { $s.reject() }; }",
        ),
        (
            "lex.back();",
            "impl Back for Scanner<'_, Token> { fn back(&mut self) { self.reject() } }",
        ),
        (
            "(lex.extras.handler)(lex);",
            "fn back(s: &mut S) { s.reject() }",
        ),
    ] {
        let others =
            "b count(lex);\nc log(lex.slice());\n%%\nfn count(s: &mut S) { s.extras += 1 }";
        check(
            &format!("%%\na {action}\n{others}\n{items}"),
            &["a: rejects"],
        );
    }
}

#[test]
fn a_list_is_not_the_stack_of_modes() {
    let file = |body| format!("%%\na f(lex);\n%%\nfn f(s: &mut Scanner<'_, Token>) {{ {body} }}");
    check(&file("s.extras.push(1); list().pop();"), &[]);
    check(&file("s.pop();"), &["a: changes the mode"]);
}

#[test]
fn any_rule_may_reject_if_shared_code_does() {
    check(
        "%user-action { if odd() { REJECT; } }\n%%\na A",
        &["a: rejects"],
    );
    check("%option reject\n%%\na crate::f(lex);\nb B", &["a: rejects"]);
    check("%{\n#define NO REJECT\n%}\n%%\na NO;", &["C", "a: rejects"]);
    check("%%\na reject(yytext);", &["C"]);
}

#[test]
fn a_mode_is_used_if_code_names_it() {
    let file = |action| format!("%x S\n%%\n<S>b B\na {action}");
    check(&file("f(TokenMode::S);"), &[]);
    check(&file("f(matches!(lex.mode(), S));"), &[]);
    check(&file("f(lex.extras.S); // S"), &["unused-mode at `S`…"]);
    check(&file("todo!(\"t.l:4\")"), &[]);
}

#[test]
fn a_return_belongs_to_the_closure_or_function_that_it_is_in() {
    check(
        "%%\nb B\na { f(|| { return 1; }); fn g() -> u8 { return 2; } }",
        &[],
    );
    check(
        "%%\nb B\na { f(|| 1); return 2; }",
        &["error at `return`…a number…"],
    );
}

#[test]
fn a_name_of_flex_is_an_error_unless_it_is_defined() {
    check(
        "%%\na unsafe { yylval = 1; }\n%%\nextern \"C\" { static mut yylval: i32; fn f(); }",
        &[],
    );
    check(
        "%%\nb B\na { let n = 1; f(n, yytext); }",
        &["error at `yytext`…`lex.slice()`…"],
    );
    check("%%\nb B\na { for yytext in all() { f(yytext); } }", &[]);
    check("%%\nb B\na f(lex.extras.yytext, State { yyleng: 1 });", &[]);
}

#[test]
fn a_group_is_looked_up_only_on_the_scanner() {
    check(
        "%%\n(?<key>a) f(lex.group( \"kye\" ));",
        &["unknown-group at `kye`…`key`…"],
    );
    check("%%\n(?<key>a) f(lex.extras.regex.group(\"other\"));", &[]);
}

#[test]
fn a_token_called_skip_gets_a_warning_unless_it_is_meant() {
    check("%%\n[ \\t]+ skip", &["skip-as-token at `skip`…write `;`…"]);
    check("%%\n[ \\t]+ Ignore", &["skip-as-token at `Ignore`…"]);
    check("%token Skip\n%%\n[ \\t]+ Skip", &[]);
    check("%%\n\"skip\" Skip\n(?i:ignore) IGNORE", &[]);
}
