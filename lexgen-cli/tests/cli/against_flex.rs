//! Random files through flex and through `lexgen run`.

use fastrand::Rng;

use crate::support::Folder;

pub const ATOMS: [&str; 18] = [
    "a",
    "b",
    "c",
    "A",
    r"\n",
    ".",
    "[ab]",
    "[^a]",
    r"[^b\n]",
    r#""ab""#,
    r#""a""#,
    "{D}",
    r"\142",
    "[[:upper:]c]",
    "[a-c]{-}[b]",
    "(?i:a)",
    "[_-{]",
    "[A-a]",
];

pub fn pattern(random: &mut Rng, depth: u32, atoms: &[&str]) -> String {
    let part = |random: &mut Rng| pattern(random, depth - 1, atoms);
    match if depth == 0 { 0 } else { random.u8(..6) } {
        0 => random.choice(atoms).unwrap().to_string(),
        1 => format!("({}|{})", part(random), part(random)),
        2 | 3 => part(random) + &part(random),
        _ => format!(
            "({}){}",
            part(random),
            random
                .choice(["*", "+", "?", "{2}", "{1,3}", "{2,}"])
                .unwrap()
        ),
    }
}

/// flex splits a match wrongly where both sides vary and overlap, and loops on an empty head. So a
/// head is never empty, and if both sides vary they share no character.
fn rule_pattern(random: &mut Rng) -> String {
    let any = |random: &mut Rng, depth| {
        random.choice(ATOMS).unwrap().to_owned() + &pattern(random, depth, &ATOMS)
    };
    let body = match random.u8(..9) {
        0 => any(random, 1) + "$",
        1 => any(random, 2) + "/" + random.choice(["a", "bc", r"[b\n]"]).unwrap(),
        2 => format!("[ab]/({})", any(random, 1)),
        3 => format!(
            "a{}/c{}",
            pattern(random, 2, &["a", "b"]),
            pattern(random, 2, &["c", "A"])
        ),
        4 => random.choice(ATOMS).unwrap().to_owned(),
        _ => any(random, 2),
    };
    format!("{}{body}", if random.u8(..5) == 0 { "^" } else { "" })
}

/// The same file with C actions and with ours.
fn files(random: &mut Rng) -> [String; 2] {
    let head = format!(
        "%option 8bit noyywrap{}\n%s S\n%x X\nD [ab]c|A\n",
        if random.u8(..6) == 0 { " caseless" } else { "" }
    );
    let mut flex = format!(
        "{head}%{{\nint at;\n#define T(name) printf(name \"\\t%d\\t%d\\n\", at, at + (int)yyleng), at += yyleng\n#define ECHO T(\"!error\")\n%}}\n%%\n"
    );
    let mut ours = head + "%%\n";
    for index in 0..random.usize(2..9) {
        let prefix = random
            .choice(["", "", "", "<S>", "<X>", "<*>", "<INITIAL,X>"])
            .unwrap();
        let (pattern, mode) = (
            rule_pattern(random),
            random
                .choice(["INITIAL", "S", "X"])
                .filter(|_| random.u8(..3) == 0),
        );
        flex += &format!(
            "{prefix}{pattern} {{ T(\"R{index}\"); {} }}\n",
            mode.map_or(String::new(), |mode| format!("BEGIN({mode});"))
        );
        ours += &format!(
            "{prefix}{pattern} R{index} {}\n",
            mode.map_or(String::new(), |mode| format!("-> begin({mode})"))
        );
    }
    [
        flex + "<X><<EOF>> { printf(\"End\\t%d\\t%d\\n\", at, at); return 0; }\n%%\nint main() { return yylex(); }\n",
        ours + "<X><<EOF>> End\n",
    ]
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn gives_flexs_tokens() {
    let (folder, mut matched) = (Folder::new(), 0);
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let [flex, ours] = files(&mut random);
        folder.write("t.l", flex);
        folder.write("t.lex", &ours);
        folder.compile_with_flex("t.l", "scanner");
        for len in [10, 100, 2000] {
            let input: Vec<u8> = (0..len)
                .map(|_| *random.choice(b"aaabbccAB\n\n\0\xe9").unwrap())
                .collect();
            let expected = folder.execute(folder.path("scanner"), &[], &input).ok();
            let ran = folder.lexgen_on("run t.lex --format tsv", &input);
            let found: String = ran
                .out
                .lines()
                .map(|row| row.rsplit_once('\t').unwrap().0.to_owned() + "\n")
                .collect();
            assert!(
                found == expected,
                "seed {seed}, on \"{}\":\n{ours}{}",
                input.escape_ascii(),
                ran.err
            );
            matched += expected.matches('R').count();
        }
    }
    assert!(matched > 10_000, "{matched}");
}
