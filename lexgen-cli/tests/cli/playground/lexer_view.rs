//! The view "Lexer", used as the author of a lexer would use it.

use serde_json::json;

use super::browser::{BACKSPACE, Browser, END, ENTER, HOME, PASTE, REDO, UNDO};
use super::page::{CAPTION, SLIDER, TOKENS, open};
use crate::support::Folder;

const RULES: &str = "%x S\n%%\n[a-z]+ Name\n[0-9]+(\\.[0-9]+)? Number\n\"..\" Range\n\"*\" Star\n\
    \" \" ;\n\\n Newline\n\\\" Open -> push(S)\n<S>[^\"] Letter\n<S>\\\" Close -> pop\n\
    ' { lex.begin(S); }\n";
const NEXT: &str = "#lexer-view .next";

fn number(browser: &Browser, expression: &str) -> i64 {
    browser.evaluate(expression).as_f64().unwrap() as i64
}

#[test]
#[ignore = "needs a browser"]
fn a_pasted_sample_keeps_its_line_ends() {
    let folder = Folder::with_rules(RULES);
    let (browser, _playground) = open(&folder, "t.lex");
    let sample = "ab\r\ncd\nef\r\ngh";
    browser.copy(sample, "#sample");
    browser.replace_text("#sample", PASTE);
    browser.expect("#line-ends", "mixed");
    assert!(
        folder
            .lexgen_on("run t.lex --format tsv", sample)
            .out
            .contains("Name\t11\t13")
    );
    browser.expect_part("#token", "bytes 11..13");
    assert_eq!(
        number(&browser, "all('.unmatched[data-token] .line-end').length"),
        2
    );
    let ends = || browser.evaluate("all('.lf, .crlf, .cr').map((own) => own.className)");
    assert_eq!(ends(), json!(["crlf", "lf", "crlf"]));

    browser.press(&format!("{HOME}{BACKSPACE}"));
    browser.expect_part("#token", "bytes 7..11");
    assert_eq!(ends(), json!(["crlf", "lf"]));
    browser.type_into("#sample", UNDO);
    browser.expect_part("#token", "bytes 11..13");
    browser.post("/refresh", json!({}));
    browser.expect("#line-ends", "mixed");

    browser.click("#line-ends option[value=crlf]");
    browser.type_into("#sample", &format!("{ENTER}i"));
    browser.expect_part("#token", "bytes 16..17");
    browser.click("#line-ends option[value=lf]");
    browser.expect_part("#token", "bytes 12..13");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn steps_say_what_they_pass_over_and_stop_at_the_end() {
    let folder = Folder::with_rules(RULES);
    let (browser, _playground) = open(&folder, "t.lex");
    browser.replace_text("#sample", &format!("1 ab cd 2{HOME}"));
    browser.click("#part option[value='rule 0']");
    browser.expect(CAPTION, "Pass over \"1 \", where this rule cannot start.");
    browser.type_into(SLIDER, END);
    for _ in 0..2 {
        browser.click(NEXT);
        browser.expect(CAPTION, "Pass over \" 2\", where this rule cannot start.");
        browser.expect_part("#token", "bytes 7..8");
    }

    browser.click("#part option[value='mode 0']");
    browser.replace_text("#sample", &format!("\"xyz\"{HOME}"));
    browser.expect_part("#token", "Open");
    for _ in 0..4 {
        browser.click(NEXT);
    }
    browser.expect_part(CAPTION, r#""xyz\"" is read in the mode S."#);

    browser.replace_text("#sample", "1..2");
    browser.expect_part("#token", "Number \"2\"");
    browser.click("#lexer-view .play");
    browser.expect_part(CAPTION, "The token is Number, \"1\".");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn a_clicked_token_stays_and_unfollowed_code_is_always_noted() {
    let folder = Folder::with_rules(RULES);
    let (browser, _playground) = open(&folder, "t.lex");
    browser.replace_text("#sample", "a*b 'c");
    browser.expect_part(
        "#unfollowed:not([hidden])",
        "At 1:5, the code of the rule on line 12 may change the mode.",
    );
    // The right half of the star is nearer to the start of `b`.
    browser.drag("[data-token='1']", (2, 0), (2, 0));
    browser.expect_part("#token", "Star \"*\"");
    browser.point_at("[data-token='2']");
    browser.click("#token .link:nth-of-type(2)");
    browser.expect("#part", "rule 3");
    browser.expect_part("#token", "Star \"*\"");
    browser.point_at("[data-token='0']");
    browser.expect_part("#token", "Name \"a\"");
    browser.replace_text("#sample", "a");
    browser.expect("#unfollowed:not([hidden])", "");
}

#[test]
#[ignore = "needs a browser"]
fn the_sample_can_be_resized_and_undo_takes_back_a_word() {
    let folder = Folder::with_rules("%%\na A\n");
    let (browser, _playground) = open(&folder, "t.lex");
    let size = |side| number(&browser, &format!("all('.sample .editor')[0].offset{side}"));
    let (height, corner) = (
        size("Height"),
        (size("Width") / 2 - 5, size("Height") / 2 - 5),
    );
    browser.drag(".sample .editor", corner, (corner.0, corner.1 + 100));
    assert!(
        size("Height").abs_diff(height + 100) < 5,
        "{}",
        size("Height")
    );

    browser.type_into("#rules", "while While");
    for (keys, rest) in [(UNDO, "while "), (UNDO, ""), (REDO, "while ")] {
        browser.type_into("#rules", keys);
        browser.expect("#rules", &format!("%%\na A\n{rest}"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_long_sample_is_drawn_and_fetched_in_parts() {
    let folder = Folder::with_rules(RULES);
    let (browser, _playground) = open(&folder, "t.lex");
    browser.evaluate("all('#sample')[0].value = 'ab 12 cd 3\\n'.repeat(2000)");
    browser.type_into("#sample", "end");
    browser.expect_part("#token", "bytes 22000..22003");
    browser.expect_part(CAPTION, "Start in");
    // Of 16,001 tokens, only some dozens of lines can be near the box.
    assert!(number(&browser, &format!("all({TOKENS:?}).length")) < 500);

    browser.evaluate("performance.clearResourceTimings()");
    browser.drag("[data-token='15994']", (0, 0), (0, 0));
    browser.expect_part("#token", "bytes 21992..21994");
    let asked =
        "performance.getEntriesByType('resource').filter((own) => !own.name.endsWith('file'))";
    assert_eq!(browser.evaluate(&format!("{asked}.length")), 0);

    browser.evaluate("all('.sample .editor')[0].scrollTop = 0");
    browser.expect("[data-token='2']", "12");
    browser.drag("[data-token='2']", (0, 0), (0, 0));
    browser.expect_part("#token", "bytes 3..5");
    browser.type_into(SLIDER, END);
    browser.expect_part("#lexer-view .remark", "cover the tokens 1 to ");
    browser.click(NEXT);
    // The first token that starts at byte 512 or later.
    browser.expect_part("#token", "bytes 512..514");
    browser.click("#lexer-view .back");
    browser.expect(CAPTION, "\" \" is skipped.");
    browser.expect_quiet_console();
}

#[test]
#[ignore = "needs a browser"]
fn it_follows_an_enum_as_it_is_saved() {
    let source = |name: &str| {
        format!(
            "#[derive(Logos)] enum Other {{ #[token(\"x\")] X }}\n#[derive(Logos)]\nenum Token {{\n\
             #[regex(\"{name}\", intern)] Name(u32),\n#[token(\"if\")] If,\n}}\n"
        )
    };
    let folder = Folder::new();
    folder.write("t.rs", source("[a-z]+"));
    let (browser, _playground) = open(&folder, "t.rs:Token");
    browser.replace_text("#sample", "ab1if");
    browser.expect(TOKENS, "ab|1|if");
    browser.expect_part(
        "#token",
        "Name, line 4: matches as much, but has a lower priority",
    );
    browser.expect_part(
        "#unfollowed:not([hidden])",
        "The callback on line 4 is not run",
    );
    folder.write("t.rs", source("[a-z0-9]+"));
    browser.expect(TOKENS, "ab1if");
    folder.write("t.rs", source("("));
    browser.expect(".gutter .error", "4");
    browser.expect_quiet_console();
}
