//! `show --as min`, and its steps.

use serde_json::{Value, json};

use crate::support::Folder;

/// The DFA of `(a|b)*abb` that the subset construction gives, and a state that nothing leads to.
const ENDS_IN_ABB: &str = "start A\naccept E\nA a B\nA b C\nB a B\nB b D\nC a B\nC b C\n\
    D a B\nD b E\nE a B\nE b C\nU a A\n";

fn automaton(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("m.fa", text);
    folder
}

#[test]
fn merged_states_have_their_authors_names() {
    let shown = automaton("start B\naccept C\nB a A\nA a B\nA b C\nB b C\n").lexgen("show m.fa");
    assert!(shown.ok().contains("m0     {A,B}"));
}

#[test]
fn each_round_names_the_symbol_that_splits_a_block() {
    let shown = automaton(ENDS_IN_ABB)
        .lexgen("show m.fa --as min --steps")
        .ok();
    let rounds = "\
No text leads to {U}, which is left out.
round 0: states are told apart by what they accept
  blocks: {A,B,C,D} {E}
round 1
  b splits {A,B,C,D}: it leads {A,B,C} into {A,B,C,D}, and {D} into {E}
  blocks: {A,B,C} {D} {E}
round 2
  b splits {A,B,C}: it leads {A,C} into {A,B,C}, and {B} into {D}
  blocks: {A,C} {B} {D} {E}
round 3: no symbol splits a block
Each block becomes one state.";
    assert_eq!(shown.split("\n\n").nth(1), Some(rounds));
    assert!(shown.contains("m0     {A,C}"), "{shown}");
}

#[test]
fn a_missing_arc_and_a_trap_are_one_block() {
    let folder = automaton("start p\naccept q\np a q\np b trap\ntrap a trap\n");
    let shown = folder.lexgen("show m.fa --steps").ok();
    assert!(
        shown.contains("Each missing arc leads to an added state, ∅."),
        "{shown}"
    );
    assert!(
        shown.contains("Nothing is accepted from {trap,∅}"),
        "{shown}"
    );

    let shown = folder.lexgen("show m.fa --steps --format json").ok();
    let split = json!({ "block": ["p", "trap", "∅"], "on": "a", "parts": [
        { "states": ["p"], "into": 1 },
        { "states": ["trap", "∅"], "into": 0 },
    ]});
    let steps = json!([
        { "splits": [], "blocks": [["p", "trap", "∅"], ["q"]] },
        { "splits": [split], "blocks": [["p"], ["q"], ["trap", "∅"]] },
    ]);
    assert_eq!(
        serde_json::from_str::<Value>(&shown).unwrap()["steps"],
        steps
    );
}

#[test]
fn a_lexers_states_start_out_apart_by_their_rules() {
    let folder = Folder::with_rules("%%\na A\nb B\n");
    let shown = folder.lexgen("show t.lex --steps").ok();
    assert!(shown.contains("blocks: {d0,∅} {d1} {d2}\n"), "{shown}");
    folder
        .lexgen("show t.lex --steps --format dot")
        .fails(2, "`--format table` or `json`");
    folder
        .lexgen("show t.lex --steps --as dfa")
        .fails(2, "`--as min`");
}
