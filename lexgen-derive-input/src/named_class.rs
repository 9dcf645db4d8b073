//! A subpattern inside a class, as in `[^(?&line_end)$]`.

use std::fmt::Write;

use lexgen_compiler::automata::SymbolSet;
use lexgen_compiler::exclusion::Difference;
use regex_syntax::hir::{Class, Hir, HirKind};

/// The symbols that `hir` matches, if it matches just one at a time. They are characters in a
/// class that `is_unicode`, and bytes in any other.
pub(crate) fn members(hir: &Hir, is_unicode: bool) -> Option<SymbolSet> {
    if let Some(Difference { kept, excluded }) = Difference::of(hir) {
        return Some(members(kept, is_unicode)?.difference(&members(excluded, is_unicode)?));
    }
    match hir.kind() {
        HirKind::Class(class) => {
            let fits = match class {
                Class::Unicode(class) => is_unicode || class.is_ascii(),
                Class::Bytes(class) => !is_unicode || class.is_ascii(),
            };
            fits.then(|| SymbolSet::from_class(class))
        }
        HirKind::Literal(literal) => {
            let symbol = match *literal.0 {
                [byte] if !is_unicode => byte.into(),
                _ if !is_unicode => return None,
                _ => str::from_utf8(&literal.0)
                    .ok()?
                    .parse::<char>()
                    .ok()?
                    .into(),
            };
            Some(SymbolSet::from_ranges([(symbol, symbol)]))
        }
        HirKind::Capture(group) => members(&group.sub, is_unicode),
        HirKind::Alternation(branches) => {
            let mut all = SymbolSet::default();
            for branch in branches {
                all = all.union(&members(branch, is_unicode)?);
            }
            Some(all)
        }
        HirKind::Empty | HirKind::Look(_) | HirKind::Repetition(_) | HirKind::Concat(_) => None,
    }
}

/// Appends a class with these members, by their numbers so that no flag changes what they are.
pub(crate) fn write(members: &SymbolSet, is_unicode: bool, pattern: &mut String) {
    pattern.push('[');
    if members.is_empty() {
        // regex-syntax has no `[]`.
        pattern.push_str("0&&1");
    }
    for (first, last) in members.ranges() {
        // Writing to a string cannot fail.
        let _ = if is_unicode {
            write!(pattern, r"\x{{{first:x}}}-\x{{{last:x}}}")
        } else {
            write!(pattern, r"\x{first:02x}-\x{last:02x}")
        };
    }
    pattern.push(']');
}
