//! Classes in brackets.

use super::reader::{Atom, Reader};
use super::sets::fold_case;
use super::slips;
use super::{Failure, Patterns, fail};
use crate::automata::{Symbol, SymbolSet};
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

pub(super) fn is_posix_name(name: &str) -> bool {
    POSIX.iter().any(|entry| entry.0.eq_ignore_ascii_case(name))
}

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
            _ if crate::lex_syntax::is_hopeless(findings) => return Ok(SymbolSet::default()),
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
    if !is_first && at_range_sign(patterns, reader) {
        reader.at += 1;
        return fail(
            start..reader.at,
            "this `-` has nothing to start its range; write `\\-` for the character",
        );
    }
    if let Some(set) = posix_class(patterns, reader, ignores_case, findings) {
        return set;
    }
    let first = match reader.atom(patterns, false) {
        Ok(Atom::Symbol(symbol)) => Ok(symbol),
        Ok(Atom::Class(set)) => return Ok(set),
        Ok(Atom::Bytes(_)) => fail(
            start..reader.at,
            "a class of bytes cannot hold a character that takes several",
        ),
        Err(error) => Err(error),
    };
    // The rest of a faulty range is passed over, or it would get errors of its own.
    if first.is_err() && at_range_sign(patterns, reader) {
        reader.at += 1;
        let _ = reader.atom(patterns, false);
    }
    let first = first?;
    let last = range_end(patterns, reader, start, first)?;
    let range = SymbolSet::range(first, last).intersection(&patterns.all_symbols());
    findings.extend(slips::wide_range(patterns, start..reader.at));
    if !ignores_case {
        return Ok(range);
    }
    let folded = fold_case(patterns, &range);
    let Some(as_in_flex) = caseless_in_flex(patterns, first, last) else {
        return Ok(folded);
    };
    if as_in_flex != folded {
        let message = "as in flex, case is not ignored in a range unless both its ends are letters";
        let warning = Finding::warning(Warning::AmbiguousClass, start..reader.at, message);
        findings.push(
            warning.help("give the letters a range of their own, or put the class in `(?-i:..)`"),
        );
    }
    Ok(as_in_flex)
}

/// Whether a `-` comes next that is not the last character of the class.
fn at_range_sign(patterns: &Patterns<'_, '_>, reader: &Reader) -> bool {
    matches!(reader.rest(patterns), [b'-', next, ..] if !matches!(next, b']' | b'\n'))
}

/// Reads the `-z` of a member that began at `start`. Without one, the range ends at `first`.
fn range_end(
    patterns: &Patterns<'_, '_>,
    reader: &mut Reader,
    start: usize,
    first: Symbol,
) -> Result<Symbol, Failure> {
    if !at_range_sign(patterns, reader) {
        return Ok(first);
    }
    reader.at += 1;
    let is_another_sign = at_range_sign(patterns, reader);
    match reader.atom(patterns, false)? {
        Atom::Symbol(last) if !is_another_sign && last >= first => Ok(last),
        Atom::Symbol(_) if !is_another_sign => fail(start..reader.at, "this range runs backwards"),
        _ => fail(start..reader.at, "a range must end with one character"),
    }
}

/// What flex takes a range for when it ignores case, if its ends are such as flex can have. It adds
/// the range between the other cases of the ends, and nothing unless both are letters.
fn caseless_in_flex(patterns: &Patterns<'_, '_>, first: Symbol, last: Symbol) -> Option<SymbolSet> {
    const CASE_BIT: Symbol = 0x20;
    if last > 0x7F && !patterns.reads_bytes {
        return None;
    }
    let is_letter = |symbol| u8::try_from(symbol).is_ok_and(|byte| byte.is_ascii_alphabetic());
    let (other_first, other_last) = (first ^ CASE_BIT, last ^ CASE_BIT);
    let has_other = is_letter(first) && is_letter(last) && other_first <= other_last;
    let other = has_other.then_some((other_first, other_last));
    Some(SymbolSet::from_ranges(
        [(first, last)].into_iter().chain(other),
    ))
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
