//! Generated files, compiled with plain rustc and run.

use std::fs;

use crate::support::{Folder, LEXGEN, repository};

/// Builds each `.lex` file of a folder into a Rust file of the same name, beside its `main.rs`.
fn generate(sources: &str, flags: &str) -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(repository(sources)).unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        folder.write(&name, fs::read(entry.path()).unwrap());
        if let Some(stem) = name.strip_suffix(".lex") {
            folder
                .lexgen(format!("build {name} -o {stem}.rs --deny-warnings {flags}").trim())
                .ok();
        }
    }
    folder
}

fn compile(folder: &Folder, compiler: &str, flags: &str) {
    folder
        .execute(
            compiler,
            &format!("main.rs -D warnings {flags}")
                .split(' ')
                .collect::<Vec<_>>(),
            b"",
        )
        .ok();
}

#[test]
fn actions_do_what_flexs_do() {
    for (edition, flags, lints) in [("2021", "", ""), ("2024", "--safe", " -F unsafe_code")] {
        let folder = generate("lexgen-cli/tests/cli/programs", flags);
        compile(&folder, "rustc", &format!("--edition {edition}{lints}"));
        assert_eq!(
            folder.execute(folder.path("main"), &[], b"").ok(),
            "[a] [b]"
        );
        assert_eq!(
            folder.read("actions.rs").contains("unsafe {"),
            flags.is_empty()
        );
    }
}

#[test]
fn each_optional_part_compiles_in_the_older_edition() {
    let long_keywords: String = (0..40)
        .map(|index| format!("a_very_long_keyword_{index} Long\n"))
        .collect();
    let folder = Folder::with_rules(format!(
        "%option incremental\n%%\nif If\n{long_keywords}[a-z_0-9]+ Name\n(?<key>[A-Z]+)= Key\n\
         \"-\"/\"-\" Dash\n\"+\" lex.unput(\"if\"); ECHO;\n<<UNMATCHED>> ;"
    ));
    folder.lexgen("build t.lex -o lexer.rs").ok();
    folder.write(
        "main.rs",
        "#![deny(dead_code)] mod lexer; fn main() { print!(\"{:?}\", lexer::Tokens::<lexer::Token>::new(\"a_very_long_keyword_7 a_very_long_keyword_70\")) }",
    );
    compile(&folder, "rustc", "--edition 2021");
    let printed = folder.execute(folder.path("main"), &[], b"").ok();
    assert_eq!(printed, "[(Ok(Long), 0..21), (Ok(Name), 22..44)]");
}

#[test]
#[ignore = "needs clippy and rustfmt"]
fn clippy_and_rustfmt_leave_them_alone() {
    let folder = generate("lexgen-cli/tests/cli/programs", "");
    for edition in ["2021", "2024"] {
        compile(
            &folder,
            "clippy-driver",
            &format!("--edition {edition} --emit metadata -D clippy::pedantic"),
        );
        folder
            .execute("rustfmt", &["--edition", edition, "main.rs"], b"")
            .ok();
        for name in ["actions", "own_types", "rejecting"] {
            folder
                .lexgen(&format!("build {name}.lex -o {name}.rs --check"))
                .ok();
        }
    }
}

#[test]
fn the_json_example_works_as_it_says() {
    let folder = generate("examples/json", "");
    folder.lexgen("build json.lex -o lexer.rs").ok();
    compile(&folder, "rustc", "--edition 2024");
    let printed = folder
        .execute(
            folder.path("main"),
            &[],
            folder.read("sample.json").as_bytes(),
        )
        .ok();
    assert!(
        printed.starts_with("1:1 OpenBrace\n1:2 String(\"name\")\n")
            && printed.lines().count() == 21,
        "{printed}"
    );
}

#[test]
fn they_build_without_std_and_without_an_allocator() {
    let folder = Folder::with_rules("%x S\n%%\na+b/c* A -> push(S)\n<S>x { lex.unput(\"y\"); }");
    for (flags, handler) in [
        ("", ""),
        (
            " --no-std",
            "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }",
        ),
        (
            " --no-alloc",
            "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }",
        ),
    ] {
        folder
            .lexgen(&format!("build t.lex -o lexer.rs{flags}"))
            .ok();
        folder.write("main.rs", format!("#![no_std]\npub mod lexer;\n{handler}\npub fn count(text: &str) -> usize {{ lexer::Token::lexer(text).count() }}"));
        // With a panic handler of its own, a crate cannot link std; a static library needs its allocator.
        compile(
            &folder,
            "rustc",
            &format!(
                "--edition 2024 -C panic=abort --crate-type {}",
                if flags == " --no-alloc" {
                    "staticlib"
                } else {
                    "lib"
                }
            ),
        );
    }
    Folder::with_rules("%%\na ECHO;")
        .lexgen("build t.lex --no-std")
        .fails(1, "standard library");
}

#[test]
fn they_work_on_other_cpus() {
    let folder = generate("lexgen-cli/tests/cli/programs", "");
    for name in ["actions.rs", "own_types.rs", "rejecting.rs"] {
        folder.write(
            name,
            folder
                .read(name)
                .replace("target_arch = \"x86_64\"", "target_arch = \"mips\""),
        );
    }
    compile(&folder, "rustc", "--edition 2024");
    assert_eq!(
        folder.execute(folder.path("main"), &[], b"").ok(),
        "[a] [b]"
    );
}

#[test]
fn a_filter_program_needs_nothing_else() {
    let folder = Folder::with_rules(
        "%option main\n%%\n[0-9]+ print!(\"<{}>\", lex.slice().len());\n\\? { return Err(\"asked\".into()); }",
    );
    folder.lexgen("build t.lex -o main.rs").ok();
    compile(&folder, "rustc", "--edition 2021");
    let ran = folder.execute(folder.path("main"), &[], "é 123?\n".as_bytes());
    assert_eq!(
        (ran.status, ran.out.as_str(), ran.err.as_str()),
        (1, "é <3>\n", "error: asked at byte 6\n")
    );
}

#[test]
fn rustcs_errors_can_be_traced_to_their_line() {
    let folder = Folder::with_rules("%token N(u8)\n%%\na A\nb N(\"text\")\nc { Ok(Token::A) }");
    folder.lexgen("build t.lex -o lexer.rs").ok();
    let errors = folder
        .execute(
            "rustc",
            &[
                "lexer.rs",
                "--edition=2024",
                "--crate-type=lib",
                "--emit=metadata",
            ],
            b"",
        )
        .err;
    assert!(
        errors.contains("/* t.lex:4 */") && errors.contains("/* t.lex:5 */"),
        "{errors}"
    );
}

#[test]
fn so_can_one_on_a_later_line_of_an_action() {
    let rules = "%%\na {\n    let text = \"x\ny\";\n    let _: u8 = text;\n}";
    let folder = Folder::with_rules(rules);
    folder.lexgen("build t.lex -o lexer.rs").ok();
    assert!(folder.read("lexer.rs").contains("\"x\ny\""));
    let arguments = [
        "lexer.rs",
        "--edition=2024",
        "--crate-type=lib",
        "--emit=metadata",
    ];
    let errors = folder.execute("rustc", &arguments, b"").err;
    assert!(errors.contains("/* t.lex:5 */ let _: u8"), "{errors}");
}

#[test]
fn they_are_readable_and_embed_only_what_they_use() {
    let code = Folder::with_rules(
        "%token N(&'src str)\n%%\n[ab]+ N(lex.slice())\nc C\nd { count(); }\n%%\nfn count() {}",
    )
    .lexgen("build t.lex")
    .ok();
    let (own, runtime) = code.split_once("mod lexgen_runtime").unwrap();
    insta::assert_snapshot!(own.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
    for part in ["callback", "echo", "incremental", "tests"] {
        assert!(!runtime.contains(&format!("mod {part}")), "{part}");
    }
}

#[test]
fn their_lines_have_an_ordinary_length() {
    let widest = |code: &str| code.lines().map(|line| line.chars().count()).max();
    let with_crate = generate("examples/json", "--runtime crate").read("json.rs");
    assert!(with_crate.len() < 30_000 && widest(&with_crate) <= Some(100));
    // The copy is laid out for 100 columns, and then indented by the depth of its modules.
    assert!(widest(&generate("examples/json", "").read("json.rs")) <= Some(140));
}

#[test]
fn the_header_has_the_licence_and_a_command_that_makes_the_file_again() {
    let folder = Folder::new();
    folder.write("it's a.lex", "%option runtime=crate\n%%\na A");
    for flags in [
        "--runtime embedded --8bit --safe --no-alloc",
        "--runtime minimal --limit dfa-states=200000",
        "--no-std",
    ] {
        let arguments = ["build", "it's a.lex"].into_iter().chain(flags.split(' '));
        let code = folder.execute(LEXGEN, &Vec::from_iter(arguments), b"").ok();
        let header = code.split("\n\n").next().unwrap();
        assert_eq!(header.contains("MIT OR Apache-2.0"), flags != "--no-std");
        let command = header.split("//     lexgen").nth(1).unwrap().lines().next();
        let command = format!("\"$0\"{}", command.unwrap());
        folder.execute("sh", &["-c", &command, LEXGEN], b"").ok();
        assert_eq!(folder.read("THIS_FILE"), code);
    }
}

#[test]
fn each_unsafe_keeps_its_argument() {
    let code = generate("examples/json", "").read("json.rs");
    let blocks = code.matches("unsafe {").count();
    assert!(blocks > 0 && code.matches("// SAFETY: ").count() >= blocks);
}

#[test]
fn they_can_use_the_crate_in_place_of_a_copy() {
    let folder = generate("lexgen-cli/tests/cli/programs", "--runtime crate");
    assert!(!folder.read("actions.rs").contains("unsafe"));
    run_with_the_crate(&folder);
}

/// The folder `released` holds what the first release with `--runtime crate` wrote.
#[test]
fn those_that_a_release_wrote_for_the_crate_still_work() {
    let folder = Folder::new();
    for name in ["actions", "own_types", "rejecting", "every_table"] {
        let stored = repository(&format!("lexgen-cli/tests/cli/released/{name}.rs.txt"));
        folder.write(&format!("{name}.rs"), fs::read(stored).unwrap());
    }
    let main = fs::read_to_string(repository("lexgen-cli/tests/cli/programs/main.rs")).unwrap();
    let check = r#"
        mod every_table;
        fn check_every_table() {
            use every_table::Token::*;
            let mut lex = every_table::Token::lexer("SELECT αβ ? K=12 \"a\"\r\t--\n#");
            let tokens: Vec<_> = lex.by_ref().take(6).flatten().collect();
            assert_eq!(tokens, [Keyword, Name, Other, Pair, Text, Dash]);
            assert_eq!(lex.position().to_string(), "2:5");
            assert_eq!(lex.flatten().collect::<Vec<_>>(), [Other, Unclosed]);
        }"#;
    folder.write(
        "main.rs",
        main.replace("fn main() {", "fn main() { check_every_table();") + check,
    );
    run_with_the_crate(&folder);
}

/// Compiles and runs the `main.rs` of `programs`, with lexers that use the crate.
fn run_with_the_crate(folder: &Folder) {
    // The root crate is the run time under the names that users see, so this stands in for it.
    let runtime = repository("lexgen-runtime/src/lib.rs");
    folder.write("lexgen.rs", "pub use lexgen_runtime::*;");
    let features = r#"--cfg feature="scanner" --cfg feature="std" --cfg feature="alloc""#;
    for (source, flags) in [
        (runtime, format!("--crate-name lexgen_runtime {features}")),
        (
            folder.path("lexgen.rs"),
            "--extern lexgen_runtime -L .".into(),
        ),
    ] {
        let mut arguments = vec![
            source.to_str().unwrap(),
            "--edition=2024",
            "--crate-type=lib",
        ];
        arguments.extend(flags.split(' '));
        folder.execute("rustc", &arguments, b"").ok();
    }
    compile(folder, "rustc", "--edition 2021 --extern lexgen -L .");
    let printed = folder.execute(folder.path("main"), &[], b"").ok();
    assert_eq!(printed, "[a] [b]");
}

#[test]
fn the_manuals_files_build() {
    let (folder, mut modules) = (Folder::new(), String::new());
    let pages = fs::read_dir(repository("docs"))
        .unwrap()
        .flatten()
        .map(|entry| entry.path())
        .chain([repository("README.md")]);
    let pages: String = pages
        .filter(|page| page.extension().is_some_and(|extension| extension == "md"))
        .map(|page| fs::read_to_string(page).unwrap())
        .collect();
    for (index, block) in pages.split("```lex\n").skip(1).enumerate() {
        folder
            .lexgen_on(
                &format!("build - -o m{index}.rs --deny-warnings"),
                block.split("```").next().unwrap(),
            )
            .ok();
        modules += &format!("pub mod m{index};\n");
    }
    assert!(modules.lines().count() >= 3);
    folder.write("main.rs", modules);
    compile(
        &folder,
        "rustc",
        "--edition 2024 --crate-type lib --emit metadata",
    );
}
