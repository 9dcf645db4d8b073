//! Warns of patterns that are valid, but were written in another tool's syntax or pasted from a
//! web page, and so mean something else than their author thinks.
//!
//! Each test is narrow, since flex files use the same signs on purpose: `[ \b]`, `'.'`, `\1`.

use super::Patterns;
use super::class::is_posix_name;
use super::pieces::Piece;
use crate::automata::SymbolSet;
use crate::finding::{Finding, Place, Warning};
use crate::lex_syntax::code::Language;

/// The characters that open and close a quotation in print.
const CURLY_QUOTES: [(char, &str); 6] = [
    ('“', "a left double quotation mark"),
    ('”', "a right double quotation mark"),
    ('„', "a low double quotation mark"),
    ('‘', "a left single quotation mark"),
    ('’', "a right single quotation mark"),
    ('″', "a double prime"),
];
const DASHES: [(char, &str); 5] = [
    ('‐', "a typographic hyphen"),
    ('‑', "a no-break hyphen"),
    ('–', "an en dash"),
    ('—', "an em dash"),
    ('−', "a minus sign"),
];

/// The warnings about the pieces of one rule's pattern.
pub(super) fn in_pieces(patterns: &Patterns<'_, '_>, pieces: &[(Piece, Place)]) -> Vec<Finding> {
    let mut warnings = Vec::from_iter(word_boundary(patterns, pieces));
    let mut groups = 0;
    for (index, (piece, place)) in pieces.iter().enumerate() {
        // A lexer of bytes has a piece for each byte of a character.
        let Some(rest) = patterns.text.get(place.start..) else {
            continue;
        };
        let written = rest.get(..place.len()).unwrap_or_default();
        let warning = match piece {
            Piece::Open | Piece::OpenNamed(_) => {
                groups += usize::from(rest.starts_with('('));
                None
            }
            Piece::Class(_) => bare_posix_class(written, place)
                .or_else(|| unexpanded_definition(patterns, written, place))
                .or_else(|| dash_in_range(written, place))
                .or_else(|| code_point_escape(written, place)),
            Piece::Text(_) if rest.starts_with('"') => code_point_escape(written, place)
                .or_else(|| unexpanded_definition(patterns, written, place))
                .or_else(|| quoted_class(written, place)),
            Piece::Text(_) if rest.starts_with('\\') => back_reference(written, place, groups)
                .or_else(|| text_anchor(written, place, index, pieces.len()))
                .or_else(|| code_point_at(rest, place.start)),
            Piece::Text(_) if patterns.latin1.binary_search(&place.start).is_err() => {
                invisible_character(rest, place.start)
                    .or_else(|| bare_definition(patterns, place.start))
            }
            _ => None,
        };
        warnings.extend(warning);
    }
    warnings
}

/// The warning for a rule or a definition such as `'+'` or `“let”`, whose text is at `place`.
pub(super) fn wrong_quotes(patterns: &Patterns<'_, '_>, place: Place) -> Option<Finding> {
    let mut literals = Vec::new();
    let pattern = patterns.text.get(place.clone())?;
    let (opening, mut rest) = (pattern.chars().next()?, pattern);
    let curly = name_in(&CURLY_QUOTES, opening);
    let is_quote = |character| match curly {
        Some(_) => name_in(&CURLY_QUOTES, character).is_some(),
        None => character == '\'',
    };
    loop {
        let (inside, after) = rest.strip_prefix(is_quote)?.split_once(is_quote)?;
        // A flex file may well match a word between apostrophes, as XML has it.
        let takes_words = curly.is_some() || patterns.language == Language::Rust;
        is_literal(inside, takes_words, curly.is_some())
            .then(|| literals.push(format!("\"{inside}\"")))?;
        match after.strip_prefix('|') {
            Some(next) => rest = next,
            None if after.is_empty() => break,
            None => return None,
        }
    }
    let (kind, message) = match curly {
        Some(name) => (
            Warning::LookAlike,
            format!("{} is {name}, and does not quote", shown(opening)),
        ),
        None => (
            Warning::ForeignSyntax,
            "single quotes do not quote; they match themselves".into(),
        ),
    };
    let help = format!("write `{}`", literals.join("|"));
    Some(Finding::warning(kind, place, message).help(help))
}

/// Whether what stands between two quotes is more likely a text than a pattern for what is quoted.
fn is_literal(inside: &str, takes_words: bool, takes_dot: bool) -> bool {
    match inside {
        "" => false,
        "\\n" | "\\t" | "\\r" | "(" | ")" | "[" | "]" | "{" | "}" => true,
        "." => takes_dot,
        _ if inside.contains(char::is_alphanumeric) => {
            takes_words
                && inside
                    .chars()
                    .all(|part| part == '_' || part.is_alphanumeric())
        }
        _ => !inside.contains(['.', '[', '(', '{', '\\', '"']),
    }
}

/// A `\b` that has a word on one side, and on the other the edge of its pattern or branch.
fn word_boundary(patterns: &Patterns<'_, '_>, pieces: &[(Piece, Place)]) -> Option<Finding> {
    let is_backspace = |at: &usize| patterns.text.get(pieces[*at].1.clone()) == Some("\\b");
    let at = (0..pieces.len()).filter(is_backspace).find(|&at| {
        let before = neighbor(pieces[..at].iter().rev(), <[_]>::last);
        let after = neighbor(pieces[at + 1..].iter(), <[_]>::first);
        matches!((before, after), (Some(set), None) | (None, Some(set)) if is_of_words(set))
    })?;
    let warning = foreign(
        &pieces[at].1,
        "`\\b` is a backspace here, and not a word boundary",
    );
    Some(warning.help(
        "leave it out: the longest match wins, so a rule for names already takes `iffy` from `if`; \
         for a backspace, write `\\x08`",
    ))
}

/// The symbols that the first operand among `pieces` has at its `near_end`.
fn neighbor<'p>(
    mut pieces: impl Iterator<Item = &'p (Piece, Place)>,
    near_end: fn(&[SymbolSet]) -> Option<&SymbolSet>,
) -> Option<&'p SymbolSet> {
    let nearest = pieces.find(|(piece, _)| {
        matches!(
            piece,
            Piece::Text(_) | Piece::Class(_) | Piece::Or | Piece::Slash
        )
    });
    match &nearest?.0 {
        Piece::Text(sets) => near_end(sets),
        Piece::Class(set) => Some(set),
        _ => None,
    }
}

/// Whether all of its ASCII symbols can be part of a word.
fn is_of_words(set: &SymbolSet) -> bool {
    let ascii = set.intersection(&SymbolSet::range(0, 0x7F));
    let mut characters = ascii.symbols().filter_map(char::from_u32);
    characters.all(|character| character == '_' || character.is_alphanumeric())
}

/// `\A` at the start of a pattern, and `\z` or `\Z` at its end.
fn text_anchor(escape: &str, place: &Place, index: usize, count: usize) -> Option<Finding> {
    let help = match escape {
        "\\A" if index == 0 && count > 1 => {
            "a rule always matches where the last token ended, so leave it out"
        }
        "\\z" | "\\Z" if index > 0 && index + 1 == count => {
            "write `$` for the end of a line, or a rule `<<EOF>>` for that of the input"
        }
        _ => return None,
    };
    let message = format!(
        "`{escape}` is the letter `{}` here, and not an anchor",
        &escape[1..]
    );
    Some(foreign(place, message).help(help))
}

/// `\1`, after at least that many groups.
fn back_reference(escape: &str, place: &Place, groups: usize) -> Option<Finding> {
    let number = escape
        .strip_prefix('\\')
        .filter(|digits| digits.len() == 1)?;
    (1..=groups).contains(&number.parse().ok()?).then(|| {
        let character = if number < "8" {
            format!("\\x0{number}")
        } else {
            number.into()
        };
        let message =
            format!("`{escape}` is the character `{character}` here, and not a back-reference");
        foreign(place, message).help(
            "no automaton can match a group's text again; write out each case, as in `aa|bb`, \
             or compare the two in the action",
        )
    })
}

/// `[:digit:]` with no class around it.
fn bare_posix_class(class: &str, place: &Place) -> Option<Finding> {
    let members = class.trim_start_matches(['[', '^']);
    let (name, others) = members.strip_prefix(':')?.split_once(':')?;
    let opening = &class[..class.len() - members.len()];
    (matches!(opening, "[" | "[^") && is_posix_name(name.trim_start_matches('^'))).then(|| {
        let message = format!("this is a class of `:` and the letters of `{name}`");
        foreign(place, message).help(format!("write `{opening}[:{name}:]{others}`"))
    })
}

/// A definition's `{NAME}` in a class or a string.
fn unexpanded_definition(
    patterns: &Patterns<'_, '_>,
    written: &str,
    place: &Place,
) -> Option<Finding> {
    // The braces of `\p{L}` belong to the escape.
    let is_of_escape = |at: usize| {
        ["\\", "\\p", "\\P", "\\u"]
            .iter()
            .any(|start| written[..at].ends_with(start))
    };
    let (at, name) = written.match_indices('{').find_map(|(at, _)| {
        let (name, _) = written[at + 1..]
            .split_once(['{', '}'])
            .filter(|(name, _)| written[at + 1 + name.len()..].starts_with('}'))?;
        (patterns.declared.definitions.contains_key(name) && !is_of_escape(at))
            .then_some((at, name))
    })?;
    let (container, help) = if written.starts_with('[') {
        (
            "a class",
            format!("take it out of the brackets, as in `({{{name}}}|[_])`"),
        )
    } else {
        (
            "quotes",
            "take it out of the quotes; for the text itself, write `\\{`".into(),
        )
    };
    let start = place.start + at;
    let message =
        format!("in {container}, `{{{name}}}` is plain characters, and not the definition");
    Some(foreign(&(start..start + name.len() + "{}".len()), message).help(help))
}

/// A definition's name that is repeated with no braces around it, as in `DIGIT+`.
fn bare_definition(patterns: &Patterns<'_, '_>, start: usize) -> Option<Finding> {
    let is_of_name = |character: char| character == '_' || character.is_ascii_alphanumeric();
    let (before, rest) = patterns.text.split_at(start);
    if before.ends_with(is_of_name) {
        return None;
    }
    let after = rest.trim_start_matches(is_of_name);
    let name = &rest[..rest.len() - after.len()];
    // A single letter is often both a definition and a letter to match.
    let is_slip = name.len() > 1
        && after.starts_with(['*', '+'])
        && patterns.declared.definitions.contains_key(name);
    is_slip.then(|| {
        let message = format!("with no braces, `{name}` is plain letters, and not the definition");
        foreign(&(start..start + name.len()), message).help(format!("write `{{{name}}}`"))
    })
}

/// A string that holds a class with a range, as the derive's `"[0-9]+"` does.
fn quoted_class(string: &str, place: &Place) -> Option<Finding> {
    let members = string.split_once('[')?.1.rsplit_once(']')?.0;
    let has_range = ["a-z", "A-Z", "0-9"]
        .iter()
        .any(|range| members.contains(range));
    has_range.then(|| {
        foreign(place, "in quotes, a class is plain characters")
            .help("write the pattern with no quotes around it; for the text itself, write `\\x5b` for `[`")
    })
}

/// The first `\u00e9` or `\x{e9}` in a string or a class.
fn code_point_escape(written: &str, place: &Place) -> Option<Finding> {
    let mut characters = written.char_indices();
    while let Some((at, _)) = characters.find(|&(_, character)| character == '\\') {
        if let Some(warning) = code_point_at(&written[at..], place.start + at) {
            return Some(warning);
        }
        characters.next();
    }
    None
}

/// The same, if `text` starts with it.
fn code_point_at(text: &str, start: usize) -> Option<Finding> {
    let hex_len = |digits: &str| digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    let (digits, len) = match text.strip_prefix("\\x{") {
        // With one digit, it is rather a count of NULs.
        Some(rest) if hex_len(rest) > 1 && rest[hex_len(rest)..].starts_with('}') => {
            (&rest[..hex_len(rest)], "\\x{}".len() + hex_len(rest))
        }
        _ => {
            let rest = text.strip_prefix("\\u").filter(|rest| hex_len(rest) >= 4)?;
            (&rest[..4], "\\u0000".len())
        }
    };
    let message = format!("`{}` is not one character here", &text[..len]);
    Some(foreign(&(start..start + len), message).help(format!("write `\\u{{{digits}}}`")))
}

/// A range at `place` that holds more than it seems to.
pub(super) fn wide_range(patterns: &Patterns<'_, '_>, place: Place) -> Option<Finding> {
    let range = patterns.text.get(place.clone())?;
    let (others, help) = match range {
        "A-z" => (
            "`[`, `\\`, `]`, `^`, `_` and the backquote",
            "write `A-Za-z`",
        ),
        "+-/" => ("`,` and `.`", "for the three signs, write `+\\-/`"),
        "+-=" => (
            "the digits and other signs",
            "for the three signs, write `+\\-=`",
        ),
        _ => return None,
    };
    let message = format!("`{range}` is a range, which also holds {others}");
    Some(Finding::warning(Warning::AmbiguousClass, place, message).help(help))
}

/// A dash between the two ends of what looks like a range, as in `[a–z]`.
fn dash_in_range(class: &str, place: &Place) -> Option<Finding> {
    let characters: Vec<(usize, char)> = class.char_indices().collect();
    (1..characters.len().saturating_sub(1)).find_map(|index| {
        let [(_, first), (at, dash), (_, last)] = characters[index - 1..=index + 1] else {
            return None;
        };
        let name = name_in(&DASHES, dash)?;
        let is_alike = |kind: fn(char) -> bool| kind(first) && kind(last);
        let is_range = first < last
            && [char::is_lowercase, char::is_uppercase, char::is_numeric]
                .into_iter()
                .any(is_alike);
        // In `[a-f–x-z]`, both neighbours belong to other ranges.
        let ends_range = index > 1 && characters[index - 2].1 == '-';
        (is_range && !ends_range).then(|| {
            let message = format!("{} is {name}, and does not make a range", shown(dash));
            let start = place.start + at;
            Finding::warning(Warning::LookAlike, start..start + dash.len_utf8(), message)
                .help(format!("write `{first}-{last}`"))
        })
    })
}

/// A character outside quotes and classes that looks like a blank, or like nothing.
fn invisible_character(text: &str, start: usize) -> Option<Finding> {
    let character = text.chars().next()?;
    let name = match character {
        '\u{a0}' => "a no-break space",
        '\u{202f}' => "a narrow no-break space",
        '\u{ad}' => "a soft hyphen",
        '\u{3000}' => "an ideographic space",
        '\u{2000}'..='\u{200a}' | '\u{205f}' => "a typographic space",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "a character of no width",
        _ => return None,
    };
    let code = u32::from(character);
    let message =
        format!("U+{code:04X} is {name}, which does not end the pattern but is part of it");
    let help = format!("type a plain blank, or nothing; to match it, write `\\u{{{code:x}}}`");
    let place = start..start + character.len_utf8();
    Some(Finding::warning(Warning::LookAlike, place, message).help(help))
}

fn foreign(place: &Place, message: impl Into<String>) -> Finding {
    Finding::warning(Warning::ForeignSyntax, place.clone(), message)
}

fn name_in(table: &[(char, &'static str)], character: char) -> Option<&'static str> {
    let entry = table.iter().find(|entry| entry.0 == character);
    entry.map(|entry| entry.1)
}

fn shown(character: char) -> String {
    format!("`{character}` (U+{:04X})", u32::from(character))
}
