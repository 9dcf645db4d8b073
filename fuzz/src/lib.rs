//! What the fuzz targets share.

use lexgen_cli::inspect::{Stage, Subject};
use lexgen_compiler::automata::Method;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::limits::Limit;

/// Low limits, so that the time goes to many inputs rather than to a few big automata.
pub fn overrides() -> Overrides {
    let mut overrides = Overrides::default();
    let limits = [
        (Limit::Expansion, 3000),
        (Limit::NfaSize, 5000),
        (Limit::DfaStates, 300),
        (Limit::RegexLength, 100),
        (Limit::Nesting, 30),
    ];
    limits
        .into_iter()
        .for_each(|(limit, value)| overrides.limits.set(limit, value));
    overrides
}

/// Whatever is written about a subject must read back as the same language.
pub fn check_round_trips(subject: &Subject) {
    let limits = overrides().limits;
    let mut copies = Vec::new();
    if let Ok(diagram) = subject.diagram(Stage::Minimal) {
        copies.push(
            Subject::automaton(&diagram.to_fa(), &limits)
                .map_err(|mut errors| Box::new(errors.remove(0))),
        );
    }
    for method in [Method::Eliminate, Method::Kleene] {
        if let Ok(derivation) = subject.to_regex(method, false) {
            copies.push(Subject::regex(&derivation.regex.to_string(), &limits));
            copies.push(Subject::textbook(&derivation.regex.to_textbook(), &limits));
        }
    }
    for copy in copies {
        match copy.and_then(|copy| subject.counterexample(&copy)) {
            Ok(difference) => assert_eq!(difference, None),
            Err(error) => assert!(error.limit.is_some(), "{error:?}"),
        }
    }
}
