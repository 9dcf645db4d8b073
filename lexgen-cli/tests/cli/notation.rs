//! Expressions and automata as they are copied from books and slides.

use crate::support::{Folder, LEXGEN, Ran};

/// Lines are separated by `;`.
fn automaton(facts: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.fa", facts.replace(';', "\n"));
    folder
}

/// What `equiv` says on standard error about two sources, which must be equivalent.
#[track_caller]
fn remarks_on_equal(folder: &Folder, source: &str, regex: &str) -> String {
    let Ran { status, out, err } = folder.lexgen(&format!("equiv {source} regex:{regex}"));
    assert_eq!(status, 0, "{source} is not {regex}: {out}{err}");
    err
}

#[test]
fn the_textbooks_signs_can_be_printed_in_other_ways() {
    let cases = [
        ("ϵ+a", "a?", "`ϵ` is read as ε; for the letter, write `\\ϵ`"),
        ("λ+a", "a?", "`λ` is read as ε"),
        ("Λ+𝜀a", "a?", "`𝜀` is read as ε"),
        ("ϕ+a", "a", "`ϕ` is read as ∅"),
        ("φb+Φ*a", "a", "`Φ` is read as ∅"),
        ("a∪b·c∗", "a|bc*", ""),
        ("(a∣b)⋆∘c⁺", "[ab]*c+", ""),
        ("ε+∅", "(?:)", ""),
        (r"\λ\∪[φ]", r"\u{3bb}\u{222a}\u{3c6}", ""),
        ("Σ*", "Σ*", "`Σ` is read as a letter"),
        ("a²", "a²", "write a power out"),
        ("∈+a", "[∈a]", "for the empty text write `ε`"),
        ("（a＋b）", "（a＋b）", "for union write `a+b`"),
        ("L=a", "L=a", "with no name before it"),
        ("a\u{200b}", r"a\u{200b}", r"`\u{200b}` is read as a letter"),
        (
            r"\varepsilon",
            r"\varepsilon",
            r"for `\varepsilon` write `ε`",
        ),
        ("a^*", r"a\^*", "for a star write `a*`"),
    ];
    for (pattern, regex, note) in cases {
        let said = remarks_on_equal(&Folder::new(), &format!("textbook:{pattern}"), regex);
        assert!(
            said.contains(note) && said.is_empty() == note.is_empty(),
            "{pattern}: {said}"
        );
    }
    let said = remarks_on_equal(&Folder::new(), "regex:a∪b", r"a\u{222a}b");
    assert!(
        said.contains("regex:1:2: `∪` is a letter in a regex"),
        "{said}"
    );
    Folder::new()
        .lexgen(r"show textbook:a\cup")
        .fails(1, r"for `\cup` write `+`");
    Folder::new()
        .lexgen("show textbook:a·")
        .fails(1, "expected a symbol");
    Folder::new()
        .lexgen("show textbook:")
        .fails(1, "the expression is empty");
}

#[test]
fn letters_that_look_like_signs_are_written_so_that_they_read_back() {
    let folder = Folder::new();
    let regex = r"\u{3bb}\u{222a}\u{3d5}\u{b7}";
    let textbook = folder.lexgen(&format!("show regex:{regex} --as regex --textbook"));
    let source = format!("textbook:{}", textbook.ok().trim());
    assert_eq!(remarks_on_equal(&folder, &source, regex), "");
    folder.write(
        "a.fa",
        folder
            .lexgen(&format!("show regex:{regex} --format fa"))
            .ok(),
    );
    assert_eq!(remarks_on_equal(&folder, "a.fa", regex), "");
}

#[test]
fn a_stored_automaton_keeps_its_meaning_and_warns_of_slips() {
    let cases = [
        (
            "p ϵ q",
            r"\u{3f5}",
            "warning: a.fa:3:1: `ϵ` is read as a letter; for an ε-arc write `ε`",
        ),
        ("p λ q", r"\u{3bb}", "`λ` is read as a letter"),
        (r"p \ϵ q", r"\u{3f5}", ""),
        ("p eps q", "(?:)", ""),
        ("p 0,1 q", "[01]", ""),
        ("p a,eps,[x-z] q", "[ax-z]?", ""),
        ("p , q", ",", ""),
        (
            "p a q;p b r;p c s;accept r, s",
            "[ac]",
            "`r,` is read as the name of one state",
        ),
        (
            "p a q;p b r;p c s;accept {r,s}",
            "a",
            "`{r,s}` is read as the name of one state",
        ),
        (
            "p a q;p b p,q",
            "a",
            "`p,q` is read as the name of one state",
        ),
        ("p a {p,q};{p,q} b q", "ab", ""),
        ("p a q;final p q", "a", "did you mean `accept`?"),
        ("p a final;final b q", "ab", ""),
    ];
    for (facts, regex, warning) in cases {
        let folder = automaton(&format!("start p;accept q;{facts}"));
        let said = remarks_on_equal(&folder, "a.fa", regex);
        assert!(
            said.contains(warning) && said.is_empty() == warning.is_empty(),
            "{facts}: {said}"
        );
    }
}

#[test]
fn a_faulty_automaton_gets_help_that_fits() {
    for (facts, help) in [
        ("start q0;final q1 q2", "write `accept` in its place"),
        ("start q0;Accept: q1", "write `accept` in its place"),
        ("initial q0", "write `start` in its place"),
        ("start", "`start` needs the name of a state"),
        ("start p;p 0, 1 q", "without blanks"),
        ("start p;p 0, q", "a list such as `0,1`"),
        ("", "the automaton is empty"),
        (&"p;".repeat(1000), "reading stopped here"),
    ] {
        automaton(facts).lexgen("show a.fa").fails(1, help);
    }
}

#[test]
fn an_alphabet_leaves_the_states_as_they_are() {
    let folder = automaton("start p;accept q;p ε q;p a p;q b q");
    for source in ["a.fa", "textbook:(a+b)*abb"] {
        let show = |flags| {
            folder
                .lexgen(&format!("show {source} --as enfa{flags}"))
                .ok()
        };
        assert_eq!(show(" --alphabet ab"), show(""));
    }
    assert_eq!(
        folder.lexgen("show a.fa --alphabet b --as regex").ok(),
        "b*\n"
    );
    let listed = folder.lexgen("show a.fa --alphabet a,b");
    listed.fails(0, "did you mean `--alphabet ab`?");
}

#[test]
fn mermaid_gets_no_tags_and_a_chart_past_its_limits_a_note() {
    let folder = Folder::with_rules("%%\n[ \\t\\n]+ ;\n\"$$\"[^$]*\"$$\" ;\n");
    let small = folder.lexgen("show t.lex --format mermaid");
    assert!(
        small.err.is_empty() && !small.out.contains(['<', '\\', '$', '%']),
        "{small:?}"
    );
    // With the arrow to the start, a row of n letters has n + 1 edges.
    let row = |count| {
        let pattern = format!("regex:a{{{count}}}");
        folder.execute(LEXGEN, &["show", &pattern, "--format", "mermaid"], b"")
    };
    assert_eq!(row(499).err, "");
    let large = row(500);
    assert!(large.out.contains("%% this chart has 501 edges"));
    large.fails(0, "Mermaid draws at most 500");
}
