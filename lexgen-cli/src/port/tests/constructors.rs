//! The symbols of Bison's parsers in C++.

use super::check;

#[test]
fn constructors_become_tokens() {
    for (returned, action) in [
        ("yy::parser::make_PLUS(loc)", "PLUS"),
        ("calc::Parser::make_plus(driver.location())", "plus"),
        ("make_PLUS(*m_loc)", "PLUS"),
        ("make_PLUS(yyget_extra(yyscanner)->yylloc)", "PLUS"),
        ("yy::parser::make_NAME(yytext, loc)", "NAME(lex.slice())"),
        (
            "make_NAME(std::string(yytext, yyleng), here)",
            "NAME(lex.slice())",
        ),
        (
            "yy::parser::make_INT(std::stoi(yytext), yylloc)",
            "INT(lex.slice().parse()?)",
        ),
        ("yy::parser::symbol_type('+', loc)", "Char('+')"),
        (
            "yy::parser::symbol_type(token::INT, atoi(yytext), loc)",
            "INT(lex.slice().parse()?)",
        ),
    ] {
        check(
            &format!("%%\n[0-9]+ return {returned};"),
            &format!("…\n[0-9]+ {action}\nnote: nothing sets yylloc, or a symbol's location…"),
        );
    }
    check(
        "%%\n<<EOF>> return yy::parser::make_YYEOF(loc);",
        "…<<EOF>> lex.terminate();\n…",
    );
}

#[test]
fn a_parser_may_do_without_locations() {
    check("%%\na return yy::parser::make_PLUS();", "…\na PLUS");
    check(
        "%%\na return yy::parser::make_NAME(yytext);",
        "…\na NAME(lex.slice())",
    );
    check(
        "%%\n1 { yylval->emplace<int>(atoi(yytext)); return token::INT; }",
        "…\n1 INT(lex.slice().parse()?)",
    );
}

#[test]
fn no_value_is_lost_or_made_up() {
    for returned in [
        "yy::parser::make_INT(count)",
        "yy::parser::make_BLOCK(block)",
        "yy::parser::make_PLUS(advance()->loc)",
        "yy::parser::make_INT(convert(yytext), loc)",
        "yy::parser::make_INT(std::stoi(yytext), loc)",
        "yy::parser::make_NAME(yytext, advance(loc))",
        "std::make_Pair(yytext, loc)",
        "make_token(yytext, loc)",
    ] {
        check(
            &format!("%%\n[0-9x]+ return {returned};"),
            "…\n[0-9x]+ todo!…",
        );
    }
    check(
        "%{\nyy::parser::symbol_type make_INT(const std::string &s, const location &loc);\n%}\n%%\n1 return make_INT(yytext, loc);",
        "…\n1 todo!…",
    );
}
