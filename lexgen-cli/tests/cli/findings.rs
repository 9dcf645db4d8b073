//! Errors and warnings.

use serde_json::{Value, json};

use crate::support::Folder;

#[test]
fn each_error_points_at_its_cause() {
    // The rules, the line and column, and a part of the message.
    let cases = [
        ("%%\na(b A", 2, 2, "never closed"),
        ("%%\na) A", 2, 2, "closes nothing"),
        ("%%\na| A", 2, 2, "missing"),
        ("%%\n*a A", 2, 1, "nothing to repeat"),
        ("%%\n[z-a] A", 2, 2, "backwards"),
        ("%%\n[a-c-e] A", 2, 5, "nothing to start"),
        ("%%\n[ab A", 2, 1, "no `]`"),
        ("%%\n\"ab A", 2, 1, "closing quote"),
        ("%%\n[[:alfa:]] A", 2, 2, "did you mean `alpha`"),
        ("%%\na{3,2} A", 2, 2, "above the greatest"),
        ("%%\na{0} A", 2, 2, "positive"),
        ("%%\na{99999999999} A", 2, 2, "32 bits"),
        ("%%\na} A", 2, 2, "not part of"),
        ("%%\n(?m:a) A", 2, 1, "flags"),
        ("%%\n(a/b) A", 2, 3, "cannot be in a group"),
        ("%%\na/b/c A", 2, 4, "only one"),
        ("%%\na/b$ A", 2, 4, "trailing context too"),
        ("%%\n[a]{-}b A", 2, 4, "must follow"),
        ("%%\n\\200 A", 2, 1, "above 127"),
        ("%%\n\\p{Nope} A", 2, 1, "property"),
        ("%%\n\\u{d800} A", 2, 1, "number of a character"),
        ("%%\n\"\" A", 2, 1, "empty string"),
        ("DIGIT [0-9]\n%%\n{DIGT} A", 3, 1, "did you mean `DIGIT`"),
        ("D a\nD b\n%%\n{D} A", 2, 1, "twice"),
        ("D a{E}\nE {D}\n%%\n{D} A", 2, 3, "D → E → D"),
        ("D a b\n%%\n{D} A", 1, 4, "blank"),
        ("%option noyywarp\n%%\na A", 1, 9, "did you mean `noyywrap`"),
        ("%option prefix\n%%\na A", 1, 9, "needs a value"),
        ("%tokn A\n%%\na A", 1, 1, "did you mean `%token`"),
        ("%x A,B\n%%\na A", 1, 5, "blanks between"),
        ("%x STR\n%%\n<SRT>a A", 3, 2, "did you mean `STR`"),
        ("%%\na -> push(X)", 2, 3, "unknown start condition"),
        ("%%\na A -> jump", 2, 5, "expected `-> begin"),
        ("%%\n<*>{\na A", 2, 1, "scope is never closed"),
        ("%%\na { lex.more();\nb B", 2, 3, "never closed"),
        ("%%\n<<EOF>>a A", 2, 8, "cannot be part"),
        ("%%\na |x| x\nb B", 2, 4, "nothing may follow"),
        ("%{\nuse a;\n%%\na A", 1, 1, "no `%}`"),
        ("%token N(u8)\n%%\na N", 3, 3, "holds a value"),
        ("%%\na lexer", 2, 3, "would hide"),
        ("%token N(&str)\n%%\na N(lex.slice())", 1, 9, "`'src`"),
        ("%%\na Self", 2, 3, "does not allow"),
        ("%%\na A\nb {\n  let x = ;\n}", 4, 11, "not valid Rust"),
        ("%%\na A\n%%\nfn f( {}", 4, 5, "not valid Rust"),
        ("%%\n  a A", 2, 1, "no rules"),
        ("a A", 1, 1, "no `%%`"),
    ];
    for (rules, line, column, message) in cases {
        let ran = Folder::with_rules(rules).lexgen("check t.lex --format json");
        let findings = &serde_json::from_str::<Value>(&ran.out).unwrap()["findings"];
        let is_expected = |finding: &Value| {
            finding["line"] == line
                && finding["column"] == column
                && finding["message"].as_str().unwrap().contains(message)
        };
        assert!(
            ran.status == 1 && findings.as_array().unwrap().iter().any(is_expected),
            "for {rules:?}: {findings:#}"
        );
    }
}

#[test]
fn all_errors_come_at_once() {
    let ran = Folder::with_rules("%option caseles\n%%\n[b-a] A\n\"\" B\nc { let = 1; }\n")
        .lexgen("build t.lex");
    assert_eq!((ran.status, ran.out.as_str()), (1, ""));
    insta::assert_snapshot!(ran.err);
}

const WARNED: &str = r#"%option nodefault
%x LOST
UNUSED  x
%%
[a-z]+      Name
"if"        If
"/*".*?"*/" ;
[0-9]*/%    Percent
(?i:[[:^lower:]!])  Bang
<*>.        Other
<<EOF>>     End
<LOST><<EOF>> Never
"#;

#[test]
fn each_warning_brings_its_evidence() {
    let ran = Folder::with_rules(WARNED).lexgen("check t.lex");
    assert_eq!(ran.status, 0);
    insta::assert_snapshot!(ran.err);
}

#[test]
fn warnings_can_be_denied_or_allowed() {
    let folder = Folder::with_rules(WARNED);
    assert_eq!(folder.lexgen("check t.lex --deny-warnings").status, 1);
    assert_eq!(
        folder.lexgen("build t.lex").err,
        folder.lexgen("check t.lex").err
    );
    folder.write(
        "t.lex",
        format!("%option allow=\"unreachable-rule, unused-mode not-lazy\"\n{WARNED}"),
    );
    folder.lexgen("check t.lex --deny-warnings --allow unused-definition,empty-before-context,unmatched-input --allow ambiguous-class").ok();
    folder.write("t.lex", format!("%option nowarn\n{WARNED}"));
    folder.lexgen("check t.lex --deny-warnings").ok();
}

#[test]
fn ordinary_files_have_no_findings() {
    let files = [
        "%%\nif If\n[a-z]+ Name\n. Other",
        "%%\n[a-z]+ { lex.extras += 1; REJECT; }\nif If",
        "%option nodefault\n%x C\n%{\n#include <stdio.h>\nint n;\n%}\n%%\na BEGIN(C);\n<*>.|\\n { if (n) yyless((int)1); }\n%%\nint main() { return yylex(); }",
    ];
    for file in files {
        assert_eq!(Folder::with_rules(file).lexgen("check t.lex").err, "");
    }
}

#[test]
fn stats_say_whether_lexing_is_linear() {
    let stats = |rules: &str| {
        serde_json::from_str::<Value>(
            &Folder::with_rules(rules)
                .lexgen("check t.lex --stats --format json")
                .ok(),
        )
        .unwrap()["stats"]
            .take()
    };
    let plain = stats("%%\na A\na*b B");
    assert_eq!(
        [
            &plain["minimal_states"],
            &plain["classes"],
            &plain["remembered_states"],
            &plain["linear"]
        ],
        [&json!(4), &json!(3), &json!(1), &json!(true)]
    );
    assert_eq!(stats("%%\na/bc A")["linear"], true);
    for outside in [
        "%%\na/b* A",
        "%%\na REJECT;",
        "%%\naa lex.less(1);",
        "%option noalloc\n%%\na+b A",
    ] {
        assert_eq!(stats(outside)["linear"], false, "for {outside:?}");
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with_rules("%%\n.|\\n Any\n\"\x1b[31m\u{9b}\" ;\n\x1b ;\n");
    let mut outputs = vec![folder.lexgen("check t.lex").err];
    outputs.extend(
        [
            "check t.lex --format json",
            "explain t.lex",
            "show t.lex",
            "show t.lex --format dot",
        ]
        .map(|command| folder.lexgen(command).ok()),
    );
    outputs.extend(["table", "json", "highlight"].map(|format| {
        folder
            .lexgen_on(&format!("run t.lex --format {format}"), "\x1b\u{9b}\x07")
            .ok()
    }));
    for output in outputs {
        assert!(
            !output.is_empty()
                && !output.contains(|character: char| character.is_control() && character != '\n'),
            "{output:?}"
        );
    }
}

#[test]
fn check_says_what_cannot_go_together() {
    for (rules, message) in [
        ("%option incremental noalloc\n%%\na A", "needs an allocator"),
        (
            "%option incremental\n%token A(&'src str)\n%%\na A(lex.slice())",
            "tokens that borrow",
        ),
        ("%%\na A\n<<UNMATCHED>> REJECT;", "cannot be rejected"),
        (
            "%x S\n%%\n<S>%include \"a.lex\"",
            "cannot follow start conditions",
        ),
        ("%%\n(?<=a)b B", "cannot look behind"),
        ("%%\n<<UNMATCH>> B", "`<<UNMATCHED>>`"),
        ("%option columns=utf8\n%%\na A", "`bytes`"),
    ] {
        Folder::with_rules(rules)
            .lexgen("check t.lex")
            .fails(1, message);
    }
}
