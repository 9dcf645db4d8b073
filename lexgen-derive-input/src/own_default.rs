//! Finds out whether the user has written `impl Default` for the enum of modes, which a second
//! would clash with. A derive is given only its enum, so it has to read the file.

use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Whether `file` implements `Default` for the type `name`.
pub(crate) fn is_default_implemented(name: &str, file: Option<&Path>) -> bool {
    let code = file.and_then(|path| std::fs::read_to_string(path).ok());
    code.is_some_and(|code| implements_default(&code, name))
}

fn implements_default(code: &str, name: &str) -> bool {
    // Most files never spell the name, and are spared the rest.
    code.contains(name) && code.parse().is_ok_and(|tokens| has_impl(tokens, name))
}

/// It goes by tokens and not by items, so that it also sees into macros.
fn has_impl(tokens: TokenStream, name: &str) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is = |token: &TokenTree, word: &str| matches!(token, TokenTree::Ident(it) if it == word);
    let is_body = |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Group(group), ..] => has_impl(group.stream(), name),
        [first, second, rest @ ..] if is(first, "Default") && is(second, "for") => {
            let target = rest.iter().take_while(|token| !is_body(token));
            target.last().is_some_and(|last| is(last, name))
        }
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(code: &str, expected: bool) {
        assert_eq!(super::implements_default(code, "TokenMode"), expected);
    }

    #[test]
    fn an_impl_is_found_wherever_it_stands() {
        check("impl Default for TokenMode {}", true);
        check("impl ::core::default::Default for self::TokenMode {}", true);
        check("impl Default /* { */ for\n TokenMode {}", true);
        check("mod inner { impl Default for super::TokenMode {} }", true);
        check("wrap! { impl Default for TokenMode {} }", true);
    }

    #[test]
    fn text_that_only_looks_like_one_is_not() {
        check("// impl Default for TokenMode {}", false);
        check("/// impl Default for TokenMode {}\nenum Token {}", false);
        check(r#"const A: &str = "impl Default for TokenMode {}";"#, false);
        check("impl MyDefault for TokenMode {}", false);
        check("impl Default for Stack<TokenMode> {}", false);
    }
}
