//! Writes a `.lex` file as one Rust file.
//!
//! What its author wrote comes first: the rules as a comment, the items, the tokens and the
//! actions. The scanner comes last, as the module `lexgen_runtime`. That is a copy of the run time,
//! a name for its crate, or the `minimal` template.

mod actions;
mod comments;
mod embed;
mod filter_main;
mod header;
mod items;
mod kinds;
mod layout;
mod listing;
mod look_ahead;
pub mod minimal;
mod parts;
mod token;
mod verbatim;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use self::actions::Actions;
use self::embed::Parts;
use self::filter_main::main_function;
use self::header::header;
use self::listing::listing;
use self::look_ahead::look_ahead;
use self::parts::parts;
use self::token::{Types, constructors, token_enum, variants};
use self::verbatim::Verbatim;
use crate::read::{LexFile, identifier};
use lexgen_compiler::codegen::{Arm, Interface, Modes, lexer_impl};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::options::Runtime;
use lexgen_compiler::pipeline::{Compiled, Layout};

const RUNTIME_HEAD: &str = "
#[rustfmt::skip]
#[allow(dead_code, unused_imports, unused_extern_crates, unreachable_pub)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery)]
mod lexgen_runtime {
";
/// rustc shows only the line that it objects to, so that line says what to do.
const RUNTIME_FROM_CRATE: &str = "
#[rustfmt::skip]
#[allow(unused_imports)]
use ::lexgen::{ // This is the package lexgen-rs.
    self as lexgen_runtime,
    __private::FORMAT_1 as _, // If this is missing, run `lexgen build` again.
};
";

/// What depends on the choice of run time.
struct Backend {
    /// The constructors, the modes and the impls.
    items: TokenStream,
    /// The module `lexgen_runtime`.
    runtime: String,
}

/// The generated file. The file's code must have been checked as Rust.
pub fn standalone(
    file: &LexFile,
    compiled: &Compiled,
    file_name: &str,
) -> Result<String, Box<Finding>> {
    let types = Types::new(file);
    let variants = variants(file);
    let any_unit = variants.iter().find(|variant| variant.payload.is_none());
    let any_unit = any_unit.map(|variant| &variant.name);
    let actions = Actions::new(file, file_name, &types.mode, any_unit, holds_output(file));
    let mut verbatim = Verbatim::default();
    let backend = match file.options.runtime {
        Runtime::Minimal => minimal::backend(file, compiled, &types, &actions, &mut verbatim)?,
        _ => full_backend(file, &compiled.layout, &types, &actions, &mut verbatim)?,
    };
    let mut generated = TokenStream::new();
    if file.options.token_type.is_none() {
        generated.extend(token_enum(file, &types, &variants));
    }
    generated.extend(kinds::kinds(file, &types, &variants)?);
    generated.extend(backend.items);

    let items = items::copy(file, &actions);
    let mut code = header(file, file_name);
    code.extend([listing(file), items.inner_attributes, items.text]);
    verbatim.print(generated, &mut code).map_err(|error| {
        Finding::error(0..0, format!("the options do not give valid Rust: {error}"))
    })?;
    Ok(code + &backend.runtime)
}

fn writes_main(file: &LexFile) -> bool {
    file.options.main && !file.defines_main()
}

/// Whether `print!` is to go through the buffer of `ECHO`.
fn holds_output(file: &LexFile) -> bool {
    writes_main(file) && file.has_closed_output()
}

fn full_backend(
    file: &LexFile,
    layout: &Layout,
    types: &Types,
    actions: &Actions<'_>,
    verbatim: &mut Verbatim,
) -> Result<Backend, Box<Finding>> {
    let parts = parts(file, types)?;
    let mut items = constructors(file, types, Some(&parts));
    if writes_main(file) {
        items.extend(main_function(
            file,
            &types.token,
            parts.has_reader(),
            holds_output(file),
        ));
    }
    let interface = interface(file, types, &parts, actions, verbatim);
    let mut byte_string = |bytes: &[u8]| verbatim.byte_string(bytes);
    items.extend(lexer_impl(&file.spec, layout, &interface, &mut byte_string));
    let runtime = match file.options.runtime {
        Runtime::Crate => RUNTIME_FROM_CRATE.into(),
        _ => runtime_module(&embed::runtime(&parts)),
    };
    Ok(Backend { items, runtime })
}

/// `body` is indented already.
fn runtime_module(body: &str) -> String {
    [RUNTIME_HEAD, body, "}\n"].concat()
}

fn interface(
    file: &LexFile,
    types: &Types,
    parts: &Parts,
    actions: &Actions<'_>,
    verbatim: &mut Verbatim,
) -> Interface {
    let release = actions.release_output();
    let release: Option<TokenStream> = release.and_then(|statement| statement.parse().ok());
    let user_action = file.user_action.as_ref();
    Interface {
        runtime: quote!(lexgen_runtime),
        item_prefix: "",
        lex: format_ident!("lex"),
        lifetime: format_ident!("src"),
        generics: quote!('src),
        bounds: TokenStream::new(),
        token: types.token.clone(),
        extras: types.extras.clone(),
        error: types.error.clone(),
        make_error: quote!(#release ::core::convert::From::from(lex.error())),
        before_leaving: release,
        allowed_lints: quote! {
            #[allow(dead_code, non_camel_case_types, single_use_lifetimes, unreachable_code)]
            #[allow(unused_braces, unused_parens, unused_variables)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        },
        modes: Some(modes(file, types)),
        stream_generics: parts.streams.then(|| types.parameters.clone()),
        look_ahead: look_ahead(file),
        rejects: file.needs_reject(),
        before_each: user_action.map(|code| actions.statements(code, verbatim)),
        arms: arms(file, actions, verbatim),
    }
}

fn modes(file: &LexFile, types: &Types) -> Modes {
    let names = file.spec.modes.iter().map(|mode| identifier(&mode.name));
    Modes {
        visibility: quote!(pub),
        name: types.mode.clone(),
        variants: names.flatten().collect(),
        has_default: !file.implements("Default", &types.mode.to_string()),
    }
}

fn arms(file: &LexFile, actions: &Actions<'_>, verbatim: &mut Verbatim) -> Vec<Arm> {
    let arms = file.actions.iter();
    arms.map(|action| actions.arm(action, verbatim)).collect()
}
