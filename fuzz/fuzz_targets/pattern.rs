//! Any text as a pattern in each of the three notations.

#![no_main]

use lexgen_cli::inspect::Subject;
use lexgen_lexfile::driver::{LoadOptions, Loaded};

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    let overrides = lexgen_fuzz::overrides();
    let flex = Loaded::new(
        format!("D [ab]|c\n%%\n{pattern} A").as_bytes(),
        &overrides,
        LoadOptions::default(),
    );
    let from_flex = flex
        .compiled
        .and_then(|_| Subject::lexer(&flex.file.spec, None, None).ok());
    let others = [
        Subject::regex(pattern, &overrides.limits).ok(),
        Subject::textbook(pattern, &overrides.limits).ok(),
    ];
    others
        .iter()
        .chain([&from_flex])
        .flatten()
        .for_each(lexgen_fuzz::check_round_trips);
});
