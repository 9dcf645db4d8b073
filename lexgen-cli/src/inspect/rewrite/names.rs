//! Which of the enum's modes and variants each of the file's modes and tokens has become.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_compiler::spec::{ModeId, RuleId, Spec};

use super::{FIRST_CHARACTER, UNKNOWN_TOKEN};

/// A name without its case and its underscores, so that `LEFT_PAREN` is `LeftParen`.
fn folded(name: &str) -> String {
    name.replace(['_', '-'], "").to_lowercase()
}

/// A token's name without a prefix that only says that it is a token, as `T_` does.
fn without_prefix(token: &str) -> Option<&str> {
    let (prefix, name) = token.split_once('_')?;
    matches!(&*prefix.to_lowercase(), "t" | "tk" | "tok" | "token").then_some(name)
}

/// The enum's mode for each of the file's: the first for the first, else that of the same name, and
/// else the others in their order.
pub(super) fn pair_modes(
    original: &Spec,
    derived: &Spec,
    pairs: &mut Vec<(String, String)>,
) -> Option<Vec<ModeId>> {
    if original.modes.len() != derived.modes.len() {
        return None;
    }
    let mut free: Vec<usize> = (1..derived.modes.len()).collect();
    let mut namesakes = vec![Some(0)];
    for mode in &original.modes[1..] {
        let is_namesake = |&other: &usize| folded(&derived.modes[other].name) == folded(&mode.name);
        namesakes.push(free.iter().position(is_namesake).map(|at| free.remove(at)));
    }
    let mut twins = Vec::new();
    for (mode, namesake) in original.modes.iter().zip(namesakes) {
        twins.push(ModeId(namesake.unwrap_or_else(|| {
            let twin = free.remove(0);
            pairs.push((mode.name.clone(), derived.modes[twin].name.clone()));
            twin
        })));
    }
    Some(twins)
}

/// Gives each token of the file the name of a variant: of its namesake, or else of the first one
/// that wins some of its text, and that stands for no other token. A variant with a field can stand
/// for any number of characters.
pub(super) fn rename_tokens(
    original: &mut Spec,
    as_written: &[Spec; 2],
    rivals: &[[RuleId; 2]],
    pairs: &mut Vec<(String, String)>,
) {
    let [tokens, variants] = as_written.each_ref().map(|spec| {
        let names = spec
            .rules
            .iter()
            .filter_map(|rule| rule.effect.token.as_deref());
        names.map(|name| (folded(name), name)).collect::<Vec<_>>()
    });
    let by_folded: BTreeMap<String, &str> = variants.iter().cloned().collect();
    let mut new_names: BTreeMap<&str, &str> = BTreeMap::new();
    let mut taken = BTreeSet::new();
    for (key, token) in &tokens {
        if let Some(&variant) = by_folded.get(key).filter(|&&variant| taken.insert(variant)) {
            new_names.insert(token, variant);
        }
    }
    // If `T_IF` could stand for `Else` beside an `If`, two swapped tokens would go unnoticed.
    let reserved: BTreeMap<&str, &str> = tokens
        .iter()
        .filter_map(|&(_, token)| Some((token, *by_folded.get(&folded(without_prefix(token)?))?)))
        .filter(|(token, variant)| !new_names.contains_key(token) && !taken.contains(variant))
        .collect();
    for &[one, other] in rivals {
        let effects = [
            &as_written[0].rule(one).effect,
            &as_written[1].rule(other).effect,
        ];
        let [Some(token), Some(variant)] = effects.map(|effect| effect.token.as_deref()) else {
            continue;
        };
        let is_character = token.starts_with('\'') || token == FIRST_CHARACTER;
        let is_free = !taken.contains(variant) || (is_character && effects[1].code.is_some());
        let fits = reserved.get(token).is_none_or(|&own| own == variant);
        if is_free && fits && token != UNKNOWN_TOKEN && !new_names.contains_key(token) {
            new_names.insert(token, variant);
            taken.insert(variant);
            pairs.push((token.into(), variant.into()));
        }
    }
    for token in original
        .rules
        .iter_mut()
        .filter_map(|rule| rule.effect.token.as_mut())
    {
        // A token that is left over must not pass for a variant which stands for another.
        let new_name = new_names.get(token.as_str()).map(|&name| name.into());
        *token = new_name.unwrap_or_else(|| format!("{token} of the file"));
    }
}
