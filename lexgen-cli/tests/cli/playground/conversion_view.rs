//! The view "Regex or automaton", used as a student would use it.

use serde_json::json;

use super::Playground;
use super::browser::{BACKSPACE, Browser, END, ENTER, PASTE, RIGHT};
use super::page::{CAPTION, MARKED_STATES, SLIDER, open};
use crate::support::Folder;

const TITLE: &str = "#conversion-view figcaption";
const FINDINGS: &str = "#source-findings";
/// `B` and `C` are alike, and nothing is accepted from `T`.
const WITH_TRAP: &str = "start A\naccept B C\nA a B\nA b T\nB a C\nB b T\nC a B\nC b T\nT a,b T\n";

fn open_automaton(text: &str) -> (Folder, Browser, Playground) {
    let folder = Folder::new();
    folder.write("m.fa", text);
    let (browser, playground) = open(&folder, "m.fa");
    (folder, browser, playground)
}

#[test]
#[ignore = "needs a browser"]
fn it_minimizes_round_by_round_and_says_what_it_leaves_out() {
    let (_folder, browser, _playground) = open_automaton(WITH_TRAP);
    browser.choose("conversion", "rounds");
    browser.expect_part(CAPTION, "The blocks are {A,T} {B,C}.");
    browser.type_into(SLIDER, RIGHT);
    browser.expect(
        CAPTION,
        "Round 1: a splits {A,T}: it leads {A} into {B,C}, and {T} into {A,T}.",
    );
    browser.expect(MARKED_STATES, "A|T");
    browser.expect("td.changed", "{B,C}|{A,T}");
    browser.press(END);
    browser.expect_part(CAPTION, "Nothing is accepted from {T}");
    browser.expect("#conversion-view .state text", "m0|{A}|m1|{B,C}");

    browser.choose("conversion", "kleene");
    browser.expect_part(CAPTION, "passes through {T}, which is left out");
    browser.type_into(SLIDER, END);
    browser.expect_part(CAPTION, "The answer is R(A,B,3) ∪ R(A,C,3) = a");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn the_alphabet_and_the_notation_are_the_students() {
    let (_folder, browser, _playground) = open_automaton("start p\naccept q\np 0 q\n");
    browser.type_into("#alphabet", "01");
    browser.expect("#conversion-view .state text", "p|q");
    browser.click("#complement");
    browser.choose("conversion", "eliminate");
    browser.replace_text("#source", "start p");
    for list in ["0,1", "{0,1}", "0 1"] {
        browser.replace_text("#alphabet", list);
        browser.expect("#result", "[01]*");
    }
    browser.replace_text("#alphabet", "01,");
    browser.expect_part(FINDINGS, "\",\" is a letter");
    browser.replace_text("#alphabet", "ab");
    browser.click("#complement");

    browser.choose("notation", "textbook");
    browser.replace_text("#source", "aa*b");
    browser.expect("#result", "aa*b");
    browser.replace_text("#source", "a+");
    browser.click("#signs button");
    browser.press("+");
    browser.click("#signs button:last-child");
    browser.expect("#source", "a+ε+∅");
    browser.expect("#result", "ε+a");
    browser.choose("conversion", "dfa");
    for empty in ["ε", ENTER] {
        browser.replace_text("#word", "b");
        browser.expect_part(CAPTION, "The text is rejected.");
        browser.replace_text("#word", empty);
        browser.expect_part(CAPTION, "The empty text is accepted.");
    }

    browser.replace_text("#alphabet", "abc");
    browser.replace_text("#source", "a*b*c*");
    browser.choose("conversion", "nfa");
    // The start, and a state after each letter, from which that letter and the later ones go on.
    browser.expect(TITLE, "NFA without ε: 4 states and 9 edges");
    browser.expect_part("#conversion-view td", "{q0, q1, ");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn slips_get_a_word_that_fits() {
    let (_folder, browser, _playground) = open_automaton(WITH_TRAP);
    for (source, place, words) in [
        (
            "start p\naccept q1, q2",
            FINDINGS,
            "Warning on line 2: q1, is read as the name",
        ),
        (
            "start p\nfinal q1 q2",
            FINDINGS,
            "write accept in its place",
        ),
        ("start", FINDINGS, "start needs the name of a state"),
        (BACKSPACE, CAPTION, "Type an automaton"),
    ] {
        browser.replace_text("#source", source);
        browser.expect_part(place, words);
    }
    browser.choose("notation", "textbook");
    browser.replace_text("#source", "λ+a");
    browser.expect_part(FINDINGS, "Note on line 1: λ is read as ε");
}

#[test]
#[ignore = "needs a browser"]
fn the_question_outlives_a_reload_an_error_and_the_server() {
    let (folder, browser, playground) = open_automaton(WITH_TRAP);
    browser.choose("notation", "regex");
    browser.replace_text("#source", "a");
    browser.type_into("#alphabet", "ab");
    browser.click("#complement");
    browser.choose("conversion", "min");
    browser.replace_text("#word", "b");
    browser.click("#format option[value=DOT]");
    browser.expect_part("#result", "digraph");
    browser.type_into("#source", "(");
    browser.expect_part(FINDINGS, "unclosed group");
    browser.type_into("#source", "a)");
    browser.expect_part("#result", "digraph");

    browser.post("/refresh", json!({}));
    browser.expect("#source, #alphabet, #format, #word", "a(a)|ab|DOT|b");
    browser.expect("#conversion-view :checked[name]", "regex|min");
    browser.type_into(SLIDER, END);
    browser.expect_part(CAPTION, "The text is accepted.");

    let port = playground.port.to_string();
    drop(playground);
    browser.replace_text("#word", "aa");
    browser.expect_part("#failure:not([hidden])", "does not answer");
    browser.expect_part(".stale .caption", "accepted");
    let _again = Playground::start(&folder, &["m.fa", "--port", &port]);
    browser.expect_part(CAPTION, "The text is rejected.");
    browser.expect(".stale, #failure:not([hidden])", "");
}

#[test]
#[ignore = "needs a browser"]
fn a_result_too_large_to_draw_can_be_copied() {
    let (_folder, browser, _playground) = open_automaton(WITH_TRAP);
    browser.choose("conversion", "min");
    browser.click("#format option[value='.fa']");
    browser.expect_part("#result", "start m0");
    browser.choose("notation", "regex");
    browser.replace_text("#source", "a{2500}");
    browser.expect_part(CAPTION, "too big to read as a picture");
    browser.expect_part("#result", "m2499 a m2500");
    browser.click("#copy");
    browser.expect("#copy", "Copied");
    browser.choose("notation", "fa");
    browser.replace_text("#source", PASTE);
    browser.expect_part("#source", "m2499 a m2500");
}
