//! Writes the tables as a constant.

use std::fmt::Debug;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::pipeline::Layout;
use lexgen_runtime::tables::{
    AtEnd, Bound, CommonRun, Counting, Ending, Group, GroupRule, KeywordHash, ModeTable, Quoted,
    Run, Split, Unmatched, Word,
};

/// The body of `Lexer::tables`. The bytes are statics, so a binary holds them once; the struct is a
/// constant, so the scanner is specialised to it wherever it is inlined.
pub(super) fn tables(
    layout: &Layout,
    private: &TokenStream,
    byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
) -> TokenStream {
    let mut statics = TokenStream::new();
    let mut fields = ByteFields::new(&layout.byte_strings(), "", &mut statics, byte_string);
    let characters = fields.take_characters();
    let keywords = fields.take(&[
        "keys",
        "case_bits",
        "folds_unicode",
        "actions",
        "displacements",
    ]);
    let long = fields.take(&["long_entries", "long_text"]);
    let long = (!long.is_empty()).then(|| quote!(long: table::LongKeywords { #long },));
    let keywords = (!keywords.is_empty()).then(
        || quote!(keywords: table::KeywordSlots { #keywords #long ..table::Tables::EMPTY.keywords },),
    );
    let byte_fields = fields.rest();
    let groups = group_tables(layout, &mut statics, byte_string);

    let tables = layout.tables();
    let lists = [
        list("modes", tables.modes, mode),
        list("common_runs", tables.common_runs, common_run),
        list("runs", tables.runs, run),
        list("endings", tables.endings, ending),
        list("at_end", tables.at_end, |rule| option(rule.map(at_end))),
        list("unmatched", tables.unmatched, |rule| {
            option(rule.map(unmatched))
        }),
    ];
    let [state_count, first_run, first_plain] =
        [tables.state_count, tables.first_run, tables.first_plain].map(number);
    let anchored = tables.anchored.then(|| quote!(anchored: true,));
    let rejects = tables.rejects.then(|| quote!(rejects: true,));
    let opening_mark = variant(&tables.opening_mark);
    let counting = (tables.counting != Counting::USUAL).then(|| counting(tables.counting));
    let separators = tables
        .separators_end_lines
        .then(|| quote!(separators_end_lines: true,));
    quote! {
        use #private as table;
        #statics
        const TABLES: &table::Tables<'static> = &table::Tables {
            #byte_fields
            #characters
            #keywords
            #groups
            #counting
            #separators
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

/// The fields that hold plain bytes, by their names. Each refers to a static.
struct ByteFields(Vec<(&'static str, TokenStream)>);

impl ByteFields {
    /// Adds a static, whose name starts with `prefix`, for each table that is not empty.
    fn new(
        tables: &[(&'static str, &[u8])],
        prefix: &str,
        statics: &mut TokenStream,
        byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
    ) -> Self {
        let mut fields = Vec::new();
        for &(name, bytes) in tables.iter().filter(|(_, bytes)| !bytes.is_empty()) {
            let (field, item) = (
                format_ident!("{name}"),
                format_ident!("{prefix}{}", name.to_uppercase()),
            );
            let (len, literal) = (number(bytes.len()), byte_string(bytes));
            statics.extend(quote!(static #item: [::core::primitive::u8; #len] = *#literal;));
            let view = match name {
                "word_classes" | "leaves" | "folds_unicode" | "long_text" | "names" | "classes" => {
                    quote!(&#item)
                }
                "columns" => quote!(table::row(&#item)),
                "shapes" => quote!(table::rows(&#item)),
                _ => quote!(table::cells(&#item)),
            };
            fields.push((name, quote!(#field: #view,)));
        }
        Self(fields)
    }

    fn take(&mut self, names: &[&'static str]) -> TokenStream {
        let mut taken = TokenStream::new();
        for (name, field) in &mut self.0 {
            if names.contains(name) {
                taken.extend(std::mem::take(field));
            }
        }
        taken
    }

    /// All that have not been taken.
    fn rest(self) -> TokenStream {
        self.0.into_iter().map(|(_, field)| field).collect()
    }

    fn take_characters(&mut self) -> Option<TokenStream> {
        let fields = self.take(&["branches", "leaves", "ranges"]);
        (!fields.is_empty()).then(|| quote!(characters: table::CharacterClasses { #fields },))
    }
}

/// The field `groups`, unless no rule has any.
fn group_tables(
    layout: &Layout,
    statics: &mut TokenStream,
    byte_string: &mut dyn FnMut(&[u8]) -> TokenStream,
) -> Option<TokenStream> {
    let tables = Some(layout.tables().groups).filter(|tables| !tables.rules.is_empty())?;
    let mut fields = ByteFields::new(&layout.group_byte_strings(), "GROUP_", statics, byte_string);
    let characters = fields.take_characters();
    let (byte_fields, class_count) = (fields.rest(), number(tables.class_count));
    let lists = [
        list("rules", tables.rules, group_rule),
        list("groups", tables.groups, group),
        list("runs", tables.runs, run),
    ];
    // Clippy objects to `..` where no field is left.
    let has_others = tables.runs.is_empty() || tables.characters.leaves.is_empty();
    let others = has_others.then(|| quote!(..table::GroupTables::EMPTY));
    Some(quote! {
        groups: table::GroupTables {
            #byte_fields
            #characters
            #(#lists)*
            class_count: #class_count,
            #others
        },
    })
}

fn group_rule(rule: &GroupRule) -> TokenStream {
    let [first, end, start, registers] =
        [rule.groups.0, rule.groups.1, rule.start, rule.registers].map(number);
    quote!(table::GroupRule { groups: (#first, #end), start: #start, registers: #registers })
}

fn group(group: &Group) -> TokenStream {
    let [first, end] = [group.name.0, group.name.1].map(number);
    let bounds = group.bounds.map(|Bound { base, distance }| {
        let (base, distance) = (number(base), Literal::isize_unsuffixed(distance));
        quote!(table::Bound { base: #base, distance: #distance })
    });
    quote!(table::Group { name: (#first, #end), bounds: [#(#bounds),*] })
}

fn counting(counting: Counting) -> TokenStream {
    let (unit, tab, ends_line) = (
        variant(&counting.unit),
        number(counting.tab),
        counting.lone_return_ends_line,
    );
    quote!(counting: table::Counting { unit: table::ColumnUnit::#unit, tab: #tab, lone_return_ends_line: #ends_line },)
}

fn unmatched(rule: Unmatched) -> TokenStream {
    let (action, starts_nothing) = (
        number(rule.action as usize),
        option(rule.starts_nothing.as_ref().map(run)),
    );
    quote!(table::Unmatched { action: #action, starts_nothing: #starts_nothing })
}

/// The name of a unit variant.
fn variant(value: &impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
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
    let [first_long, long_end] = [hash.long.0, hash.long.1].map(number);
    quote! {
        table::KeywordHash {
            first: #first,
            bits: #bits,
            multiplier: #multiplier,
            longest: #longest,
            ignores_case: #ignores_case,
            long: (#first_long, #long_end),
        }
    }
}

fn common_run(common: &CommonRun) -> TokenStream {
    let (run, states_end) = (run(&common.run), number(common.states_end));
    quote!(table::CommonRun { run: #run, states_end: #states_end })
}

fn run(run: &Run) -> TokenStream {
    let (kind, (first, last), [one, other], (first_letter, last_letter)) = run.parts();
    let kind = variant(&kind);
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
