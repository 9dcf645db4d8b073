//! Classes in brackets.

use super::reader::{Atom, Reader};
use super::sets::fold_case;
use super::{Failure, Patterns, fail};
use crate::automata::SymbolSet;
use crate::finding::{Finding, Warning};
use crate::text::unknown;

/// Each name with its ranges, as pairs of characters.
const POSIX: [(&str, &str); 12] = [
    ("alnum", "09AZaz"),
    ("alpha", "AZaz"),
    ("blank", "\t\t  "),
    ("cntrl", "\0\x1f\x7f\x7f"),
    ("digit", "09"),
    ("graph", "!~"),
    ("lower", "az"),
    ("print", " ~"),
    ("punct", "!/:@[`{~"),
    ("space", "\t\r  "),
    ("upper", "AZ"),
    ("xdigit", "09AFaf"),
];

/// Reads from `[` to `]`. A fault in a member is reported, and the reading goes on.
pub(super) fn bracketed(
    patterns: &Patterns<'_, '_>,
    reader: &mut Reader,
    ignores_case: bool,
    findings: &mut Vec<Finding>,
) -> Result<SymbolSet, Failure> {
    let start = reader.at;
    let is_negated = reader.rest(patterns).starts_with(b"[^");
    reader.at += 1 + usize::from(is_negated);
    let first = reader.at;
    let mut members = Vec::new();
    loop {
        match reader.rest(patterns) {
            [] | [b'\n', ..] => {
                reader.at = first;
                return fail(start..first, "this class has no `]`");
            }
            [b']', ..] if reader.at > first => break,
            _ if crate::lexfile::is_hopeless(findings) => return Ok(SymbolSet::default()),
            _ => match member(patterns, reader, reader.at == first, ignores_case, findings) {
                Ok(set) => members.extend(set.ranges()),
                Err(error) => findings.push(*error),
            },
        }
        patterns.charge(1);
        patterns.check_expansion(start..reader.at)?;
    }
    reader.at += 1;
    let members = SymbolSet::from_ranges(members);
    Ok(if is_negated {
        patterns.all_symbols().difference(&members)
    } else {
        members
    })
}

fn member(
    patterns: &Patterns<'_, '_>,
    reader: &mut Reader,
    is_first: bool,
    ignores_case: bool,
    findings: &mut Vec<Finding>,
) -> Result<SymbolSet, Failure> {
    let start = reader.at;
    let at_range_sign = |reader: &Reader| matches!(reader.rest(patterns), [b'-', next, ..] if !matches!(next, b']' | b'\n'));
    if !is_first && at_range_sign(reader) {
        reader.at += 1;
        return fail(
            start..reader.at,
            "this `-` has nothing to start its range; write `\\-` for the character",
        );
    }
    if let Some(set) = posix_class(patterns, reader, ignores_case, findings) {
        return set;
    }
    let first = match reader.atom(patterns, false)? {
        Atom::Symbol(symbol) => symbol,
        Atom::Class(set) => return Ok(set),
        Atom::Bytes(_) => {
            return fail(
                start..reader.at,
                "a class of bytes cannot hold a character that takes several",
            );
        }
    };
    let mut last = first;
    if at_range_sign(reader) {
        reader.at += 1;
        last = match (at_range_sign(reader), reader.atom(patterns, false)?) {
            (false, Atom::Symbol(last)) if last >= first => last,
            (false, Atom::Symbol(_)) => return fail(start..reader.at, "this range runs backwards"),
            _ => return fail(start..reader.at, "a range must end with one character"),
        };
    }
    let range = SymbolSet::range(first, last).intersection(&patterns.all_symbols());
    Ok(if ignores_case {
        fold_case(patterns, &range)
    } else {
        range
    })
}

fn posix_class(
    patterns: &Patterns<'_, '_>,
    reader: &mut Reader,
    ignores_case: bool,
    findings: &mut Vec<Finding>,
) -> Option<Result<SymbolSet, Failure>> {
    let inside = reader.rest(patterns).strip_prefix(b"[:")?;
    let (is_negated, inside) = inside
        .strip_prefix(b"^")
        .map_or((false, inside), |inside| (true, inside));
    let len = inside
        .iter()
        .take_while(|byte| byte.is_ascii_alphabetic())
        .count();
    if len == 0 || !inside[len..].starts_with(b":]") {
        return None;
    }
    let place = reader.at..reader.at + 4 + usize::from(is_negated) + len;
    reader.at = place.end;
    let name = String::from_utf8_lossy(&inside[..len]).to_lowercase();
    let Some((_, pairs)) = POSIX.iter().find(|entry| entry.0 == name) else {
        return Some(fail(
            place,
            unknown("class", &name, POSIX.map(|entry| entry.0)),
        ));
    };
    let mut set = SymbolSet::from_ranges(
        pairs
            .as_bytes()
            .chunks(2)
            .map(|pair| (pair[0].into(), pair[1].into())),
    );
    if ignores_case && matches!(&*name, "lower" | "upper") {
        if is_negated {
            let warning = Finding::warning(
                Warning::AmbiguousClass,
                place,
                "with case ignored this adds nothing to its class, as in flex",
            );
            findings.push(warning.help("write `[:^alpha:]`, or put the class in `(?-i:..)`"));
            return Some(Ok(SymbolSet::default()));
        }
        set = fold_case(patterns, &set);
    }
    Some(Ok(if is_negated {
        patterns.all_symbols().difference(&set)
    } else {
        set
    }))
}
