//! Modes that inherit, and the changes of mode that a rule can make.

use lexgen::Lexer;

use crate::show;

#[test]
fn a_mode_has_the_rules_of_its_ancestors() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(Join: Query, Query: Initial, Initial: Blanks, Blanks), skip(" ", mode = Blanks))]
    enum Token {
        #[token("from", begin = Query)]
        From,
        #[token("join", mode = Query, begin = Join)]
        Join,
        #[token("on", mode = Join)]
        On,
        #[token(";", begin = Initial)]
        Semicolon,
        #[regex("[a-z]+")]
        Name,
        #[eof]
        End,
        #[eof(mode = Query)]
        Unfinished,
        #[unmatched]
        Other,
    }
    assert_eq!(
        show(Token::lexer("join from on join on ?? join; on")),
        "Name:join From:from Name:on Join:join On:on Other:?? Join:join Semicolon:; Name:on End:"
    );
    assert_eq!(
        show(Token::lexer("from join")),
        "From:from Join:join Unfinished:"
    );
}

#[derive(Lexer, Debug)]
#[lexer(modes(After, Inner))]
enum Bracket {
    #[token("(", push = Inner, begin = After)]
    Open,
    #[token(")", mode = *, pop(if_any))]
    Close,
    #[token("x")]
    Before,
    #[token("x", mode = Inner)]
    Inside,
    #[token("x", mode = After)]
    Behind,
}

#[test]
fn begin_chooses_the_mode_that_a_push_comes_back_to() {
    assert_eq!(
        show(Bracket::lexer("x(x)x")),
        "Before:x Open:( Inside:x Close:) Behind:x"
    );
}

#[test]
fn a_pop_can_do_nothing_on_an_empty_stack() {
    assert_eq!(
        show(Bracket::lexer(")x())x")),
        "Close:) Before:x Open:( Close:) Close:) Behind:x"
    );
}

#[test]
fn a_capitalized_callback_after_a_mode_is_still_a_callback() {
    const REFUSE: fn(&mut lexgen::Scanner<'_, Token>) -> bool = |_| false;
    #[derive(Lexer, Debug)]
    enum Token {
        #[token("a", mode = Initial, REFUSE)]
        A,
    }
    assert_eq!(show(Token::lexer("a")), "!:a");
}

#[test]
fn a_rule_that_leaves_its_mode_can_match_nothing_before_its_look_ahead() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(After), skip(",", mode = After, begin = Initial))]
    enum Row {
        #[regex("[^,]*", followed_by = ",", begin = After)]
        Field,
    }
    assert_eq!(show(Row::lexer("a,,b,")), "Field:a Field: Field:b");
}

#[test]
fn an_empty_token_obeys_both_look_aheads_and_loses_to_any_text() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(After), skip("..", mode = After, begin = Initial))]
    enum Token {
        #[regex("", followed_by = "é[a-c]|xy", not_followed_by = "éc", begin = After, priority = 9)]
        Empty,
        #[token("x")]
        X,
    }
    assert_eq!(
        show(Token::lexer("éaécédxy")),
        "Empty: !:é !:c !:é !:d X:x !:y"
    );
}
