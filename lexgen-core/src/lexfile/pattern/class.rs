//! Classes: `[..]`, `[:alpha:]`, `\d`, `\p{..}`, and what ignoring case does to them.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir};

use super::Patterns;
use super::reader::{Atom, Failure, Reader, fail};
use crate::automata::{Symbol, SymbolSet};
use crate::finding::{Finding, Place, Warning, unknown};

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
    Ok(if is_negated { patterns.all_symbols().difference(&members) } else { members })
}

fn member(
    patterns: &Patterns<'_, '_>,
    reader: &mut Reader,
    is_first: bool,
    ignores_case: bool,
    findings: &mut Vec<Finding>,
) -> Result<SymbolSet, Failure> {
    let start = reader.at;
    let at_range_sign =
        |reader: &Reader| matches!(reader.rest(patterns), [b'-', next, ..] if !matches!(next, b']' | b'\n'));
    if !is_first && at_range_sign(reader) {
        reader.at += 1;
        return fail(start..reader.at, "this `-` has nothing to start its range; write `\\-` for the character");
    }
    if let Some(set) = posix_class(patterns, reader, ignores_case, findings) {
        return set;
    }
    let first = match reader.atom(patterns, false)? {
        Atom::Symbol(symbol) => symbol,
        Atom::Class(set) => return Ok(set),
        Atom::Bytes(_) => return fail(start..reader.at, "a class of bytes cannot hold a character that takes several"),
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
    Ok(if ignores_case { fold_case(patterns, &range) } else { range })
}

fn posix_class(
    patterns: &Patterns<'_, '_>,
    reader: &mut Reader,
    ignores_case: bool,
    findings: &mut Vec<Finding>,
) -> Option<Result<SymbolSet, Failure>> {
    let inside = reader.rest(patterns).strip_prefix(b"[:")?;
    let (is_negated, inside) = inside.strip_prefix(b"^").map_or((false, inside), |inside| (true, inside));
    let len = inside.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    if len == 0 || !inside[len..].starts_with(b":]") {
        return None;
    }
    let place = reader.at..reader.at + 4 + usize::from(is_negated) + len;
    reader.at = place.end;
    let name = String::from_utf8_lossy(&inside[..len]).to_lowercase();
    let Some((_, pairs)) = POSIX.iter().find(|entry| entry.0 == name) else {
        return Some(fail(place, unknown("class", &name, POSIX.map(|entry| entry.0))));
    };
    let mut set = SymbolSet::from_ranges(pairs.as_bytes().chunks(2).map(|pair| (pair[0].into(), pair[1].into())));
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
    Some(Ok(if is_negated { patterns.all_symbols().difference(&set) } else { set }))
}

/// The class that an escape such as `\d` or `\P{L}` names: only its ASCII part in a byte lexer.
pub(super) fn named_class(patterns: &Patterns<'_, '_>, place: Place) -> Result<SymbolSet, Failure> {
    let escape = &patterns.text[place.clone()];
    let positive = format!("\\{}{}", escape[1..2].to_lowercase(), &escape[2..]);
    let Some(mut set) = SymbolSet::parse(&positive) else { return fail(place, "this is not a Unicode property") };
    patterns.charge(set.ranges().len());
    if patterns.reads_bytes || patterns.options.ascii_only {
        set = set.intersection(&SymbolSet::range(0, 0x7F));
    }
    Ok(if positive == escape { set } else { patterns.all_symbols().difference(&set) })
}

/// Adds the other cases of each letter. As in flex, an ASCII letter has only its ASCII twin.
pub(super) fn fold_case(patterns: &Patterns<'_, '_>, set: &SymbolSet) -> SymbolSet {
    // regex-syntax folds a character at a time, so it gets only those that have a case.
    static CASED: LazyLock<SymbolSet> =
        LazyLock::new(|| SymbolSet::parse(r"[\p{Cased}\p{CWCM}--\x00-\x7f]").unwrap_or_default());
    let ascii = SymbolSet::range(0, 0x7F);
    let shifted = |from: u8, to: u8| {
        let letters = set.intersection(&SymbolSet::range(from.into(), Symbol::from(from) + 25));
        let shift = |symbol: Symbol| symbol - Symbol::from(from) + Symbol::from(to);
        SymbolSet::from_ranges(letters.ranges().iter().map(|&(first, last)| (shift(first), shift(last))))
    };
    let folded = set.union(&shifted(b'a', b'A')).union(&shifted(b'A', b'a'));
    if patterns.reads_bytes || set.difference(&ascii).is_empty() {
        return folded;
    }
    let cased = set.intersection(&CASED);
    patterns.charge(cased.len());
    let mut class = unicode_class(&cased);
    class.case_fold_simple();
    folded.union(&SymbolSet::from_class(&Class::Unicode(class)).difference(&ascii))
}

pub(super) fn to_hir(set: &SymbolSet, reads_bytes: bool) -> Hir {
    let bytes =
        || ClassBytes::new(set.ranges().iter().map(|&(first, last)| ClassBytesRange::new(first as u8, last as u8)));
    Hir::class(if reads_bytes { Class::Bytes(bytes()) } else { Class::Unicode(unicode_class(set)) })
}

fn unicode_class(set: &SymbolSet) -> ClassUnicode {
    let range =
        |&(first, last): &(Symbol, Symbol)| Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?));
    ClassUnicode::new(set.ranges().iter().filter_map(range))
}
