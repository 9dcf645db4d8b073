//! What the server answers, and what it refuses.

use serde_json::{Value, json};

use super::{Playground, http};
use crate::support::Folder;

const RULES: &str = "%%\n[a-z]+ Name\n";

fn tokens(playground: &Playground, rules: &str, sample: &str) -> Value {
    playground.ask("tokens", Some(json!({ "rules": rules, "sample": sample })))
}

fn scene(playground: &Playground, rules: &str, sample: &str, part: Value, stage: &str) -> Value {
    let question =
        json!({ "rules": rules, "sample": sample, "part": part, "stage": stage, "wantedToken": 0 });
    playground.ask("scene", Some(question))
}

fn captions(scene: &Value) -> Vec<&str> {
    let frames = scene["frames"].as_array().unwrap();
    frames
        .iter()
        .map(|frame| frame["caption"].as_str().unwrap())
        .collect()
}

fn first_message(report: &Value) -> &str {
    report["findings"][0]["message"]
        .as_str()
        .unwrap_or_default()
}

#[test]
fn it_refuses_a_foreign_host_or_origin() {
    let folder = Folder::with_rules(RULES);
    let playground = Playground::start(&folder, &["t.lex"]);
    let port = playground.port;
    let status = |path, headers: &str| {
        let headers = headers
            .replace("PORT", &port.to_string())
            .replace('\n', "\r\n");
        http::send(port, "GET", path, &headers, "").status
    };
    for path in ["/", "/api/file"] {
        assert_eq!(
            status(
                path,
                "Host: localhost:PORT\nOrigin: http://localhost:PORT\n"
            ),
            200
        );
        for foreign in [
            "Host: example.com:PORT\n",
            "Host: localhost.example.com:PORT\n",
            "Host: 127.0.0.1\n",
            "Host: 127.0.0.1:PORT\nOrigin: http://example.com\n",
            "Host: 127.0.0.1:PORT\nOrigin: http://127.0.0.1:1\n",
            "Host: 127.0.0.1:PORT\nOrigin: null\n",
        ] {
            assert_eq!(status(path, foreign), 403, "{foreign}");
        }
    }
    for path in ["/t.lex", "/../t.lex", "//etc/hostname"] {
        assert_eq!(status(path, "Host: 127.0.0.1:PORT\n"), 404);
    }
    let page = http::send_json(port, "GET", "/", None);
    assert!(
        page.head
            .contains("content-security-policy: default-src 'self'")
    );
    assert_eq!(
        http::send_json(port, "POST", "/api/tokens", Some(json!(1))).status,
        400
    );
}

#[test]
fn it_reads_only_what_the_file_on_disk_includes() {
    let rules = |file: &str| format!("%include \"{file}\"\n%%\n{{WORD}} Word\n");
    let folder = Folder::with_rules(rules("public.lex"));
    folder.write("public.lex", "WORD [a-z]+\n");
    folder.write("secret.lex", "WORD password\n");
    let playground = Playground::start(&folder, &["t.lex"]);
    assert_eq!(
        tokens(&playground, &rules("./public.lex"), "ab")["tokens"][0]["rule"],
        0
    );
    let refused = tokens(&playground, &rules("secret.lex"), "ab");
    assert!(first_message(&refused).contains("not allowed"), "{refused}");
    assert!(!refused.to_string().contains("password"));

    folder.write("t.lex", rules("secret.lex"));
    assert_eq!(playground.ask("file", None)["text"], rules("secret.lex"));
    assert_eq!(
        tokens(&playground, &rules("secret.lex"), "")["findings"],
        json!([])
    );

    let without_file = Playground::start(&folder, &[]);
    assert!(
        first_message(&tokens(&without_file, &rules("public.lex"), "")).contains("not allowed")
    );
}

#[test]
fn the_page_cannot_raise_a_limit() {
    let rules = "%option limit-dfa-states=1000\n%%\n[ab]*a[ab]{6} Token\n";
    let folder = Folder::with_rules(RULES);
    let limited = Playground::start(&folder, &["t.lex", "--limit", "dfa-states=50"]);
    assert!(first_message(&tokens(&limited, rules, "")).contains("`dfa-states`"));

    let playground = Playground::start(&folder, &["t.lex"]);
    let deep = format!(
        "%option limit-nesting=900\n%%\n{}a{} A\n",
        "(".repeat(300),
        ")".repeat(300)
    );
    assert!(first_message(&tokens(&playground, &deep, "")).contains("`nesting`"));
    folder.write("t.lex", &deep);
    playground.ask("file", None);
    assert_eq!(tokens(&playground, &deep, "")["findings"], json!([]));

    let too_big = scene(&playground, rules, "", json!({ "mode": 0 }), "dfa");
    assert!(
        too_big["message"]
            .as_str()
            .unwrap()
            .contains("Choose one rule"),
        "{too_big}"
    );
    let too_long = tokens(&playground, RULES, &"a".repeat(40_000));
    assert!(too_long["problem"].as_str().unwrap().contains("lexgen run"));
}

#[test]
fn a_token_has_its_mode_its_place_in_the_page_and_its_losers() {
    let rules = "%x S\n%%\n\\\" Open -> push(S)\n<S>a/bc A\n<S>ab Ab\n<S>[a-c]+ Word\n<S>😀 Face\n";
    let playground = Playground::start(&Folder::new(), &[]);
    let report = tokens(&playground, rules, "\"😀abc");
    let token = &report["tokens"][2];
    assert_eq!(
        (&report["tokens"][0]["mode"], &token["mode"]),
        (&json!(0), &json!(1))
    );
    assert_eq!(
        (&token["bytes"], &token["span"]),
        (&json!([5, 6]), &json!([3, 4]))
    );
    // Trailing context counts toward the length, so `Word` ties with `A`.
    let losers = json!([
        { "rule": 3, "text": "\"abc\"", "isTie": true },
        { "rule": 2, "text": "\"ab\"", "isTie": false },
    ]);
    assert_eq!(token["losers"], losers);
}

#[test]
fn an_error_inside_a_character_covers_that_character() {
    let playground = Playground::start(&Folder::new(), &[]);
    let report = tokens(&playground, "%option 8bit\n%%\n[\\x80-\\xbf] Tail\n", "é");
    assert_eq!(report["tokens"][0]["span"], json!([0, 1]));
}

#[test]
fn a_result_comes_even_if_its_steps_are_too_long() {
    let question = json!({
        "notation": "regex", "source": "[ab]*a[ab]{5}", "alphabet": "", "isComplement": false,
        "conversion": "eliminate", "writesTextbook": false, "sample": "",
    });
    let report = Playground::start(&Folder::new(), &[]).ask("conversion", Some(question));
    assert!(
        report["texts"][0][1]
            .as_str()
            .unwrap()
            .starts_with("[ab]*a"),
        "{report}"
    );
}

#[test]
fn each_stage_tells_the_same_story() {
    let rules = "%%\n^#[a-z]* Directive\n#|a|\\n Single\nabc Long\n";
    let playground = Playground::start(&Folder::new(), &[]);
    for stage in ["enfa", "dfa", "min"] {
        let scene = scene(&playground, rules, "#x#ab", json!({ "mode": 0 }), stage);
        let mut verdicts = captions(&scene);
        verdicts.retain(|caption| caption.contains(" is "));
        let expected = [
            r##"The token is Directive, "#x"."##,
            r##"The token is Single, "#"."##,
            r#"Back up over "b". The token is Single, "a"."#,
            r#""b" is an error: no rule matches here."#,
        ];
        assert_eq!(verdicts, expected, "{stage}");
    }
    let of_rule = scene(&playground, rules, "abc", json!({ "rule": 1 }), "min");
    assert_eq!(
        captions(&of_rule)[3],
        r#"This rule matches "a", but loses to Long."#
    );
}

#[test]
fn it_says_why_it_cannot_start() {
    let folder = Folder::new();
    folder
        .lexgen("play missing.lex --no-open")
        .fails(2, "cannot read missing.lex");
    folder
        .lexgen("play . --no-open")
        .fails(2, "not a plain file");
    folder.lexgen("play - --no-open").fails(2, "standard input");
    let running = Playground::start(&folder, &[]);
    let again = format!("play --no-open --port {}", running.port);
    folder.lexgen(&again).fails(2, "cannot listen on port");
}

#[test]
fn an_enum_in_the_page_includes_only_what_the_one_on_disk_does() {
    let source = |file: &str| {
        format!(
            r#"#[derive(Lexer)] #[lexer(include = "{file}")] enum T {{ #[regex("(?&WORD)")] Word }}"#
        )
    };
    let folder = Folder::new();
    folder.write("t.rs", source("public.lex"));
    folder.write("public.lex", "WORD [a-z]+\n");
    folder.write("other.lex", "WORD [a-z]+\n");
    let playground = Playground::start(&folder, &["t.rs"]);
    let report = tokens(&playground, &source("public.lex"), "ab");
    assert_eq!(report["tokens"][0]["rule"], 0, "{report}");
    let refused = tokens(&playground, &source("other.lex"), "ab");
    assert!(first_message(&refused).contains("not allowed"), "{refused}");

    let version = playground.ask("file", None)["version"].take();
    folder.write("public.lex", "WORD [a-z0-9]+\n");
    assert_ne!(playground.ask("file", None)["version"], version);
}

#[test]
fn the_starter_has_its_sample_whatever_its_line_ends() {
    let folder = Folder::new();
    let starter = folder.lexgen("init -").ok().replace("\r\n", "\n");
    let playground = Playground::start(&folder, &[]);
    for rules in [starter.replace('\n', "\r\n"), starter] {
        let report = playground.ask("tokens", Some(json!({ "rules": rules })));
        assert!(report["sample"].as_str().unwrap().starts_with("let total"));
    }
}
