//! Which returned names are tokens, with `--tokens` and without.

use super::check;

#[test]
fn without_a_list_the_spelling_decides() {
    for name in ["PLUS", "Plus", "tPLUS", "tok_PLUS", "yD_UNIT", "_PLUS"] {
        check(&format!("%%\na return {name};"), &format!("…\na {name}"));
    }
    for name in [
        "pendingToken",
        "kw_of",
        "tokenID",
        "m_Last",
        "Lexer::lastToken",
    ] {
        check(
            &format!("%%\na return {name};"),
            "…\na todo!…\nDoubtfulToken blocks 1\nflags free 1",
        );
    }
    check("%%\na return yy::parser::token::kw_of;", "…\na kw_of");
    check("%{\nint last;\n%}\n%%\na return last;", "…// return last;");
}

#[test]
fn a_cast_that_changes_nothing_is_passed_over() {
    let first = "…\na Char(lex.slice().chars().next().unwrap_or_default())";
    check(
        "%%\na { yylval.c = yytext[0]; return((int)yytext[0]); }",
        first,
    );
    check("%%\na return (unsigned char) *yytext;", first);
    check(
        "%%\na return static_cast<yy::parser::token_type>(*yytext);",
        first,
    );
    check("%%\na return int(Token::A);", "…\na A");
    check("%%\na return (char) A;", "…\na todo!…");
    check("%%\na { yylval.c = 'b'; return 'a'; }", "…\na todo!…");
}

const RULES: &str =
    "%%\na return kw_of;\nb return op_plus;\nc return pendingToken;\nd return PENDING;\n";
const PORT: &str = "…%token kw_of op_plus\n%%\na kw_of\nb op_plus\n\
    c todo!(\"s.l:4\") // return pendingToken;\nd todo!(\"s.l:5\") // return PENDING;\n";

#[test]
fn a_grammar_lists_the_tokens() {
    for grammar in [
        "%token kw_of op_plus\n%type <n> pendingToken\n%%",
        "%token <std::vector<pendingToken>> kw_of 300 \"PENDING\"\n  /* PENDING */ op_plus _(\"+\");\n%%",
        "%{\nint pendingToken = 5 %token;\nstruct {\n%}\n%left '%' op_plus\n%code { %token PENDING }\n\
         %term kw_of\n%start PENDING\n%%\n%%\n%token PENDING",
        "%%\n%precedence op_plus;\npendingToken: kw_of { PENDING; } %prec op_plus;\n%nonassoc kw_of;",
    ] {
        check(&format!("{RULES}--tokens\n{grammar}"), PORT);
    }
    check(
        "%%\na return token::t_of;\nb return make_of(loc);\n--tokens\n%define api.token.prefix {t_}\n%token of\n%%",
        "…\na t_of\nb of\n…",
    );
}

#[test]
fn so_does_a_header() {
    for header in [
        "#define kw_of 257\n#define op_plus (258)\n#define PENDING next()\nextern int pendingToken;",
        "enum yytokentype\n{\n  kw_of = 258, /* PENDING */\n#if A\n  op_plus\n#endif\n};\nint a, pendingToken;",
    ] {
        check(&format!("{RULES}--tokens\n{header}"), PORT);
    }
}
