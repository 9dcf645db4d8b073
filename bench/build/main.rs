//! Writes each grammar for every tool, so that all of them get the same rules.

mod grammar;
mod log_peer;
mod minimal;
mod peers;

use std::path::{Path, PathBuf};
use std::{env, fs};

use grammar::Grammar;

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let more: &[&str] = if env::var_os("CARGO_FEATURE_ALL_GRAMMARS").is_some() {
        &["sql", "words"]
    } else {
        &[]
    };
    let (mut modules, mut list) = (String::new(), String::new());
    let mut plain_modules = String::new();
    for name in [&["c", "rust", "json"], more].concat() {
        let grammar = Grammar::read(
            name,
            &fs::read_to_string(Path::new("grammars").join(format!("{name}.rules"))).unwrap(),
        );
        modules += &format!(
            "pub mod {name} {{\n{}{}{}}}\n",
            token_enum(&grammar),
            peers::build(&grammar, &out),
            minimal::build(&grammar, &out)
        );
        plain_modules += &plain_module(&grammar);
        list += &format!(
            "crate::contenders::grammar::<{name}::Token>({name:?}, {name}::PEERS, {name}::minimal::sum),"
        );
    }
    let all =
        format!("{modules}pub fn all() -> Vec<crate::contenders::Grammar> {{ vec![{list}] }}\n");
    fs::write(out.join("grammars.rs"), all).unwrap();
    fs::write(out.join("plain_grammars.rs"), plain_modules).unwrap();
    log_peer::build(&out);
}

/// The rules as a list, and as an enum for lexgen alone.
fn plain_module(grammar: &Grammar) -> String {
    let (mut skips, mut variants, mut list) = (String::new(), String::new(), String::new());
    for rule in &grammar.rules {
        let pattern = &rule.pattern;
        match rule.kind {
            None => skips += &format!("#[lexer(skip {pattern:?})]\n"),
            Some(kind) => variants += &format!("#[regex({pattern:?})] K{kind},\n"),
        }
        list += &format!("({:?}, {pattern:?}),", rule.kind);
    }
    format!(
        "pub mod {} {{
            #[derive(Clone, Copy, lexgen::Lexer)] #[lexer(allow(unreachable_rule))] {skips} pub enum Token {{ {variants} }}
            pub const RULES: &[(Option<usize>, &str)] = &[{list}];
        }}\n",
        grammar.name
    )
}

/// One enum that derives both lexers from the same attributes.
fn token_enum(grammar: &Grammar) -> String {
    let (mut skips, mut variants, mut arms) = (String::new(), String::new(), String::new());
    for (index, rule) in grammar.rules.iter().enumerate() {
        let arguments = format!(
            "{:?}, priority = {}, allow_greedy = true",
            rule.pattern,
            grammar.rules.len() - index
        );
        match rule.kind {
            None => skips += &format!("#[logos(skip({arguments}))] #[lexer(skip({arguments}))]\n"),
            Some(kind) => {
                variants += &format!("#[regex({arguments})] K{kind},\n");
                arms +=
                    &format!("Self::K{kind} => crate::contenders::handle::<{kind}>(sum, span),\n");
            }
        }
    }
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq, logos::Logos, lexgen::Lexer)]\n{skips}pub enum Token {{\n{variants}}}
        impl crate::contenders::Kind for Token {{
            #[inline(always)] fn number(self) -> u64 {{ self as u64 }}
            #[inline(always)] fn branch(self, sum: u64, span: lexgen::Span) -> u64 {{ match self {{ {arms} }} }}
        }}\n"
    )
}
