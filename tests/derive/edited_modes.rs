//! `Tokens` and the stack of modes.

use std::cell::Cell;

use lexgen::{ErrorKind, Lexer, Scanner, Splice, Tokens};

thread_local!(static ACTIONS_RUN: Cell<usize> = const { Cell::new(0) });

fn count(_: &mut Scanner<Token>) {
    ACTIONS_RUN.set(ACTIONS_RUN.get() + 1);
}

/// The manual's recipe for interpolation, in which every `{` pushes.
#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Str), skip " +")]
enum Token {
    #[regex("[a-z]+", count)]
    Name,
    #[token("{", count, push = Initial)]
    #[token("${", count, mode = Str, push = Initial)]
    Open,
    #[token("}", count, pop)]
    Close,
    #[token("\"", count, push = Str)]
    #[token("\"", count, mode = Str, pop)]
    Quote,
    #[regex(r#"([^"$\\]|\\.)+|\$"#, count, mode = Str)]
    Text,
}

/// Ten tokens, whose braces and quotes are balanced.
const BLOCK: &str = r#"f { "a ${ x } b" } "#;

/// Replaces `old` by `new` between `before` and `after`. Also returns how many actions that ran.
fn edit(before: &str, [old, new]: [&str; 2], after: &str) -> (Tokens<Token>, Splice, usize) {
    let mut tokens = Tokens::<Token>::new(&[before, old, after].concat());
    let text = [before, new, after].concat();
    ACTIONS_RUN.set(0);
    let splice = tokens.splice(&text, before.len()..before.len() + old.len(), new.len());
    let actions = ACTIONS_RUN.get();
    assert!(tokens.iter().eq(Token::lexer(&text).spanned()));
    (tokens, splice, actions)
}

#[test]
fn typing_or_deleting_an_opening_brace_lexes_only_its_neighbours() {
    // A word of the stack holds 31 of these modes.
    for depth in [0, 1, 30, 31, 32, 500] {
        let before = "{".repeat(depth) + &BLOCK.repeat(100);
        let after = BLOCK.repeat(400) + &"}".repeat(depth);
        let first = depth + 1000;
        let (_, typed, actions) = edit(&before, ["", "{"], &after);
        assert_eq!(
            (typed.old, typed.new, actions),
            (first..first + 1, first..first + 2, 2)
        );
        let (_, deleted, actions) = edit(&before, ["{", ""], &after);
        assert_eq!(
            (deleted.old, deleted.new, actions),
            (first..first + 2, first..first + 1, 1)
        );
    }
}

#[test]
fn a_later_brace_is_lexed_again_if_it_gains_or_loses_its_partner() {
    let after = [&BLOCK.repeat(100), "} ", &BLOCK.repeat(100), "} } }"].concat();
    // The `{`, the name after it, and the first stray `}`. From there on the stack is as it was.
    let (tokens, splice, actions) = edit("", ["", "{"], &after);
    assert_eq!((splice.new, actions), (0..1002, 3));
    assert_eq!(tokens.get(1001).unwrap().0, Ok(Token::Close));

    let (tokens, splice, _) = edit("", ["{", ""], &after);
    assert_eq!(splice.new, 0..1001);
    assert_eq!(
        tokens.get(1000).unwrap().0.unwrap_err().kind(),
        ErrorKind::EmptyStack
    );
}

#[test]
fn a_brace_that_now_returns_to_another_mode_changes_what_follows() {
    let (tokens, ..) = edit(r#""${ "#, ["", "{"], "x } y");
    assert_eq!(tokens.iter().next_back(), Some((Ok(Token::Name), 9..10)));
    let (tokens, ..) = edit(r#""${ "#, ["{", ""], "x } y");
    assert_eq!(tokens.iter().next_back(), Some((Ok(Token::Text), 7..9)));
}

#[test]
fn a_rule_for_the_end_of_input_sees_the_new_stack() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(modes(Inner))]
    enum Nested {
        #[token("(", mode = *, push = Inner)]
        Open,
        #[token("a", mode = *)]
        Letter,
        #[eof(mode = Inner, pop)]
        Unclosed,
    }
    use Nested::*;
    let mut tokens = Tokens::<Nested>::new("(aaa");
    tokens.edit("((aaa", 1..1, 1);
    let kinds: Vec<_> = tokens.iter().map(|(token, _)| token.unwrap()).collect();
    assert_eq!(
        kinds,
        [Open, Open, Letter, Letter, Letter, Unclosed, Unclosed]
    );
}

#[test]
fn the_mode_of_a_token_is_the_one_that_it_was_matched_in() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(modes(Tag), skip("<", mode = *, push = Tag))]
    enum Token {
        #[regex("[a-z]+", mode = *)]
        Word,
        #[token(">", mode = Tag, pop)]
        Close,
    }
    let (outside, inside) = (Some(TokenMode::Initial), Some(TokenMode::Tag));
    let mut tokens = Tokens::<Token>::new("a<b>c<?");
    let modes = |tokens: &Tokens<Token>| [0, 1, 2, 3, 4, 5].map(|index| tokens.mode(index));
    assert_eq!(
        modes(&tokens),
        [outside, inside, inside, outside, inside, None]
    );
    tokens.edit("<a<b>c<?", 0..0, 1);
    assert_eq!(
        modes(&tokens),
        [inside, inside, inside, inside, inside, None]
    );
}
