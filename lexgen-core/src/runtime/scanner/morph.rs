//! Going on with another token type.

use super::modes::{DeepModes, NO_SAVED_MODES};
use super::{Held, Lexer, Scanner};
use crate::runtime::text::TextEnd;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A scanner for another token type, at the same span and in its first mode. A peeked token is
    /// lexed anew, and queued ones are dropped.
    #[inline]
    pub fn morph<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with new extras.
    #[inline]
    pub fn morph_with_extras<U>(self, extras: U::Extras) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    #[inline]
    pub fn morph_default_extras<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with extras made from the present ones.
    #[inline]
    pub fn morph_map_extras<U, F>(mut self, convert: F) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        self.interrupt();
        if self.cursor.rare.is_some() {
            self.forget_own_rules();
        }
        let mut cursor = self.cursor;
        cursor.mode = 0;
        cursor.saved_modes = NO_SAVED_MODES;
        if matches!(cursor.text_end, TextEnd::Announced) {
            cursor.text_end = TextEnd::Closed;
        }
        let mut morphed = Scanner {
            extras: convert(self.extras),
            source: self.source,
            cursor,
            lines: self.lines,
            held: Held::Nothing,
            workspace: None,
        };
        if let Some(workspace) = self.workspace {
            morphed.inherit(&workspace);
        }
        morphed
    }

    /// Drops the rare state that means nothing under other rules.
    #[cold]
    fn forget_own_rules(&mut self) {
        let Some(rare) = &self.cursor.rare else {
            return;
        };
        let has_modes = !rare.deep_modes.is_empty() || rare.end_rules.is_some();
        if has_modes || rare.pending.fault.is_some() || rare.pending.next_best.is_some() {
            let rare = self.cursor.rare_mut();
            rare.deep_modes = DeepModes::default();
            rare.end_rules = None;
            rare.pending.fault = None;
            rare.pending.next_best = None;
        }
        self.cursor.shed_rare();
    }
}
