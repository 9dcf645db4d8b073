//! The adapter for indentation, and the Python example that stands on it.

use std::process::Command;

use lexgen::indentation::{Indented, Indents, Mismatch, Role};
use lexgen::{Lexer, Position};
use lexgen_examples::python::Token;

/// `expected` has each token's text, with `;` for a line end, `>` and `<` for a block, and `!` for
/// an error.
#[track_caller]
fn check(text: &str, expected: &str) {
    let shown = Token::lexer(text)
        .indented()
        .map(|(item, span)| match item {
            Ok(Token::Newline) => ";",
            Ok(Token::Indent) => ">",
            Ok(Token::Dedent) => "<",
            Ok(_) => &text[span],
            Err(_) => "!",
        });
    assert_eq!(shown.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn blocks_open_and_close() {
    check("a\n b\n  c\nd\n", "a ; > b ; > c ; < < d ;");
    check("a\r\n b\r\nc\r\n", "a ; > b ; < c ;");
    check("  a\nb", "> a ; < b ;");
    check("\u{feff} a\n b", "> a ; b ; <");
}

#[test]
fn blank_lines_and_comments_do_not_count() {
    check("\n\na\n\n  \n      # c\n b # d\n#\n b\n", "a ; > b ; b ; <");
}

#[test]
fn brackets_suspend_it() {
    check("a (\n  b [\nc]\n )\n d", "a ( b [ c ] ) ; > d ; <");
    check(")\n a", ") ; > a ; <");
}

#[test]
fn a_tab_goes_to_the_next_stop() {
    check(
        "a\n\tb\n        c\n   \td\n\t e",
        "a ; > b ; c ; d ; > e ; < <",
    );
    check("a\n  \x0cb", "a ; b ;");
}

#[test]
fn the_end_closes_everything() {
    check("", "");
    check("  # c", "");
    check("a\n b\n  c", "a ; > b ; > c ; < <");
    check("a\n b (\n", "a ; > b ( ; <");
    check("a\n b\n   ", "a ; > b ; <");
}

#[test]
fn a_dedent_to_no_level_is_one_error_at_its_line() {
    let text = "a\n    b\n      c\n  dd\n  e\nf";
    check(text, "a ; > b ; > c ; < ! dd ; e ; < f ;");
    let mut tokens = Token::lexer(text).indented();
    let error = tokens.find_map(|(item, _)| item.err()).unwrap();
    assert_eq!(&text[error.span()], "dd");
    assert_eq!(tokens.position(), Position { line: 4, column: 3 });
}

#[test]
fn any_tokens_will_do_and_none_need_be_lost() {
    impl Indents for Letter {
        const INDENT: Self = Self('>');
        const DEDENT: Self = Self('<');
        const LINE_END: Self = Self('$');
        const IGNORED_LINE_END: Option<Self> = Some(Self('~'));
        const TAB: usize = 2;

        fn role(&self) -> Role {
            match self.0 {
                '\n' => Role::LineEnd,
                ' ' | '\t' | '#' => Role::Trivia,
                _ => Role::Code,
            }
        }
    }
    struct Letter(char);

    let text = "a\n #\n\tb\n  c";
    let letters = text.char_indices();
    let letters = letters.map(|(at, letter)| (Ok::<_, Mismatch>(Letter(letter)), at..at + 1));
    let shown = Indented::new(text, letters).map(|(item, _)| item.unwrap().0);
    assert_eq!(shown.collect::<String>(), "a\n #~\t>b\n  c$<");
}

#[test]
fn each_kind_of_line_end_starts_a_line_and_a_semicolon_does_not() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " +", line_ends = unicode)]
    enum Piece {
        #[token("a")]
        Name,
        #[regex(r"\r\n|[;\r\n\u{2028}\u{2029}]")]
        End,
        In,
        Out,
    }
    impl Indents for Piece {
        const INDENT: Self = In;
        const DEDENT: Self = Out;
        const LINE_END: Self = End;

        fn role(&self) -> Role {
            if *self == End {
                Role::LineEnd
            } else {
                Role::Code
            }
        }
    }
    use Piece::*;

    let pieces = |text: &str| -> Vec<Piece> {
        let items = Piece::lexer(text).indented();
        items.map(|(item, _)| item.unwrap()).collect()
    };
    for end in ["\n", "\r\n", "\r", "\u{2028}", "\u{2029}"] {
        assert_eq!(
            pieces(&format!("a{end} a;   a;a{end}a")),
            [
                Name, End, In, Name, End, Name, End, Name, End, Out, Name, End
            ],
            "{end:?}"
        );
    }
    // This would take hours if each statement searched back to the start of the line.
    assert_eq!(pieces(&"a;".repeat(500_000)).len(), 1_000_000);
}

/// Prints each file of the library, a tab, and its kinds. It leaves out those that `tokenize` refuses.
const KINDS_OF_LIBRARY: &str = "
import pathlib, sys, tokenize
left_out = {'ENCODING', 'COMMENT', 'NL', 'ENDMARKER'}
for path in sorted(pathlib.Path(tokenize.__file__).parent.rglob('*.py')):
    if 'site-packages' in path.parts:
        continue
    try:
        with path.open('rb') as file:
            kinds = [tokenize.tok_name[own.type] for own in tokenize.tokenize(file.readline)]
    except (SyntaxError, UnicodeError, tokenize.TokenError):
        continue
    print(path, ' '.join(kind for kind in kinds if kind not in left_out), sep='\\t')
";

#[test]
#[ignore = "needs Python 3.11"]
fn python_is_divided_as_tokenize_divides_its_library() {
    let output_of = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{message}");
        String::from_utf8(output.stdout).unwrap()
    };
    let library = output_of("python3.11", &["-c", KINDS_OF_LIBRARY]);
    assert!(library.lines().count() > 500);
    for (path, expected) in library.lines().map(|line| line.split_once('\t').unwrap()) {
        let printed = output_of(env!("CARGO_BIN_EXE_python"), &[path]);
        let mut lines = printed.lines();
        for kind in expected.split_whitespace() {
            let line = lines.next().unwrap_or_default();
            assert_eq!(line.split(' ').next(), Some(kind), "{path}: {line}");
        }
        assert_eq!(lines.next(), None, "{path}");
    }
}
