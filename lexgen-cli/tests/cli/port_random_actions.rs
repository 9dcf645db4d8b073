//! Actions made of random statements in any order, run by flex's program and by the port.
//!
//! `port` may refuse any such action, or note that it differs. Each that it passes must do the same.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use crate::against_flex::{ATOMS, pattern};
use crate::support::Folder;

const FILES: u64 = 16;
const TOKENS: usize = 200;

/// What `port` does not see, but for the names of the tokens.
const HEADER: &str = r#"
#include <stdlib.h>
static struct { char *text; long number; } yylval;
static const char *error;
static int calls, loc;
static void show_error(void) { if (error) printf("Err(%s) ", error); error = 0; }
#define YY_BREAK show_error(); break;
#define trace(text) calls++
#define fail(message) error = message
"#;

/// It prints each token as the driver prints the port's. `unput` spoils the text, so not all show it.
const C_MAIN: &str = r#"%%
static void quoted(const char *text, int len) {
    putchar('"');
    for (int at = 0; at < len && text[at]; at++) text[at] == '\n' ? printf("\\n") : putchar(text[at]);
    putchar('"');
}
int main(int count, char **arguments) {
    for (int token; yylval.text = 0, yylval.number = -1, (token = yylex()); putchar(' ')) {
        if (token < 300) printf(token == '\n' ? "Char('\\n')" : "Char('%c')", token);
        else printf("kw_%d", token - 300);
        if (!yylval.text && strlen(yytext) < yyleng && yylval.number < 0) yylval.text = yytext;
        if (yylval.text) putchar('('), quoted(yylval.text, 1000), putchar(')');
        else if (yylval.number >= 0) printf("(%ld)", yylval.number);
        else if (arguments[1][0] == 't') quoted(yytext, yyleng);
    }
    show_error();
}
"#;

const ANYWHERE: [&str; 15] = [
    "BEGIN(S);",
    "BEGIN(X);",
    "BEGIN(INITIAL);",
    "ECHO;",
    "trace(yytext);",
    "if (calls > 3) trace(yytext);",
    "yyless(yyleng - 1);",
    "yytext[yyleng - 1] = 0;",
    "yytext[yyleng - 2] = '\\0';",
    "yylval.text = yytext;",
    "yylval.text = strdup(yytext);",
    "yylval.text = strdup(yytext + 1);",
    "yylval.text = strndup(yytext, yyleng - 1);",
    "yylval.number = strtol(yytext, NULL, 16);",
    "yylval.number = 7;",
];

/// Makes one file. Each feature that changes how all actions are translated is in only some files.
struct Maker {
    random: Rng,
    statements: Vec<&'static str>,
    endings: Vec<&'static str>,
    /// Each `return` has a token of its own, so that their values cannot clash.
    tokens: usize,
    /// The macros that stand for Bison's constructors.
    constructors: String,
}

struct Case {
    head: String,
    header: String,
    /// Each pattern and its action.
    rules: Vec<(String, String)>,
    has_unput: bool,
}

impl Maker {
    fn case(seed: u64) -> Case {
        let mut maker = Self {
            random: Rng::with_seed(seed),
            statements: ANYWHERE.into(),
            endings: vec!["", "", "return '+';", "return (int) *yytext;"],
            tokens: 0,
            constructors: String::new(),
        };
        // No rule starts with what `unput` gives back, so nothing loops.
        let has_unput = maker.allow(&["unput('x');", "unput('\\n');"]);
        // After `yymore`, `yyless(1)` could give back more than the rule took.
        if !maker.allow(&["yymore();", "yymore();"]) {
            maker.statements.push("yyless(1);");
        }
        let fails = maker.allow(&["fail(\"bad\");", "fail(\"worse\");"]);
        let mut head =
            String::from("%option noyywrap\n%s S\n%x X\nD [ab]c|A\n%{\n#include \"s.h\"\n");
        head += maker.choose(&[
            "",
            "#define YY_USER_INIT BEGIN(X);\n",
            "#define YY_USER_ACTION trace(0);\n",
        ]);
        head += "%}\n%%\n";
        // `break` skips the YY_BREAK that shows an error, and `port` notes code that runs after one.
        if !fails {
            maker.endings.push("break;");
            head += maker.choose(&["", "  if (YY_START == X) BEGIN(S);\n"]);
        }
        let last = maker.choose(&["", "REJECT;", "REJECT;", "if (YY_START == X) return 0;"]);
        maker.endings.push(last);
        let anchor = maker.choose(&["", "^"]);
        let rules = (0..18).map(|_| maker.rule(anchor)).collect();
        let tokens: String = (0..TOKENS)
            .map(|index| format!("kw_{index} = {},", 300 + index))
            .collect();
        Case {
            head,
            header: format!("{HEADER}enum {{ {tokens} }};\n{}", maker.constructors),
            rules,
            has_unput,
        }
    }

    fn choose(&mut self, choices: &[&'static str]) -> &'static str {
        self.random.choice(choices).unwrap()
    }

    /// Lets one file in three have these statements.
    fn allow(&mut self, statements: &[&'static str]) -> bool {
        let is_allowed = self.random.u8(..3) == 0;
        self.statements
            .extend(statements.iter().filter(|_| is_allowed));
        is_allowed
    }

    fn rule(&mut self, anchor: &'static str) -> (String, String) {
        let (modes, anchor) = (
            self.choose(&["", "", "<S>", "<X>", "<*>"]),
            self.choose(&["", anchor]),
        );
        let (first, last) = (
            self.choose(&["a", "b", "[a-cA]"]),
            self.choose(&["[a-c]", "[a-cB\\n]"]),
        );
        let middle = pattern(&mut self.random, 1, &ATOMS);
        let middle = if self.random.bool() {
            format!("({middle})?")
        } else {
            String::new()
        };
        (
            format!("{modes}{anchor}{first}{middle}{last}"),
            self.block(1),
        )
    }

    fn block(&mut self, depth: u32) -> String {
        let mut block = String::from("{ ");
        for _ in 0..self.random.usize(..4) {
            if depth > 0 && self.random.u8(..6) == 0 {
                write!(block, "if (YY_START == S) {} ", self.block(depth - 1)).unwrap();
            } else {
                write!(block, "{} ", self.random.choice(&self.statements).unwrap()).unwrap();
            }
        }
        block + &self.ending() + " }"
    }

    fn ending(&mut self) -> String {
        let token = format!("kw_{}", self.tokens);
        self.tokens += 1;
        let (parameters, body, arguments) = match self.random.u8(..10) {
            0..4 => return self.random.choice(&self.endings).unwrap().to_string(),
            4..8 => return format!("return {token};"),
            8 => ("at", "", "loc"),
            _ => ("value, at", "yylval.text = strdup(value),", "yytext, loc"),
        };
        writeln!(
            self.constructors,
            "#define make_{token}({parameters}) ({body} {token})"
        )
        .unwrap();
        format!("return make_{token}({arguments});")
    }
}

impl Case {
    fn file(&self) -> String {
        let rules = self
            .rules
            .iter()
            .map(|(pattern, action)| format!("{pattern} {action}\n"));
        format!("{}{}{C_MAIN}", self.head, rules.collect::<String>())
    }

    /// Ports the file to `output`, without the rules that `port` leaves or says may differ.
    fn port(&mut self, folder: &Folder, output: &str) {
        folder.write("s.h", &self.header);
        loop {
            folder.write("s.l", self.file());
            let ran = folder.lexgen(&format!(
                "port s.l -o {output} --force --tokens s.h --ignore trace --error fail"
            ));
            assert_eq!(ran.status, 0, "{}{}", ran.err, self.file());
            let doubted = doubted_lines(&ran.err);
            if doubted.is_empty() {
                return;
            }
            let mut lines = self.head.lines().count() + 1..;
            self.rules
                .retain(|_| !doubted.contains(&lines.next().unwrap()));
        }
    }
}

fn doubted_lines(report: &str) -> BTreeSet<usize> {
    let lists = report.lines().filter_map(|line| {
        let left = line
            .strip_prefix("  s.l:")
            .and_then(|rest| rest.split(' ').next());
        left.or(line.split_once(": after `yyless`").map(|(lines, _)| lines))
    });
    lists
        .flat_map(|list| list.split([' ', ',']))
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// A program that runs the lexer that its second argument names.
fn driver() -> String {
    let modules: String = (0..FILES).map(|seed| format!("mod l{seed};\n")).collect();
    let arms: String = (0..FILES)
        .map(|seed| format!("\"{seed}\" => run!(l{seed}),\n"))
        .collect();
    modules
        + r#"fn main() {
            let input = std::io::read_to_string(std::io::stdin()).unwrap();
            let arguments: Vec<String> = std::env::args().collect();
            macro_rules! run {
                ($lexer:ident) => {{
                    let mut lex = $lexer::Token::lexer(&input);
                    while let Some(item) = lex.next() {
                        match item.map(|token| format!("{token:?}")) {
                            Err(error) => print!("Err({}) ", error.to_string().split(' ').next().unwrap()),
                            Ok(token) if arguments[1] != "text" || token.starts_with('k') && token.ends_with(')') => {
                                print!("{token} ")
                            }
                            Ok(token) => print!("{token}{:?} ", lex.slice()),
                        }
                    }
                }};
            }
            match arguments[2].as_str() {"#
        + &arms
        + "_ => unreachable!() } }"
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn whatever_is_translated_runs_as_in_flex() {
    let folder = Folder::new();
    let mut cases: Vec<Case> = (0..FILES).map(Maker::case).collect();
    for (seed, case) in cases.iter_mut().enumerate() {
        case.port(&folder, &format!("l{seed}.lex"));
        folder.compile_with_flex("s.l", &format!("flex{seed}"));
        folder
            .lexgen(&format!("build l{seed}.lex -o l{seed}.rs"))
            .ok();
        let verdict = folder.lexgen(&format!("equiv s.l l{seed}.lex"));
        assert_eq!(verdict.status, 0, "{verdict:?}\n{}", case.file());
    }
    let passed: usize = cases.iter().map(|case| case.rules.len()).sum();
    assert!(passed > 4 * cases.len(), "{passed}");
    folder.compile_main(&driver());
    let mut tokens = 0;
    for (seed, case) in cases.iter().enumerate() {
        let mut random = Rng::with_seed(seed as u64);
        let arguments = [
            if case.has_unput { "names" } else { "text" },
            &seed.to_string(),
        ];
        for len in [5, 10, 20, 60, 300, 1000] {
            let input: Vec<u8> = (0..len)
                .map(|_| *random.choice(b"aaabbccAB\n\n").unwrap())
                .collect();
            let expected = folder
                .execute(folder.path(&format!("flex{seed}")), &arguments, &input)
                .ok();
            let ran = folder.execute(folder.path("main"), &arguments, &input);
            let (input, port) = (input.escape_ascii(), folder.read(&format!("l{seed}.lex")));
            assert_eq!(
                ran.ok(),
                expected,
                "on \"{input}\":\n{}\n{port}",
                case.file()
            );
            tokens += expected.matches("kw_").count();
        }
    }
    assert!(tokens > 1_000, "{tokens}");
}
