//! Reads the Rust in a file's `%token` lines and options.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::{self, Visit};

use super::facts::Facts;
use super::names::{mode_name_errors, token_name};
use super::syntax::{Origin, parse};
use super::visitor::{self, name_of};
use crate::read::LexFile;
use lexgen_compiler::finding::{Finding, Place};

type Checked = Result<(), Box<Finding>>;

/// What the declarations say in Rust.
#[derive(Default)]
pub(crate) struct Declarations {
    /// The facts about each type that an option names.
    pub(super) types: Vec<Facts>,
    /// What `token-type` names, without its path or its parameters.
    pub(in crate::read) token_type_name: Option<String>,
    /// Where each type starts that names `'src`.
    pub(in crate::read) borrowing: BTreeSet<usize>,
    /// What `%token` calls each kind in messages, by the name of its token.
    pub(crate) shown_names: BTreeMap<String, String>,
}

pub(super) fn read(file: &LexFile, errors: &mut Vec<Finding>) -> Declarations {
    let (mut read, mut results) = (Declarations::default(), Vec::new());
    let options = &file.options;
    for token in &file.tokens {
        results.push(check_token_name(file, &token.name));
        if let Some(literal) = &token.shown_name {
            results.push(read.add_shown_name(file, &token.name, literal));
        }
        if let (Some(payload), None) = (&token.payload, &options.token_type) {
            results.push(read.add_payload(file, payload));
        }
    }
    if let Some(place) = &options.token_type {
        results.push(read.add_token_type(file, place));
    }
    for place in options.error_type.iter().chain(&options.extra_type) {
        let parsed = parse(file, place, "", "");
        results.push(parsed.map(|(ty, origin)| read.add_type(&ty, place, origin)));
    }
    if let Some(traits) = &options.token_derive {
        results.push(parse::<syn::Expr>(file, traits, "[", "]").map(drop));
    }
    errors.extend(
        results
            .into_iter()
            .filter_map(|result| Some(*result.err()?)),
    );
    errors.extend(mode_name_errors(file));
    read
}

pub(super) fn check_token_name(file: &LexFile, name: &Place) -> Checked {
    match token_name(&file.text[name.clone()]) {
        Ok(_) => Ok(()),
        Err(message) => Err(Finding::error(name.clone(), message).into()),
    }
}

impl Declarations {
    fn add_shown_name(&mut self, file: &LexFile, token: &Place, literal: &Place) -> Checked {
        if !file.options.kinds {
            let error = Finding::error(literal.clone(), "only a kind has a name");
            return Err(error.help("add `%option kinds`").into());
        }
        let (name, _) = parse::<syn::LitStr>(file, literal, "", "")?;
        let token = file.text[token.clone()].into();
        self.shown_names.insert(token, name.value());
        Ok(())
    }

    fn add_payload(&mut self, file: &LexFile, place: &Place) -> Checked {
        let mut lifetimes = Lifetimes::default();
        lifetimes.visit_fields_unnamed(&parse(file, place, "", "")?.0);
        self.borrowing
            .extend(lifetimes.has_src.then_some(place.start));
        // The generated enum has one lifetime, so a value that borrows must name it.
        if lifetimes.has_others && !lifetimes.has_function {
            let error = Finding::error(place.clone(), "the input's lifetime is `'src`");
            return Err(error.help("write, for example, `Name(&'src str)`").into());
        }
        Ok(())
    }

    fn add_token_type(&mut self, file: &LexFile, place: &Place) -> Checked {
        let (ty, origin) = parse::<syn::TypePath>(file, place, "", "")?;
        self.token_type_name = ty.path.segments.last().map(|last| name_of(&last.ident));
        self.add_type(&syn::Type::Path(ty), place, origin);
        Ok(())
    }

    fn add_type(&mut self, ty: &syn::Type, place: &Place, origin: Origin) {
        let mut lifetimes = Lifetimes::default();
        lifetimes.visit_type(ty);
        self.borrowing
            .extend(lifetimes.has_src.then_some(place.start));
        self.types.push(visitor::of_type(ty, origin));
    }
}

/// The lifetimes in a type.
#[derive(Default)]
struct Lifetimes {
    has_src: bool,
    /// Whether it has any but `'src` and `'static`, or leaves one out.
    has_others: bool,
    /// Whether it has the type of a function, which has lifetimes of its own.
    has_function: bool,
}

impl Visit<'_> for Lifetimes {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        self.has_src |= lifetime.ident == "src";
        self.has_others |= lifetime.ident != "src" && lifetime.ident != "static";
    }

    fn visit_type(&mut self, ty: &syn::Type) {
        self.has_others |= matches!(ty, syn::Type::Reference(to) if to.lifetime.is_none());
        self.has_function |= matches!(ty, syn::Type::FnPtr(_));
        visit::visit_type(self, ty);
    }

    fn visit_path_arguments(&mut self, arguments: &syn::PathArguments) {
        self.has_function |= matches!(arguments, syn::PathArguments::Parenthesized(_));
        visit::visit_path_arguments(self, arguments);
    }

    /// The arguments of a macro that stands for a type.
    fn visit_token_stream(&mut self, tokens: &proc_macro2::TokenStream) {
        for token in tokens.clone() {
            match token {
                proc_macro2::TokenTree::Group(group) => self.visit_token_stream(&group.stream()),
                proc_macro2::TokenTree::Ident(name) => self.has_src |= name == "src",
                _ => {}
            }
        }
    }
}
