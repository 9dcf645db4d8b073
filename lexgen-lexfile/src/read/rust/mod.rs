//! Reads a file's code as Rust. Each piece is parsed once, and all that is kept of it are its
//! [`Facts`], which later stages ask.

mod declarations;
mod facts;
mod habits;
mod helpers;
mod macro_tokens;
mod names;
mod nesting;
mod output;
mod queries;
mod syntax;
mod visitor;

use syn::spanned::Spanned;

pub use self::facts::MethodCall;
pub(crate) use self::facts::{Facts, Path, Role, Value};
pub(super) use self::habits::{skips_by_name, unknown_groups};
pub(super) use self::helpers::{Helpers, unsure_calls};
pub use self::names::{identifier, token_name};
pub(super) use self::syntax::are_items;

use self::declarations::Declarations;
use self::syntax::{Origin, parse};
use super::{Body, LexFile};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::code::{Language, mask};

/// What is known of a file's Rust, apart from its actions. It is empty if the file's code is C.
#[derive(Default)]
pub(crate) struct RustCode {
    /// One for each of the file's blocks of items.
    pub(crate) blocks: Vec<ItemBlock>,
    pub(crate) user_action: Facts,
    pub(crate) declarations: Declarations,
    /// What keeps any of the file's code from parsing.
    syntax_errors: Vec<Finding>,
}

pub(crate) struct ItemBlock {
    pub(crate) place: Place,
    /// Where the `#![..]` lines at its start end.
    pub(crate) attributes_end: usize,
    pub(crate) items: Vec<Item>,
}

pub(crate) struct Item {
    pub(crate) place: Place,
    /// If it is a private struct or enum: where its keyword starts, and its name.
    pub(crate) private_type: Option<(usize, String)>,
    is_main: bool,
    pub(crate) facts: Facts,
}

/// Parses all of the file's code. The second part holds the facts about each action.
pub(super) fn read(file: &LexFile) -> (RustCode, Vec<Facts>) {
    let mut errors = Vec::new();
    let blocks = (file.items.iter())
        .map(|place| read_items(file, place, &mut errors))
        .collect();
    let user_action = (file.user_action.as_ref())
        .map(|code| read_statements(file, code, &mut errors))
        .unwrap_or_default();
    let actions = (file.actions.iter())
        .map(|action| read_action(file, &action.body, &mut errors))
        .collect();
    let code = RustCode {
        blocks,
        user_action,
        declarations: declarations::read(file, &mut errors),
        syntax_errors: errors,
    };
    (code, actions)
}

impl RustCode {
    pub(crate) fn item_facts(&self) -> impl Iterator<Item = &Facts> {
        let items = self.blocks.iter().flat_map(|block| &block.items);
        items.map(|item| &item.facts)
    }
}

fn read_action(file: &LexFile, body: &Body, errors: &mut Vec<Finding>) -> Facts {
    match body {
        Body::Statements(code) => read_statements(file, code, errors),
        Body::Token { name, arguments } => {
            unless_faulty(declarations::check_token_name(file, name), errors);
            let call = |code| unless_faulty(parse(file, code, "f", ""), errors);
            (arguments.as_ref().and_then(call))
                .map(|(call, origin)| visitor::of_arguments(&call, origin))
                .unwrap_or_default()
        }
        Body::Skip | Body::Echo => Facts::default(),
    }
}

fn read_statements(file: &LexFile, code: &Place, errors: &mut Vec<Finding>) -> Facts {
    unless_faulty(parse(file, code, "{", "\n}"), errors)
        .map(|(block, origin)| visitor::of_statements(&block, origin))
        .unwrap_or_default()
}

fn read_items(file: &LexFile, place: &Place, errors: &mut Vec<Finding>) -> ItemBlock {
    let mut block = ItemBlock {
        place: place.clone(),
        attributes_end: place.start,
        items: Vec::new(),
    };
    // syn would refuse a comment such as `/** .. */` that has no item after it.
    let has_only_comments = (mask(&file.text[place.clone()], Language::Rust).trim()).is_empty();
    if has_only_comments {
        return block;
    }
    if let Some((parsed, origin)) = unless_faulty(parse::<syn::File>(file, place, "", ""), errors) {
        if let Some(last) = parsed.attrs.last() {
            block.attributes_end = origin.place(last.span()).end;
        }
        block.items = (parsed.items.iter())
            .map(|item| read_item(item, origin))
            .collect();
    }
    block
}

fn read_item(item: &syn::Item, origin: Origin) -> Item {
    let type_head = match item {
        syn::Item::Struct(item) => Some((&item.vis, item.struct_token.span, &item.ident)),
        syn::Item::Enum(item) => Some((&item.vis, item.enum_token.span, &item.ident)),
        _ => None,
    };
    Item {
        place: origin.place(item.span()),
        private_type: type_head
            .filter(|(visibility, ..)| matches!(visibility, syn::Visibility::Inherited))
            .map(|(_, keyword, name)| (origin.place(keyword).start, visitor::name_of(name))),
        is_main: matches!(item, syn::Item::Fn(function) if function.sig.ident == "main"),
        facts: visitor::of_item(item, origin),
    }
}

fn unless_faulty<T>(result: Result<T, Box<Finding>>, errors: &mut Vec<Finding>) -> Option<T> {
    result.map_err(|error| errors.push(*error)).ok()
}
