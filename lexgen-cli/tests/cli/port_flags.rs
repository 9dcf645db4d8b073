//! The flags and the advice of `lexgen port`, and the other commands on what it writes.

use crate::support::Folder;

const FLEX: &str = "%%\nof { FL; return kw_of; }\nif { FL; return kw_if; }\n\
    x { FL; return pendingToken; }\n[^a-z]+|[a-z] yyerror(\"stray\");\n";

#[test]
fn the_advice_leads_to_the_flags() {
    let folder = Folder::new();
    folder.write("s.l", FLEX);
    folder.write("g.y", "%token kw_of kw_if\n%%");
    let report = folder.lexgen("port s.l").err;
    let advice = report
        .split_once("what blocks the most rules:\n")
        .unwrap()
        .1;
    assert_eq!(
        advice,
        "  FL                           3 rules  `--ignore FL`, if it only tracks positions or logs\n  \
        names that may be variables  3 rules  `--tokens FILE`, with the grammar or its header\n  \
        yyerror                      1 rule   `--error yyerror`, if it reports an error\n\
        these flags can free up to 4 rules\n"
    );
    let ran = folder.lexgen("port s.l -o t.lex --ignore FL --tokens g.y --error yyerror");
    assert_eq!(
        ran.err,
        "translated 3 of 4 rules; 1 left as `todo!`:\n  s.l:4  x  return pendingToken\n"
    );
    let verdict = folder.lexgen("equiv s.l t.lex").ok();
    assert!(!verdict.contains("call other code"), "{verdict}");
    let swapped = folder
        .read("t.lex")
        .replace("of kw_of", "of kw_if")
        .replace("if kw_if", "if kw_of");
    folder.write("t.lex", swapped);
    assert_eq!(folder.lexgen("equiv s.l t.lex").status, 1);
}

#[test]
fn faulty_flags_are_refused() {
    let folder = Folder::new();
    folder.write("s.l", FLEX);
    folder.write("g.y", "%token A\n%%");
    for (flags, message) in [
        ("--tokens none.y", "cannot read none.y"),
        ("--tokens s.l", "it has no `%token`"),
        ("--ignore loc.step()", "only the name"),
        ("--ignore f --error f", "both"),
        ("--tokens g.y -o g.y --force", "input file"),
    ] {
        folder
            .lexgen(&format!("port s.l {flags}"))
            .fails(2, message);
    }
}

#[test]
fn run_still_labels_a_rule_with_a_name_that_port_doubts() {
    let folder = Folder::new();
    folder.write("s.l", "%%\na return leftParen;");
    assert!(folder.lexgen_on("run s.l", "a").ok().contains("leftParen"));
}

#[test]
fn a_port_without_tokens_is_equivalent_to_its_original() {
    for rules in [
        "a { ECHO; }\n.|\\n { REJECT; }\nb { ; }",
        "a { ECHO; }\nab { REJECT; }\n.|\\n { ; }",
    ] {
        let folder = Folder::new();
        folder.write("s.l", format!("%%\n{rules}\n"));
        folder.lexgen("port s.l -o t.lex").ok();
        folder.lexgen("equiv s.l t.lex").ok();
    }
}

#[test]
fn a_mode_that_only_a_todo_enters_is_not_unused() {
    let folder = Folder::new();
    folder.write("s.l", "%x S\n%%\na { depth++; BEGIN(S); }\n<S>b return B;");
    folder.lexgen("port s.l -o t.lex").ok();
    folder.lexgen("check t.lex --deny-warnings").ok();
}

#[test]
fn a_character_that_the_port_computes_is_not_called_different() {
    let folder = Folder::with_rules("%token Char(char)\n%%\n[a-z] Char(lex.slice().parse()?)");
    folder.write("s.l", "%%\n[a-z] return yytext[0];");
    let verdict = folder.lexgen("equiv s.l t.lex").ok();
    assert!(verdict.contains("by pattern alone: s.l:2"), "{verdict}");
}

#[test]
fn text_that_flex_drops_is_warned_of_at_its_line() {
    let folder = Folder::new();
    folder.write("s.l", "%%\n\"+\" | \"-\" return OP;\n\"*\" return STAR;\n");
    let ran = folder.lexgen("port s.l -o t.lex");
    assert!(
        ran.status == 0 && ran.err.contains("warning[dropped-text]") && ran.err.contains("s.l:2:7"),
        "{ran:?}"
    );
    assert_eq!(folder.tokens("+"), "STAR:+");
}
