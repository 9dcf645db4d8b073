//! flex's patterns and sections, through `lexgen run`.

use serde_json::Value;

use crate::support::{Folder, repository};

/// Each case is rules, an input and its tokens. Rules with no `%%` get one before them.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (rules, input, expected) in cases {
        let folder = Folder::with_rules(if rules.contains("%%") {
            rules.to_string()
        } else {
            format!("%%\n{rules}")
        });
        assert_eq!(
            folder.tokens(input),
            *expected,
            "for {rules:?} on {input:?}"
        );
    }
}

#[test]
fn longest_match() {
    let cases: Vec<Value> = serde_json::from_slice(
        &std::fs::read(repository("tests/cases/longest-match.json")).unwrap(),
    )
    .unwrap();
    assert_eq!(cases.len(), 10);
    for case in cases {
        let rule = |rule: &Value| {
            let pattern = rule["regex"].as_str().map_or_else(
                || rule["literal"].to_string(),
                |regex| format!("({})", regex.replace(' ', "\\ ")),
            );
            format!(
                "{pattern} {}\n",
                if rule["skip"] == true {
                    ";"
                } else {
                    rule["name"].as_str().unwrap()
                }
            )
        };
        let folder = Folder::with_rules(format!(
            "%%\n{}",
            case["rules"]
                .as_array()
                .unwrap()
                .iter()
                .map(rule)
                .collect::<String>()
        ));
        let input = case["input"].as_str().unwrap();
        let token = |token: &Value| {
            let [start, end] = [1, 2].map(|index| token[index].as_u64().unwrap() as usize);
            format!(
                "{}:{}",
                token[0].as_str().unwrap().replace("ERROR", "!"),
                &input[start..end]
            )
        };
        assert_eq!(
            folder.tokens(input),
            case["expected"]
                .as_array()
                .unwrap()
                .iter()
                .map(token)
                .collect::<Vec<_>>()
                .join(" "),
            "{}",
            case["id"]
        );
    }
}

#[test]
fn what_flex_reads_otherwise_than_the_regex_crate() {
    check(&[
        (r#""a+b"+ A"#, "a+ba+b", "A:a+ba+b"),
        (r#""{D}\n"x"" A"#, "{D}\nx", "A:{D}\nx"),
        (r"\b\A\<\e\8 A", "\x08A<e8", "A:\x08A<e8"),
        (
            r"\101\x9\0\x{2}\u0041\pL A",
            "A\t\0\0\0u0041pL",
            "A:A\t\0\0\0u0041pL",
        ),
        ("[[a]] A", "[]a]", "A:[] A:a]"),
        ("[a&&b~] A\n[+--] B\n[]-^] C", "&~,^", "A:& A:~ B:, C:^"),
        ("ba+? A", "baab", "A:baa A:b"),
        ("^a|b A\nb|\\n B", "bb\nb", "A:b B:b B:\n A:b"),
        ("a$ A\n.|\\n B", "a\na", "A:a B:\n B:a"),
        ("(^a)b^($) A", "^ab^$", "A:^ab^$"),
        ("a<b> A", "a<b>", "A:a<b>"),
        ("(?x: a /* b */ [ ] \" \"\n #) A", "a  #", "A:a  #"),
        ("(?I:k(?-i:k))(?# note)(?s:.) A", "Kk\n", "A:Kk\n"),
        ("(?i:k|é) A", "\u{212a}É", "!:\u{212a} A:É"),
        ("[[:ALPHA:][:^graph:]]+ A", "a \n1", "A:a \n !:1"),
        ("[a-z]{-}[aeiou]{+}[0]+ A", "b0ca", "A:b0c !:a"),
        ("[^a]{+}[b] A", "cba", "A:c A:b !:a"),
        ("a{2}{2,}b{0,1} A", "aaaaaab", "A:aaaaaab"),
        ("%option posix-compat\n%%\nab{2} A", "abab", "A:abab"),
        (
            "%option case-insensitive\n%%\n\"if\"\\q[^x][[:lower:]] A",
            "IfQyZ",
            "A:IfQyZ",
        ),
    ]);
}

#[test]
fn unicode_and_bytes() {
    check(&[
        (
            r"é+[\p{Greek}\d]\P{L}\u{1F980}\s\w A",
            "ééα🦀🦀 ü",
            "A:ééα🦀🦀 ü",
        ),
        ("a A", "\u{feff}a\u{feff}", "A:a !:\u{feff}"),
        ("^a A", "\u{feff}a", "A:a"),
        ("%option 8bit\n%%\n\\303\\xa9+ A\n\\w B", "éa", "A:é B:a"),
        ("%option 8bit\n%%\n\\W{2} A", "é", "A:é"),
        ("%option 7bit\n%%\n[^a] A", "bé", "A:b !:é"),
    ]);
}

#[test]
fn definitions() {
    check(&[
        ("A {B}|c\nB[ab]\nBROKEN (\n%%\nx{A}+ A", "xacb", "A:xacb"),
        ("D ^a\n%%\n{D}b A\n. B", "abab", "A:ab B:a B:b"),
        ("D a$\n%%\nb{D} A\n.|\\n B", "ba\n", "A:ba B:\n"),
        ("D b|c\n%%\na/x{D} A\n. B", "axcac", "A:a B:x B:c B:a B:c"),
        ("%option lex-compat\nD ab\n%%\n{D}+ A", "abb", "A:abb"),
        ("my-d a // a note\n%%\n(?i:{my-d}) A", "A", "A:A"),
    ]);
}

#[test]
fn trailing_context() {
    check(&[
        ("zx*/xy* A\n. B", "zxxy", "A:zx B:x B:y"),
        ("a/bc A\nab B\n. C", "abcab", "A:a C:b C:c B:ab"),
        ("é+/é A\n. B", "ééé", "A:éé B:é"),
        ("ab/c+ A\n. B", "abcc", "A:ab B:c B:c"),
        ("a*/b A\n. B", "abb", "A:a B:b B:b"),
    ]);
}

#[test]
fn start_conditions_and_the_end_of_input() {
    let file = "%s IN\n%X EX\n%%\ni -> begin(IN)\n<*>x -> push(EX)\n<IN,\nEX>{\n  a A\n  <INITIAL>b B\n}\n<EX>p -> pop\nc C\n<EX><<EOF>> Open\n<<EOF>> End";
    check(&[
        (file, "abciac", "!:a B:b C:c A:a C:c End:"),
        (file, "xacpc", "A:a !:c C:c End:"),
        (file, "x", "Open:"),
        ("a -> pop", "a", "!:a"),
    ]);
}

#[test]
fn the_ends_of_actions() {
    check(&[
        (
            "a |\n  b | // both\n/* note */\n// note\nc A // note\nd\ne { }\nf { A }",
            "abcdef",
            "A:a A:b A:c A:f",
        ),
        (
            "a { let s: &'static str = r#\"}\"\n\"#; 'x: loop { /* /* } */ } */ break 'x; } // }\n let c = '}'; }\nb B",
            "ab",
            "-:a B:b",
        ),
        (
            "%{\n#include <x.h>\n%}\n%%\na if (c == '\"') { /* /* */ p->pop; }\nb %{ { %}\nc { s = \"}\"; } // don't\nd D",
            "abcd",
            "-:a -:b -:c D:d",
        ),
        (
            "%token V(u8)\n%%\na V(\n1)\nb f(1)\nc ECHO",
            "abc",
            "V:a -:b -:c",
        ),
        (
            "%e 100\n%array\n%top{\n }\n%option nonoyywrap outfile=\"a b.c\" /* c */\n%% anything\n\tint x;\na A\n%%\n{",
            "a",
            "A:a",
        ),
        ("%option default\n%%\na A", "ab", "A:a -:b"),
    ]);
}
