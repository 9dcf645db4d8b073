//! Random files with actions, compiled by flex and by `lexgen build`.
//!
//! The files avoid what the manual lists as different: `^` beside `yyless`, and actions that would
//! loop. flex's `input` and `unput` spoil `yytext`, so an action prints before it calls them, and
//! files that use them do without `yymore` and `REJECT`.

use std::fmt::Write;

use fastrand::Rng;

use crate::against_flex::{ATOMS, pattern};
use crate::support::Folder;

const FILES: u64 = 30;
const MODES: [&str; 3] = ["INITIAL", "S", "X"];

/// Statements that do the same, in C and in Rust.
type Statements = (String, String);

fn pair(c: impl Into<String>, rust: impl Into<String>) -> Statements {
    (c.into(), rust.into())
}

fn mode_change(random: &mut Rng) -> Statements {
    let mode = random.choice(MODES).unwrap();
    match random.u8(..8) {
        0 => pair(format!("BEGIN({mode});"), format!("lex.begin({mode});")),
        1 => pair(
            format!("yy_push_state({mode});"),
            format!("lex.push({mode});"),
        ),
        2 => pair(
            "if (yy_start_stack_ptr > 0) yy_pop_state();",
            "if lex.saved_mode().is_some() { lex.pop(); }",
        ),
        _ => pair("", ""),
    }
}

/// What an action does to the text. `fuel` bounds how often it can go back.
fn text_change(random: &mut Rng, family: u64) -> Statements {
    let fueled = |(c, rust): Statements| {
        pair(
            format!("if (fuel++ < 40) {{ {c} }}"),
            format!("lex.extras += 1; if lex.extras <= 40 {{ {rust} }}"),
        )
    };
    let text = random.choice(["a", "cb", "\\nA"]).unwrap();
    match (family, random.u8(..5)) {
        (0, 0 | 1) => pair("REJECT;", "REJECT;"),
        (1, 0) => pair("yymore();", "lex.more();"),
        (1, 1) => fueled(pair(
            "yyless(yyleng - 1);",
            "lex.less(lex.slice().len() - 1);",
        )),
        (2, 0) => pair(
            r#"{ int c = input(); printf("(%d)", c > 0 ? c : 0); if (c <= 0) return 0; }"#,
            r#"let c = lex.input(); print!("({})", c.unwrap_or(0)); if c.is_none() { lex.terminate(); }"#,
        ),
        (2, 1) => fueled(pair(
            format!(r#"for (int i = strlen("{text}"); i--;) unput("{text}"[i]);"#),
            format!(r#"lex.unput(b"{text}");"#),
        )),
        _ => pair("", ""),
    }
}

/// The same file with C actions and with ours.
fn files(random: &mut Rng, family: u64) -> Statements {
    let head = "%option 8bit noyywrap stack default\n%s S\n%x X\nD [ab]c|A\n";
    let mut flex = format!("{head}%{{\nint fuel;\n%}}\n%%\n");
    let mut ours = format!("{head}%option extra-type=\"u32\"\n%%\n");
    for index in 0..random.usize(3..9) {
        let modes = random.choice(["", "", "<S>", "<X>", "<*>"]).unwrap();
        let anchor = if family == 0 && random.u8(..5) == 0 {
            "^"
        } else {
            ""
        };
        let (first, rest) = (random.choice(ATOMS).unwrap(), pattern(random, 1, &ATOMS));
        let rule = format!("{modes}{anchor}{first}({rest})?");
        let (mode, text) = (mode_change(random), text_change(random, family));
        let (c, rust) = (mode.0 + &text.0, mode.1 + &text.1);
        writeln!(
            flex,
            "{rule} {{ printf(\"[{index}:\"); ECHO; printf(\"]\"); {c} }}"
        )
        .unwrap();
        writeln!(
            ours,
            "{rule} {{ print!(\"[{index}:\"); ECHO; print!(\"]\"); {rust} }}"
        )
        .unwrap();
    }
    (flex + "%%\nint main() { return yylex(); }\n", ours)
}

/// A program that runs the lexer that its first argument names, on a slice or on a stream.
fn driver() -> String {
    let mut code = String::from("#![allow(warnings)]\nuse std::io::Read;\n");
    let mut arms = String::new();
    for seed in 0..FILES {
        writeln!(code, "mod l{seed};").unwrap();
        writeln!(arms, "\"{seed}\" => run!(l{seed}),").unwrap();
    }
    code + r#"
        struct Trickle;
        impl Read for Trickle {
            fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
                std::io::stdin().read(&mut buffer[..1])
            }
        }
        fn main() {
            let arguments: Vec<String> = std::env::args().collect();
            macro_rules! run {
                ($lexer:ident) => {
                    if arguments[2] == "slice" {
                        let mut input = Vec::new();
                        std::io::stdin().read_to_end(&mut input).unwrap();
                        assert_eq!($lexer::Token::lexer(&input).count(), 0);
                    } else {
                        assert!($lexer::Token::reader(Trickle).next_token().unwrap().is_none());
                    }
                };
            }
            match arguments[1].as_str() {"#
        + &arms
        + "_ => unreachable!() } }"
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn actions_print_what_flexs_print() {
    let folder = Folder::new();
    for seed in 0..FILES {
        let (flex, ours) = files(&mut Rng::with_seed(seed), seed % 3);
        folder.write("t.l", flex);
        folder.write(&format!("l{seed}.lex"), ours);
        folder.compile_with_flex("t.l", &format!("flex{seed}"));
        folder
            .lexgen(&format!("build l{seed}.lex -o l{seed}.rs"))
            .ok();
    }
    folder.compile_main(&driver());
    let mut actions = 0;
    for seed in 0..FILES {
        let mut random = Rng::with_seed(seed);
        for len in [5, 20, 60, 300] {
            let input: Vec<u8> = (0..len)
                .map(|_| *random.choice(b"aaabbccAB\n").unwrap())
                .collect();
            let flex = folder.path(&format!("flex{seed}"));
            let expected = folder.execute(flex, &[], &input).ok();
            for way in ["slice", "stream"] {
                let ran = folder.execute(folder.path("main"), &[&seed.to_string(), way], &input);
                assert_eq!(
                    ran.ok(),
                    expected,
                    "as a {way}, on \"{}\":\n{}",
                    input.escape_ascii(),
                    folder.read(&format!("l{seed}.lex"))
                );
            }
            actions += expected.matches('[').count();
        }
    }
    assert!(actions > 2_500, "{actions}");
}
