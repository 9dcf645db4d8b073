//! Writes the hash tables of all modes into one set of slots.

use crate::pipeline::keywords::Table;
use crate::runtime::__private::{Action, Key, KeywordHash, KeywordSlots, cells};

#[derive(Default)]
pub(super) struct OwnedSlots {
    keys: Vec<u8>,
    case_bits: Vec<u8>,
    folds_unicode: Vec<u8>,
    actions: Vec<u8>,
    displacements: Vec<u8>,
}

impl OwnedSlots {
    /// Also returns the hash function of each table. `action_of` holds the action of each rule.
    pub(super) fn new(tables: &[Table], action_of: &[Action]) -> (Self, Vec<KeywordHash>) {
        let (mut slots, mut functions) = (Self::default(), Vec::new());
        let bytes = |key: Key| key.into_iter().flat_map(u64::to_le_bytes);
        for Table { keywords, hash } in tables {
            functions.push(KeywordHash {
                first: slots.folds_unicode.len(),
                ..hash.function
            });
            slots
                .displacements
                .extend(hash.displacements.iter().flat_map(|by| by.to_le_bytes()));
            for slot in &hash.slots {
                let (spelling, rule) = &keywords[slot.unwrap_or(0)];
                slots.keys.extend(bytes(spelling.key()));
                slots.case_bits.extend(bytes(spelling.case_key()));
                slots.folds_unicode.push(spelling.folds_unicode().into());
                slots.actions.extend(action_of[rule.0].to_le_bytes());
            }
        }
        for table in [&mut slots.case_bits, &mut slots.folds_unicode] {
            if table.iter().all(|&byte| byte == 0) {
                table.clear();
            }
        }
        (slots, functions)
    }

    pub(super) fn slots(&self) -> KeywordSlots<'_> {
        KeywordSlots {
            keys: cells(&self.keys),
            case_bits: cells(&self.case_bits),
            folds_unicode: &self.folds_unicode,
            actions: cells(&self.actions),
            displacements: cells(&self.displacements),
        }
    }
}
