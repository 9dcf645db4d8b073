//! Tells whether a filter's `print!` can share the buffer of its `ECHO`.
//!
//! That keeps both in order only if nothing else writes to standard output, or ends the process,
//! while text waits in the buffer. So the file's code must be closed: it calls nothing but itself
//! and the standard library, and names no other way to the output.

use std::collections::BTreeSet;

use super::facts::{Facts, Path, Role};
use crate::read::LexFile;

const STANDARD_CRATES: [&str; 3] = ["std", "core", "alloc"];
/// Names that lead to the output, end the process, or lead out of the file.
const WAYS_OUT: &str = "stdout Stdout stdin exit abort Command thread crate super from_raw_fd";
/// Names that can start a path although the file does not define them.
const ALWAYS_KNOWN: &str = "self Self Token TokenMode Error ErrorKind Position Scanner Span \
    Box Default From Into Iterator Option Result String Vec Ok Err Some None Fn FnMut FnOnce drop \
    bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize macro_rules \
    assert assert_eq assert_ne concat debug_assert eprint eprintln format format_args matches panic \
    print println todo unimplemented unreachable vec write writeln";

impl LexFile {
    /// Whether all that its code writes to standard output goes through `print!`, `println!` or
    /// `ECHO`. If in doubt it says no, which only costs speed.
    pub(crate) fn has_closed_output(&self) -> bool {
        let mut known: BTreeSet<&str> = self.all_facts().flat_map(Facts::item_names).collect();
        if known.contains("print") || known.contains("println") {
            return false;
        }
        known.extend(ALWAYS_KNOWN.split_whitespace().chain(STANDARD_CRATES));
        let is_known = |path: &Path| known.contains(root(path));
        let stays_inside = |code: &Facts, path: &Path| match (&path.role, path.as_name()) {
            (Role::Import, _) => STANDARD_CRATES.contains(&root(path)),
            // `std::print!` would not be redirected.
            (Role::Macro(_), None) if matches!(path.last(), "print" | "println") => false,
            (Role::Call(_), Some(name)) => is_known(path) || code.variables.contains(name),
            (Role::Expression | Role::Other, Some(_)) => true,
            _ => is_known(path),
        };
        let is_closed = |code: &Facts| {
            let mut paths = code.paths.iter();
            !code.has_modules && paths.all(|path| stays_inside(code, path) && !is_way_out(path))
        };
        // Any name in a type may bring code with it, such as that of `Drop`.
        let mut in_types = self.rust.declarations.types.iter().flat_map(|ty| &ty.paths);
        self.all_facts().all(is_closed) && in_types.all(|path| is_known(path) && !is_way_out(path))
    }
}

/// The name that a path starts with, after any `::`.
fn root(path: &Path) -> &str {
    let mut names = path.segments.iter();
    names
        .find(|name| !name.is_empty())
        .map_or("", String::as_str)
}

fn is_way_out(path: &Path) -> bool {
    let mut ways = WAYS_OUT.split_whitespace();
    ways.any(|way| path.segments.iter().any(|name| name == way))
}
