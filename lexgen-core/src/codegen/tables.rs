//! Writes the tables as a constant.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::pipeline::Layout;
use crate::runtime::__private::{
    AtEnd, CommonRun, Ending, KeywordHash, ModeTable, Quoted, Run, Split, Word,
};

/// The body of `Lexer::tables`. The bytes are statics, so a binary holds them once; the struct is a
/// constant, so the scanner is specialised to it wherever it is inlined.
pub(super) fn tables(
    layout: &Layout,
    private: &TokenStream,
    byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
) -> TokenStream {
    let (mut statics, mut byte_fields) = (TokenStream::new(), BTreeMap::new());
    for (name, bytes) in layout.byte_strings() {
        if bytes.is_empty() {
            continue;
        }
        let (field, item) = (
            format_ident!("{name}"),
            format_ident!("{}", name.to_uppercase()),
        );
        let (len, literal) = (number(bytes.len()), byte_string(bytes));
        statics.extend(quote!(static #item: [::core::primitive::u8; #len] = *#literal;));
        let view = match name {
            "word_classes" | "leaves" | "folds_unicode" => quote!(&#item),
            "columns" => quote!(table::row(&#item)),
            "shapes" => quote!(table::rows(&#item)),
            _ => quote!(table::cells(&#item)),
        };
        byte_fields.insert(name, quote!(#field: #view,));
    }
    let mut take = |names: &[&'static str]| -> TokenStream {
        names
            .iter()
            .filter_map(|name| byte_fields.remove(name))
            .collect()
    };
    let characters = take(&["branches", "leaves"]);
    let characters = (!characters.is_empty())
        .then(|| quote!(characters: table::CharacterClasses { #characters },));
    let keywords = take(&[
        "keys",
        "case_bits",
        "folds_unicode",
        "actions",
        "displacements",
    ]);
    let keywords = (!keywords.is_empty()).then(
        || quote!(keywords: table::KeywordSlots { #keywords ..table::Tables::EMPTY.keywords },),
    );
    let byte_fields = byte_fields.into_values();

    let tables = layout.tables();
    let lists = [
        list("modes", tables.modes, mode),
        list("common_runs", tables.common_runs, common_run),
        list("runs", tables.runs, run),
        list("endings", tables.endings, ending),
        list("at_end", tables.at_end, |rule| option(rule.map(at_end))),
    ];
    let [state_count, first_run, first_plain] =
        [tables.state_count, tables.first_run, tables.first_plain].map(number);
    let anchored = tables.anchored.then(|| quote!(anchored: true,));
    let rejects = tables.rejects.then(|| quote!(rejects: true,));
    let opening_mark = format_ident!("{}", format!("{:?}", tables.opening_mark));
    quote! {
        use #private as table;
        #statics
        const TABLES: &table::Tables<'static> = &table::Tables {
            #(#byte_fields)*
            #characters
            #keywords
            #(#lists)*
            state_count: #state_count,
            first_run: #first_run,
            first_plain: #first_plain,
            #anchored
            #rejects
            opening_mark: table::OpeningMark::#opening_mark,
            ..table::Tables::EMPTY
        };
        TABLES
    }
}

/// A field that holds `items`, unless there are none.
fn list<T>(name: &str, items: &[T], write: fn(&T) -> TokenStream) -> Option<TokenStream> {
    let (field, written) = (format_ident!("{name}"), items.iter().map(write));
    (!items.is_empty()).then(|| quote!(#field: &[#(#written),*],))
}

fn mode(mode: &ModeTable) -> TokenStream {
    let blanks = option(mode.blanks.as_ref().map(run));
    let word = option(mode.word.as_ref().map(word));
    let quoted = option(mode.quoted.as_ref().map(quoted));
    let keywords = option(mode.keywords.as_ref().map(keyword_hash));
    quote!(table::ModeTable { blanks: #blanks, word: #word, quoted: #quoted, keywords: #keywords })
}

fn word(word: &Word) -> TokenStream {
    let (state, action) = (number(word.state), number(word.action as usize));
    let (run, ends_with_run) = (run(&word.run), word.ends_with_run);
    quote!(table::Word { state: #state, action: #action, run: #run, ends_with_run: #ends_with_run })
}

fn quoted(quoted: &Quoted) -> TokenStream {
    let [state, closing, action] =
        [quoted.state, quoted.closing.into(), quoted.action as usize].map(number);
    let run = run(&quoted.run);
    quote!(table::Quoted { state: #state, run: #run, closing: #closing, action: #action })
}

fn keyword_hash(hash: &KeywordHash) -> TokenStream {
    let [first, bits, longest] = [hash.first, hash.bits as usize, hash.longest].map(number);
    let (multiplier, ignores_case) = (Literal::u64_unsuffixed(hash.multiplier), hash.ignores_case);
    quote! {
        table::KeywordHash {
            first: #first,
            bits: #bits,
            multiplier: #multiplier,
            longest: #longest,
            ignores_case: #ignores_case,
        }
    }
}

fn common_run(common: &CommonRun) -> TokenStream {
    let (run, states_end) = (run(&common.run), number(common.states_end));
    quote!(table::CommonRun { run: #run, states_end: #states_end })
}

fn run(run: &Run) -> TokenStream {
    let (kind, (first, last), [one, other], (first_letter, last_letter)) = run.parts();
    let kind = format_ident!("{}", format!("{kind:?}"));
    let [first, last, one, other, first_letter, last_letter] =
        [first, last, one, other, first_letter, last_letter].map(Literal::u8_unsuffixed);
    quote!(table::Run::new(table::RunKind::#kind, (#first, #last), [#one, #other], (#first_letter, #last_letter)))
}

fn at_end(AtEnd { action, repeats }: AtEnd) -> TokenStream {
    let action = number(action as usize);
    quote!(table::AtEnd { action: #action, repeats: #repeats })
}

fn ending(ending: &Ending) -> TokenStream {
    let automaton = |index: u32| number(index as usize);
    let (action, neighbors) = (
        number(ending.action as usize),
        number(ending.neighbors.into()),
    );
    let [followed_by, not_followed_by] =
        [ending.followed_by, ending.not_followed_by].map(|index| option(index.map(automaton)));
    let split = match ending.split {
        Split::Head(len) => quote!(Head(#len)),
        Split::Tail(len) => quote!(Tail(#len)),
        Split::Search {
            head,
            reversed_tail,
        } => quote!(Search { head: #head, reversed_tail: #reversed_tail }),
    };
    quote! {
        table::Ending {
            action: #action,
            neighbors: #neighbors,
            followed_by: #followed_by,
            not_followed_by: #not_followed_by,
            split: table::Split::#split,
        }
    }
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(
        || quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

pub(super) fn number(value: usize) -> TokenStream {
    let literal = Literal::usize_unsuffixed(value);
    quote!(#literal)
}
