//! The few texts that a rule such as `"let"` or `(?i)select|insert` matches.

use regex_syntax::hir::{Hir, HirKind};

use crate::automata::{Symbol, SymbolSet};
use lexgen_runtime::tables::{Key, LONGEST_KEYWORD, LONGEST_LISTED};

/// A pattern with more spellings than this is no list of keywords.
const MOST_SPELLINGS: usize = 4096;
const CASE_BIT: u8 = 0x20;

/// A literal, in which some ASCII letters may stand for both of their cases.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spelling {
    /// Those letters are lower-case here.
    pub(crate) bytes: Vec<u8>,
    /// For each byte, the case bit if it is such a letter.
    pub(crate) case_bits: Vec<u8>,
    /// How many of them also match the character beyond ASCII that Unicode folds to them.
    unicode_folds: usize,
}

impl Spelling {
    /// All spellings of `hir`, if they are few and each can be hashed.
    pub(super) fn all_of(hir: &Hir) -> Option<Vec<Self>> {
        let mut spellings = spellings(hir)?;
        spellings.retain(|spelling| !spelling.bytes.is_empty());
        spellings
            .iter()
            .all(Self::can_be_hashed)
            .then_some(spellings)
    }

    pub(super) fn ignores_case(&self) -> bool {
        self.case_bits.contains(&CASE_BIT)
    }

    pub(crate) fn folds_unicode(&self) -> bool {
        self.unicode_folds > 0
    }

    /// Whether it is too long to have a key.
    pub(super) fn is_long(&self) -> bool {
        self.bytes.len() > LONGEST_KEYWORD
    }

    pub(crate) fn key(&self) -> Key {
        pack(&self.bytes, 0xFF)
    }

    pub(crate) fn case_key(&self) -> Key {
        pack(&self.case_bits, 0)
    }

    /// The characters other than itself that the byte at `index` stands for.
    pub(super) fn variants(&self, index: usize) -> impl Iterator<Item = char> {
        let letter = self.bytes[index];
        let is_caseless = self.case_bits[index] != 0;
        let upper = is_caseless.then(|| char::from(letter.to_ascii_uppercase()));
        upper
            .into_iter()
            .chain(unicode_fold(letter).filter(|_| self.folds_unicode()))
    }

    /// The look-up pads with `0xFF`, and folds either all of a text's `k` and `s` or none.
    fn can_be_hashed(&self) -> bool {
        let foldable = self
            .bytes
            .iter()
            .filter(|byte| unicode_fold(byte.to_ascii_lowercase()).is_some());
        let text = String::from_utf8_lossy(&self.bytes);
        let is_folded_away = b"ks"
            .iter()
            .filter_map(|&letter| unicode_fold(letter))
            .any(|wide| text.contains(wide));
        let folds_alike = self.unicode_folds == 0 || self.unicode_folds == foldable.count();
        folds_alike && !is_folded_away && !self.bytes.contains(&0xFF)
    }

    fn followed_by(&self, other: &Self) -> Option<Self> {
        (self.bytes.len() + other.bytes.len() <= LONGEST_LISTED).then(|| Self {
            bytes: [&self.bytes[..], &other.bytes].concat(),
            case_bits: [&self.case_bits[..], &other.case_bits].concat(),
            unicode_folds: self.unicode_folds + other.unicode_folds,
        })
    }
}

fn spellings(hir: &Hir) -> Option<Vec<Spelling>> {
    let all = match hir.kind() {
        HirKind::Empty => vec![Spelling::default()],
        HirKind::Literal(literal) if literal.0.len() <= LONGEST_LISTED => {
            let (bytes, case_bits) = (literal.0.to_vec(), vec![0; literal.0.len()]);
            vec![Spelling {
                bytes,
                case_bits,
                unicode_folds: 0,
            }]
        }
        HirKind::Class(class) => vec![caseless_letter(&SymbolSet::from_class(class))?],
        HirKind::Capture(group) => spellings(&group.sub)?,
        HirKind::Repetition(repeat)
            if (repeat.min, repeat.max, repeat.greedy) == (0, Some(1), true) =>
        {
            [vec![Spelling::default()], spellings(&repeat.sub)?].concat()
        }
        HirKind::Alternation(branches) => branches
            .iter()
            .map(spellings)
            .collect::<Option<Vec<_>>>()?
            .concat(),
        HirKind::Concat(parts) => {
            parts
                .iter()
                .try_fold(vec![Spelling::default()], |heads, part| {
                    let tails = spellings(part)
                        .filter(|tails| heads.len() * tails.len() <= MOST_SPELLINGS)?;
                    let pairs = heads
                        .iter()
                        .flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                    pairs
                        .map(|(head, tail)| head.followed_by(tail))
                        .collect::<Option<Vec<_>>>()
                })?
        }
        HirKind::Literal(_) | HirKind::Look(_) | HirKind::Repetition(_) => return None,
    };
    (all.len() <= MOST_SPELLINGS).then_some(all)
}

/// The spelling of a class that is one ASCII letter in each of its cases.
fn caseless_letter(class: &SymbolSet) -> Option<Spelling> {
    let members: Vec<Symbol> = class.symbols().take(4).collect();
    let upper = u8::try_from(*members.first()?)
        .ok()
        .filter(u8::is_ascii_uppercase)?;
    let lower = upper | CASE_BIT;
    let unicode_folds = match members[1..] {
        [second] if second == lower.into() => 0,
        [second, third]
            if second == lower.into() && Some(third) == unicode_fold(lower).map(Symbol::from) =>
        {
            1
        }
        _ => return None,
    };
    Some(Spelling {
        bytes: vec![lower],
        case_bits: vec![CASE_BIT],
        unicode_folds,
    })
}

/// The one character beyond ASCII that Unicode folds to `letter`, if there is one.
fn unicode_fold(letter: u8) -> Option<char> {
    match letter {
        b'k' => Some('\u{212a}'),
        b's' => Some('ſ'),
        _ => None,
    }
}

fn pack(bytes: &[u8], padding: u8) -> Key {
    let mut padded = [padding; LONGEST_KEYWORD];
    padded[..bytes.len()].copy_from_slice(bytes);
    let whole = u128::from_le_bytes(padded);
    [whole as u64, (whole >> 64) as u64]
}
