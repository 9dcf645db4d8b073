//! Builds a grammar with re2c and flex, if they are installed.
//!
//! Each peer is one function that lexes a whole input and sums it as `contenders::add` does. They
//! get their fastest form: the input ends in a NUL that no rule matches, so there is no bounds
//! check, and a class that holds all of Unicode is a class of bytes wherever it repeats.

use std::fs;
use std::path::Path;
use std::process::Command;

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::grammar::Grammar;

/// Returns the Rust items that declare the peers, and list them in `PEERS`.
pub fn build(grammar: &Grammar, out: &Path) -> String {
    let rules: Vec<_> = grammar
        .rules
        .iter()
        .map(|rule| {
            (
                over_bytes(&regex_syntax::parse(&rule.pattern).unwrap(), false),
                rule.kind,
            )
        })
        .collect();
    let each = |write: &dyn Fn(&str, Option<usize>) -> String| -> String {
        rules
            .iter()
            .map(|(pattern, kind)| write(pattern, *kind) + "\n")
            .collect()
    };
    let run = |tool: &str, flags: &[&str], name: &str, source: String, extension: &str| {
        let (input, output) = (
            out.join(format!("{name}.in")),
            out.join(format!("{name}.{extension}")),
        );
        fs::write(&input, source).unwrap();
        let status = Command::new(tool)
            .args(flags)
            .arg("-o")
            .arg(&output)
            .arg(&input)
            .status()
            .ok()?;
        assert!(status.success(), "{tool} failed on {}", input.display());
        Some(output)
    };
    let (mut items, mut list) = (String::new(), String::new());
    let mut link = |label: &str, name: &str, source: Option<std::path::PathBuf>| {
        let Some(source) = source else { return };
        cc::Build::new()
            .file(source)
            .opt_level(3)
            .warnings(false)
            .compile(name);
        items +=
            &format!("unsafe extern \"C\" {{ fn {name}(text: *mut u8, len: usize) -> u64; }}\n");
        list += &format!("({label:?}, {name}),");
    };

    for flag in ["-b", "-g"] {
        let name = format!("re2c_{}_{}", grammar.name, &flag[1..]);
        let action = |kind: Option<usize>| {
            kind.map_or(String::new(), |kind| {
                format!("sum += ((start - text) ^ {kind}) + (YYCURSOR - text);")
            })
        };
        let rules = each(&|pattern, kind| format!("{pattern} {{ {} continue; }}", action(kind)));
        let source = format!(
            "unsigned long long {name}(const unsigned char *text, unsigned long len) {{
            const unsigned char *YYCURSOR = text, *YYMARKER, *start; unsigned long long sum = 0;
            for (;;) {{ start = YYCURSOR;
            /*!re2c re2c:define:YYCTYPE = \"unsigned char\"; re2c:yyfill:enable = 0;\n{rules}* {{ return sum; }}\n*/ }} }}\n"
        );
        link(
            &format!("re2c {flag}"),
            &name,
            run("re2c", &[flag, "-i"], &name, source, "c"),
        );
    }

    // Its fastest tables, and its default ones.
    for flag in ["-Cf", "-Cem"] {
        let name = format!("flex_{}_{}", grammar.name, &flag[1..]);
        let action = |kind: Option<usize>| {
            kind.map_or(String::new(), |kind| {
                format!("sum += ((yytext - text) ^ {kind}) + (yytext - text + yyleng);")
            })
        };
        let source = format!(
        "%option 8bit noyywrap never-interactive prefix=\"{name}_\"
%{{\n#define YY_DECL static unsigned long long scan(char *text, unsigned long long sum)\n#define yyterminate() return sum\n%}}
%%\n{}%%
unsigned long long {name}(char *text, unsigned long len) {{
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, len + 2);
    unsigned long long sum = scan(text, 0);
    yy_delete_buffer(buffer);
    return sum;
}}\n",
        each(&|pattern, kind| format!("{pattern} {{ {} }}", action(kind)))
    );
        link(
            &format!("flex {flag}"),
            &name,
            run("flex", &[flag, "-L"], &name, source, "c"),
        );
    }

    let name = format!("re2rust_{}", grammar.name);
    let action = |kind: Option<usize>| {
        kind.map_or(String::new(), |kind| {
            format!("sum = crate::contenders::add(sum, {kind}, start..at);")
        })
    };
    let rules =
        each(&|pattern, kind| format!("{pattern} {{ {} continue 'tokens; }}", action(kind)));
    let source = format!(
        "#[allow(warnings, clippy::all)] unsafe extern \"C\" fn {name}(text: *mut u8, len: usize) -> u64 {{
        let (mut at, mut marker, mut sum) = (0usize, 0usize, 0u64);
        'tokens: loop {{ let start = at;
        /*!re2c re2c:define:YYCTYPE = u8; re2c:yyfill:enable = 0; re2c:define:YYPEEK = \"*text.add(at)\";
        re2c:define:YYSKIP = \"at += 1;\"; re2c:define:YYBACKUP = \"marker = at;\"; re2c:define:YYRESTORE = \"at = marker;\";
        \n{rules}* {{ return sum; }}\n*/ }} }}\n"
    );
    if let Some(output) = run("re2c", &["--lang", "rust", "-i"], &name, source, "rs") {
        items += &fs::read_to_string(output).unwrap();
        list += &format!("(\"re2c Rust\", {name}),");
    }
    format!("{items}pub const PEERS: &[(&str, crate::contenders::Peer)] = &[{list}];\n")
}

/// The pattern in the syntax that re2c and flex share. `is_repeated` is for a class under a star.
fn over_bytes(hir: &Hir, is_repeated: bool) -> String {
    let range = |first: u8, last: u8| format!("\\x{:02x}-\\x{last:02x}", first.max(1));
    let group = |parts: Vec<String>, separator| format!("({})", parts.join(separator));
    match hir.kind() {
        HirKind::Literal(literal) => {
            format!(
                "\"{}\"",
                literal
                    .0
                    .iter()
                    .map(|byte| format!("\\x{byte:02x}"))
                    .collect::<String>()
            )
        }
        HirKind::Class(Class::Bytes(class)) => {
            format!(
                "[{}]",
                class
                    .iter()
                    .map(|each| range(each.start(), each.end()))
                    .collect::<String>()
            )
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ascii: String = class
                .iter()
                .filter(|each| each.start().is_ascii())
                .map(|each| range(each.start() as u8, each.end().min('\x7f') as u8))
                .collect();
            if class
                .iter()
                .any(|each| each.start() <= '\u{80}' && each.end() == char::MAX)
            {
                return if is_repeated {
                    format!("[{ascii}\\x80-\\xff]")
                } else {
                    format!("([{ascii}]|[\\xc0-\\xff][\\x80-\\xbf]*)")
                };
            }
            let sequences = class
                .iter()
                .flat_map(|each| Utf8Sequences::new(each.start(), each.end()))
                .filter(|sequence| sequence.len() > 1);
            let spelled = sequences.map(|sequence| {
                sequence
                    .as_slice()
                    .iter()
                    .map(|each| format!("[{}]", range(each.start, each.end)))
                    .collect()
            });
            group(
                [format!("[{ascii}]")].into_iter().chain(spelled).collect(),
                "|",
            )
        }
        HirKind::Repetition(repeat) => {
            let inner = over_bytes(&repeat.sub, repeat.max.is_none());
            match (repeat.min, repeat.max) {
                (0, None) => format!("({inner}*)"),
                (min, max) => format!(
                    "({inner}{{{min},{}}})",
                    max.map_or(String::new(), |max| max.to_string())
                ),
            }
        }
        HirKind::Capture(capture) => over_bytes(&capture.sub, is_repeated),
        HirKind::Concat(parts) => group(
            parts.iter().map(|part| over_bytes(part, false)).collect(),
            "",
        ),
        HirKind::Alternation(parts) => group(
            parts
                .iter()
                .map(|part| over_bytes(part, is_repeated))
                .collect(),
            "|",
        ),
        HirKind::Empty | HirKind::Look(_) => panic!("the peers share no syntax for {hir}"),
    }
}
