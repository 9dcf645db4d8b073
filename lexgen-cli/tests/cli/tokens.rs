//! Groups, unmatched text and the options for positions, in `.lex` files.

use serde_json::{Value, json};

use crate::support::Folder;

const PAIRS: &str = "K (?<key>[a-z]+)\n%%\n{K}(=(?<value>[0-9]+))? Pair\n\" \" ;";

#[test]
fn run_and_explain_show_groups() {
    let folder = Folder::with_rules(PAIRS);
    let table = folder.lexgen_on("run t.lex", "a=1 bc").ok();
    assert_eq!(
        table,
        "1:1      Pair    \"a=1\"  key=\"a\"  value=\"1\"\n1:5      Pair    \"bc\"  key=\"bc\"\n"
    );
    let tokens: Value =
        serde_json::from_str(&folder.lexgen_on("run t.lex --format json", " bc").ok()).unwrap();
    assert_eq!(
        tokens[0]["groups"],
        json!({ "key": { "start": 1, "end": 3, "text": "bc" }, "value": null })
    );
    assert!(
        folder
            .lexgen("explain t.lex Pair")
            .ok()
            .contains("key, value (optional)")
    );
}

#[test]
fn faulty_groups_are_found() {
    for (rule, message) in [
        ("(?<a>x)|(?<a>y) A", "two groups named `a`"),
        ("x/(?<a>y) A", "cannot hold a named group"),
        ("(?<1>x) A", "expected a name"),
        ("(?<key>x) { lex.group(\"kye\"); }", "did you mean `key`"),
    ] {
        Folder::with_rules(format!("%%\n{rule}"))
            .lexgen("check t.lex --deny-warnings")
            .fails(1, message);
    }
}

#[test]
fn unmatched_text_takes_the_place_of_errors_and_of_the_echo() {
    let rules = "%x X\n%%\n\"{{\" Open -> begin(X)\n<<UNMATCHED>> Text";
    assert_eq!(
        Folder::with_rules(rules).tokens("a{b{{cd"),
        "Text:a{b Open:{{ !:c !:d"
    );
    let echoing = Folder::with_rules(format!("%option default\n{rules}"));
    assert_eq!(echoing.tokens("ab{{cd"), "Text:ab Open:{{ -:c -:d");
    assert!(
        echoing
            .lexgen("explain t.lex")
            .ok()
            .contains("Text (line 5) takes that text")
    );
    let strict = Folder::with_rules(format!("%option nodefault\n{rules}"))
        .lexgen("check t.lex")
        .err;
    assert!(
        strict.contains("mode `X`") && !strict.contains("mode `INITIAL`"),
        "{strict}"
    );
    let needless = Folder::with_rules("%%\n.|\\n A\n<<UNMATCHED>> B");
    needless
        .lexgen("check t.lex --deny-warnings")
        .fails(1, "can never fire");
}

#[test]
fn equiv_understands_unmatched_text_and_positions() {
    let folder = Folder::with_rules("%%\na A\n<<UNMATCHED>> Text");
    for (other, verdict) in [
        ("%%\na A\n[^a]+ Text", "equivalent"),
        ("%%\na A\n[^a] Text", "different on \"bb\""),
        ("%%\na A", "different on \"b\""),
        (
            "%option tab=8\n%%\na A\n<<UNMATCHED>> Text",
            "different: they count",
        ),
    ] {
        folder.write("u.lex", other);
        let printed = folder.lexgen("equiv t.lex u.lex").out;
        assert!(printed.starts_with(verdict), "{other}: {printed}");
    }
}

#[test]
fn run_follows_the_options_for_positions() {
    let folder =
        Folder::with_rules("%option columns=utf16 tab=8 line-ends=any\n%%\n[a-z] A\n.|\\n ;");
    let table = folder.lexgen_on("run t.lex", "🦀a\tb\rc").ok();
    let positions: Vec<_> = table
        .lines()
        .filter_map(|row| row.split(' ').next())
        .collect();
    assert_eq!(positions, ["1:3", "1:9", "2:1"]);
    for (option, message) in [
        ("columns=chars", "unit of columns"),
        ("tab=0", "from 1 to"),
        ("tab", "needs a value"),
    ] {
        Folder::with_rules(format!("%option {option}\n%%\na A"))
            .lexgen("check t.lex")
            .fails(1, message);
    }
}

#[test]
fn crlf_changes_the_dot_and_the_dollar() {
    let folder = Folder::with_rules("%option crlf\n%%\n#.* Comment\n[^#\\n]+$ Last\n\\r?\\n End");
    assert_eq!(
        folder.tokens("#a\r\nb\r\nc\n"),
        "Comment:#a End:\r\n Last:b End:\r\n Last:c End:\n"
    );
}
