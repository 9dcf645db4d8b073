//! The derive and the scanner, as a user meets them.

mod beyond_logos;
mod callbacks;
#[cfg(feature = "alloc")]
mod edited_modes;
#[cfg(feature = "alloc")]
mod editors;
#[cfg(feature = "alloc")]
mod feeding;
#[cfg(feature = "alloc")]
mod feeding_costs;
mod forbidden_lints;
mod groups;
mod hygiene;
mod kinds;
mod logos_parity;
mod longest_match;
mod modes;
mod patterns;
#[cfg(feature = "alloc")]
mod promises;
mod saved_files;
mod scanner_state;
mod settings;
#[cfg(feature = "std")]
mod stream_actions;
#[cfg(feature = "std")]
mod stream_failures;
#[cfg(feature = "std")]
mod streaming;

use std::fmt::Debug;

use lexgen::{Lexer, Scanner};

/// Each token's name, or `!`, with its text.
fn show<'s, T: Lexer<'s, Source = str> + Debug>(mut lex: Scanner<'s, T>) -> String {
    let mut shown = Vec::new();
    while let Some(item) = lex.next() {
        shown.push(format!(
            "{}:{}",
            item.map_or("!".into(), |token| format!("{token:?}")),
            lex.slice()
        ));
    }
    shown.join(" ")
}
