//! The one text that a token stands for, if it has only one.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::automata::SymbolSet;
use crate::spec::Spec;

/// The text that every rule for `token` matches. Where case is ignored, it is in lower case.
pub(crate) fn of_token(spec: &Spec, token: &str) -> Option<String> {
    let mut literal = None;
    for rule in &spec.rules {
        let name = rule.effect.token.as_deref();
        if name.map(|name| name.trim_start_matches("r#")) != Some(token) {
            continue;
        }
        let mut text = Vec::new();
        append(&rule.pattern()?.token, &mut text)?;
        if *literal.get_or_insert_with(|| text.clone()) != text {
            return None;
        }
    }
    String::from_utf8(literal?).ok()
}

fn append(hir: &Hir, text: &mut Vec<u8>) -> Option<()> {
    match hir.kind() {
        HirKind::Literal(literal) => text.extend_from_slice(&literal.0),
        HirKind::Class(class) => text.extend_from_slice(letter(class)?.to_string().as_bytes()),
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) | HirKind::Concat(_) => {
            for part in hir.kind().subs() {
                append(part, text)?;
            }
        }
        HirKind::Repetition(_) | HirKind::Alternation(_) => return None,
    }
    Some(())
}

/// The small letter of a class that is one letter in several cases.
fn letter(class: &Class) -> Option<char> {
    let members = SymbolSet::from_class(class);
    let first = char::from_u32(members.symbols().next()?)?;
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(first, first)]);
    cases.case_fold_simple();
    let others = members.difference(&SymbolSet::from_class(&Class::Unicode(cases)));
    let is_letter = others.is_empty() && class.is_utf8();
    first.to_lowercase().next().filter(|_| is_letter)
}
