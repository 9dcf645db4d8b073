//! Any bytes as a `.fa` file.

#![no_main]

use lexgen_cli::inspect::{Stage, Subject};
use lexgen_compiler::document::Document;
use lexgen_compiler::lex_syntax::decode::decode;
use lexgen_lexfile::driver::render;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes) else { return };
    match Subject::automaton(&decoded.text, &lexgen_fuzz::overrides().limits) {
        Ok(subject) => {
            let _ = [Stage::EpsilonNfa, Stage::Nfa, Stage::Dfa]
                .map(|stage| subject.diagram(stage).map(|diagram| diagram.to_dot()));
            lexgen_fuzz::check_round_trips(&subject);
        }
        Err(errors) => {
            assert!(!render(&errors, Document::alone("fuzz.fa", &decoded.text)).is_empty())
        }
    }
});
