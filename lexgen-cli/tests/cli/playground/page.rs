//! The page, used as a person would use it.

use serde_json::json;

use super::Playground;
use super::browser::{Browser, END, ENTER, HOME, LEFT, RIGHT, TAB};
use crate::support::Folder;

const RULES: &str = "%%\nif If\n[a-z]+ Name\n[0-9]+(\\.[0-9]+)? Number\n\\. Dot\n\" \" ;\n";
pub const TOKENS: &str = "[data-token]";
pub const CAPTION: &str = "main:not([hidden]) .caption";
pub const SLIDER: &str = "main:not([hidden]) input[type=range]";
pub const MARKED_STATES: &str = "main:not([hidden]) .state.marked text";

pub(super) fn open(folder: &Folder, file: &str) -> (Browser, Playground) {
    let playground = Playground::start(folder, &[file]);
    let browser = Browser::open(&playground.url);
    browser.expect_part(CAPTION, "Start in");
    (browser, playground)
}

#[test]
#[ignore = "needs a browser"]
fn it_follows_typing_the_pointer_and_the_file() {
    let folder = Folder::with_rules(RULES);
    let (browser, _playground) = open(&folder, "t.lex");
    browser.replace_text("#sample", "é iffy if");
    browser.expect(TOKENS, "é| |iffy| |if");
    browser.expect(".unmatched[data-token]", "é");
    browser.point_at("[data-token='2']");
    for part in [
        "Name \"iffy\"",
        "INITIAL",
        "bytes 3..7",
        "If, line 2: matches only \"if\"",
    ] {
        browser.expect_part("#token", part);
    }
    browser.point_at("[data-token='4']");
    browser.expect_part("#token", "Name, line 3: matches as much, but comes later");

    browser.replace_text("#rules", "%%\n[a-z]+ Name\nif If\n");
    browser.expect(".gutter .warning", "3");
    browser.expect_part("#rules-findings", "unreachable-rule");
    browser.type_into("#rules", "{DIGIT} Digit");
    browser.expect(".gutter .error", "4");
    browser.expect(".editor pre .error", "{DIGIT}");
    assert_eq!(folder.read("t.lex"), RULES);

    folder.write("letters.lex", "LETTER [a-z]\n");
    folder.write(
        "t.lex",
        "%include \"letters.lex\"\r\n%%\r\n{LETTER}+ Name\r\n. ;\r\n",
    );
    browser.expect(".color[data-token]", "iffy|if");
    folder.write("letters.lex", "LETTER [a-fé]\n");
    browser.expect(".color[data-token]", "é|ff|f");
    browser.post("/refresh", json!({}));
    browser.expect_part("#rules", "letters.lex");
    browser.click("#restore");
    browser.expect_part("#rules", "{DIGIT} Digit");
    browser.post("/refresh", json!({}));
    browser.expect_part("#rules", "{DIGIT} Digit");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn the_keyboard_steps_through_a_match_that_backs_up() {
    let folder = Folder::with_rules(RULES);
    let (browser, _playground) = open(&folder, "t.lex");
    browser.replace_text("#sample", &format!("1.x{LEFT}"));
    browser.expect_part("#token", "Name \"x\"");
    browser.press(HOME);
    browser.expect_part("#token", "Number \"1\"");
    let has_focus = || browser.evaluate("document.activeElement.className") == "next";
    assert!((0..12).any(|_| {
        browser.press(TAB);
        has_focus()
    }));
    for caption in ["which accepts Number.", "Read \".\"", "No arc reads \"x\"."] {
        browser.press(ENTER);
        browser.expect_part(CAPTION, caption);
    }
    browser.expect("#lexer-view .read, #lexer-view .refused", "1.|x");
    browser.press(ENTER);
    browser.expect(CAPTION, "Back up over \".\". The token is Number, \"1\".");
    browser.expect("#lexer-view .read, #lexer-view .refused", "1|.");
    browser.expect_part(MARKED_STATES, "|Number");

    browser.type_into("#stage input:checked", LEFT);
    browser.expect_part("#lexer-view figcaption", "DFA: ");
    browser.press(LEFT);
    browser.expect_part("#lexer-view figcaption", "ε-NFA: ");
    browser.click("#part option[value='rule 0']");
    browser.choose("stage", "min");
    browser.expect(
        "#lexer-view figcaption",
        "Minimal DFA: 3 states and 2 edges",
    );
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn it_converts_an_automaton_step_by_step() {
    let folder = Folder::new();
    folder.write("m.fa", "start p\naccept q\np a p\np ε q\nq b q\n");
    let (browser, _playground) = open(&folder, "m.fa");
    browser.expect(MARKED_STATES, "p|q");
    browser.replace_text("#word", "ab");
    browser.expect_part(CAPTION, "The text is accepted.");
    browser.type_into("#word", "a");
    browser.expect(CAPTION, "No arc reads \"a\". The text is rejected.");

    browser.choose("conversion", "subsets");
    browser.expect_part(CAPTION, "The ε-closure of the start is {p, q}.");
    browser.expect(".state.unfound text", "d1|{q}");
    browser.type_into(SLIDER, &RIGHT.repeat(2));
    browser.expect_part(
        CAPTION,
        "b leads to {q}. Its ε-closure, {q}, is a new, accepting state: d1.",
    );
    browser.expect(".state.unfound text", "");

    browser.choose("conversion", "eliminate");
    browser.expect("#result", "a*b*");
    browser.type_into(SLIDER, END);
    browser.expect("#conversion-view .state text", "start|accept");
    browser.expect("#conversion-view .edge.marked text", "a*b*");

    browser.choose("conversion", "kleene");
    browser.expect("td", "a?|ε|∅|b?");
    browser.type_into(SLIDER, END);
    browser.expect("td", "a*|a*b*|∅|b*");

    browser.choose("notation", "textbook");
    browser.replace_text("#source", "aa*");
    browser.click("#complement");
    browser.click("#textbook");
    browser.expect("#result", "ε");
    browser.post("/refresh", json!({}));
    browser.choose("notation", "textbook");
    browser.expect("#source", "aa*");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn colours_stay_under_their_text_on_a_long_line() {
    let folder = Folder::with_rules(format!("{RULES}<<EOF>> End\n"));
    let (browser, _playground) = open(&folder, "t.lex");
    browser.evaluate("all('#sample')[0].value = 'ab c '.repeat(3000)");
    browser.type_into("#sample", "end");
    browser.expect_part("#token", "Name \"end\"");
    // The outline of the chosen token follows one plain text, as in the field itself.
    let left = |selector: &str| {
        let found = browser.evaluate(&format!(
            "all({selector:?})[0].getBoundingClientRect().left"
        ));
        found.as_f64().unwrap()
    };
    let drift = left("[data-token='12000']") - left(".chosen");
    assert!(drift.abs() < 2.0, "{drift}");
}

#[test]
#[ignore = "needs a browser"]
fn text_stays_text_in_light_and_dark() {
    const MARKUP: &str = "<img src=x onerror=alert(1)>";
    let folder = Folder::with_rules(format!("%%\n\"{MARKUP}\" ;\n\"{MARKUP}\" Never\n"));
    let playground = Playground::start(&folder, &["t.lex"]);
    let browser = Browser::open(&playground.url);
    browser.expect_part("#rules-findings", "unreachable-rule");
    browser.replace_text("#sample", MARKUP);
    for place in [TOKENS, "#token", ".state title"] {
        browser.expect_part(place, MARKUP);
    }
    assert_eq!(browser.evaluate("all('img').length"), 0);

    let brightness = |theme: &str, property: &str| {
        browser.click(&format!("#theme option[value={theme}]"));
        let color = format!("getComputedStyle(document.body).{property}");
        let red = browser.evaluate(&format!(r"Number({color}.match(/\d+/)[0])"));
        red.as_u64().unwrap()
    };
    assert!(brightness("light", "backgroundColor") > 200 && brightness("light", "color") < 60);
    assert!(brightness("dark", "backgroundColor") < 60 && brightness("dark", "color") > 200);
    browser.expect_quiet_console();
}
