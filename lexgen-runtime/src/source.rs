//! This crate's source, for generated files to copy: a package cannot read another's files.

macro_rules! files {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!($path, ".rs")))),*] };
}

/// Every file that a generated lexer can need: its path without `.rs`, and its text.
pub const FILES: &[(&str, &str)] = files! {
    "error" "hint" "indentation" "lib"

    "cursor/empty_matches" "cursor/groups" "cursor/input" "cursor/mod" "cursor/modes"
    "cursor/positions" "cursor/rare" "cursor/slow_path" "cursor/step" "cursor/token" "cursor/unmatched"
    "cursor/watch"

    "cursor/sources/joined_text" "cursor/sources/kept_text" "cursor/sources/mod"
    "cursor/sources/put_back"

    "incremental/iter" "incremental/mender" "incremental/mod" "incremental/piece"
    "incremental/recorder" "incremental/stack" "incremental/tree"

    "matching/choices" "matching/fast_path" "matching/groups" "matching/longest_match"
    "matching/matcher"
    "matching/memo" "matching/mod" "matching/no_memo" "matching/walk"

    "scanner/actions" "scanner/checkpoint" "scanner/echo" "scanner/fold" "scanner/groups"
    "scanner/held" "scanner/input" "scanner/iter" "scanner/lexer" "scanner/mod" "scanner/modes"
    "scanner/peek" "scanner/positions" "scanner/sources" "scanner/state"

    "storage/fixed" "storage/heap" "storage/mod"

    "stream/drive" "stream/fast_utf8" "stream/feed_error" "stream/feeder" "stream/lending"
    "stream/link" "stream/methods" "stream/mod" "stream/on_demand" "stream/plain_utf8"
    "stream/reader" "stream/rebuilding" "stream/stream_error" "stream/waiting" "stream/window"

    "tables/characters" "tables/counting" "tables/endings" "tables/groups" "tables/keywords"
    "tables/long_keywords" "tables/mod" "tables/mode_change" "tables/neighbor" "tables/runs"
    "tables/shapes"

    "text/columns" "text/mod" "text/position" "text/renumbering" "text/source" "text/view"

    "vector/best" "vector/mod" "vector/neon" "vector/portable" "vector/sse2" "vector/unchecked"
};
