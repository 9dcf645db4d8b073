//! Copies the Rust items of a `.lex` file, each marked so that rustfmt leaves it alone.

use syn::spanned::Spanned;

use super::file_actions::Actions;
use crate::lexfile::{LexFile, identifiers, parse_items};

const SKIP: &str = "\n#[rustfmt::skip]\n";
/// It is a glob, so that the user's own `Error` or `Span` comes first.
const RE_EXPORT: &str = "#[allow(unused_imports, unreachable_pub, clippy::wildcard_imports)]\npub use self::lexgen_runtime::*;\n";

#[derive(Default)]
pub(super) struct Items {
    /// `#![..]`, which must open the file.
    pub(super) inner_attributes: String,
    /// The items, and the run time's names for them to use.
    pub(super) text: String,
}

pub(super) fn defines_main(file: &LexFile) -> bool {
    let is_main =
        |item: &syn::Item| matches!(item, syn::Item::Fn(function) if function.sig.ident == "main");
    let mut blocks = file
        .items
        .iter()
        .filter(|&block| file.text[block.clone()].contains("main"));
    blocks.any(|block| {
        parse_items(file, block)
            .ok()
            .flatten()
            .is_some_and(|parsed| parsed.items.iter().any(is_main))
    })
}

/// Whether the file has its own `impl Default` for this type, which a second would clash with.
pub(super) fn implements_default(file: &LexFile, name: &syn::Ident) -> bool {
    let mut blocks = file.items.iter();
    blocks.any(|block| super::has_default_impl(&file.masked(block), &name.to_string()))
}

pub(super) fn copy(file: &LexFile, actions: &Actions<'_>) -> Items {
    let options = &file.options;
    let named_types = [
        &options.token_type,
        &options.error_type,
        &options.extra_type,
    ]
    .into_iter()
    .flatten();
    let named_types: Vec<&str> = named_types
        .flat_map(|place| identifiers(&file.text[place.clone()]))
        .map(|(_, name)| name)
        .collect();
    let mut items = Items::default();
    // rustfmt moves comments between items, so each waits to go after the next item's `skip`.
    let mut comments = String::new();
    for block in &file.items {
        let code = &file.text[block.clone()];
        let parsed = parse_items(file, block).ok().flatten();
        let mut copied = parsed
            .iter()
            .flat_map(|parsed| &parsed.attrs)
            .last()
            .map_or(0, |last| last.span().byte_range().end);
        if copied > 0 {
            items.inner_attributes.extend([code[..copied].trim(), "\n"]);
        }
        for item in parsed.iter().flat_map(|parsed| &parsed.items) {
            let bytes = item.span().byte_range();
            let mut text = code[copied..bytes.end].to_owned();
            // Rust wants the types of a public lexer to be public too.
            if let Some((keyword, _)) = private_type(item)
                .filter(|(_, name)| named_types.iter().any(|named| *name == named))
            {
                text.insert_str(keyword - copied, "pub ");
            }
            let mark = actions.mark(&(block.start + bytes.start..block.end));
            items.text.extend([
                SKIP,
                &std::mem::take(&mut comments),
                &mark,
                "\n",
                actions.with_printing_redirected(&text).trim(),
                "\n",
            ]);
            copied = bytes.end;
        }
        // As plain line comments they can neither document that item nor swallow it.
        for line in code[copied..]
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
        {
            comments.extend([if line.starts_with("// ") { "" } else { "// " }, line, "\n"]);
        }
    }
    items.text.extend([SKIP, &comments, RE_EXPORT]);
    items
}

/// Where the keyword of a private struct or enum is, and its name.
fn private_type(item: &syn::Item) -> Option<(usize, &syn::Ident)> {
    let (visibility, keyword, name) = match item {
        syn::Item::Struct(item) => (&item.vis, item.struct_token.span, &item.ident),
        syn::Item::Enum(item) => (&item.vis, item.enum_token.span, &item.ident),
        _ => return None,
    };
    matches!(visibility, syn::Visibility::Inherited).then(|| (keyword.byte_range().start, name))
}
