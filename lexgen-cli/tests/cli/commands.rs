//! `run`, `explain`, `equiv` on lexers, and what all commands share.

use std::io::{Read, Write};

use crate::support::{Folder, LEXGEN, finish};

const RULES: &str = "%x S\n%%\nlet Let\n[a-zé]+ Name\n[ \\n]+ ;\n# { count(); }\n\\\"[^\"]*\\\" Text\n<S>. Inside\n";

#[test]
fn run_in_each_format() {
    let (folder, input) = (Folder::with_rules(RULES), "let é\n#\"");
    let run = |flags: &str| {
        let ran = folder.lexgen_on(format!("run t.lex {flags}").trim(), input);
        assert_eq!(
            (ran.status, ran.err.as_str()),
            (1, "error: <stdin>:2:2: no rule matches \"\\\"\"\n")
        );
        ran.out
    };
    assert_eq!(
        run("--format tsv"),
        "Let\t0\t3\t3\nName\t4\t6\t4\n-\t7\t8\t6\n!error\t8\t9\t0\n"
    );
    assert_eq!(run("--format tsv --all").lines().nth(1), Some("-\t3\t4\t5"));
    assert_eq!(run("--format highlight"), input);
    insta::assert_snapshot!(run("") + &run("--format json"));
    assert_eq!(
        folder
            .lexgen_on("run t.lex --mode S --format tsv", "l")
            .ok(),
        "Inside\t0\t1\t8\n"
    );
    assert_eq!(folder.lexgen("run t.lex --format json").ok(), "[]\n");
}

#[test]
fn wrong_usage_and_missing_files() {
    let folder = Folder::with_rules(RULES);
    folder
        .lexgen("run t.lex --mode T")
        .fails(2, "did you mean `S`");
    folder
        .lexgen("run t.lex missing")
        .fails(2, "cannot read missing");
    folder.lexgen("run t.lex .").fails(2, "cannot read .");
    folder.lexgen("run -").fails(2, "both");
    folder
        .lexgen("explain t.lex Nam")
        .fails(2, "did you mean `Name`");
    folder.lexgen("show a*").fails(2, "`regex:`");
    folder
        .lexgen("check t.lex --allow nothing")
        .fails(2, "unknown warning");
    folder.lexgen("frobnicate").fails(2, "Usage");
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let folder = Folder::with_rules(RULES);
    let mut child = folder.command(LEXGEN, &["run", "t.lex"]).spawn().unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    let is_refused =
        (0..10_000).any(|_| input.write_all("let x ".repeat(1000).as_bytes()).is_err());
    let mut messages = String::new();
    child
        .stderr
        .take()
        .unwrap()
        .read_to_string(&mut messages)
        .unwrap();
    assert_eq!(
        (is_refused, messages.as_str(), child.wait().unwrap().code()),
        (true, "", Some(0))
    );
}

#[test]
fn colour_is_for_those_who_want_it() {
    let folder = Folder::with_rules(RULES);
    let has_colour = |variables: &[(&str, &str)]| {
        let mut command = folder.command(LEXGEN, &["run", "t.lex", "--format", "highlight"]);
        command.envs(variables.iter().copied());
        let ran = finish(command, b"let ?");
        [ran.out, ran.err].map(|text| text.contains('\x1b'))
    };
    assert_eq!(has_colour(&[]), [false; 2]);
    assert_eq!(has_colour(&[("CLICOLOR_FORCE", "1")]), [true; 2]);
    assert_eq!(
        has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]),
        [false; 2]
    );
}

#[test]
fn init_help_and_completions() {
    let folder = Folder::new();
    folder.lexgen("init").ok();
    folder.lexgen("init").fails(2, "cannot create tokens.lex");
    folder
        .lexgen_on("check - --deny-warnings", folder.read("tokens.lex"))
        .ok();
    assert_eq!(
        folder
            .lexgen_on("run tokens.lex", "let x = 1")
            .ok()
            .lines()
            .count(),
        4
    );
    assert!(
        folder
            .lexgen("completions bash")
            .ok()
            .contains("--deny-warnings")
    );
    assert!(folder.lexgen("show --help").ok().contains("Examples:"));
    assert_eq!(
        folder.lexgen("--version").ok(),
        format!("lexgen {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn explain() {
    let folder = Folder::with_rules(
        "%x S\n%%\nif If\n[a-z]+ Name\n[a-f]+ Never\n[0-9]+/% Percent\n<*>\\\"[^\"]*\\\" Text\n<S>.|\\n ;\n",
    );
    insta::assert_snapshot!(folder.lexgen("explain t.lex").ok());
    assert!(
        folder
            .lexgen("explain t.lex Never")
            .ok()
            .starts_with("Never (line 5): [a-f]+\n  in INITIAL\n    wins      nothing\n")
    );
}

fn compare(old: &str, new: &str) -> (i32, String) {
    let folder = Folder::with_rules(format!("%x S\n%%\n{old}"));
    folder.write("new.lex", format!("%x S\n%%\n{new}"));
    let ran = folder.lexgen("equiv t.lex new.lex");
    assert!(ran.out.contains("compared only as text"), "{ran:?}");
    (ran.status, ran.out)
}

#[test]
fn equiv_proves_refactorings() {
    let pairs = [
        ("[0-9][0-9]* N\nif|in K", "i[fn] K\n[0-9]+ N"),
        ("[ ]+ ;\na A", "[ ] ;\na A"),
        ("[ \\t]+ ;\n#.* ;", "([ \\t]|#.*)+ ;"),
        ("a+/b+ A\n<S>b -> pop", "aa*/bb* A\n<S>(b) -> pop"),
        ("a { f(); }", "(a)   { f(); }"),
    ];
    for (old, new) in pairs {
        assert_eq!(compare(old, new).0, 0, "{old:?} and {new:?}");
    }
}

#[test]
fn equiv_finds_a_shortest_difference() {
    let pairs = [
        (
            "[ ]+ ;\n\" x\" A",
            "[ ] ;\n\" x\" A",
            r#""  x", in the mode INITIAL"#,
        ),
        ("a A\nb ;", "a A", r#""b""#),
        ("a { f(); }", "a { g(); }", r#""a""#),
        ("<S>a A", "<S>a B", r#""a", in the mode S"#),
        ("a -> push(S)", "a -> begin(S)", r#""a""#),
        ("^a A\nb B", "a A\nb B", r#""aa""#),
        ("a/bc A", "ab/c A", r#""abc""#),
        ("<<EOF>> End", "<S><<EOF>> End", r#""""#),
    ];
    for (old, new, input) in pairs {
        let (status, out) = compare(old, new);
        assert!(
            status == 1 && out.starts_with(&format!("different on {input}")),
            "{old:?} and {new:?}: {out}"
        );
    }
    insta::assert_snapshot!(compare("if If\n[a-z]+ Name", "if If\n[a-z] Name").1);
}

#[test]
fn equiv_gives_a_word_boundary_the_regex_crates_meaning() {
    let folder = Folder::new();
    let ran = folder.lexgen(r"equiv regex:\w\b regex:[0-9A-Za-z_]");
    assert!(
        ran.status == 1 && ran.out.starts_with("different"),
        "{ran:?}"
    );
    folder.lexgen(r"equiv regex:\w\b regex:\w").ok();
}
