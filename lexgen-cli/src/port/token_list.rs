//! Reads the names of the tokens from a yacc or Bison grammar, or from a header.

use std::collections::BTreeSet;

use lexgen_lexfile::read::c::{self, Token, is_name, words};

/// The directives that declare tokens.
const DECLARING: [&str; 7] = [
    "token",
    "term",
    "left",
    "right",
    "nonassoc",
    "binary",
    "precedence",
];

/// The tokens that a grammar declares, or the constants of a header.
pub fn listed_tokens(text: &str) -> BTreeSet<String> {
    // A grammar's comments, literals and names are those of C.
    let tokens = c::tokenize(text, &(0..text.len()));
    let opens_rules = |pair: &[Token]| pair[0].starts_line && words(pair) == ["%", "%"];
    if tokens.windows(2).any(opens_rules) {
        in_grammar(&words(&tokens))
    } else {
        in_header(&tokens)
    }
}

fn in_grammar(mut rest: &[&str]) -> BTreeSet<String> {
    let (mut names, mut prefix, mut sections) = (Vec::new(), "", 1);
    while sections < 3 {
        rest = match rest {
            [] => break,
            ["%", "%", later @ ..] => {
                sections += 1;
                later
            }
            ["%", "{", code @ ..] => {
                let len = code.windows(2).position(|pair| pair == ["%", "}"]);
                len.map_or(&[], |len| &code[len + 2..])
            }
            ["{", ..] => after_brackets(rest, |word| match word {
                "{" => 1,
                "}" => -1,
                _ => 0,
            }),
            [
                "%",
                "define",
                "api",
                ".",
                "token",
                ".",
                "prefix",
                value @ ..,
            ] => {
                if let ["{", word, "}", ..] | [word, ..] = value {
                    prefix = Some(word.trim_matches('"'))
                        .filter(|word| is_name(word))
                        .unwrap_or("");
                }
                value
            }
            ["%", directive, list @ ..] if DECLARING.contains(directive) => {
                declared(list, &mut names)
            }
            [_, later @ ..] => later,
        };
    }
    if !names.is_empty() {
        // Bison adds these to every grammar.
        names.extend(["YYerror", "YYUNDEF"]);
    }
    // The prefix goes before a token's constant, and not into the name of its constructor.
    let spellings = |name: &str| [name.to_owned(), format!("{prefix}{name}")];
    names.into_iter().flat_map(spellings).collect()
}

/// Adds the names of one directive, and gives what follows it.
fn declared<'a, 'w>(mut rest: &'a [&'w str], names: &mut Vec<&'w str>) -> &'a [&'w str] {
    loop {
        rest = match rest {
            [] | ["%" | ";", ..] => return rest,
            ["<", ..] => after_brackets(rest, |word| match word {
                "<" => 1,
                ">" => -1,
                ">>" => -2,
                _ => 0,
            }),
            // An alias that is marked for translation.
            ["_", "(", later @ ..] => later,
            [word, later @ ..] => {
                names.extend(is_name(word).then_some(word));
                later
            }
        };
    }
}

fn after_brackets<'a, 'w>(words: &'a [&'w str], depth_change: fn(&str) -> i32) -> &'a [&'w str] {
    let mut depth = 0;
    let last = words.iter().position(|word| {
        depth += depth_change(word);
        depth <= 0
    });
    last.map_or(&[], |last| &words[last + 1..])
}

fn in_header(tokens: &[Token]) -> BTreeSet<String> {
    let (mut names, mut code) = (Vec::new(), Vec::new());
    for line in tokens.chunk_by(|_, next| !next.starts_line) {
        match words(line)[..] {
            ["#", "define", name, ref value @ ..] => {
                let starts_with_digit =
                    |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
                let is_number = matches!(c::unwrapped(value), [word] if starts_with_digit(word));
                names.extend(is_number.then_some(name));
            }
            ["#", ..] => {}
            ref line => code.extend(line),
        }
    }
    let mut is_in_enum = false;
    for pair in code.windows(2) {
        is_in_enum = pair[0] == "enum" || (is_in_enum && !matches!(pair[0], "}" | ";" | ")"));
        match *pair {
            ["{" | ",", name] if is_in_enum && is_name(name) => names.push(name),
            // Under `api.token.prefix`, a constructor's name differs from its constant's.
            ["symbol_type", function] => names.extend(function.strip_prefix("make_")),
            _ => {}
        }
    }
    names.into_iter().map(String::from).collect()
}
