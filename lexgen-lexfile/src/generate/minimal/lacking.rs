//! Finds what a file uses that the minimal scanner lacks.

use crate::read::{Body, LexFile};
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::options::Runtime;
use lexgen_compiler::spec::{ModeChange, Positions, Rule, Trigger};

/// The methods that only the full scanner has.
const METHODS: &str = "bump bump_past checkpoint echo end_position enqueue fill group group_span \
    indented input keep keeping_in morph morph_default_extras morph_map_extras morph_with_extras pairs \
    peek pop_source push_source reject remainder rewind set_position source source_depth \
    start_position state terminate triples unput utf8";
/// The ways to start that only the full scanner has.
const FUNCTIONS_OF_TOKEN: [&str; 3] = ["feeder", "reader", "resume"];
const METHODS_OF_STACK: [&str; 4] = ["push", "pop", "try_pop", "saved_mode"];

/// If the file is to get the minimal scanner, an error at each place that needs more.
pub(crate) fn refusals(file: &LexFile) -> Vec<Finding> {
    if file.options.runtime != Runtime::Minimal {
        return Vec::new();
    }
    let refuse = |(place, what): (Place, String)| {
        Finding::error(place, format!("the minimal run time has no {what}"))
            .help("build with `--runtime embedded` or `--runtime crate`, which have it")
    };
    let calls = file.scanner_calls();
    let calls = calls.filter(|call| METHODS.split_whitespace().any(|name| name == call.name));
    let calls = calls.map(|call| (call.place.clone(), format!("`lex.{}`", call.name)));
    let rules = file.spec.rules.iter();
    let rules = rules.filter_map(|rule| Some((rule.place.clone(), lacking_in(rule)?.into())));
    let user_action = file.user_action.clone();
    let user_action = user_action.map(|place| (place, "`%user-action`".into()));
    // A last rule whose action is `|` shares that of the default rule.
    let echoing = file
        .actions
        .iter()
        .filter(|own| matches!(own.body, Body::Echo));
    let echoing = echoing.map(|action| file.spec.rule(action.rules[0]));
    let echoing = echoing.filter(|rule| !rule.is_implicit);
    let echoing = echoing.map(|rule| (rule.place.clone(), "`ECHO`".into()));
    let uses = lacking_options(file)
        .chain(user_action)
        .chain(rules)
        .chain(echoing)
        .chain(lacking_items(file));
    let mut refusals: Vec<Finding> = uses.chain(calls).map(refuse).collect();
    if let Some(place) = first_use_of_stack(file).filter(|_| file.options.no_alloc) {
        let message = "the minimal run time keeps its stack of modes in a `Vec`";
        refusals.push(Finding::error(place, message).help(
            "without an allocator use `begin`, or `--runtime embedded` or `--runtime crate`",
        ));
    }
    refusals
}

/// Where the file first needs the stack of modes, if it does.
pub(super) fn first_use_of_stack(file: &LexFile) -> Option<Place> {
    let uses_stack =
        |rule: &&Rule| !matches!(rule.effect.mode_change, None | Some(ModeChange::Begin(_)));
    let rules = file.spec.rules.iter().filter(uses_stack);
    let calls = file.scanner_calls();
    let calls = calls.filter(|call| METHODS_OF_STACK.contains(&call.name.as_str()));
    let places = rules
        .map(|rule| &rule.place)
        .chain(calls.map(|call| &call.place));
    places.min_by_key(|place| place.start).cloned()
}

fn lacking_options(file: &LexFile) -> impl Iterator<Item = (Place, String)> {
    let (options, counting) = (&file.options, file.spec.counting.counting);
    let usual = Positions::default().counting;
    let uses = [
        ("main", options.main),
        ("default", options.default_rule == Some(true)),
        ("reject", options.rejects),
        ("incremental", options.incremental.is_some()),
        ("columns", counting.unit != usual.unit),
        ("tab", counting.tab != usual.tab),
        ("line-ends", counting.lone_return_ends_line),
    ];
    let place = |name| options.place_of(name).unwrap_or_default();
    let used = uses.into_iter().filter(|&(_, is_used)| is_used);
    used.map(move |(name, _)| (place(name), format!("`%option {name}`")))
}

/// The first use of the module `indentation`, and each of a function that the token lacks.
fn lacking_items(file: &LexFile) -> impl Iterator<Item = (Place, String)> {
    const MODULE: &str = "indentation";
    let paths = || file.all_facts().flat_map(|code| &code.paths);
    let may_be_own = file.all_facts().any(|code| {
        code.has_glob || code.has_modules || code.item_names().any(|name| name == MODULE)
    });
    let in_module =
        paths().filter(|path| matches!(&path.segments[..], [first, _, ..] if first == MODULE));
    let in_module = in_module
        .min_by_key(|path| path.place.start)
        .filter(|_| !may_be_own);
    let in_module = in_module.map(|path| (path.place.clone(), format!("module `{MODULE}`")));
    let functions = paths().filter(|path| {
        FUNCTIONS_OF_TOKEN.contains(&path.last())
            && path.parent() == Some(file.token_type_name())
            && !file.adds_to_token(path.last())
    });
    let functions = functions.map(|path| {
        (
            path.place.clone(),
            format!("`{}`", path.segments.join("::")),
        )
    });
    in_module.into_iter().chain(functions)
}

fn lacking_in(rule: &Rule) -> Option<&'static str> {
    match rule.trigger {
        Trigger::Unmatched => Some("`<<UNMATCHED>>`"),
        Trigger::Entry => Some("code that runs before each token"),
        _ if !rule.groups().is_empty() => Some("named groups"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use quote::ToTokens;
    use syn::{ImplItem, Item, Type, Visibility};

    use super::METHODS;

    /// The public methods of `Scanner` in `source` that are not hidden.
    fn methods_in(source: &str) -> Vec<String> {
        let is_scanner = |ty: &Type| ty.to_token_stream().to_string().starts_with("Scanner <");
        let items = syn::parse_file(source).unwrap().items.into_iter();
        let members = items.flat_map(|item| match item {
            Item::Impl(block) if is_scanner(&block.self_ty) => block.items,
            _ => Vec::new(),
        });
        let name = |member| {
            let ImplItem::Fn(method) = member else {
                return None;
            };
            let mut attributes = method.attrs.iter().map(|own| own.meta.to_token_stream());
            let is_public = matches!(method.vis, Visibility::Public(_))
                && attributes.all(|own| own.to_string() != "doc (hidden)");
            (is_public && method.sig.receiver().is_some()).then(|| method.sig.ident.to_string())
        };
        members.filter_map(name).collect()
    }

    #[test]
    fn each_method_of_the_full_scanner_is_either_there_or_refused() {
        let there = methods_in(include_str!("template/scanner.rs"));
        let files = lexgen_runtime::source::FILES.iter();
        let all: Vec<String> = files.flat_map(|(_, text)| methods_in(text)).collect();
        for name in &all {
            let is_refused = METHODS.split_whitespace().any(|own| own == name);
            assert_ne!(there.contains(name), is_refused, "{name}");
        }
        assert!(!there.is_empty() && there.iter().all(|name| all.contains(name)));
    }
}
