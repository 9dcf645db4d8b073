//! The rules of a flex file that take one character of a class, which an enum writes in other ways.

use lexgen_compiler::automata::SymbolSet;
use lexgen_compiler::finding::Place;
use lexgen_compiler::spec::{Pattern, Rule, Spec, Trigger};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind};

use super::FIRST_CHARACTER;

/// A class with more symbols than this, such as `.`, is there to catch what other rules leave.
const CATCH_ALL: usize = 200;

/// Splits the rules that treat a whole class alike, where an enum has a rule for each character.
/// `singles` has, for each mode, the symbols that the enum matches by themselves.
///
/// `[-+] return yytext[0];` gives the tokens `'-'` and `'+'`. A catch-all with code, such as
/// `. yyerror(..);`, loses what the enum leaves as errors. Returns the places of those that do.
pub(super) fn split_classes(spec: &mut Spec, singles: &[SymbolSet]) -> Vec<Place> {
    let mut catch_alls = Vec::new();
    for rule in std::mem::take(&mut spec.rules) {
        let class = rule.pattern().and_then(class_of);
        let Some(class) = class.filter(|_| !rule.effect.only_skips()) else {
            spec.rules.push(rule);
            continue;
        };
        let is_catch_all = class.symbols().nth(CATCH_ALL).is_some();
        for &mode in &rule.modes {
            let part_for = |symbols: &SymbolSet| Rule {
                trigger: Trigger::Pattern(Box::new(pattern_of(symbols, spec.reads_bytes))),
                modes: vec![mode],
                ..rule.clone()
            };
            let shared = class.intersection(&singles[mode.0]);
            if rule.effect.token.as_deref() == Some(FIRST_CHARACTER) {
                for symbol in shared.symbols().take_while(|&symbol| symbol < 0x80) {
                    let mut part = part_for(&SymbolSet::from_ranges([(symbol, symbol)]));
                    part.effect.token = Some(format!("{:?}", char::from(symbol as u8)));
                    spec.rules.push(part);
                }
            }
            let kept = if is_catch_all { &shared } else { &class };
            if *kept != class && !catch_alls.contains(&rule.place) {
                catch_alls.push(rule.place.clone());
            }
            if !kept.is_empty() {
                spec.rules.push(part_for(kept));
            }
        }
    }
    catch_alls
}

/// The symbols of a pattern that is one class or one ASCII character, and nothing else.
fn class_of(pattern: &Pattern) -> Option<SymbolSet> {
    match pattern.token.kind() {
        _ if pattern.trailing.is_some() => None,
        HirKind::Class(class) => Some(SymbolSet::from_class(class)),
        HirKind::Literal(literal) => match *literal.0 {
            [byte] => Some(SymbolSet::from_ranges([(byte.into(), byte.into())])),
            _ => None,
        },
        _ => None,
    }
}

fn pattern_of(symbols: &SymbolSet, reads_bytes: bool) -> Pattern {
    let of_bytes = |&(first, last): &(u32, u32)| ClassBytesRange::new(first as u8, last as u8);
    Pattern::new(Hir::class(if reads_bytes {
        Class::Bytes(ClassBytes::new(symbols.ranges().iter().map(of_bytes)))
    } else {
        Class::Unicode(symbols.to_class())
    }))
}
