//! Lets a filter's `print!` share the buffer of its `ECHO`.
//!
//! That keeps both in order only if nothing else writes to standard output, or ends the process,
//! while text waits in the buffer. So it is done only for a file whose code is closed: it calls
//! nothing but itself and the standard library, and names no other way to the output.

use std::collections::BTreeSet;

use crate::finding::Place;
use crate::lexfile::{LexFile, identifiers};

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
    code.iter()
        .for_each(|masked| known.extend(defined_names(masked)));
    let options = &file.options;
    let types = [
        &options.extra_type,
        &options.error_type,
        &options.token_type,
    ];
    let types: Vec<&str> = types
        .into_iter()
        .flatten()
        .map(|place| &file.text[place.clone()])
        .collect();
    let is_inside = |masked: &str, is_type: bool| {
        identifiers(masked).all(|(place, name)| {
            let (before, after) = (&masked[..place.start], masked[place.end..].trim_start());
            let is_used =
                is_type || after.starts_with('(') || after.starts_with("::") || is_macro(after);
            let is_own = !is_used
                || known.contains(name)
                || before.ends_with(['.', '\''])
                || before.ends_with("::");
            let prints_by_path = matches!(name, "print" | "println") && before.ends_with("::");
            is_own && !prints_by_path && !WAYS_OUT.split_whitespace().any(|way| way == name)
        })
    };
    let redefines_print = code
        .iter()
        .any(|masked| masked.contains("macro_rules! print"));
    let names_other_crate = code
        .iter()
        .flat_map(|masked| {
            masked
                .match_indices("::")
                .map(move |(at, _)| masked.split_at(at))
        })
        .any(|(before, after)| {
            !before.ends_with(|last: char| last == '_' || last == '>' || last.is_alphanumeric())
                && !after.starts_with("::std::")
        });
    !redefines_print
        && !names_other_crate
        && code.iter().all(|masked| is_inside(masked, false))
        && types.iter().all(|text| is_inside(text, true))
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

fn is_macro(after_name: &str) -> bool {
    after_name.starts_with('!') && !after_name.starts_with("!=")
}

/// The names that follow `fn`, `struct` and the like, or stand in a `use` of the standard library.
fn defined_names(masked: &str) -> Vec<&str> {
    let words: Vec<(Place, &str)> = identifiers(masked).collect();
    let mut names = Vec::new();
    for (index, pair) in words.windows(2).enumerate() {
        match (pair[0].1, pair[1].1) {
            ("use", "std" | "core") => {
                let end = masked[pair[0].0.end..]
                    .find(';')
                    .map_or(masked.len(), |len| pair[0].0.end + len);
                names.extend(
                    words[index..]
                        .iter()
                        .take_while(|word| word.0.end <= end)
                        .map(|word| word.1),
                );
            }
            (word, name) if DEFINING.split_whitespace().any(|defining| defining == word) => {
                names.push(name)
            }
            _ => {}
        }
    }
    names
}
