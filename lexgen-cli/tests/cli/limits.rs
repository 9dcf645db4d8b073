//! Past a limit, the refusal names it and the rule to blame.

use crate::support::{Folder, repository};

#[test]
fn each_limit() {
    let doubling: String = (1..=50)
        .map(|level| format!("D{level} {{D{0}}}{{D{0}}}\n", level - 1))
        .collect();
    let chain: String = (1..=300)
        .map(|level| format!("D{level} {{D{}}}\n", level - 1))
        .collect();
    let cases = [
        (
            "%%\n[a-z]+ A\n[ab]*a[ab]{30} B\nc C".to_owned(),
            "dfa-states",
            3,
        ),
        ("%%\nb B\n((a{1000}){1000}){1000} A".into(), "nfa-size", 3),
        (
            format!("%%\n{}a{} A", "(".repeat(100_000), ")".repeat(100_000)),
            "nesting",
            2,
        ),
        (format!("%%\na{} A", "*".repeat(100_000)), "nesting", 2),
        (format!("D0 a\n{chain}%%\n{{D300}} A"), "nesting", 303),
        (format!("D0 a\n{doubling}%%\n{{D50}} A"), "expansion", 53),
        (
            format!("%%\na {}{}", "{".repeat(100_000), "}".repeat(100_000)),
            "nesting",
            2,
        ),
        (format!("%%\na {}x;", "!".repeat(100_000)), "nesting", 2),
    ];
    for (rules, limit, line) in cases {
        let ran = Folder::with_rules(rules).lexgen("build t.lex");
        assert!(ran.err.contains(&format!("t.lex:{line}:")), "{}", ran.err);
        ran.fails(1, &format!("the limit `{limit}`"));
    }
    Folder::with_rules("/".repeat(5 << 20))
        .lexgen("check t.lex")
        .fails(1, "the limit `file-bytes`");
}

#[test]
fn the_deepest_nesting_that_is_allowed_fits_the_stack() {
    let (open, close) = ("(".repeat(490), ")?b".repeat(490));
    let action = format!(
        "{{ {}x{}; {}x; }}",
        "(".repeat(990),
        ")".repeat(990),
        "&".repeat(15_000)
    );
    Folder::with_rules(format!("%%\n{open}a{close} {action}"))
        .lexgen("build t.lex --limit nesting=99999")
        .ok();
}

#[test]
fn users_can_set_them() {
    let folder = Folder::with_rules("%option limit-dfa-states=50\n%%\n[ab]*a[ab]{6} A");
    folder
        .lexgen("check t.lex")
        .fails(1, "more than 50 DFA states");
    folder.lexgen("check t.lex --limit dfa-states=500").ok();
}

fn table_bytes(rules: impl AsRef<[u8]>) -> u64 {
    let report = Folder::with_rules(rules).lexgen("check t.lex --stats --format json");
    let report: serde_json::Value = serde_json::from_str(&report.ok()).unwrap();
    report["stats"]["table_bytes"].as_u64().unwrap()
}

#[test]
fn unicode_and_keywords_keep_the_tables_small() {
    let c = std::fs::read(repository("examples/lex/c.lex")).unwrap();
    assert!(table_bytes(c) <= 60_000);
    assert!(table_bytes("%%\n\\w{1,64} A") <= 150_000);
    assert!(table_bytes("%%\n\\w+ A\n.{1,255} B") <= 300_000);
    assert!(table_bytes("%%\n\\w+ A\n.{1,998}\\r?\\n B") <= 1_000_000);
    let mut random = fastrand::Rng::with_seed(1);
    for lengths in [4..12, 4..20] {
        let mut rules = String::from("%option caseless nowarn\n%%\n");
        for index in 0..10_000 {
            let len = random.u8(lengths.clone());
            let word: String = (0..len).map(|_| random.lowercase()).collect();
            rules += &format!("{word} K{index}\n");
        }
        assert!(table_bytes(rules + r"\p{XID_Start}\p{XID_Continue}* Name") <= 1_000_000);
    }
}

#[test]
fn large_tables_get_a_warning_at_the_rule_to_blame() {
    let rules = "%%\n[0-9]+ A\n[ab]*a[ab]{14} B\ncdefghijklmnopqrstuvwxyzCDEFGHIJ C";
    let ran = Folder::with_rules(rules).lexgen("check t.lex");
    assert!(
        ran.status == 0 && ran.err.contains("large-tables") && ran.err.contains("t.lex:3:"),
        "{ran:?}"
    );
}
