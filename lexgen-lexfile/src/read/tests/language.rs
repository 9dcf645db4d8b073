//! Whether a file's code is C or Rust.

use super::check;

#[test]
fn a_file_with_no_sign_of_c_is_rust() {
    check(
        "%%\n\"let\"  Let,",
        &["error at `,`: this is not valid Rust…leave out the comma"],
    );
    check("%%\na { ECHO; }\nb ;", &[]);
    check("%%\n#include ;\nyytext ;\nreturn ;", &[]);
    check(
        "%%\na { /* return yytext; */ f(\"\n#include <a.h>\"); }",
        &[],
    );
}

#[test]
fn a_directive_makes_it_c_whatever_else_it_has() {
    check("%{\n#define NL lines++;\n%}\n%%\n\\n NL", &["C"]);
    check("%{\n#  include <a.h>\n%}\n%%\na { lex.count++; }", &["C"]);
}

#[test]
fn so_does_a_sign_of_flex() {
    check("%%\na { total += yyleng; }", &["C"]);
    check("%%\na return A;\n---\na", &["C", "A a"]);
    check("/* t.l */\n%%\na { count++; }", &["C"]);
    check("%%\na { let = fn + 1; return!(let); }", &["C"]);
}

#[test]
fn a_sign_of_rust_outweighs_one_of_flex() {
    check("%%\na return Ok(Token::A);", &[]);
    check("%%\na { let yy = 1; }", &[]);
    check("%%\na return stop();\n%%\nfn stop() {}", &[]);
    check(
        "/* t.l */\n%%\na A\nb { count++; }",
        &["error…not valid Rust…"],
    );
    check(
        "%%\na A\nb return B;",
        &["error at `B`…return Ok(Token::B);…"],
    );
}

#[test]
fn the_code_ends_where_it_does_in_its_language() {
    check(
        "/* t.l */\n%%\na { /* /* */ return A; }\nb return B;\n---\nab",
        &["C", "A a", "B b"],
    );
    check("%%\na { /* /* */ } */ }\nb B\n---\nab", &["B b"]);
    check("%%\na { 'x: loop { break 'x; } }\nb B\n---\nb", &["B b"]);
}
