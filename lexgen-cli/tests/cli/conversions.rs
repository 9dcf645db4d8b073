//! `show`, and `equiv` on languages.

use serde_json::{Value, json};

use crate::support::{Folder, LEXGEN, finish};

fn automaton(facts: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.fa", facts.replace(';', "\n"));
    folder
}

fn states(folder: &Folder, arguments: &str) -> Vec<Value> {
    let mut shown: Value = serde_json::from_str(
        &folder
            .lexgen(&format!("show {arguments} --format json"))
            .ok(),
    )
    .unwrap();
    serde_json::from_value(shown["states"].take()).unwrap()
}

#[test]
fn a_regex_becomes_thompsons_nfa_and_a_minimal_dfa() {
    let folder = Folder::new();
    let nfa = states(&folder, "textbook:(0+1)*1(0+1) --as enfa");
    let accepting: Vec<_> = nfa
        .iter()
        .filter(|state| state["accepting"] == true)
        .collect();
    assert!(nfa.len() == 16 && accepting.len() == 1 && accepting[0]["arcs"] == json!([]));
    assert!(
        nfa.iter()
            .flat_map(|state| state["arcs"].as_array().unwrap())
            .all(|arc| arc["to"] != "q0")
    );
    let minimal = states(&folder, "textbook:(0+1)*1(0+1) --as min");
    assert_eq!(
        (minimal.len(), &minimal[0]["merges"]),
        (4, &json!(["d0", "d1"]))
    );
    folder
        .lexgen("equiv textbook:01*+1 textbook:(0(1*))+1")
        .ok();
}

#[test]
fn closures_and_taking_epsilon_out() {
    let folder = automaton("start q0;accept q2;q0 a q0;q1 b q1;q2 c q2;q0 ε q1;q1 ε q2");
    assert_eq!(
        states(&folder, "a.fa --as enfa")[0]["closure"],
        json!(["q0", "q1", "q2"])
    );
    let nfa = states(&folder, "a.fa --as nfa");
    assert!(nfa.len() == 3 && nfa.iter().all(|state| state["accepting"] == true));
    insta::assert_snapshot!(
        ["enfa", "nfa", "dfa", "min"]
            .map(|stage| folder.lexgen(&format!("show a.fa --as {stage}")).ok())
            .join("\n")
    );
}

#[test]
fn automata_become_the_textbooks_regexes() {
    let cases = [
        (
            "start 1;accept 3;1 1 1;1 0 2;2 1 3;3 0 3;3 1 2",
            "1*01(0+11)*",
        ),
        ("start 1;accept 2;1 b 1;1 a 2;2 a 2;2 b 2", "b*a(a+b)*"),
        (
            "start p;accept s;p 0 p;p 1 p;p 1 q;q 1 r;r 0 s;s 0 s;s 1 s",
            "(0+1)*110(0+1)*",
        ),
        ("# nothing;start p", "∅"),
    ];
    for ((facts, regex), method) in cases
        .into_iter()
        .flat_map(|case| [(case, "eliminate"), (case, "kleene")])
    {
        assert_eq!(
            automaton(facts)
                .lexgen(&format!(
                    "show a.fa --as regex --textbook --method {method}"
                ))
                .ok()
                .trim(),
            regex
        );
    }
    let steps = |method| {
        automaton(cases[1].0)
            .lexgen(&format!(
                "show a.fa --as regex --textbook --steps --method {method}"
            ))
            .ok()
    };
    insta::assert_snapshot!(steps("eliminate") + "\n" + &steps("kleene"));
}

#[test]
fn results_are_simplified() {
    let cases = [
        ("textbook:aa* --complement --textbook", "ε"),
        ("textbook:∅* --textbook", "ε"),
        (
            "textbook:a --complement --alphabet ab --textbook",
            "ε+(a(a+b)+b)(a+b)*",
        ),
        ("textbook:a+a+∅b --textbook", "a"),
        ("textbook:((a*)*+ε)* --textbook", "a*"),
        ("textbook:ε+ab(ab)* --textbook", "(ab)*"),
        ("textbook:a*b+b --textbook", "a*b"),
        ("textbook:ab+ac --textbook", "a(b+c)"),
        ("regex:(?:é|è|ê)+漢", "[è-ê]+漢"),
        (r"regex:[\p{XID_Start}_]\d{4}.", r"[\p{XID_Start}_]\d{4}."),
    ];
    for (arguments, regex) in cases {
        assert_eq!(
            Folder::new()
                .lexgen(&format!("show {arguments} --as regex"))
                .ok()
                .trim(),
            regex,
            "for {arguments}"
        );
    }
}

#[test]
fn every_stage_can_be_read_back() {
    let folder = Folder::with_rules("%option 8bit\n%%\n[^a]\\xe9+ A");
    for source in [
        r"regex:(ε|\x20|#|\\)+[^a\n]\x00é?",
        "textbook:(a+ε)(b+∅)*\\+",
        "t.lex",
    ] {
        for stage in ["enfa", "nfa", "dfa", "min"] {
            folder.write(
                "a.fa",
                folder
                    .lexgen(&format!("show {source} --as {stage} --format fa"))
                    .ok(),
            );
            folder.lexgen(&format!("equiv a.fa {source}")).ok();
        }
        folder
            .lexgen(&format!(
                "equiv {source} regex:{}",
                folder
                    .lexgen(&format!("show {source} --as regex"))
                    .ok()
                    .trim()
            ))
            .ok();
    }
}

#[test]
fn a_difference_comes_with_a_shortest_input() {
    let ran = Folder::new().lexgen("equiv regex:(ab)* regex:(ab){0,2}");
    assert_eq!(
        (ran.status, ran.out.as_str()),
        (
            1,
            "different on \"ababab\"\n  accepted by regex:(ab)*\n  rejected by regex:(ab){0,2}\n"
        )
    );
}

#[test]
fn faulty_sources() {
    automaton("start p;p ab q;p")
        .lexgen("show a.fa")
        .fails(1, "a.fa:3:1");
    automaton("accept p")
        .lexgen("show a.fa")
        .fails(1, "no start");
    Folder::new()
        .lexgen("show textbook:a+")
        .fails(1, "`+` is union");
    Folder::new()
        .lexgen("show regex:a(")
        .fails(1, "unclosed group");
    Folder::new()
        .lexgen("show regex:[ab]*a[ab]{9} --complement --as regex")
        .fails(1, "`regex-length`");
}

const AWKWARD: &str = "%x S\n%%\n\\\"\\\\|\"*/\\\"#<&>\" ;\n[0-9]+ type\n<S>\\x01 B\n";

#[test]
fn pictures_keep_text_as_text_and_can_be_cut_down() {
    let folder = Folder::with_rules(AWKWARD);
    insta::assert_snapshot!(
        ["dot", "mermaid"]
            .map(|format| folder.lexgen(&format!("show t.lex --format {format}")).ok())
            .join("\n")
    );
    assert_eq!(states(&folder, "t.lex --rule type")[1]["rule"], "type");
    assert_eq!(states(&folder, "t.lex --mode S").len(), 2);
}

#[test]
fn without_graphviz_a_built_in_layout_draws_them() {
    let folder = Folder::with_rules(AWKWARD);
    let draw = |source| {
        let mut without_dot = folder.command(LEXGEN, &["show", source, "--format", "svg"]);
        without_dot.env("PATH", "");
        finish(without_dot, b"")
    };
    let svg = draw("t.lex").ok();
    assert!(
        svg.starts_with("<svg") && svg.contains("#&lt;&amp;&gt;"),
        "{svg}"
    );
    // The last four symbols decide, so there are 16 states, with two edges each.
    let svg = draw("textbook:(0+1)*1(0+1)(0+1)(0+1)").ok();
    assert_eq!(svg.matches("data-state=").count(), 16);
    assert_eq!(svg.matches("data-edge=").count(), 32);
    assert!(!svg.contains("NaN"), "{svg}");
    assert_eq!(draw("textbook:∅").ok().matches("data-state=").count(), 1);
    draw("regex:[ab]*a[ab]{9}").fails(2, "install Graphviz");
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_them() {
    let svg = Folder::with_rules(AWKWARD)
        .lexgen("show t.lex --format svg")
        .ok();
    assert!(
        svg.contains("<svg") && svg.contains("#&lt;&amp;&gt;"),
        "{svg}"
    );
}

#[test]
fn keeping_a_byte_order_mark_is_a_difference() {
    let folder = Folder::with_rules("%%\n[a-z]+ Word");
    folder.write("keeps.lex", "%option bom=keep\n%%\n[a-z]+ Word");
    let ran = folder.lexgen("equiv t.lex keeps.lex");
    assert!(ran.status == 1 && ran.out.contains("bom=keep"), "{ran:?}");
}
