//! Copies the Rust items of a `.lex` file, each marked so that rustfmt leaves it alone.

use syn::spanned::Spanned;

use super::actions::Actions;
use crate::read::{LexFile, parse_items};
use lexgen_compiler::finding::Place;
use lexgen_compiler::lex_syntax::code::identifiers;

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

pub(super) fn copy(file: &LexFile, actions: &Actions<'_>) -> Items {
    let option_types = file.options.types().map(|place| &file.text[place.clone()]);
    let mut copier = Copier {
        file,
        actions,
        public_types: option_types
            .flat_map(identifiers)
            .map(|(_, name)| name)
            .collect(),
        waiting_comments: String::new(),
        items: Items::default(),
    };
    for block in &file.items {
        copier.block(block);
    }
    copier
        .items
        .text
        .extend([SKIP, &copier.waiting_comments, RE_EXPORT]);
    copier.items
}

struct Copier<'a> {
    file: &'a LexFile,
    actions: &'a Actions<'a>,
    /// The types that options name. Rust wants those of a public lexer to be public too.
    public_types: Vec<&'a str>,
    /// rustfmt moves a comment that stands between items, so it goes after the next item's `skip`.
    waiting_comments: String,
    items: Items,
}

impl Copier<'_> {
    fn block(&mut self, block: &Place) {
        let code = &self.file.text[block.clone()];
        let mut copied = 0;
        if let Ok(Some(parsed)) = parse_items(self.file, block) {
            if let Some(last_attribute) = parsed.attrs.last() {
                copied = last_attribute.span().byte_range().end;
                self.items
                    .inner_attributes
                    .extend([code[..copied].trim(), "\n"]);
            }
            for item in &parsed.items {
                self.item(item, block, copied);
                copied = item.span().byte_range().end;
            }
        }
        // As plain line comments, what is left can neither document the next item nor swallow it.
        let lines = code[copied..].lines().map(str::trim);
        for line in lines.filter(|line| !line.is_empty()) {
            let prefix = if line.starts_with("// ") { "" } else { "// " };
            self.waiting_comments.extend([prefix, line, "\n"]);
        }
    }

    /// Copies `item`, and the comments before it, which start at the offset `from` in `block`.
    fn item(&mut self, item: &syn::Item, block: &Place, from: usize) {
        let bytes = item.span().byte_range();
        let mut text = self.file.text[block.clone()][from..bytes.end].to_owned();
        if let Some((keyword, name)) = private_type(item)
            && self.public_types.iter().any(|public| name == public)
        {
            text.insert_str(keyword - from, "pub ");
        }
        let comments = std::mem::take(&mut self.waiting_comments);
        let mark = self.actions.mark(&(block.start + bytes.start..block.end));
        let text = self.actions.with_printing_redirected(&text);
        self.items
            .text
            .extend([SKIP, &comments, &mark, "\n", text.trim(), "\n"]);
    }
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
