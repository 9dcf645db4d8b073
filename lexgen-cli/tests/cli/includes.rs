//! `%include`.

use crate::support::Folder;

fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("lib")).unwrap();
    for (name, text) in files {
        folder.write(name, text);
    }
    folder
}

#[test]
fn definitions_and_rules_come_from_other_files() {
    let folder = folder(&[
        (
            "t.lex",
            "%include \"lib/a.lex\"\n%include \"lib/b.lex\" // Twice.\n%x S\n%%\n%include \"lib/a.lex\"\n\
                   ! -> begin(S)\n<S>{\n  %include \"lib/rules.lex\"\n}\n%include Directive",
        ),
        (
            "lib/a.lex",
            "%include \"b.lex\"\nWORD {LETTER}+\n%%\n{WORD} Word\n",
        ),
        ("lib/b.lex", "LETTER [a-z]\r\nUNUSED x"),
        ("lib/rules.lex", "\n{LETTER} Letter"),
    ]);
    assert_eq!(
        folder.tokens("ab%include!c"),
        "Word:ab Directive:%include Letter:c"
    );
    assert_eq!(folder.lexgen("check t.lex").err, "");
    assert!(
        folder
            .lexgen("explain t.lex Letter")
            .ok()
            .starts_with("Letter (line 2 of lib/rules.lex)")
    );
    assert!(
        folder
            .lexgen("build t.lex")
            .ok()
            .contains("/* lib/a.lex:4 */")
    );
    folder.write(
        "flat.lex",
        "%x S\n%%\n[a-z]+ Word\n! -> begin(S)\n<S>[a-z] Letter\n%include Directive",
    );
    folder.lexgen("equiv t.lex flat.lex").ok();
}

#[test]
fn findings_point_into_the_included_file() {
    let folder = folder(&[
        ("t.lex", "%include \"lib/a.lex\"\n%%\n{A} A"),
        ("lib/a.lex", "\nA [z-a]"),
    ]);
    folder.lexgen("check t.lex").fails(1, "lib/a.lex:2:4");
    let json: serde_json::Value =
        serde_json::from_str(&folder.lexgen("check t.lex --format json").out).unwrap();
    let finding = &json["findings"][0];
    assert!(
        finding["file"] == "lib/a.lex" && finding["line"] == 2,
        "{json}"
    );
}

#[test]
fn a_faulty_include_is_a_clear_error() {
    for (included, message) in [
        (
            "%include \"../t.lex\"",
            "includes itself: t.lex → lib/a.lex → t.lex",
        ),
        ("%include \"none.lex\"", "cannot read lib/none.lex"),
        ("%include \".\"", "not a plain file"),
        ("%include none.lex", "expected `%include \"path\"`"),
    ] {
        let folder = folder(&[
            ("t.lex", "%include \"lib/a.lex\"\n%%\na A"),
            ("lib/a.lex", included),
        ]);
        let ran = folder.lexgen("check t.lex");
        assert!(ran.err.contains("lib/a.lex:1:"), "{ran:?}");
        ran.fails(1, message);
    }
}

#[test]
fn limits_count_a_file_each_time_that_it_is_included() {
    let folder = folder(&[("t.lex", "%%\n%include \"0\""), ("20", "// Nothing.")]);
    for level in 0..20 {
        folder.write(
            &level.to_string(),
            format!("%include \"{}\"\n", level + 1).repeat(4),
        );
    }
    folder
        .lexgen("check t.lex --limit file-bytes=20000")
        .fails(1, "file-bytes");
}

#[test]
fn an_included_file_is_never_overwritten() {
    let folder = folder(&[
        ("t.lex", "  %include \"a.lex\"\n%%\n{A} A"),
        ("a.lex", "A a"),
    ]);
    folder
        .lexgen("build t.lex -o a.lex")
        .fails(2, "the input file includes it");
    assert_eq!(folder.read("a.lex"), "A a");
}

#[test]
fn a_missing_file_is_one_error() {
    let ran = folder(&[("t.lex", "%include \"a.lex\"\n%%\n{A} A")]).lexgen("check t.lex");
    assert_eq!(ran.err.matches("error:").count(), 1, "{ran:?}");
}
