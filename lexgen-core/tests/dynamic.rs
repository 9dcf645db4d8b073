//! Lexers that are made at run time.

use lexgen_core::{DynamicLexer, ErrorKind, Limit};

fn tokens(lexer: &DynamicLexer, text: &str) -> String {
    let show = |(result, span): (Result<_, _>, lexgen_core::Span)| {
        format!(
            "{}:{}",
            result.map_or("!", |kind| lexer.name(kind)),
            &text[span]
        )
    };
    lexer.lex(text).map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn rules_mean_what_the_derives_do() {
    let builder = DynamicLexer::builder()
        .regex("Name", "[a-z]+")
        .token("Let", "let")
        .token("Name", "_");
    let lexer = builder
        .regex("Unit", r"(?<size>[0-9]+)k\b")
        .skip(" +")
        .build()
        .unwrap();
    assert_eq!(
        tokens(&lexer, "let lets _ 2ké"),
        "Let:let Name:lets Name:_ Unit:2k !:é"
    );
    let kinds: Vec<_> = lexer.lex("a _").map(|(kind, _)| kind.ok()).collect();
    assert_eq!(kinds, [lexer.kind("Name"); 2]);
    let mut lex = lexer.lex(" 12k?");
    lex.next();
    assert_eq!(
        (lex.position().column, lex.group_span("size")),
        (2, Some(1..3))
    );
    assert_eq!(
        lex.next().unwrap().0.unwrap_err().kind(),
        ErrorKind::Unmatched
    );
}

#[test]
fn a_lex_file_changes_modes_and_runs_no_code() {
    let rules = "%x S\n%%\n\\\" -> push(S)\n<S>\\\" -> pop\n<S><<UNMATCHED>> Text\n! panic!();\n\
                 <S><<EOF>> { lex.terminate(); }";
    assert_eq!(
        tokens(&DynamicLexer::from_lex(rules).unwrap(), "\"a b\"!\""),
        "Text:a b -:! -:"
    );
    let of_bytes = DynamicLexer::from_lex("%option 8bit\n%%\n\\xff+ High").unwrap();
    assert_eq!(
        of_bytes.lex_bytes(b"\xff\xff").unwrap().next().unwrap().1,
        0..2
    );
}

#[test]
fn faults_are_ordinary_errors() {
    let error = DynamicLexer::builder()
        .token("A", "a")
        .regex("B", "(b")
        .build()
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("unclosed group") && error.contains("rules:2:4"),
        "{error}"
    );
    assert!(DynamicLexer::builder().token("Empty", "").build().is_err());
    let explosive = "%option limit-dfa-states=1000000000\n%%\n[ab]*a[ab]{12} A";
    let limited = DynamicLexer::builder().limit(Limit::DfaStates, 100);
    assert!(
        limited
            .build_from_lex(explosive)
            .unwrap_err()
            .to_string()
            .contains("more than 100 DFA states")
    );
    let nested = format!(
        "%option limit-nesting=1000\n%%\n{}a{} A",
        "(".repeat(300),
        ")".repeat(300)
    );
    assert!(
        DynamicLexer::from_lex(&nested)
            .unwrap_err()
            .to_string()
            .contains("nesting")
    );
    assert!(
        DynamicLexer::from_lex("%%\na A\na B")
            .unwrap()
            .warnings()
            .contains("can never win")
    );
}

#[test]
fn it_reads_no_file_unless_allowed_to() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner");
    std::fs::create_dir(&inner).unwrap();
    for path in [folder.path().join("secret.lex"), inner.join("shared.lex")] {
        std::fs::write(path, "D [0-9]").unwrap();
    }
    let rules = |path: &str| format!("%include {path:?}\n%%\n{{D}} Digit");
    let absolute = rules(inner.join("shared.lex").to_str().unwrap());
    assert!(
        DynamicLexer::from_lex(&absolute)
            .unwrap_err()
            .to_string()
            .contains("not allowed")
    );
    let builder = DynamicLexer::builder().allow_includes(inner);
    assert_eq!(
        tokens(&builder.build_from_lex(&rules("shared.lex")).unwrap(), "1"),
        "Digit:1"
    );
    assert!(
        builder
            .build_from_lex(&rules("../secret.lex"))
            .unwrap_err()
            .to_string()
            .contains("not allowed")
    );
}

#[test]
fn threads_can_share_one() {
    let lexer = std::sync::Arc::new(DynamicLexer::builder().token("A", "a").build().unwrap());
    assert_eq!(
        std::thread::spawn(move || tokens(&lexer, "a"))
            .join()
            .unwrap(),
        "A:a"
    );
}
