//! `Tokens`, `state` and `resume`.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use lexgen::{Keepable, Lexer, Tokens, TokensIter};

thread_local!(static WORDS_LEXED: Cell<usize> = const { Cell::new(0) });

#[derive(Lexer, Clone, Debug, PartialEq, Eq, Hash)]
#[lexer(skip " +", modes(Inner))]
enum Token {
    #[regex("[a-z]+", |_| WORDS_LEXED.set(WORDS_LEXED.get() + 1))]
    Word,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex("[/*]")]
    Operator,
    #[token("(", mode = *, push = Inner)]
    Open,
    #[token(")", mode = Inner, pop)]
    Close,
}

fn edit(
    tokens: &mut Tokens<Token>,
    text: &mut String,
    at: usize,
    len: usize,
    new: &str,
) -> (std::ops::Range<usize>, usize) {
    text.replace_range(at..at + len, new);
    WORDS_LEXED.set(0);
    let changed = tokens.edit(text, at..at + len, new.len());
    let words = WORDS_LEXED.get();
    assert!(tokens.iter().eq(Token::lexer(text).spanned()));
    (changed, words)
}

#[test]
fn the_work_follows_the_damage() {
    let mut text = format!("/* {}", "word ? ".repeat(5000));
    let mut tokens = Tokens::<Token>::new(&text);
    // The `/` has looked for the comment's end, so it is lexed again, but no word between is.
    let (changed, words) = edit(&mut tokens, &mut text, 3 + 7 * 2500, 1, "x");
    assert_eq!((changed, words), (0..5003, 1));
    // Closing the comment changes all before, but after it only the word that lost its blank.
    assert_eq!(
        edit(&mut tokens, &mut text, 3 + 7 * 4000, 0, "*/"),
        (0..2, 1)
    );
    // Splitting a word makes two.
    assert_eq!(
        edit(&mut tokens, &mut text, 5 + 7 * 4500 + 1, 0, " "),
        (1001..1003, 2)
    );
}

#[test]
fn tokens_are_found_by_index_and_by_offset() {
    let tokens = Tokens::<Token>::new("ab  c ");
    assert_eq!(
        (tokens.len(), tokens.get(1), tokens.get(2)),
        (2, Some((Ok(Token::Word), 4..5)), None)
    );
    let spans: Vec<_> = (0..7)
        .map(|offset| tokens.at(offset).map(|(_, span)| span))
        .collect();
    assert_eq!(
        spans,
        [Some(0..2), Some(0..2), None, None, Some(4..5), None, None]
    );
    assert_eq!(
        [2, 5, usize::MAX].map(|offset| tokens.index_at(offset)),
        [1, 2, 2]
    );
    assert!(Tokens::<Token>::new("").is_empty());
}

#[test]
fn an_edit_that_does_not_fit_lexes_everything() {
    let mut tokens = Tokens::<Token>::new("a b c");
    assert_eq!(tokens.edit("* é", 9..12, 1), 0..2);
    assert!(tokens.iter().eq(Token::lexer("* é").spanned()));
}

#[test]
fn a_state_goes_on_in_another_text() {
    let state_after = |text: &str| {
        let mut lex = Token::lexer(text);
        lex.by_ref().for_each(drop);
        lex.state()
    };
    // The stack outgrows the scanner at about this depth, and is then stored in another way.
    for depth in 28..36 {
        let state = state_after(&"(".repeat(depth));
        assert_eq!(state, state_after(&("(".repeat(depth + 3) + ")))")));
        assert_ne!(state, state_after(&"(".repeat(depth + 1)));
        let text = format!("é{}a", ")".repeat(depth));
        let last = Token::resume(&text, 2, state).spanned().nth(depth);
        assert_eq!(last, Some((Ok(Token::Word), 2 + depth..3 + depth)));
    }
}

#[test]
fn offsets_that_an_action_takes_from_an_error_are_renewed() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    enum Token {
        #[token("-")]
        Dash,
        #[token("p", |lex| lex.peek()?.as_ref().err().map(|error| error.span().start))]
        Peeked(usize),
        #[token("m", |lex| { lex.more(); lex.error().span().start })]
        Made(usize),
        #[token("c", |lex| Some(lex.clone().next()?.err()?.span().start))]
        Cloned(usize),
    }
    for text in ["-p?", "-m?", "-c?"] {
        let (mut tokens, longer) = (Tokens::<Token>::new(text), format!("-{text}"));
        tokens.edit(&longer, 0..0, 1);
        assert!(tokens.iter().eq(Token::lexer(&longer).spanned()), "{text}");
    }
}

#[test]
fn at_finds_a_token_that_starts_before_a_queued_one() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(skip("#", |lex| { lex.enqueue(Token::Queued); lex.more() }))]
    enum Token {
        #[token("a")]
        Letter,
        Queued,
    }
    let tokens = Tokens::<Token>::new("#a");
    assert_eq!(tokens.at(0), Some((Ok(Token::Letter), 0..2)));
    assert_eq!(tokens.at(2), None);
}

#[test]
fn a_splice_keeps_a_list_beside_the_tokens_in_step() {
    let mut tokens = Tokens::<Token>::new("a /* b * c d e");
    let kinds = |tokens: TokensIter<Token>| tokens.map(|(kind, _)| kind.ok()).collect::<Vec<_>>();
    let mut list = kinds(tokens.iter());
    let splice = tokens.splice("a /* b */ c d e", 8..8, 1);
    // One comment takes the place of `/`, `*`, `b` and `*`.
    assert_eq!((&splice.old, &splice.new), (&(1..5), &(1..2)));
    assert_eq!((splice.old_bytes, splice.new_bytes), (1..8, 1..9));
    list.splice(splice.old, kinds(tokens.iter()).drain(splice.new));
    assert_eq!(list, kinds(tokens.iter()));

    let unfitting = tokens.splice("x y", 40..41, 0);
    assert_eq!((unfitting.old, unfitting.new), (0..5, 0..2));
    assert_eq!((unfitting.old_bytes, unfitting.new_bytes), (0..15, 0..3));
}

#[test]
fn they_are_an_ordinary_collection() {
    let tokens = Tokens::<Token>::new("a * b");
    let expected = [
        (Ok(Token::Word), 0..1),
        (Ok(Token::Operator), 2..3),
        (Ok(Token::Word), 4..5),
    ];
    assert_eq!(Vec::from_iter(&tokens), expected);
    assert_eq!(Vec::from_iter(tokens.clone()), expected);
    assert!(tokens.iter().rev().eq(expected.iter().rev().cloned()));
    assert_eq!(
        [1, 3, usize::MAX].map(|first| tokens.iter_from(first).len()),
        [2, 0, 0]
    );
    assert_eq!(
        format!("{:?}", tokens.iter_from(1)),
        format!("{:?}", &expected[1..])
    );

    let mut typed = Tokens::default();
    assert!(typed.is_empty());
    typed.edit("x / y", 0..0, 5);
    assert_eq!(typed, tokens);
    assert_ne!(Tokens::new("a *  b"), tokens);
    assert_ne!(Tokens::new("a *"), tokens);
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&typed), hasher.hash_one(&tokens));
}

#[test]
fn the_text_may_be_anything_that_dereferences_to_it() {
    struct Doc<T: Keepable> {
        tokens: Tokens<T>,
        text: String,
    }
    fn open<T: Keepable<Text = str, State: Default>>(text: String) -> Doc<T> {
        Doc {
            tokens: Tokens::new(&text),
            text,
        }
    }
    let text = String::from("a b");
    let doc: Doc<Token> = Doc {
        tokens: Tokens::new(&text),
        text,
    };
    assert_eq!(doc.tokens.len(), 2);
    assert_eq!(open(doc.text.clone()).tokens, doc.tokens);
    assert_eq!(Tokens::<Token>::new(&Rc::new(doc.text)), doc.tokens);

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Byte {
        #[token(b"\xff")]
        High,
    }
    let bytes: Tokens<Byte> = Tokens::with_extras(&Vec::from([0xff]), ());
    assert_eq!(bytes, Tokens::<Byte>::new(b"\xff"));
}
