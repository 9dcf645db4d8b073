//! Reads patterns in the regex crate's syntax, with regex-syntax.

use regex_syntax::ast::{self, Ast, ClassBracketed, ClassSet, ClassSetItem};
use regex_syntax::hir::translate::{Translator, TranslatorBuilder};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::finding::{Finding, Place};
use crate::limits::{Limit, Limits};

/// The characters on either side of the surrogates, which are no characters.
const AROUND_SURROGATES: [char; 2] = ['\u{d7ff}', '\u{e000}'];

/// The settings of regex-syntax's two stages.
#[derive(Clone, Default)]
pub struct RegexParser {
    /// From text to a syntax tree.
    pub syntax: ast::parse::ParserBuilder,
    /// From that tree to what it matches.
    pub meaning: TranslatorBuilder,
}

impl RegexParser {
    /// An error's place is a range of `pattern`.
    pub fn parse(&self, pattern: &str, limits: &Limits) -> Result<Hir, Box<Finding>> {
        let place = |span: &ast::Span| -> Place { span.start.offset..span.end.offset };
        let nesting = limits.get(Limit::Nesting);
        let mut parser = self.syntax.clone().nest_limit(nesting as u32).build();
        let mut tree = parser.parse(pattern).map_err(|error| {
            match (error.kind(), limits.check(Limit::Nesting, nesting + 1)) {
                (ast::ErrorKind::NestLimitExceeded(_), Err(too_big)) => {
                    Finding::too_big(place(error.span()), &too_big)
                }
                (kind, _) => Finding::error(place(error.span()), kind.to_string()),
            }
        })?;
        mend_negations(&mut tree);
        let hir = self.meaning.build().translate(pattern, &tree);
        hir.map_err(|error| Finding::error(place(error.span()), error.kind().to_string()).into())
    }
}

/// If one range of a class ends at U+D7FF and the next starts at U+E000, regex-syntax sees a gap
/// between them, and puts both characters into the negation. A range across the surrogates adds no
/// member, and makes the two one.
fn mend_negations(tree: &mut Ast) {
    match tree {
        Ast::ClassBracketed(class) => mend_class(class),
        Ast::Repetition(repetition) => mend_negations(&mut repetition.ast),
        Ast::Group(group) => mend_negations(&mut group.ast),
        Ast::Alternation(choice) => choice.asts.iter_mut().for_each(mend_negations),
        Ast::Concat(sequence) => sequence.asts.iter_mut().for_each(mend_negations),
        _ => {}
    }
}

fn mend_class(class: &mut ClassBracketed) {
    mend_set(&mut class.kind);
    if !class.negated {
        return;
    }
    let members = ClassBracketed {
        negated: false,
        ..class.clone()
    };
    if is_split_at_surrogates(&members) {
        let span = class.span;
        let [start, end] = AROUND_SURROGATES.map(|c| ast::Literal {
            span,
            kind: ast::LiteralKind::Verbatim,
            c,
        });
        let items = vec![
            ClassSetItem::Bracketed(Box::new(members)),
            ClassSetItem::Range(ast::ClassSetRange { span, start, end }),
        ];
        class.kind = ClassSet::union(ast::ClassSetUnion { span, items });
    }
}

fn mend_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => mend_item(item),
        ClassSet::BinaryOp(operation) => {
            mend_set(&mut operation.lhs);
            mend_set(&mut operation.rhs);
        }
    }
}

fn mend_item(item: &mut ClassSetItem) {
    match item {
        ClassSetItem::Bracketed(class) => mend_class(class),
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(mend_item),
        _ => {}
    }
}

fn is_split_at_surrogates(class: &ClassBracketed) -> bool {
    let hir = Translator::new().translate("", &Ast::class_bracketed(class.clone()));
    let Ok(HirKind::Class(Class::Unicode(class))) = hir.as_ref().map(Hir::kind) else {
        return false;
    };
    let mut neighbors = class.ranges().windows(2);
    neighbors.any(|pair| [pair[0].end(), pair[1].start()] == AROUND_SURROGATES)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::SymbolSet;

    #[test]
    fn a_negation_holds_neither_neighbor_of_the_surrogates_unless_it_should() {
        for (pattern, expected) in [
            (r"[^\x{20}-\x{D7FF}\x{E000}-\x{FFFD}]", [false, false]),
            (r"(?i)[a[^\x{D7FF}\x{E000}]]", [false, false]),
            (r"[^\p{Cn}\p{Co}]", [false, false]),
            (r"[^[^\x{D7FF}\x{E000}]]", [true, true]),
            (r"[\x{0}-\x{FFFF}--[^\x{D7FF}\x{E000}]]", [true, true]),
            (r"[^\x{D7FF}\x{E001}]", [false, true]),
            (r"\P{Other}", [false, false]),
        ] {
            let hir = RegexParser::default().parse(pattern, &Limits::default());
            let HirKind::Class(class) = hir.unwrap().into_kind() else {
                panic!("{pattern} is a class");
            };
            let members = SymbolSet::from_class(&class);
            let found = AROUND_SURROGATES.map(|own| members.contains(own.into()));
            assert_eq!(found, expected, "{pattern}");
        }
    }
}
