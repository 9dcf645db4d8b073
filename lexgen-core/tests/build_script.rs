//! `Builder`, for build scripts. `examples/build.rs` uses it under cargo.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use lexgen_core::{Builder, Warning};

#[test]
fn an_error_reads_well_from_main_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [rules, output] = ["t.lex", "t.rs"].map(|name| folder.path().join(name));
    let builder = Builder::new().output(&output);
    assert!(
        builder
            .build(&rules)
            .unwrap_err()
            .to_string()
            .starts_with("cannot read")
    );

    fs::write(&rules, "UNUSED x\n%%\na A").unwrap();
    assert!(
        builder
            .clone()
            .deny_warnings(true)
            .build(&rules)
            .unwrap_err()
            .to_string()
            .contains("unused-definition")
    );
    builder
        .clone()
        .deny_warnings(true)
        .allow(Warning::UnusedDefinition)
        .build(&rules)
        .unwrap();
    let generated = fs::read(&output).unwrap();

    fs::write(&rules, "%%\n[z-a] A").unwrap();
    let error: Box<dyn std::error::Error> = builder.build(&rules).unwrap_err().into();
    assert!(
        format!("{error:?}").contains("2 | [z-a] A\n  |  ^^^"),
        "{error:?}"
    );
    assert_eq!(fs::read(&output).unwrap(), generated);
}

/// Runs again in a process of its own, since `OUT_DIR` cannot be set safely in this one.
#[test]
fn two_files_of_one_name_do_not_replace_each_other() {
    let Some(folder) = std::env::var_os("OUT_DIR").map(PathBuf::from) else {
        let folder = tempfile::tempdir().unwrap();
        let again = Command::new(std::env::current_exe().unwrap())
            .arg("two_files_of_one_name")
            .env("OUT_DIR", folder.path())
            .output()
            .unwrap();
        assert!(again.status.success(), "{again:?}");
        let kept = fs::read_to_string(folder.path().join("tokens.rs")).unwrap();
        return assert!(kept.contains("First"));
    };
    let [first, second] = ["First", "Second"].map(|name| {
        fs::create_dir(folder.join(name)).unwrap();
        let rules = folder.join(name).join("tokens.lex");
        fs::write(&rules, format!("%%\na {name}")).unwrap();
        rules
    });
    lexgen_core::build(&first).unwrap();
    lexgen_core::build(&first).unwrap();
    let message = lexgen_core::build(&second).unwrap_err().to_string();
    assert!(message.contains("Builder::new().output("), "{message}");
    let named = Builder::new().output(folder.join("second.rs"));
    named.build(&second).unwrap();
}

/// Cargo runs a script again if a file that it names is missing, or newer than its last start.
#[test]
fn cargo_is_told_to_watch_a_named_output() {
    if let Some(folder) = std::env::var_os("LEXGEN_TEST_FOLDER").map(PathBuf::from) {
        let builder = Builder::new().output(folder.join("lexer.rs"));
        return builder.build(folder.join("t.lex")).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let [rules, output, start] = ["t.lex", "lexer.rs", "start"].map(|own| folder.path().join(own));
    fs::write(rules, "%%\na A").unwrap();
    fs::write(&start, "").unwrap();
    let script = Command::new(std::env::current_exe().unwrap())
        .args(["cargo_is_told_to_watch", "--nocapture"])
        .env("LEXGEN_TEST_FOLDER", folder.path())
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&script.stdout);
    let watched = format!("cargo:rerun-if-changed={}\n", output.display());
    assert!(printed.contains(&watched), "{script:?}");
    let [written, started] = [output, start].map(|own| own.metadata().unwrap().modified().unwrap());
    assert!(written <= started);
}
