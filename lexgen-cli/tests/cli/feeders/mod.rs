//! The feeder of a generated file.

use crate::support::Folder;

#[test]
fn it_keeps_its_promises_with_and_without_std_and_unsafe() {
    let folder = Folder::new();
    for (name, options) in [
        ("usual", ""),
        ("safe", "%option safe\n"),
        ("without_std", "%option nostd\n"),
    ] {
        folder.write("t.lex", [options, include_str!("rules.lex")].concat());
        folder.lexgen(&format!("build t.lex -o {name}.rs")).ok();
    }
    assert!(!folder.read("without_std.rs").contains("extern crate std"));
    folder.compile_main(include_str!("program.rs"));
    folder.execute(folder.path("main"), &[], b"").ok();
}
