//! Compares a flex or `.lex` file with an enum that was written in its place.

use lexgen_cli::inspect::{Rewrite, Verdict};
use lexgen_compiler::text::printable;

use super::{compare_reduced, describe, lines};
use crate::console::{Outcome, count};
use crate::sources::Lexer;

const ABOUT_REWRITES: &str = "Of the actions and callbacks, only the tokens and the changes of mode \
    are compared. Values, positions and what becomes of unmatched text are not.\n";

/// `derived` is the index of the enum.
pub(super) fn compare(lexers: [&Lexer; 2], derived: usize) -> Outcome<(bool, String)> {
    // The rewrite has the file first. The same indices lead there and back.
    let order = [1 - derived, derived];
    let [file, of_enum] = order.map(|index| lexers[index]);
    let written = lexers.map(|lexer| &lexer.file.spec);
    if file.file.spec.reads_bytes != of_enum.file.spec.reads_bytes {
        return describe(Ok(Verdict::InputsDiffer), lexers, written, "");
    }
    let rewrite = Rewrite::new(&file.file, &of_enum.file.spec);
    let Some(rewrite) = rewrite.map_err(|error| file.origin.refuse(&[*error]))? else {
        let [first, second] = lexers.map(|lexer| {
            let modes = count(lexer.file.spec.modes.len(), "mode");
            format!("{} has {modes}", printable(&lexer.origin.name))
        });
        return Ok((false, format!("not proved: {first}, and {second}\n")));
    };
    let verdict = compare_reduced(lexers, order.map(|index| &rewrite.reduced[index]))?;
    let shown = order.map(|index| &rewrite.as_written[index]);
    describe(verdict, lexers, shown, &caveat(&rewrite, [file, of_enum]))
}

/// What the comparison leaves out, or takes for granted.
fn caveat(rewrite: &Rewrite, lexers: [&Lexer; 2]) -> String {
    let mut caveat = ABOUT_REWRITES.to_owned();
    if !rewrite.pairs.is_empty() {
        let pairs = rewrite
            .pairs
            .iter()
            .map(|(old, new)| printable(&format!("{old} = {new}")));
        caveat += &format!(
            "Taken to be the same: {}.\n",
            pairs.collect::<Vec<_>>().join(", ")
        );
    }
    let opaque = lexers
        .iter()
        .zip(&rewrite.opaque)
        .filter(|(_, places)| !places.is_empty());
    let opaque: Vec<String> = opaque.map(|(lexer, places)| lines(lexer, places)).collect();
    if !opaque.is_empty() {
        let rules = opaque.join(" and ");
        caveat += &format!(
            "Code decides what these do, so they are compared by pattern alone: {rules}.\n"
        );
    }
    if !rewrite.catch_alls.is_empty() {
        let rules = lines(lexers[0], &rewrite.catch_alls);
        caveat += &format!(
            "What only these catch is an error to the enum, and is not compared: {rules}.\n"
        );
    }
    caveat + super::about_characters(lexers[0], lexers[1])
}
