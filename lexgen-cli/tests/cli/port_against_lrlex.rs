//! Files of grmtools, run by its `lrlex` 0.15, and ported and compiled by lexgen.

use std::fmt::Write;

use fastrand::Rng;

use crate::against_flex::pattern;
use crate::support::Folder;

const RANDOM_FILES: u64 = 16;

const WRITTEN_FILES: [&str; 4] = [
    "%grmtools {!allow_wholeline_comments}\n%%\n//[^\\n]* 'COMMENT'\n. 'OTHER'\n",
    "%grmtools {Case_Insensitive}\n%%\nab 'AB'\né 'E'\n. 'OTHER'\n",
    "%x A\n%%\nb <A>'B'\n<A>a\\B[a-z ] 'INNER'\na\\B 'OUTER'\n<A,INITIAL>. 'OTHER'\n",
    "  %x a.b\n  %%\na <+a.b>'IN'\n<a.b>b <-a.b>'OUT'\n<a.b, INITIAL>. 'OTHER'\n",
];

const ATOMS: [&str; 22] = [
    "a", "b", "A", "B", "é", "/", "\"", ".", r"\n", r"[ ]", "[ab]", "[^a]", r"[^\n/]", r"\x61",
    r"\142", r"\/", r"\s", "(?i:a)", "(a|ab)", "(a+?)", "(.*?b)", "(b|)",
];
/// Those that look only at the token, if an atom follows them.
const ASSERTIONS: [&str; 6] = ["^", "$", r"\b", r"\B", r"\A", r"\<"];
const FLAGS: [&str; 6] = [
    "case_insensitive",
    "dot_matches_new_line",
    "Multi_Line",
    "swap_greed",
    "posix_escapes",
    "allow_wholeline_comments",
];

fn random_file(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let flag = |name| {
        random
            .choice([None, None, Some(""), Some("!")])
            .flatten()
            .map(|not| format!("{not}{name}"))
    };
    let flags: Vec<String> = FLAGS.into_iter().filter_map(flag).collect();
    let mut file = format!("%grmtools {{{}}}\n%s S\n%x x.y\n%%\n", flags.join(", "));
    for index in 0..random.usize(3..8) {
        let modes = random
            .choice(["", "", "<S>", "<x.y>", "<INITIAL, x.y>"])
            .unwrap();
        let mut regex = pattern(random, 2, &ATOMS);
        if random.u8(..3) == 0 {
            regex += random.choice(ASSERTIONS).unwrap();
            regex += random.choice(["a", "[ab /]", r"[B\n]"]).unwrap();
        }
        let change = random
            .choice(["", "", "", "<S>", "<+S>", "<+x.y>", "<-S>", "<INITIAL>"])
            .unwrap();
        let name = if random.u8(..6) == 0 {
            ";".into()
        } else {
            format!("'T{index}'")
        };
        writeln!(file, "{modes}{regex} {change}{name}").unwrap();
    }
    file + "<INITIAL,S,x.y>(?s:.) 'OTHER'\n"
}

/// A program that runs the lexer that its argument names, and prints tokens as `lrlex` does.
fn driver(files: usize) -> String {
    let modules: String = (0..files).map(|index| format!("mod l{index};\n")).collect();
    let arm = |index| {
        format!(
            "\"{index}\" => for (token, span) in l{index}::Token::lexer(&input).spanned() {{
                println!(\"{{:?}} {{}}\", token.unwrap(), &input[span])
            }},\n"
        )
    };
    let arms: String = (0..files).map(arm).collect();
    format!(
        "{modules}fn main() {{
            let input = std::io::read_to_string(std::io::stdin()).unwrap();
            match std::env::args().nth(1).unwrap().as_str() {{ {arms} _ => unreachable!() }}
        }}"
    )
}

#[test]
#[ignore = "needs lrlex"]
fn a_port_gives_the_tokens_that_lrlex_gives() {
    let folder = Folder::new();
    let written = WRITTEN_FILES.into_iter().map(String::from);
    let files: Vec<String> = written.chain((0..RANDOM_FILES).map(random_file)).collect();
    for (index, file) in files.iter().enumerate() {
        folder.write(&format!("l{index}.l"), file);
        let ran = folder.lexgen(&format!("port l{index}.l -o l{index}.lex"));
        assert!(
            ran.status == 0 && !ran.err.contains("todo!"),
            "{}{file}",
            ran.err
        );
        folder
            .lexgen(&format!("build l{index}.lex -o l{index}.rs"))
            .ok();
    }
    folder.compile_main(&driver(files.len()));
    let mut named_tokens = 0;
    for (index, file) in files.iter().enumerate() {
        let mut random = Rng::with_seed(index as u64);
        let pieces = [
            "a", "a", "b", "ab", "A", "B", "é", "É", "/", "//", "\"", " ", "\n", "<",
        ];
        for len in [5, 50, 500] {
            let input: String = (0..len).map(|_| random.choice(pieces).unwrap()).collect();
            folder.write("input", &input);
            let expected = folder
                .execute("lrlex", &[&format!("l{index}.l"), "input"], b"")
                .ok();
            let ran = folder.execute(folder.path("main"), &[&index.to_string()], input.as_bytes());
            let port = folder.read(&format!("l{index}.lex"));
            assert_eq!(ran.ok(), expected, "on {input:?}:\n{file}\n{port}");
            named_tokens += expected
                .lines()
                .filter(|line| line.starts_with('T'))
                .count();
        }
    }
    assert!(named_tokens > 500, "{named_tokens}");
}
