//! Random files with C actions, compiled by flex, and ported and compiled by lexgen.
//!
//! The files avoid what the manual lists as different: `^` beside `yyless`, and actions that would
//! loop. A pop is always in the mode `P`, which is entered only by a push.

use std::fmt::Write;

use fastrand::Rng;

use crate::against_flex::{ATOMS, pattern};
use crate::support::Folder;

const FILES: u64 = 24;

const HEAD: &str = r#"%option noyywrap stack
%s S
%x X P
D [ab]c|A
%{
#include <stdlib.h>
enum { ONE = 300, TWO, TEXT, INT, UNSIGNED, FLOAT };
union { char *text; long number; unsigned long natural; double real; } yylval;
static int saved;
#define GIVE(token) do { return token; } while (0)
#define WITH(field, value, token) { yylval.field = value; GIVE(token); }
%}
%%
"#;

/// It prints each token as `Debug` prints the port's.
const C_MAIN: &str = r#"%%
static void escaped(char c) { if (c == '\n') printf("\\n"); else putchar(c); }
int main() {
    for (int token; (token = yylex()); putchar(' ')) switch (token) {
        case ONE: printf("ONE"); break;
        case TWO: printf("TWO"); break;
        case INT: printf("INT(%ld)", yylval.number); break;
        case UNSIGNED: printf("UNSIGNED(%lu)", yylval.natural); break;
        case FLOAT: printf("FLOAT(%.1f)", yylval.real); break;
        case TEXT: printf("TEXT(\""); for (char *c = yylval.text; *c; c++) escaped(*c); printf("\")"); break;
        default: printf("Char('"); escaped(token); printf("')");
    }
}
"#;

const NUMBERS: [&str; 6] = [
    "-?[0-9]{1,8} WITH(number, atoi(yytext), INT)",
    "[0-9]{1,8}[a-c] WITH(number, atol(yytext), INT)",
    "-?[0-9][0-9xa-c]* WITH(number, strtol(yytext, NULL, 0), INT)",
    "x-?[0-9a-c]+ WITH(natural, strtoul(yytext + 1, 0, 16), UNSIGNED)",
    "[0-9]{1,8} WITH(real, atof(yytext), FLOAT)",
    "[0-9]{1,8} { sscanf(yytext, \"%ld\", &yylval.number); return INT; }",
];

fn mode_change(random: &mut Rng) -> String {
    let mode = random.choice(["INITIAL", "S", "X"]).unwrap();
    match random.u8(..12) {
        0 | 1 => format!("BEGIN({mode});"),
        2 => "yy_push_state(P);".into(),
        3 => format!("saved = YY_START; BEGIN {mode};"),
        4 => "BEGIN(saved);".into(),
        5 => format!("if (YY_START == {mode}) BEGIN(S); else BEGIN(0);"),
        6 => format!("if (YY_START != {mode}) return TWO;"),
        _ => String::new(),
    }
}

/// What an action does to a text of two or more characters, and how it ends.
fn ending(random: &mut Rng, family: u64) -> String {
    let returns = [
        "",
        "return ONE;",
        "GIVE(TWO);",
        "return '+';",
        "ECHO; return ONE;",
        "return *yytext;",
        "yylval.text = strdup(yytext); return TEXT;",
    ];
    let special: &[&str] = match family {
        0 => &[
            "ECHO; REJECT;",
            "if (YY_START == X) yyterminate(); return ONE;",
        ],
        1 => &["yymore();", "yyless(yyleng - 1); return TWO;"],
        _ => &[
            "yyless(1); ECHO;",
            "unput('a'); return ONE;",
            "yylval.text = strdup(yytext); unput('c'); return TEXT;",
            "yylval.text = strndup(yytext + 1, yyleng - 2); return TEXT;",
            "yytext[yyleng - 1] = 0; yylval.text = strdup(yytext); return TEXT;",
        ],
    };
    let choices = if random.bool() { special } else { &returns };
    random.choice(choices).unwrap().to_string()
}

fn flex_file(seed: u64) -> String {
    let (random, family) = (&mut Rng::with_seed(seed), seed % 3);
    let mut file = format!("{HEAD}<P>[aA] {{ yy_pop_state(); return ONE; }}\n");
    file += "<X>[bc]*/\\n { saved = YY_START; BEGIN(INITIAL); return TWO; }\n";
    // After `yymore` a number's text could start with anything.
    if family != 1 {
        writeln!(file, "{}", NUMBERS[seed as usize / 3 % NUMBERS.len()]).unwrap();
    }
    for _ in 0..random.usize(4..9) {
        let modes = random
            .choice(["", "", "<S>", "<X>", "<INITIAL,X>"])
            .unwrap();
        let middle = pattern(random, 1, &ATOMS);
        let action = format!("{} {}", mode_change(random), ending(random, family));
        writeln!(file, "{modes}[a-cA]({middle})?[a-cB\\n] {{ {action} }}").unwrap();
    }
    file + C_MAIN
}

/// A program that runs the lexer that its argument names.
fn driver() -> String {
    let modules: String = (0..FILES).map(|seed| format!("mod l{seed};\n")).collect();
    let arm = |seed| {
        format!(
            "\"{seed}\" => for token in l{seed}::Token::lexer(&input) {{ print!(\"{{:?}} \", token.unwrap()) }},\n"
        )
    };
    let arms: String = (0..FILES).map(arm).collect();
    format!(
        "#![deny(warnings)]\n{modules}fn main() {{
            let input = std::io::read_to_string(std::io::stdin()).unwrap();
            match std::env::args().nth(1).unwrap().as_str() {{ {arms} _ => unreachable!() }}
        }}"
    )
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn a_port_prints_what_flexs_program_prints() {
    let folder = Folder::new();
    for seed in 0..FILES {
        folder.write("s.l", flex_file(seed));
        folder.compile_with_flex("s.l", &format!("flex{seed}"));
        let ran = folder.lexgen(&format!("port s.l -o l{seed}.lex"));
        assert!(
            ran.status == 0 && !ran.err.contains("todo!"),
            "{}{}",
            ran.err,
            flex_file(seed)
        );
        folder.lexgen(&format!("equiv s.l l{seed}.lex")).ok();
        folder
            .lexgen(&format!("build l{seed}.lex -o l{seed}.rs"))
            .ok();
    }
    folder.compile_main(&driver());
    let mut tokens = 0;
    for seed in 0..FILES {
        let mut random = Rng::with_seed(seed);
        for len in [5, 20, 60, 300, 1000] {
            let input: Vec<u8> = (0..len)
                .map(|_| *random.choice(b"aaabbccAB\n0019x-").unwrap())
                .collect();
            let expected = folder
                .execute(folder.path(&format!("flex{seed}")), &[], &input)
                .ok();
            let ran = folder.execute(folder.path("main"), &[&seed.to_string()], &input);
            let port = folder.read(&format!("l{seed}.lex"));
            assert_eq!(
                ran.ok(),
                expected,
                "on \"{}\":\n{port}",
                input.escape_ascii()
            );
            tokens += expected.matches(' ').count();
        }
    }
    assert!(tokens > 2_500, "{tokens}");
}
