//! Parses a file's code with syn, so that a mistake is reported where it was made.

use proc_macro2::Span;
use syn::parse::Parse;

use super::nesting::check_depth;
use crate::read::LexFile;
use crate::read::language::has_name_from_c;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::{Language, mask};
use lexgen_compiler::limits::Limits;

/// Leads from the spans of some parsed code back to the file.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    start: usize,
    end: usize,
    /// How many bytes were put before the code, to make it parse.
    prefix_len: usize,
}

impl Origin {
    pub(super) fn place(self, span: Span) -> Place {
        let in_file =
            |offset: usize| (self.start + offset.saturating_sub(self.prefix_len)).min(self.end);
        let bytes = span.byte_range();
        in_file(bytes.start)..in_file(bytes.end)
    }
}

/// Parses the code at `place` as a `T`, once it stands between `prefix` and `suffix`.
pub(super) fn parse<T: Parse>(
    file: &LexFile,
    place: &Place,
    prefix: &str,
    suffix: &str,
) -> Result<(T, Origin), Box<Finding>> {
    let code = &file.text[place.clone()];
    let masked = mask(code, Language::Rust);
    check_depth(&masked, &file.spec.limits)
        .map_err(|too_big| Finding::too_big(place.start..place.start + 1, &too_big))?;
    check_encoding(file, place, &masked)?;
    let origin = Origin {
        start: place.start,
        end: place.end,
        prefix_len: prefix.len(),
    };
    match syn::parse_str(&format!("{prefix}{code}{suffix}")) {
        Ok(parsed) => Ok((parsed, origin)),
        Err(error) => Err(syntax_error(&error, origin, &masked).into()),
    }
}

/// Whether `code` has nothing but items, so that it is not statements.
pub(in crate::read) fn are_items(code: &str, limits: &Limits) -> bool {
    let masked = mask(code, Language::Rust);
    let is_statement = |item: &syn::Item| matches!(item, syn::Item::Macro(call) if call.ident.is_none() && call.semi_token.is_some());
    let parses =
        || syn::parse_str::<syn::File>(code).is_ok_and(|file| !file.items.iter().any(is_statement));
    masked.trim().is_empty() || (check_depth(&masked, limits).is_ok() && parses())
}

/// Bytes that are not UTF-8 may stand only in comments.
fn check_encoding(file: &LexFile, place: &Place, masked: &str) -> Result<(), Box<Finding>> {
    let latin1 = &file.latin1[file.latin1.partition_point(|&at| at < place.start)..];
    let mut in_code = latin1.iter().take_while(|&&at| at < place.end);
    match in_code.find(|&&at| masked.as_bytes()[at - place.start] != b' ') {
        Some(&at) => {
            let message = "this byte is not UTF-8; is the file in Latin-1?";
            let error = Finding::error(at..at + 1, message);
            Err(error.help("save it as UTF-8").into())
        }
        None => Ok(()),
    }
}

fn syntax_error(error: &syn::Error, origin: Origin, masked: &str) -> Finding {
    // syn has no span for the end of its input.
    let place = match error.span().byte_range().end {
        0 => origin.end..origin.end,
        _ => origin.place(error.span()),
    };
    let reason = error.to_string();
    let reason = if reason.contains("cannot parse string") {
        "a bracket or a literal is malformed"
    } else {
        &reason
    };
    let rest = masked.get(place.start - origin.start..).unwrap_or_default();
    let finding = Finding::error(place, format!("this is not valid Rust: {reason}"));
    if has_name_from_c(masked) {
        finding.help(
            "it looks like C; `lexgen port` translates a flex file, and `check`, `run` and `show` take it as it is",
        )
    } else if masked.starts_with(['=', ':']) {
        finding.help("only blanks stand between a pattern and its action")
    } else if masked.starts_with(['+', '?', '[']) {
        finding.help("a blank ends a pattern, so this is read as its action; remove the blank, or write `\" \"` to match one")
    } else if rest.trim_end() == "," {
        finding.help("leave out the comma")
    } else {
        finding
    }
}
