//! Copies the Rust items of a `.lex` file, each marked so that rustfmt leaves it alone.

use super::actions::{Actions, edited};
use crate::read::LexFile;
use crate::read::rust::{Item, ItemBlock};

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

pub(super) fn copy(file: &LexFile, actions: &Actions<'_>) -> Items {
    let mut copier = Copier {
        file,
        actions,
        waiting_comments: String::new(),
        items: Items::default(),
    };
    for block in &file.rust.blocks {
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
    /// rustfmt moves a comment that stands between items, so it goes after the next item's `skip`.
    waiting_comments: String,
    items: Items,
}

impl Copier<'_> {
    fn block(&mut self, block: &ItemBlock) {
        let text = &self.file.text;
        let attributes = text[block.place.start..block.attributes_end].trim();
        if !attributes.is_empty() {
            self.items.inner_attributes.extend([attributes, "\n"]);
        }
        let mut copied = block.attributes_end;
        for item in &block.items {
            self.item(item, copied);
            copied = item.place.end;
        }
        // As plain line comments, what is left can neither document the next item nor swallow it.
        let lines = text[copied..block.place.end].lines().map(str::trim);
        for line in lines.filter(|line| !line.is_empty()) {
            let prefix = if line.starts_with("// ") { "" } else { "// " };
            self.waiting_comments.extend([prefix, line, "\n"]);
        }
    }

    /// Copies `item`, and the comments before it, which start at `from`.
    fn item(&mut self, item: &Item, from: usize) {
        let mut edits = self.actions.redirected_printing(&item.facts);
        // Rust wants the types of a public lexer to be public too.
        if let Some((keyword, name)) = &item.private_type
            && self.file.has_option_with_type(name)
        {
            edits.push((*keyword..*keyword, "pub ".into()));
        }
        let text = edited(self.file, &(from..item.place.end), edits);
        let comments = std::mem::take(&mut self.waiting_comments);
        let mark = self.actions.mark(&item.place);
        self.items
            .text
            .extend([SKIP, &comments, &mark, "\n", text.trim(), "\n"]);
    }
}
