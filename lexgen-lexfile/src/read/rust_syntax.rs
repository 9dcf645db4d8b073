//! Checks a file's code as Rust, so that a mistake is reported where it was made.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span};
use syn::parse::Parse;

use super::{Body, LexFile};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::{Language, identifiers, mask};
use lexgen_compiler::limits::{Limit, Limits, TooBig};

/// syn recurses on operators as well as brackets, so this many count as one level of nesting.
const OPERATORS_PER_LEVEL: usize = 16;

pub(super) fn errors(file: &LexFile) -> Vec<Finding> {
    let mut results: Vec<Checked> = Vec::new();
    results.extend(
        file.items
            .iter()
            .map(|items| parse_items(file, items).map(drop)),
    );
    results.extend(
        file.user_action
            .iter()
            .map(|code| check_statements(file, code)),
    );
    for action in &file.actions {
        match &action.body {
            Body::Statements(code) => results.push(check_statements(file, code)),
            Body::Token { name, arguments } => {
                results.push(check_token_name(file, name));
                results.extend(
                    arguments
                        .iter()
                        .map(|code| check::<syn::Expr>(file, code, "f", "")),
                );
            }
            Body::Skip | Body::Echo => {}
        }
    }
    let options = &file.options;
    for token in &file.tokens {
        results.push(check_token_name(file, &token.name));
        if let (Some(payload), None) = (&token.payload, &options.token_type) {
            let fields = check::<syn::FieldsUnnamed>(file, payload, "", "");
            results.push(fields.and_then(|()| check_lifetimes(file, payload)));
        }
    }
    results.extend(
        options
            .token_type
            .iter()
            .map(|code| check::<syn::TypePath>(file, code, "", "")),
    );
    let other_types = options.error_type.iter().chain(&options.extra_type);
    results.extend(other_types.map(|code| check::<syn::Type>(file, code, "", "")));
    results.extend(
        options
            .token_derive
            .iter()
            .map(|code| check::<syn::Expr>(file, code, "[", "]")),
    );
    let errors = results
        .into_iter()
        .filter_map(|result| Some(*result.err()?));
    errors.chain(mode_name_errors(file)).collect()
}

type Checked = Result<(), Box<Finding>>;

/// Checks that `code` is a `T`, once it stands between `before` and `after`.
fn check<T: Parse>(file: &LexFile, code: &Place, before: &str, after: &str) -> Checked {
    parse::<T>(file, code, before, after).map(drop)
}

fn check_statements(file: &LexFile, code: &Place) -> Checked {
    check::<syn::Block>(file, code, "{", "\n}")
}

fn check_token_name(file: &LexFile, name: &Place) -> Checked {
    match token_name(&file.text[name.clone()]) {
        Ok(_) => Ok(()),
        Err(message) => Err(Finding::error(name.clone(), message).into()),
    }
}

/// The generated enum has one lifetime, so a value that borrows must name it.
fn check_lifetimes(file: &LexFile, payload: &Place) -> Result<(), Box<Finding>> {
    let masked = file.masked(payload);
    let names_another = identifiers(&masked).any(|(place, name)| {
        masked[..place.start].ends_with('\'') && !matches!(name, "src" | "static")
    });
    let names_none = masked
        .split('&')
        .skip(1)
        .any(|referent| !referent.trim_start().starts_with('\''));
    // A function's type has lifetimes of its own.
    let is_function =
        identifiers(&masked).any(|(_, name)| matches!(name, "fn" | "Fn" | "FnMut" | "FnOnce"));
    if (names_another || names_none) && !is_function {
        return Err(
            Finding::error(payload.clone(), "the input's lifetime is `'src`")
                .help("write, for example, `Name(&'src str)`")
                .into(),
        );
    }
    Ok(())
}

pub fn token_name(name: &str) -> Result<Ident, String> {
    if matches!(name, "lexer" | "lexer_with_extras" | "reader") {
        return Err(format!(
            "a token cannot be called `{name}`, which would hide `Token::{name}`; choose another name"
        ));
    }
    identifier(name)
}

fn mode_name_errors(file: &LexFile) -> Vec<Finding> {
    let mut taken = BTreeMap::new();
    let mut errors = Vec::new();
    for mode in &file.spec.modes {
        match identifier(&mode.name).map(|name| taken.insert(name, &mode.name)) {
            Ok(None) => {}
            Ok(Some(other)) => errors.push(Finding::error(
                mode.place.clone(),
                format!("in Rust this has the same name as `{other}`"),
            )),
            Err(message) => errors.push(Finding::error(mode.place.clone(), message)),
        }
    }
    errors
}

/// The name of a token or a mode as a Rust identifier: raw if it is a keyword, and with `_` for `-`.
pub fn identifier(name: &str) -> Result<Ident, String> {
    let plain = name.replace('-', "_");
    if matches!(name, "Self" | "self" | "super" | "crate") || plain == "_" {
        return Err(format!(
            "Rust does not allow `{name}` as the name of a variant; choose another"
        ));
    }
    // `gen` is a keyword only from edition 2024 on.
    let unraw = syn::parse_str(&plain).ok().filter(|_| plain != "gen");
    let mut parsed: Ident = unraw
        .or_else(|| syn::parse_str(&format!("r#{plain}")).ok())
        .ok_or_else(|| format!("`{name}` is not a name in Rust"))?;
    parsed.set_span(Span::call_site());
    Ok(parsed)
}

/// A block of items, or `None` if it has only comments. Its spans count from the block's start.
pub fn parse_items(file: &LexFile, place: &Place) -> Result<Option<syn::File>, Box<Finding>> {
    let is_blank = mask(&file.text[place.clone()], Language::Rust)
        .trim()
        .is_empty();
    if is_blank {
        Ok(None)
    } else {
        parse(file, place, "", "").map(Some)
    }
}

pub(super) fn are_items(code: &str, limits: &Limits) -> bool {
    let masked = mask(code, Language::Rust);
    let is_statement = |item: &syn::Item| matches!(item, syn::Item::Macro(call) if call.ident.is_none() && call.semi_token.is_some());
    let parses =
        || syn::parse_str::<syn::File>(code).is_ok_and(|file| !file.items.iter().any(is_statement));
    masked.trim().is_empty() || (check_depth(&masked, limits).is_ok() && parses())
}

fn parse<T: Parse>(
    file: &LexFile,
    place: &Place,
    before: &str,
    after: &str,
) -> Result<T, Box<Finding>> {
    let code = &file.text[place.clone()];
    let masked = mask(code, Language::Rust);
    check_depth(&masked, &file.spec.limits)
        .map_err(|too_big| Finding::too_big(place.start..place.start + 1, &too_big))?;
    let latin1 = &file.latin1[file.latin1.partition_point(|&at| at < place.start)..];
    let outside_comment = |&&at: &&usize| masked.as_bytes()[at - place.start] != b' ';
    if let Some(&at) = latin1
        .iter()
        .take_while(|&&at| at < place.end)
        .find(outside_comment)
    {
        return Err(Finding::error(
            at..at + 1,
            "this byte is not UTF-8; is the file in Latin-1?",
        )
        .help("save it as UTF-8")
        .into());
    }
    syn::parse_str(&format!("{before}{code}{after}")).map_err(|error| {
        let in_file =
            |offset: usize| (place.start + offset.saturating_sub(before.len())).min(place.end);
        let bytes = error.span().byte_range();
        let (start, end) = if bytes.end == 0 {
            (place.end, place.end)
        } else {
            (in_file(bytes.start), in_file(bytes.end))
        };
        let unreadable = error.to_string().contains("cannot parse string");
        let reason = if unreadable {
            "a bracket or a literal is malformed".into()
        } else {
            error.to_string()
        };
        let finding = Finding::error(start..end, format!("this is not valid Rust: {reason}"));
        let is_c = lexgen_compiler::lex_syntax::code::shows_c(&masked);
        Box::new(if is_c {
            finding.help(
                "it looks like C; `lexgen port` translates a flex file, and `check`, `run` and `show` take it as it is",
            )
        } else {
            finding
        })
    })
}

/// Bounds the parser's recursion from above, by the brackets, operators and keywords that can be
/// open at any point of one statement, arm or item.
fn check_depth(masked: &str, limits: &Limits) -> Result<(), TooBig> {
    /// How much is open: now, at the start of the statement, and at the start of a list's element.
    #[derive(Clone, Copy, Default)]
    struct Open {
        now: usize,
        statement: usize,
        element: usize,
    }
    let afresh = |at| Open {
        now: at,
        statement: at,
        element: at,
    };
    let (mut open, mut outer) = (Open::default(), Vec::new());
    let mut words = identifiers(masked).peekable();
    for (at, byte) in masked.bytes().enumerate() {
        let follows_item = || {
            masked[..at]
                .trim_end_matches("pub ")
                .trim_end()
                .ends_with(['}', ']'])
        };
        match (byte, words.next_if(|(place, _)| place.start == at)) {
            (b'(' | b'[' | b'{', _) => {
                outer.push(Open {
                    now: open.now + 1,
                    ..open
                });
                open = afresh(open.now + OPERATORS_PER_LEVEL);
            }
            (b')' | b']' | b'}', _) => open = outer.pop().unwrap_or_default(),
            (b';', _) => open = afresh(open.statement),
            (b'>', _) if masked[..at].ends_with('=') => open = afresh(open.statement),
            (_, Some((_, "fn" | "impl"))) if follows_item() => open = afresh(open.statement),
            (_, Some((_, word))) => {
                open.now += usize::from(word.bytes().all(|letter| letter.is_ascii_lowercase()))
            }
            (b',', _) => open.now = open.element,
            // Closures' parameters and generic arguments hold commas without any bracket.
            (b'|' | b'<', _) => (open.now, open.element) = (open.now + 1, open.now + 1),
            _ => {
                open.now += usize::from(byte.is_ascii_punctuation() && !matches!(byte, b'"' | b'_'))
            }
        }
        limits.check(Limit::Nesting, open.now / OPERATORS_PER_LEVEL)?;
    }
    Ok(())
}
