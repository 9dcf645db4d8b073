//! `%option main`: a filter from standard input to standard output.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::read::LexFile;

/// The methods through which an action sees the text after its token.
const READING_ON: [&str; 5] = ["bump", "bump_past", "input", "peek", "remainder"];

/// With `holds_output`, all of the file's printing goes through the buffer of `ECHO`.
pub(super) fn main_function(
    file: &LexFile,
    token: &TokenStream,
    has_reader: bool,
    holds_output: bool,
) -> TokenStream {
    let token = lexgen_compiler::codegen::rename_lifetime(
        token.clone(),
        &format_ident!("src"),
        &format_ident!("_"),
    );
    let (setup, next) = if has_reader {
        let lookahead = lookahead(file);
        (
            quote!(let mut lex = <#token>::reader(FilterInput); #lookahead),
            quote!(lex.next_token()?),
        )
    } else {
        let (buffer, read) = if file.spec.reads_bytes {
            (quote!(Vec), quote!(read_to_end))
        } else {
            (quote!(String), quote!(read_to_string))
        };
        let setup = quote! {
            let mut input = #buffer::new();
            ::std::io::Read::#read(&mut FilterInput, &mut input)?;
            let mut lex = <#token>::lexer(&input);
        };
        (setup, quote!(lex.next()))
    };
    let report = if file.options.error_type.is_some() {
        "error: {error:?}"
    } else {
        "error: {error}"
    };
    let result = if holds_output {
        quote!(Output::hold(run))
    } else {
        quote!(run())
    };
    quote! {
        /// Lexes standard input.
        #[allow(dead_code, irrefutable_let_patterns, clippy::all, clippy::pedantic, clippy::nursery)]
        pub fn main() -> ::std::process::ExitCode {
            use self::lexgen_runtime::__private::{FilterInput, Output};
            let run = || -> ::std::io::Result<bool> {
                #setup
                let mut is_clean = true;
                while let Some(item) = #next {
                    if let Err(error) = item {
                        // A failure to write shows again at the next write.
                        let _ = Output::flush();
                        ::std::eprintln!(#report);
                        is_clean = false;
                    }
                }
                Ok(is_clean)
            };
            let status = match (#result, Output::flush()) {
                (Ok(false), _) => 1,
                (Ok(true), Ok(())) => 0,
                (Err(error), _) | (_, Err(error)) => {
                    ::std::eprintln!("error: {error}");
                    2
                }
            };
            ::std::process::ExitCode::from(status)
        }
    }
}

/// A statement that sets how far `lex` reads ahead.
fn lookahead(file: &LexFile) -> TokenStream {
    let (options, only_what_has_arrived) = (&file.options, quote!(lex = lex.lookahead(0);));
    if options.is_interactive {
        only_what_has_arrived
    } else if !options.safe {
        // Someone who types cannot be kept waiting until `remainder` has all that it usually shows.
        quote!(if ::std::io::IsTerminal::is_terminal(&::std::io::stdin()) { #only_what_has_arrived })
    } else if READING_ON.iter().any(|method| file.may_call(method)) {
        // Without `unsafe`, an action that runs out of text is run again, and would print twice.
        quote!(lex = lex.lookahead(64 << 10);)
    } else {
        only_what_has_arrived
    }
}
