//! Takes each transition of a lexer's unminimized DFA through the compiled lexer.
//!
//! That DFA is over characters, so UTF-8, minimization, layout and code generation all lie between
//! it and what is tested.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::ops::Range;

use lexgen::Lexer;
use lexgen_cli::inspect::{Stage, Subject};
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::spec::{Effect, Mode, ModeId, Pattern, Rule, Spec, Trigger};
use lexgen_examples::{c, interpolation, json, rust};
use lexgen_lexfile::read::LexFile;
use regex_syntax::hir::{Class, HirKind};

type First = Option<(String, Range<usize>)>;

fn first<T: Debug, E>(mut items: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> First {
    let (item, span) = items.next()?;
    Some((
        item.map_or("!error".into(), |token| {
            format!("{token:?}").split('(').next().unwrap().into()
        }),
        span,
    ))
}

/// The first and last character of each range on an edge.
fn samples(label: &str) -> Vec<char> {
    match label
        .parse::<char>()
        .map_err(|_| regex_syntax::parse(label).unwrap().into_kind())
    {
        Ok(only) => vec![only],
        Err(HirKind::Literal(literal)) => str::from_utf8(&literal.0).unwrap().chars().collect(),
        Err(HirKind::Class(Class::Unicode(class))) => class
            .iter()
            .flat_map(|range| [range.start(), range.end()])
            .collect(),
        Err(other) => panic!("{other:?} is no class"),
    }
}

/// A shortest text from each state to one that accepts, and that state.
fn completions(dfa: &Diagram, edges: &[Vec<(Vec<char>, usize)>]) -> Vec<(String, usize)> {
    let mut known: Vec<_> = dfa
        .states
        .iter()
        .enumerate()
        .map(|(index, state)| state.is_accepting.then(|| (String::new(), index)))
        .collect();
    while known.contains(&None) {
        for state in 0..known.len() {
            let onward = || {
                edges[state].iter().find_map(|(symbols, target)| {
                    known[*target]
                        .as_ref()
                        .map(|(rest, end)| (format!("{}{rest}", symbols[0]), *end))
                })
            };
            known[state] = known[state].clone().or_else(onward);
        }
    }
    known.into_iter().flatten().collect()
}

fn check(spec: &Spec, mode: usize, lex: impl Fn(&str) -> First) {
    let dfa = Subject::lexer(spec, Some(ModeId(mode)), None)
        .unwrap()
        .diagram(Stage::Dfa)
        .unwrap();
    let edges: Vec<Vec<_>> = dfa
        .states
        .iter()
        .map(|state| {
            state
                .edges
                .iter()
                .map(|edge| (samples(&edge.label), edge.target))
                .collect()
        })
        .collect();
    let completions = completions(&dfa, &edges);
    let mut seen = vec![false; edges.len()];
    let mut pending = VecDeque::from([(dfa.starts[0].1, String::new())]);
    let mut inputs = 0;
    while let Some((state, before)) = pending.pop_front() {
        for (symbols, target) in &edges[state] {
            let (rest, end) = &completions[*target];
            let name = dfa.states[*end].rule.as_deref().unwrap();
            let effect = &spec
                .rules
                .iter()
                .find(|rule| rule.name() == name)
                .unwrap()
                .effect;
            // Of a long class, a spread of its ranges is enough.
            for symbol in symbols.iter().step_by(1 + symbols.len() / 60) {
                let input = format!("{before}{symbol}{rest}");
                let found = lex(&input);
                match effect {
                    Effect {
                        token: Some(name), ..
                    } => {
                        assert_eq!(found, Some((name.clone(), 0..input.len())), "on {input:?}")
                    }
                    Effect { code: Some(_), .. } => {
                        assert_eq!(
                            found.map(|first| first.1),
                            Some(0..input.len()),
                            "on {input:?}"
                        )
                    }
                    _ => assert!(
                        found.is_none_or(|first| first.1.start == input.len()),
                        "on {input:?}"
                    ),
                }
                inputs += 1;
            }
            if !std::mem::replace(&mut seen[*target], true) {
                pending.push_back((*target, format!("{before}{}", symbols[0])));
            }
        }
    }
    assert!(inputs >= edges.iter().map(Vec::len).sum::<usize>());
}

fn spec_of(file: &str) -> Spec {
    LexFile::parse(file.as_bytes(), &Overrides::default())
        .0
        .spec
}

#[test]
fn of_the_lex_files() {
    check(&spec_of(include_str!("../lex/c.lex")), 0, |text| {
        first(c::Token::lexer(text).spanned())
    });
    check(&spec_of(include_str!("../json/json.lex")), 0, |text| {
        first(json::Token::lexer(text).spanned())
    });
    let modes = [
        interpolation::TokenMode::INITIAL,
        interpolation::TokenMode::STRING,
    ];
    for (index, mode) in modes.into_iter().enumerate() {
        check(
            &spec_of(include_str!("../lex/interpolation.lex")),
            index,
            |text| {
                let mut lex = interpolation::Token::lexer(text);
                lex.push(mode);
                first(lex.spanned())
            },
        );
    }
}

#[test]
fn of_the_derive() {
    let source = syn::parse_file(include_str!("../src/rust.rs")).unwrap();
    let Some(syn::Item::Enum(token)) = source
        .items
        .iter()
        .find(|item| matches!(item, syn::Item::Enum(_)))
    else {
        panic!("no enum")
    };
    let subpatterns = [
        ("name", r"[_\p{XID_Start}]\p{XID_Continue}*"),
        ("digits", "[0-9][0-9_]*"),
        ("exponent", "[eE][+-]?_*[0-9][0-9_]*"),
    ];
    let mut spec = Spec {
        modes: vec![Mode {
            name: "Initial".into(),
            place: 0..0,
            is_named_in_code: true,
        }],
        ..Spec::default()
    };
    // The variants are in the order in which they win, so no priorities are needed.
    for (variant, attribute) in token.variants.iter().flat_map(|variant| {
        variant
            .attrs
            .iter()
            .map(move |attribute| (variant, attribute))
    }) {
        let arguments = attribute
            .parse_args_with(
                syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated,
            )
            .unwrap();
        let syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Str(literal),
            ..
        }) = &arguments[0]
        else {
            panic!("no pattern")
        };
        let expand = |text: String, (name, pattern)| {
            text.replace(&format!("(?&{name})"), &format!("(?:{pattern})"))
        };
        let text = if attribute.path().is_ident("token") {
            regex_syntax::escape(&literal.value())
        } else {
            subpatterns.into_iter().fold(literal.value(), expand)
        };
        // What a callback makes of its match is beyond the automaton.
        let has_callback = matches!(arguments.get(1), Some(syn::Expr::Path(_)));
        let effect = Effect {
            token: (!has_callback).then(|| variant.ident.to_string()),
            code: has_callback.then(String::new),
            ..Effect::default()
        };
        let trigger = Trigger::Pattern(Box::new(Pattern::new(regex_syntax::parse(&text).unwrap())));
        spec.rules.push(Rule {
            trigger,
            modes: vec![ModeId(0)],
            priority: 0,
            effect,
            place: 0..0,
            text,
            is_implicit: false,
        });
    }
    check(&spec, 0, |text| first(rust::Token::lexer(text).spanned()));
}
