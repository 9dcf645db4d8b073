//! Spells a pattern of grmtools in flex's syntax, and proves that it still matches the same.
//!
//! grmtools asks the regex crate for each rule's match. That need not be the longest: `a|ab` never
//! matches `ab`, and a lazy repeat stops early. So the spelling is compared with the automaton of
//! the preferred matches, and where the two differ it is derived from that automaton.
//!
//! It matches against the rest of the input, so an assertion sees nothing before the token. One that
//! needs to see the character after the token is the only kind that has no translation.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use crate::port::languages::{automaton, minimal};
use lexgen_compiler::automata::{self, Dfa, Encoding, Label, Method, SymbolSet, Units};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::limits::Limits;
use lexgen_compiler::notation::RegexParser;
use lexgen_compiler::spec::Pattern;
use lexgen_lexfile::read::LexFile;
use lexgen_lexfile::read::grmtools::Sections;
use lexgen_runtime::__private::Neighbor;

/// What `%grmtools { .. }` sets.
pub(super) struct Flags {
    parser: RegexParser,
    dot_takes_newline: bool,
    ignores_case: bool,
    has_posix_escapes: bool,
}

pub(super) enum Spelling {
    /// The same pattern, with no more changed than flex's syntax needs.
    Same(String),
    /// Another pattern, whose longest match is the one that grmtools prefers.
    Derived(String),
    /// The pattern without the assertions that flex's syntax lacks.
    WithoutAssertions(String),
    /// It matches no text, which grmtools allows and a `.lex` file does not.
    Nothing,
}

impl Flags {
    pub(super) fn read(file: &Sections) -> Self {
        let flag = |name: &str, usual: bool| file.flag(name).unwrap_or(usual);
        let dot_takes_newline = flag("dot_matches_new_line", true);
        let ignores_case = flag("case_insensitive", false);
        let mut parser = RegexParser::default();
        parser
            .syntax
            .octal(flag("octal", true))
            .ignore_whitespace(flag("ignore_whitespace", false));
        parser
            .meaning
            .dot_matches_new_line(dot_takes_newline)
            .case_insensitive(ignores_case)
            .multi_line(flag("multi_line", true))
            .swap_greed(flag("swap_greed", false))
            .unicode(flag("unicode", true));
        Self {
            parser,
            dot_takes_newline,
            ignores_case,
            has_posix_escapes: flag("posix_escapes", false),
        }
    }
}

/// lrlex reads lex's escapes only in a rule that names no mode, which `has_lex_escapes` tells.
pub(super) fn respell(
    pattern: &str,
    has_lex_escapes: bool,
    flags: &Flags,
    limits: &Limits,
) -> Result<Spelling, String> {
    let regex = if has_lex_escapes {
        for_regex_crate(pattern, flags)
    } else {
        pattern.into()
    };
    let hir = flags
        .parser
        .parse(&regex, limits)
        .map_err(|error| error.message)?;
    let too_big = || "this pattern is too big to translate".to_owned();
    let preferred = preferred_matches(&hir, limits).ok_or_else(too_big)?;
    if preferred.edges(preferred.start()).is_empty() {
        return Ok(Spelling::Nothing);
    }
    if preferred
        .labels
        .iter()
        .flatten()
        .any(|&label| label != before_anything())
    {
        return Ok(Spelling::WithoutAssertions(write(&hir)));
    }
    let mut spellings = [escaped_for_flex(pattern, flags), write(&hir)].into_iter();
    if let Some(same) = spellings.find(|own| matches_just(own, &preferred, limits) == Some(true)) {
        return Ok(Spelling::Same(same));
    }
    let regex = preferred
        .to_nfa()
        .to_regex_within(Method::Eliminate, limits, None);
    let regex = regex.map_err(|_| too_big())?.to_string();
    let derived = RegexParser::default()
        .parse(&regex, limits)
        .map_err(|_| too_big())?;
    Ok(Spelling::Derived(write(&derived)))
}

/// The label of a match that holds whatever follows it.
fn before_anything() -> Label {
    Label::new(Neighbor::ANY.into())
}

/// Each label is the set of the neighbours that may follow a match.
fn preferred_matches(hir: &Hir, limits: &Limits) -> Option<Dfa> {
    let mut nfa = automata::thompson(hir, Encoding::Whole, before_anything(), limits, 0).ok()?;
    let tells_wide_words = automata::has_unicode_boundary(&nfa);
    if !hir.properties().look_set().is_empty() {
        nfa = automata::resolve_assertions(&nfa, true, limits).ok()?;
        // The first start is that of the input.
        nfa.starts.truncate(1);
    }
    minimal(
        &automata::prefer_like_regex(nfa, tells_wide_words, limits).ok()?,
        limits,
    )
}

/// Whether `pattern`, in a `.lex` file, matches what `wanted` accepts and nothing else.
fn matches_just(pattern: &str, wanted: &Dfa, limits: &Limits) -> Option<bool> {
    let overrides = Overrides {
        limits: limits.clone(),
        ..Overrides::default()
    };
    let (file, findings) = LexFile::parse(format!("%%\n{pattern} ;").as_bytes(), &overrides);
    let rule = file
        .spec
        .rules
        .first()
        .filter(|rule| findings.is_empty() && rule.text == pattern)?;
    let is_plain =
        |own: &&Pattern| own.trailing.is_none() && own.token.properties().look_set().is_empty();
    let own = rule.pattern().filter(is_plain)?;
    let own = minimal(&automaton(&own.token, Encoding::Whole, limits)?, limits)?;
    Some(own.counterexample_within(wanted, limits).ok()?.is_none())
}

/// As in lex, an escape with no other meaning is the character itself.
fn for_regex_crate(pattern: &str, flags: &Flags) -> String {
    let is_hexadecimal = |next: char| next.is_ascii_hexdigit();
    let (mut result, mut characters) = (String::new(), pattern.chars());
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' {
            characters.next()
        } else {
            None
        };
        match escaped {
            None => result.push(character),
            Some('b') if flags.has_posix_escapes => result.push_str(r"\x08"),
            Some(own)
                if regex_syntax::is_meta_character(own)
                    || "afnrtvpPdDsSwWAzb0123456789".contains(own)
                    || ("xuU".contains(own) && characters.as_str().starts_with(is_hexadecimal)) =>
            {
                result.extend(['\\', own]);
            }
            Some(own) => result.push(own),
        }
    }
    result
}

/// A first try, which changes only what is special to flex alone.
fn escaped_for_flex(pattern: &str, flags: &Flags) -> String {
    let (mut result, mut is_in_class, mut is_escaped) = (String::new(), false, false);
    for character in pattern.chars() {
        match character {
            _ if is_escaped || is_in_class => result.push(character),
            ' ' | '"' | '/' => result.extend(['\\', character]),
            '.' if flags.dot_takes_newline => result.push_str("(?s:.)"),
            _ => result.push(character),
        }
        if !is_escaped && matches!(character, '[' | ']') {
            is_in_class = character == '[';
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    if flags.ignores_case {
        format!("(?i:{result})")
    } else {
        result
    }
}

/// `hir` in flex's syntax, without its assertions.
fn write(hir: &Hir) -> String {
    let grouped_if = |part: &Hir, needs_group: bool| {
        let written = write(part);
        if needs_group {
            format!("({written})")
        } else {
            written
        }
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => "\"\"".into(),
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            format!(
                "\"{}\"",
                text.chars()
                    .map(|own| escaped(own, "\""))
                    .collect::<String>()
            )
        }
        HirKind::Class(class) => write_class(class),
        HirKind::Capture(group) => grouped_if(&group.sub, true),
        HirKind::Concat(parts) => {
            let visible = parts
                .iter()
                .filter(|part| !matches!(part.kind(), HirKind::Look(_)));
            let parts = visible
                .map(|part| grouped_if(part, matches!(part.kind(), HirKind::Alternation(_))));
            parts.collect()
        }
        HirKind::Alternation(branches) => branches.iter().map(write).collect::<Vec<_>>().join("|"),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let is_atom = matches!(
                sub.kind(),
                HirKind::Literal(_) | HirKind::Class(_) | HirKind::Capture(_)
            );
            let operator = match (min, max) {
                (0, None) => "*".into(),
                (1, None) => "+".into(),
                (0, Some(1)) => "?".into(),
                (_, None) => format!("{{{min},}}"),
                (_, Some(max)) => format!("{{{min},{max}}}"),
            };
            grouped_if(sub, !is_atom) + &operator
        }
    }
}

fn write_class(class: &Class) -> String {
    let members = |set: &SymbolSet| -> String {
        let range = |range: &regex_syntax::hir::ClassUnicodeRange| {
            let [first, last] = [range.start(), range.end()].map(|own| escaped(own, "[]^-"));
            if first == last {
                first
            } else {
                format!("{first}-{last}")
            }
        };
        set.to_class().iter().map(range).collect()
    };
    let inside = SymbolSet::from_class(class);
    let outside = Units::Characters.all().difference(&inside);
    match (members(&inside), members(&outside)) {
        (_, others) if others.is_empty() => "(?s:.)".into(),
        (own, others) if own.is_empty() || others.len() < own.len() => format!("[^{others}]"),
        (own, _) => format!("[{own}]"),
    }
}

fn escaped(character: char, special: &str) -> String {
    match character {
        '\\' | '\t' | '\n' | '\r' => character.escape_default().collect(),
        _ if special.contains(character) => format!("\\{character}"),
        ' '..='~' => character.into(),
        _ if character.is_alphanumeric() => character.into(),
        _ => character.escape_unicode().collect(),
    }
}
