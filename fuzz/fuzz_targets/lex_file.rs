//! Any bytes as a `.lex` file give findings that can be shown, or Rust that parses.

#![no_main]

use lexgen_cli::inspect::explain;
use lexgen_lexfile::driver::{LoadOptions, Loaded, render};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut loaded = Loaded::new(bytes, &lexgen_fuzz::overrides(), LoadOptions::BUILD);
    // The run time at the end is the same for all, and slow to parse.
    match loaded
        .generate("fuzz.lex")
        .as_ref()
        .and_then(|code| code.rsplit_once("mod lexgen_runtime {"))
    {
        Some((own, _)) => {
            syn::parse_file(&format!("{own}mod lexgen_runtime {{}}")).unwrap();
            let _ = explain(
                &loaded.file.spec,
                &loaded.file.spec.rule_ids().collect::<Vec<_>>(),
            );
        }
        None => assert!(loaded.findings.iter().any(|finding| finding.is_error())),
    }
    assert!(!render(&loaded.findings, loaded.file.document("fuzz.lex")).contains('\x07'));
});
