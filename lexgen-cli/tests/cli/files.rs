//! Files as people save them, and output that loses nothing.

use std::fs;

use crate::support::Folder;

const RULES: &str = "/* café */\n%token N(u8)\nD [0-9]\n%%\n{D}+ N(lex.slice().parse()?)\né$ {\n    lex.more();\n}\n. Other\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn however_rules_are_saved_the_lexer_is_the_same() {
    let (marked, windows) = (format!("\u{feff}{RULES}"), RULES.replace('\n', "\r\n"));
    let variants = [
        marked.clone().into_bytes(),
        windows.clone().into_bytes(),
        RULES.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        RULES.replace('\n', " \t\n").into_bytes(),
        RULES.trim_end().into(),
        format!("{RULES}%%").into_bytes(),
        [b"/* caf\xe9", &RULES.as_bytes()[8..]].concat(),
    ];
    let expected = Folder::with_rules(RULES).lexgen("build t.lex").ok();
    for (index, variant) in variants.iter().enumerate() {
        assert!(
            Folder::with_rules(variant)
                .lexgen("build t.lex")
                .ok()
                .replace(" \t\n", "\n")
                == expected,
            "variant {index}"
        );
    }
}

#[test]
fn an_ambiguous_encoding_is_named() {
    let folder = Folder::with_rules(b"%%\ncaf\xe9 A");
    folder.lexgen("check t.lex").fails(1, "Latin-1");
    assert_eq!(
        folder
            .lexgen_on("run t.lex --8bit --format tsv", b"caf\xe9")
            .ok(),
        "A\t0\t4\t2\n"
    );
    Folder::with_rules(b"%%\na { f(\"\xe9\"); }")
        .lexgen("build t.lex")
        .fails(1, "Latin-1");
    Folder::with_rules(b"\xff\xfe%\0%")
        .lexgen("check t.lex")
        .fails(1, "UTF-16");
}

#[test]
fn input_gets_the_same_care() {
    let folder = Folder::with_rules("%%\n\\w+ Word\n\\s+ ;");
    let run = |input: &[u8]| folder.lexgen_on("run t.lex", input);
    let expected = run("é ab\ncd".as_bytes()).ok();
    for input in [
        "\u{feff}é ab\r\ncd".into(),
        utf16("\u{feff}é ab\r\ncd", u16::to_be_bytes),
        utf16("é ab\ncd", u16::to_le_bytes),
    ] {
        assert_eq!(run(&input).ok(), expected);
    }
    run(b"ab caf\xe9").fails(1, "at byte 6: invalid UTF-8");
    let cut_short = folder.lexgen_on("run t.lex --format tsv", b"ab cd\xff");
    assert_eq!(cut_short.out, "Word\t0\t2\t2\nWord\t3\t5\t2\n");
    for hard_to_tell in ["a", "да нет да", "漢字 漢字"] {
        run(&utf16(hard_to_tell, u16::to_le_bytes)).fails(1, "UTF-16");
    }
}

#[test]
fn output_changes_only_when_it_should() {
    let folder = Folder::with_rules(RULES);
    folder
        .lexgen("build t.lex -o out.rs --check")
        .fails(1, "does not exist");
    folder.lexgen("build t.lex -o out.rs").ok();
    let (first, long_ago) = (folder.read("out.rs"), std::time::UNIX_EPOCH);
    fs::File::options()
        .write(true)
        .open(folder.path("out.rs"))
        .unwrap()
        .set_modified(long_ago)
        .unwrap();
    folder.lexgen("build ./t.lex -o out.rs").ok();
    folder.lexgen("build t.lex -o out.rs --check").ok();
    folder
        .lexgen("build t.lex -o out.rs --check --safe")
        .fails(1, "stale");
    folder
        .lexgen("build t.lex -o ./t.lex")
        .fails(2, "it is the input file");
    folder
        .lexgen("build t.lex -o missing/out.rs")
        .fails(2, "cannot write");
    assert_eq!(folder.read("t.lex"), RULES);
    folder.write("t.lex", "%%\n( A");
    assert_eq!(folder.lexgen("build t.lex -o out.rs").status, 1);
    assert!(
        folder.read("out.rs") == first
            && folder
                .path("out.rs")
                .metadata()
                .unwrap()
                .modified()
                .unwrap()
                == long_ago
    );
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_not_replaced() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    let folder = Folder::with_rules(RULES);
    symlink("real.rs", folder.path("link.rs")).unwrap();
    folder.lexgen("build t.lex -o link.rs").ok();
    fs::set_permissions(folder.path("real.rs"), fs::Permissions::from_mode(0o640)).unwrap();
    folder.lexgen("build t.lex -o link.rs --safe").ok();
    assert!(
        folder.path("link.rs").is_symlink()
            && folder
                .path("real.rs")
                .metadata()
                .unwrap()
                .permissions()
                .mode()
                & 0o777
                == 0o640
    );
    symlink("t.lex", folder.path("alias.rs")).unwrap();
    folder
        .lexgen("build t.lex -o alias.rs")
        .fails(2, "it is the input file");

    folder.execute("mkfifo", &["pipe"], b"").ok();
    std::thread::scope(|scope| {
        let received = scope.spawn(|| folder.read("pipe"));
        folder.lexgen("build t.lex -o pipe --safe").ok();
        assert!(received.join().unwrap() == folder.read("real.rs"));
    });
    assert!(
        folder
            .path("pipe")
            .metadata()
            .unwrap()
            .file_type()
            .is_fifo()
    );
}
