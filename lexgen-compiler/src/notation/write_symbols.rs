//! Writes a set of symbols in regex-syntax's dialect, with no blank or control character in it.

use std::sync::LazyLock;

use crate::automata::{Symbol, SymbolSet, Units};

/// With more ranges than this, a set is worth describing by a named class.
const MANY_RANGES: usize = 8;

/// The classes that a set may be described by.
const CLASS_NAMES: [&str; 18] = [
    r"\d",
    r"\s",
    r"\w",
    r"\p{L}",
    r"\p{Lu}",
    r"\p{Ll}",
    r"\p{N}",
    r"\p{P}",
    r"\p{Alphabetic}",
    r"\p{XID_Start}",
    r"\p{XID_Continue}",
    r"\p{ID_Start}",
    r"\p{ID_Continue}",
    r"\p{Greek}",
    r"\p{Cyrillic}",
    r"\p{Latin}",
    r"\p{Han}",
    r"\p{Emoji}",
];

static NAMED: LazyLock<Vec<(&str, SymbolSet)>> = LazyLock::new(|| {
    let with_set = |name| Some((name, SymbolSet::parse(name)?));
    CLASS_NAMES.into_iter().filter_map(with_set).collect()
});

/// A single symbol as itself, escaped if it is one of `special`; any other set as a class.
pub fn write_set(set: &SymbolSet, units: Units, special: &str) -> String {
    if let Some(symbol) = set.only() {
        return write_symbol(symbol, units, special);
    }
    // A negated class would gain all other characters if it were read back.
    if units == Units::Bytes {
        return format!("[{}]", write_ranges(set, units));
    }
    let outside = units.all().difference(set);
    if outside.is_empty() {
        return r"[\s\S]".into();
    }
    let (listed, negated) = (members(set, units), members(&outside, units));
    if negated.len() + 1 < listed.len() {
        format!("[^{negated}]")
    } else if NAMED.iter().any(|named| named.0 == listed) {
        listed
    } else {
        format!("[{listed}]")
    }
}

/// What goes between the brackets.
fn members(set: &SymbolSet, units: Units) -> String {
    let plain = write_ranges(set, units);
    if set.ranges().len() <= MANY_RANGES {
        return plain;
    }
    let by_name = NAMED.iter().map(|(name, named)| {
        let extra = write_ranges(&set.difference(named), units);
        let missing = write_ranges(&named.difference(set), units);
        if missing.is_empty() {
            format!("{name}{extra}")
        } else {
            format!("{name}{extra}--{missing}")
        }
    });
    by_name
        .chain([plain])
        .min_by_key(String::len)
        .unwrap_or_default()
}

fn write_ranges(set: &SymbolSet, units: Units) -> String {
    let symbol = |symbol| write_symbol(symbol, units, r"\[]^-&~");
    let mut written = String::new();
    for &(first, last) in set.ranges() {
        written.push_str(&symbol(first));
        if last > first + 1 {
            written.push('-');
        }
        if last > first {
            written.push_str(&symbol(last));
        }
    }
    written
}

fn write_symbol(symbol: Symbol, units: Units, special: &str) -> String {
    let character = char::from_u32(symbol)
        .filter(|character| character.is_ascii() || units == Units::Characters);
    let is_visible = |character: char| {
        !character.is_whitespace()
            && (character.is_ascii_graphic() || character.escape_debug().len() == 1)
    };
    match character {
        Some('\t') => r"\t".into(),
        Some('\n') => r"\n".into(),
        Some('\r') => r"\r".into(),
        Some(character) if character.is_ascii() && special.contains(character) => {
            format!("\\{character}")
        }
        Some(character) if is_visible(character) && !special.contains(character) => {
            character.into()
        }
        Some(character) if !character.is_ascii() => format!("\\u{{{symbol:x}}}"),
        _ => format!("\\x{symbol:02x}"),
    }
}
