//! This crate's source, for generated files to copy: a package cannot read another's files.

macro_rules! files {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!($path, ".rs")))),*] };
}

/// Every file that a generated lexer can need: its path without `.rs`, and its text.
pub const FILES: &[(&str, &str)] = files! {
    "lib" "error" "hint" "indentation" "no_stream"

    "incremental/mod" "incremental/piece" "incremental/recorder" "incremental/tree"

    "matching/mod" "matching/choices" "matching/fast_path" "matching/groups"
    "matching/longest_match" "matching/memo" "matching/no_choices" "matching/no_memo"
    "matching/walk"

    "scanner/mod" "scanner/actions" "scanner/checkpoint" "scanner/cursor" "scanner/echo"
    "scanner/fill" "scanner/fold" "scanner/groups" "scanner/input" "scanner/iter" "scanner/lexer"
    "scanner/modes" "scanner/no_include_stack" "scanner/no_unmatched" "scanner/no_watch"
    "scanner/peek" "scanner/pending" "scanner/positions" "scanner/slow_path" "scanner/state"
    "scanner/turns" "scanner/unmatched" "scanner/watch" "scanner/workspace"

    "scanner/include_stack/mod" "scanner/include_stack/kept_text"
    "scanner/include_stack/no_kept_text" "scanner/include_stack/put_back"

    "storage/mod" "storage/fixed" "storage/heap"

    "stream/mod" "stream/buffer" "stream/drive" "stream/fast_utf8" "stream/groups"
    "stream/hold_back" "stream/on_demand" "stream/plain_utf8" "stream/reader"
    "stream/stream_error" "stream/window"

    "tables/mod" "tables/characters" "tables/counting" "tables/endings" "tables/groups"
    "tables/keywords" "tables/long_keywords" "tables/mode_change" "tables/neighbor" "tables/runs"
    "tables/shapes"

    "text/mod" "text/columns" "text/position" "text/renumbering" "text/source"

    "vector/mod" "vector/best" "vector/neon" "vector/portable" "vector/sse2" "vector/unchecked"
};
