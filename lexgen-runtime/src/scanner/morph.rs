//! Going on with another token type.

use core::mem::ManuallyDrop;

use super::cursor::{Cursor, Rare};
use super::modes::{DeepModes, NO_SAVED_MODES};
use super::workspace::Workspace;
use super::{Lexer, Pending, Scanner};
use crate::storage::{Lazy, Shared, make_mut};
use crate::text::{LineCache, TextEnd};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A scanner for another token type, at the same span and in its first mode. A peeked token is
    /// lexed anew, and queued ones are dropped.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Digits {
    ///     #[regex("[0-9]+")]
    ///     Number,
    /// }
    ///
    /// let mut lex = Token::lexer("abc123");
    /// lex.next();
    /// assert_eq!(lex.morph::<Digits>().next(), Some(Ok(Digits::Number)));
    /// ```
    #[inline(always)]
    pub fn morph<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with new extras.
    #[inline(always)]
    pub fn morph_with_extras<U>(self, extras: U::Extras) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    #[inline(always)]
    pub fn morph_default_extras<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with extras made from the present ones.
    #[inline(always)]
    pub fn morph_map_extras<U, F>(self, convert: F) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        // All that can unwind comes before the new scanner is put together. Otherwise the code that
        // drops it would keep the compiler from holding it in registers.
        let Self {
            extras,
            source,
            cursor,
            mut lines,
            pending,
            workspace,
        } = self;
        let (pending, parts) = (
            ManuallyDrop::new(pending),
            ManuallyDrop::new((cursor.rare, workspace)),
        );
        let is_plain = matches!((&*pending, &*parts), (Pending::Nothing, (None, None)));
        let (rare, workspace) = if is_plain {
            (None, None)
        } else {
            let (rare, workspace) = ManuallyDrop::into_inner(parts);
            morph_rare_state((ManuallyDrop::into_inner(pending), rare, workspace))
        };
        let has_announced = matches!(cursor.text_end, TextEnd::Announced);
        let morphed = Scanner {
            extras: convert(extras),
            source,
            cursor: Cursor {
                start: cursor.start,
                end: cursor.end,
                group_rule: 0,
                mode: 0,
                saved_modes: NO_SAVED_MODES,
                text_end: if has_announced {
                    TextEnd::Closed
                } else {
                    cursor.text_end
                },
                rare,
            },
            lines: LineCache::default(),
            pending: if is_plain {
                Pending::Nothing
            } else {
                Pending::Work
            },
            workspace,
        };
        // Stored one by one, these are not merged into a copy that has to wait for earlier stores.
        morphed.lines.set(lines.get_unshared());
        morphed
    }
}

type SharedRare<'s, T> = Shared<Rare<'s, <T as Lexer<'s>>::Source>>;
type LazyWorkspace<T, E> = Lazy<Workspace<T, E>>;

#[cold]
#[inline(never)]
fn morph_rare_state<'s, T: Lexer<'s>, U, E>(
    (_, rare, workspace): (
        Pending<'s, T>,
        SharedRare<'s, T>,
        LazyWorkspace<T, T::Error>,
    ),
) -> (SharedRare<'s, T>, LazyWorkspace<U, E>) {
    (
        without_own_rules(rare),
        workspace.and_then(|workspace| workspace.for_clone()),
    )
}

/// Drops the rare state that means nothing under other rules.
fn without_own_rules<S: ?Sized>(mut shared: Shared<Rare<'_, S>>) -> Shared<Rare<'_, S>> {
    let rare = shared.as_ref()?;
    let has_modes =
        !rare.deep_modes.is_empty() || rare.end_rules.is_some() || rare.due.empty_matches.is_some();
    if has_modes || rare.due.fault.is_some() || rare.due.next_best.is_some() {
        let rare = make_mut(&mut shared);
        rare.deep_modes = DeepModes::default();
        rare.end_rules = None;
        rare.due.empty_matches = None;
        rare.due.fault = None;
        rare.due.next_best = None;
    }
    shared
}
