//! Writes the hash tables of all modes into one set of slots, and their long keywords into one list.

use crate::pipeline::keywords::{Spelling, Table};
use lexgen_runtime::tables::{Action, Key, KeywordHash, KeywordSlots, LongKeywords, cells};

#[derive(Default)]
pub(super) struct OwnedSlots {
    keys: Vec<u8>,
    case_bits: Vec<u8>,
    folds_unicode: Vec<u8>,
    actions: Vec<u8>,
    displacements: Vec<u8>,
    long_entries: Vec<u8>,
    long_text: Vec<u8>,
}

impl OwnedSlots {
    /// Also returns the hash function of each table. `action_of` holds the action of each rule.
    pub(super) fn new(tables: &[Table], action_of: &[Action]) -> (Self, Vec<KeywordHash>) {
        let (mut slots, mut functions) = (Self::default(), Vec::new());
        let bytes = |key: Key| key.into_iter().flat_map(u64::to_le_bytes);
        let mut long_count = 0;
        for Table {
            keywords,
            hash,
            long,
        } in tables
        {
            functions.push(KeywordHash {
                first: slots.folds_unicode.len(),
                long: (long_count, long_count + long.len()),
                ..hash.function
            });
            long_count += long.len();
            for (spelling, rule) in long {
                slots.add_long(spelling, action_of[rule.0]);
            }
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

    fn add_long(&mut self, spelling: &Spelling, action: Action) {
        let (start, len) = (self.long_text.len() as u32, spelling.bytes.len() as u32);
        for cell in [start, len, action, spelling.folds_unicode().into()] {
            self.long_entries.extend(cell.to_le_bytes());
        }
        self.long_text.extend(&spelling.bytes);
        self.long_text.extend(&spelling.case_bits);
    }

    pub(super) fn slots(&self) -> KeywordSlots<'_> {
        KeywordSlots {
            keys: cells(&self.keys),
            case_bits: cells(&self.case_bits),
            folds_unicode: &self.folds_unicode,
            actions: cells(&self.actions),
            displacements: cells(&self.displacements),
            long: LongKeywords {
                long_entries: cells(&self.long_entries),
                long_text: &self.long_text,
            },
        }
    }
}
