//! Files from `--runtime minimal`. `scanner-tests` has the random tests of their scanner.

use std::fs;

use crate::support::{Folder, repository};

const PANIC_HANDLER: &str =
    "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";

fn json() -> Folder {
    let folder = Folder::with_rules(fs::read(repository("examples/json/json.lex")).unwrap());
    folder
        .lexgen("build t.lex --runtime minimal -o lexer.rs")
        .ok();
    folder
}

fn rustc(folder: &Folder, flags: &str) {
    let arguments = format!("main.rs -D warnings -F unsafe_code {flags}");
    let arguments: Vec<&str> = arguments.split(' ').collect();
    folder.execute("rustc", &arguments, b"").ok();
}

#[test]
fn the_json_example_is_short() {
    let code = Folder::new();
    code.write("json.lex", json().read("t.lex"));
    let code = code.lexgen("build json.lex --runtime minimal").ok();
    assert!(code.len() <= 24_000, "{} bytes", code.len());
    assert_eq!(code.lines().find(|line| line.len() > 100), None);
    for lacking in ["unsafe", "std::", "alloc", "//#"] {
        assert!(!code.contains(lacking), "{lacking}");
    }
}

#[test]
fn it_links_without_std_and_without_an_allocator() {
    let folder = json();
    let count = "pub fn count(text: &str) -> usize { lexer::Token::lexer(text).count() }";
    let main = format!("#![no_std]\npub mod lexer;\n{PANIC_HANDLER}\n{count}");
    folder.write("main.rs", main);
    rustc(
        &folder,
        "--edition 2021 -C panic=abort --crate-type staticlib",
    );
}

/// Each has rules for one optional part of the template, and what only that part holds.
const PARTS: [(&str, &str); 5] = [
    ("^a First\n", "starts[2]"),
    ("b/c Head\n", "CUTS"),
    ("<<EOF>> End\n", "AT_END"),
    ("d*e Far\n", "struct Memo"),
    ("f -> pop\n", "alloc"),
];

#[test]
fn each_choice_of_parts_compiles_and_has_no_other() {
    let (folder, mut main) = (Folder::new(), String::new());
    for choice in 0..1 << PARTS.len() {
        let is_chosen = |part: usize| choice >> part & 1 == 1;
        let chosen = (0..PARTS.len()).filter(|&part| is_chosen(part));
        let rules: String = chosen.map(|part| PARTS[part].0).collect();
        let width = if choice % 3 == 0 { "8bit" } else { "" };
        let rules = format!("%option runtime=minimal {width}\n%%\nz Error\n{rules}");
        let code = folder.lexgen_on("build -", &rules).ok();
        for (part, (_, sign)) in PARTS.iter().enumerate() {
            assert_eq!(code.contains(sign), is_chosen(part), "{sign} for {rules}");
        }
        assert_eq!(code.lines().find(|line| line.len() > 100), None);
        folder.write(&format!("m{choice}.rs"), code);
        main += &format!("/// A lexer.\npub mod m{choice};\n");
    }
    folder.write("main.rs", format!("//! Lexers.\n#![no_std]\n{main}"));
    rustc(
        &folder,
        "--edition 2024 --crate-type lib --emit metadata -D missing_docs",
    );
}

const ACTIONS: &str = r#"%option crlf extra-type="usize"
%token Word(&'src str) Number(u8) At(String)
%x QUOTED line-rest
%%
^"!"            Bang
[a-zé]+$        Last
[a-zé]+         Word(lex.slice())
[0-9]+          Number(lex.slice().parse()?)
"-"             lex.more();
"="[a-zé]+      { lex.less(2); return Ok(Token::Equals); }
"@"             At(lex.position().to_string())
"?"             { lex.extras += 1; return Err("asked".into()); }
"%"             { return Err(lex.error()); }
"<"+/"<"*">"    Angles
"/*"[^!]*"*/"   ;
\"              Quote -> push(QUOTED)
<*>"}"          Close -> pop
<QUOTED>"{"     enter(lex);
<QUOTED>[^{}]   |
[ \r\n]         ;
";"             -> begin(line-rest)
<line-rest>.*$  Rest -> begin(INITIAL)
<QUOTED><<EOF>> Unclosed -> pop
<<EOF>>         End
%%
fn enter<'src>(lex: &mut Scanner<'src, Token<'src>>) {
    lex.push(lex.saved_mode().unwrap_or(lex.mode()));
}
"#;

const BOTH: &str = r#"
macro_rules! show {
    ($module:ident, $text:expr) => {{
        let (mut lex, mut shown) = ($module::Token::lexer($text).spanned(), String::new());
        while let Some((item, span)) = lex.next() {
            let item = item.map_err(|error| (error.to_string(), error));
            shown += &format!("{item:?} {span:?} {} {:?} {:?}\n", lex.position(), lex.mode(), lex.extras);
        }
        shown
    }};
}

fn main() {
    let pieces = ["a", "é", "\n", "\r\n", "\r", " ", "!", "12", "300", "-", "=", "@", "?", "%", "<<", ">", "/*", "*/", "\"", "{", "}", ";", "\u{feff}", "€"];
    let mut random = 1usize;
    for len in 0..2000 {
        let mut piece = |_| {
            random = random * 48_271 % 0x7FFF_FFFF;
            pieces[random % pieces.len()]
        };
        let text: String = (0..len % 60).map(&mut piece).collect();
        assert_eq!(show!(minimal0, &text), show!(embedded0, &text), "{text:?}");
        assert_eq!(show!(minimal1, &text), show!(embedded1, &text), "{text:?}");
        assert_eq!(show!(minimal2, &text), show!(embedded2, &text), "{text:?}");
    }
    // Without its memo, this would take some 10^11 steps.
    assert_eq!(minimal0::Token::lexer(&"/* ".repeat(200_000)).count(), 400_001);
}
"#;

#[test]
fn actions_do_what_they_do_in_the_full_scanner() {
    let (folder, mut main) = (Folder::new(), BOTH.to_owned());
    let files = [
        ACTIONS,
        "%%\n\\u{feff}a Marked\n^. First\n\\w+ Word",
        "%option bom=keep\n%%\n^. First",
    ];
    for (index, rules) in files.into_iter().enumerate() {
        for runtime in ["minimal", "embedded"] {
            let arguments = format!("build - --safe --runtime {runtime} -o {runtime}{index}.rs");
            folder.lexgen_on(&arguments, rules).ok();
            main += &format!("mod {runtime}{index};\n");
        }
    }
    folder.write("main.rs", main);
    rustc(&folder, "--edition 2021");
    folder.execute(folder.path("main"), &[], b"").ok();
}

#[test]
fn what_it_lacks_is_an_error_at_its_line() {
    let cases = [
        ("%%\na A\nb { lex.bump(1); }", "`lex.bump`", 3),
        ("%%\na A\nb ECHO;", "`lex.echo`", 3),
        ("%%\na A\nb REJECT;", "`lex.reject`", 3),
        ("%%\na A\n<<EOF>> lex.terminate();", "`lex.terminate`", 3),
        (
            "%%\na f(lex);\n%%\nfn f(s: &mut Scanner<Token>) {\ns.unput(\"\");}",
            "`lex.unput`",
            5,
        ),
        ("%%\na A\n<<UNMATCHED>> B", "`<<UNMATCHED>>`", 3),
        ("%%\na A\n(?<x>b) B", "named groups", 3),
        (
            "%%\n  lex.more();\na A",
            "code that runs before each token",
            2,
        ),
        (
            "\n%user-action { lex.more(); }\n%%\na A",
            "`%user-action`",
            2,
        ),
        ("\n%option main\n%%\na A", "`%option main`", 2),
        ("\n%option default\n%%\na A", "`%option default`", 2),
        ("\n%option reject\n%%\na A", "`%option reject`", 2),
        ("\n%option incremental\n%%\na A", "`%option incremental`", 2),
        ("\n%option tab=4\n%%\na A", "`%option tab`", 2),
        ("\n%option columns=utf16\n%%\na A", "`%option columns`", 2),
        (
            "\n%option line-ends=unicode\n%%\na A",
            "`%option line-ends`",
            2,
        ),
        (
            "%%\na A\n%%\nimpl indentation::Indents for Token {}",
            "module `indentation`",
            4,
        ),
        (
            "%%\na A\n%%\nuse indentation::Role;",
            "module `indentation`",
            4,
        ),
        (
            "%%\na A\n%%\nfn f() { Token::reader(input()); }",
            "`Token::reader`",
            4,
        ),
        ("%option noalloc\n%%\na A\nb -> pop", "stack of modes", 4),
    ];
    for (rules, what, line) in cases {
        let ran = Folder::with_rules(rules).lexgen("build t.lex --runtime minimal");
        for part in [
            &format!("t.lex:{line}:"),
            "--runtime embedded",
            "--runtime crate",
        ] {
            assert!(ran.err.contains(part), "{part} for {rules}: {}", ran.err);
        }
        ran.fails(1, what);
    }
    let own_names = "%option extra-type=\"Vec<u8>\"\n%%\na { lex.extras.push(1); lex.extras.fill(0); } // lex.bump(1)";
    let code = Folder::with_rules(own_names).lexgen("build t.lex --runtime minimal");
    assert!(!code.ok().contains("alloc"));
    let own_items = "%%\na A\n%%\nuse crate::indentation;\n\
        impl Token { fn reader() { indentation::start(Token::reader); } }";
    Folder::with_rules(own_items)
        .lexgen("build t.lex --runtime minimal")
        .ok();
}
