//! What a callback can be seen to do to the scanner, by following each use of its parameter.

use lexgen_compiler::spec::Effect;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, FnArg, Pat, Path, ReturnType, Signature, Stmt, Type};

use super::items::Items;
use crate::model::Model;

/// What the scanner has that leaves later tokens as they are.
const HARMLESS: [&str; 18] = [
    "checkpoint",
    "clone",
    "echo",
    "end_position",
    "error",
    "extras",
    "group",
    "group_span",
    "keep",
    "mode",
    "position",
    "remainder",
    "saved_mode",
    "set_position",
    "slice",
    "source",
    "span",
    "start_position",
];

/// Fills in `effect` with what `callback` may do.
pub(super) fn describe(callback: &Expr, model: &Model<'_>, items: &Items, effect: &mut Effect) {
    let mut walker = Walker {
        items,
        token: &model.input.ident,
        effect: Effect::default(),
        entered: Vec::new(),
    };
    let always_skips = match callback {
        Expr::Closure(closure) => {
            walker.follow_parameter(closure.inputs.first(), closure.body.to_token_stream());
            is_skip_value(&closure.body)
        }
        Expr::Path(function) => walker.follow_callback(&function.path),
        _ => {
            walker.lose_track();
            false
        }
    };
    let seen = walker.effect;
    effect.hides_mode_change = seen.hides_mode_change && !model.settings.modes.is_empty();
    effect.may_reject &= seen.may_reject;
    effect.moves_on = seen.moves_on;
    effect.moves_back = seen.moves_back;
    effect.keeps_text = seen.keeps_text;
    if always_skips {
        effect.token = None;
        effect.code.take_if(|_| seen == Effect::default());
    }
}

struct Walker<'a> {
    items: &'a Items,
    /// The enum's name.
    token: &'a Ident,
    /// What has been seen so far.
    effect: Effect,
    /// Each function that has been followed, with the number of the parameter.
    entered: Vec<(Ident, usize)>,
}

impl Walker<'_> {
    /// Follows the function at `path`, and tells whether it is sure to return `Skip`.
    fn follow_callback(&mut self, path: &Path) -> bool {
        let names: Vec<&Ident> = path.segments.iter().map(|segment| &segment.ident).collect();
        let is_near = |name: &&Ident| {
            *name == self.token || ["Self", "self", "super"].iter().any(|word| name == word)
        };
        let Some((name, modules)) = names.split_last() else {
            return false;
        };
        let is_here = self.items.functions.iter().any(|own| own.name == **name);
        if modules.is_empty() && !is_here && *name == "skip" {
            // The file has imported the run time's.
            return true;
        }
        if !modules.iter().all(is_near) {
            self.lose_track();
            return false;
        }
        let signatures = self.follow_function(name, 0);
        !signatures.is_empty() && signatures.iter().all(returns_skip)
    }

    /// Follows the parameter with this number into each function of the file that is called
    /// `name`. Returns their signatures.
    fn follow_function(&mut self, name: &Ident, number: usize) -> Vec<Signature> {
        let mut signatures = Vec::new();
        if self.entered.contains(&(name.clone(), number)) {
            return signatures;
        }
        self.entered.push((name.clone(), number));
        for function in self.items.functions.iter().filter(|own| own.name == *name) {
            let Ok(signature) = syn::parse2::<Signature>(function.signature.clone()) else {
                self.lose_track();
                continue;
            };
            let parameter = match signature.inputs.iter().nth(number) {
                Some(FnArg::Typed(parameter)) => Some(&*parameter.pat),
                _ => None,
            };
            self.follow_parameter(parameter, function.body.clone());
            signatures.push(signature);
        }
        if signatures.is_empty() {
            self.lose_track();
        }
        signatures
    }

    fn follow_parameter(&mut self, parameter: Option<&Pat>, body: TokenStream) {
        match parameter {
            Some(Pat::Type(typed)) => self.follow_parameter(Some(&typed.pat), body),
            Some(Pat::Ident(scanner)) => self.follow_uses(&scanner.ident, body, None),
            Some(Pat::Wild(_)) => {}
            _ => self.lose_track(),
        }
    }

    /// `callee` is the function whose arguments `tokens` are, if they are any's.
    fn follow_uses(&mut self, scanner: &Ident, tokens: TokenStream, callee: Option<&Ident>) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, tree) in trees.iter().enumerate() {
            let (before, after) = (&trees[..at], &trees[at + 1..]);
            match tree {
                TokenTree::Group(group) => {
                    let is_call = group.delimiter() == Delimiter::Parenthesis;
                    let callee = last_free_name(before).filter(|_| is_call);
                    self.follow_uses(scanner, group.stream(), callee);
                }
                TokenTree::Ident(_) if last_free_name(&trees[..=at]) == Some(scanner) => {
                    match (after, callee) {
                        ([dot, TokenTree::Ident(member), ..], _) if is_punct(dot, '.') => {
                            self.note_member(&member.to_string());
                        }
                        (_, Some(callee)) => {
                            let number = before.iter().filter(|own| is_punct(own, ',')).count();
                            self.follow_function(callee, number);
                        }
                        (_, None) => self.lose_track(),
                    }
                }
                _ => {}
            }
        }
    }

    fn note_member(&mut self, name: &str) {
        let effect = &mut self.effect;
        match name {
            "begin" | "push" | "pop" | "try_pop" => effect.hides_mode_change = true,
            "bump" | "bump_past" | "input" | "push_source" | "terminate" => effect.moves_on = true,
            "less" | "unput" => effect.moves_back = true,
            "more" => effect.keeps_text = true,
            "reject" => effect.may_reject = true,
            _ if HARMLESS.contains(&name) => {}
            _ => self.lose_track(),
        }
    }

    /// The scanner has gone to code that cannot be seen from here.
    fn lose_track(&mut self) {
        self.effect.hides_mode_change = true;
        self.effect.moves_on = true;
        self.effect.may_reject = true;
    }
}

/// The name that `trees` end with, unless it is that of a field or a method, or ends a path.
fn last_free_name(trees: &[TokenTree]) -> Option<&Ident> {
    let (TokenTree::Ident(name), before) = trees.split_last()? else {
        return None;
    };
    let is_bound = match before {
        // Two dots are a range.
        [.., first, second] if is_punct(first, '.') && is_punct(second, '.') => false,
        [.., first, second] if is_punct(first, ':') && is_punct(second, ':') => true,
        _ => before.last().is_some_and(|last| is_punct(last, '.')),
    };
    (!is_bound).then_some(name)
}

fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// Whether `body` ends in the value `Skip`, which gives the whole closure that type.
fn is_skip_value(body: &Expr) -> bool {
    match body {
        Expr::Path(value) => is_skip(&value.path),
        Expr::Block(body) => {
            matches!(body.block.stmts.last(), Some(Stmt::Expr(last, None)) if is_skip_value(last))
        }
        _ => false,
    }
}

fn returns_skip(signature: &Signature) -> bool {
    matches!(&signature.output, ReturnType::Type(_, returned)
        if matches!(&**returned, Type::Path(returned) if is_skip(&returned.path)))
}

/// Whether `path` is the run time's `Skip`, rather than a variant such as `Filter::Skip`.
fn is_skip(path: &Path) -> bool {
    let mut names = path.segments.iter().rev().map(|segment| &segment.ident);
    names.next().is_some_and(|last| last == "Skip")
        && names.all(|module| module == "lexgen" || module == "logos")
}
