//! How people write symbols, regular expressions and automata.

#[cfg(feature = "conversions")]
mod fa;
mod look_alikes;
mod pattern_scanner;
#[cfg(feature = "conversions")]
mod read;
mod regex_parser;
#[cfg(feature = "conversions")]
mod remark;
#[cfg(feature = "conversions")]
mod textbook;
#[cfg(feature = "conversions")]
mod write_regex;
mod write_symbols;

pub use self::look_alikes::sign_of;
pub use self::pattern_scanner::{Flags, PatternScanner, Piece, with_ascii_boundaries};
pub use self::regex_parser::RegexParser;
pub use self::write_symbols::write_set;
#[cfg(feature = "conversions")]
pub use self::{
    fa::{NamedNfa, read_fa},
    read::{read_regex, read_textbook, remarks_on_regex},
    remark::Remark,
};

use regex_syntax::hir::{Hir, HirKind};

use crate::exclusion::Difference;

/// What a pattern in regex-syntax's dialect counts against `Limit::Expansion`. A named class
/// stands for hundreds of ranges.
pub fn regex_weight(pattern: &str) -> usize {
    const NAMED_CLASS: usize = 300;
    let is_named_class = |pair: &&[u8]| matches!(pair, [b'\\', b'p' | b'P' | b'w' | b'W']);
    pattern.len() + NAMED_CLASS * pattern.as_bytes().windows(2).filter(is_named_class).count()
}

/// The priority of a rule with this pattern, by logos's formula: two for each character or class in
/// the shortest match.
pub fn priority(hir: &Hir) -> usize {
    if let Some(Difference { kept, .. }) = Difference::of(hir) {
        return priority(kept);
    }
    let parts = hir.kind().subs().iter().map(priority);
    match hir.kind() {
        HirKind::Literal(literal) => {
            2 * str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Repetition(repetition) => {
            parts.sum::<usize>().saturating_mul(repetition.min as usize)
        }
        HirKind::Concat(_) | HirKind::Capture(_) | HirKind::Empty | HirKind::Look(_) => {
            parts.fold(0, usize::saturating_add)
        }
    }
}
