//! The door for build scripts. `examples/build.rs` uses it under cargo.

use std::fs;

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
