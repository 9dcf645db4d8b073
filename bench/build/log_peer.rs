//! Builds re2c's lexer for the log, with tags for its fields, if re2c is installed.

use std::path::Path;
use std::process::Command;

pub fn build(out: &Path) {
    println!("cargo::rustc-check-cfg=cfg(has_re2c)");
    let code = out.join("log.c");
    let mut re2c = Command::new("re2c");
    let Ok(status) = re2c
        .args(["--tags", "-b", "grammars/log.re", "-o"])
        .arg(&code)
        .status()
    else {
        return;
    };
    assert!(status.success(), "re2c failed on grammars/log.re");
    cc::Build::new()
        .file(code)
        .opt_level(3)
        .warnings(false)
        .compile("log");
    println!("cargo::rustc-cfg=has_re2c");
}
