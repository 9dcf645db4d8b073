//! Lets a filter's `print!` share the buffer of its `ECHO`.
//!
//! That keeps both in order only if nothing else writes to standard output, or ends the process,
//! while text waits in the buffer. So it is done only for a file whose code is closed: it calls
//! nothing but itself and the standard library, and names no other way to the output.

use std::collections::BTreeSet;

use crate::read::LexFile;
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::identifiers;

const OUTPUT: &str = "self::lexgen_runtime::__private::Output";

/// Names that lead to the output, end the process, or bring in code that is not in the file.
const WAYS_OUT: &str = "stdout Stdout stdin exit abort Command thread crate super mod extern include \
    from_raw_fd";
/// Names that may stand before `(`, `!` or `::` although the file does not define them.
const ALWAYS_KNOWN: &str = "std core alloc self Self Token TokenMode Error ErrorKind Position Scanner Span \
    Box Default From Into Iterator Option Result String Vec Ok Err Some None Fn FnMut FnOnce drop \
    bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
    as else fn for if in let match mut pub return while allow derive macro_rules \
    assert assert_eq assert_ne concat debug_assert eprint eprintln format format_args matches panic \
    print println todo unimplemented unreachable vec write writeln";
/// The words after which a name is defined.
const DEFINING: &str = "fn struct enum type trait let mut macro_rules";

/// Whether all that the file's code writes to standard output goes through `print!`, `println!` or
/// `ECHO`. If in doubt it says no, which only costs speed.
pub(super) fn is_closed(file: &LexFile) -> bool {
    let code: Vec<String> = file.all_code().map(|code| file.masked(code)).collect();
    let mut known: BTreeSet<&str> = ALWAYS_KNOWN.split_whitespace().collect();
    known.extend(
        file.tokens
            .iter()
            .map(|token| &file.text[token.name.clone()]),
    );
    for masked in &code {
        known.extend(defined_names(masked));
    }
    let is_closed_code = |masked: &String| {
        !masked.contains("macro_rules! print")
            && !has_path_from_other_crate(masked)
            && uses_only(&known, masked, is_called)
    };
    // Any name in a type may bring code with it, such as that of `Drop`.
    let is_closed_type = |place: &Place| uses_only(&known, &file.text[place.clone()], |_| true);
    code.iter().all(is_closed_code) && file.options.types().all(is_closed_type)
}

/// Whether `masked` names no way out, and runs code only through names that are `known`.
/// `runs_code` tells from the text after a name whether that name can run any.
fn uses_only(known: &BTreeSet<&str>, masked: &str, runs_code: fn(&str) -> bool) -> bool {
    identifiers(masked).all(|(place, name)| {
        let (before, after) = (&masked[..place.start], masked[place.end..].trim_start());
        let is_way_out = WAYS_OUT.split_whitespace().any(|way| way == name);
        // `std::print!` would not be redirected.
        let prints_by_path = matches!(name, "print" | "println") && before.ends_with("::");
        // A method, a lifetime or the rest of a path belongs to something that is judged by itself.
        let is_dependent = before.ends_with(['.', '\'']) || before.ends_with("::");
        let is_foreign = runs_code(after) && !is_dependent && !known.contains(name);
        !(is_way_out || prints_by_path || is_foreign)
    })
}

/// Whether a name with this text after it is a function, a macro or the start of a path.
fn is_called(after: &str) -> bool {
    let is_macro = after.starts_with('!') && !after.starts_with("!=");
    is_macro || after.starts_with('(') || after.starts_with("::")
}

/// Whether some path starts with `::`, and does not go on with `std`.
fn has_path_from_other_crate(masked: &str) -> bool {
    let ends_segment = |last: char| last == '_' || last == '>' || last.is_alphanumeric();
    masked.match_indices("::").any(|(at, _)| {
        !masked[..at].ends_with(ends_segment) && !masked[at..].starts_with("::std::")
    })
}

/// The insertions and replacements that send the `print!` and `println!` of `masked` to the buffer.
pub(super) fn redirections(masked: &str) -> impl Iterator<Item = (Place, String)> {
    identifiers(masked).filter_map(|(place, name)| {
        let writer = match name {
            "print" => "write",
            "println" => "writeln",
            _ => return None,
        };
        let arguments = masked[place.end..]
            .trim_start()
            .strip_prefix('!')?
            .trim_start();
        let opening = arguments
            .chars()
            .next()
            .filter(|first| "([{".contains(*first))?;
        let end = masked.len() - arguments.len() + 1;
        Some((
            place.start..end,
            format!("::std::{writer}!{opening}{OUTPUT}, "),
        ))
    })
}

/// `text` with each place, in order, replaced.
pub(super) fn replace(text: &str, edits: impl IntoIterator<Item = (Place, String)>) -> String {
    let (mut edited, mut copied) = (String::new(), 0);
    for (place, replacement) in edits {
        edited.extend([&text[copied..place.start], &replacement]);
        copied = place.end;
    }
    edited + &text[copied..]
}

/// The names that follow `fn`, `struct` and the like, or stand in a `use` of the standard library.
fn defined_names(masked: &str) -> Vec<&str> {
    let words: Vec<(Place, &str)> = identifiers(masked).collect();
    let mut names = Vec::new();
    for (index, pair) in words.windows(2).enumerate() {
        let ((place, word), (_, next_word)) = (&pair[0], &pair[1]);
        if *word == "use" && matches!(*next_word, "std" | "core") {
            let len = masked[place.end..].find(';');
            let end = len.map_or(masked.len(), |len| place.end + len);
            let imported = words[index..].iter().take_while(|(own, _)| own.end <= end);
            names.extend(imported.map(|(_, name)| *name));
        } else if DEFINING
            .split_whitespace()
            .any(|defining| defining == *word)
        {
            names.push(*next_word);
        }
    }
    names
}
