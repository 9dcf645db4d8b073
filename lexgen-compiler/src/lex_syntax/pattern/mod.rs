//! flex's patterns, read into regex-syntax's HIR.
//!
//! Definitions are text, and some are spliced in without parentheses. So a pattern is first cut
//! into a flat list of pieces with its definitions expanded, and only then parsed.

mod class;
mod grammar;
mod pieces;
mod reader;
mod sets;
mod slips;

use std::cell::{Cell, RefCell};

use regex_syntax::hir::{Dot, Hir};
use rustc_hash::FxHashSet;

use super::code::Language;
use super::declarations::Declared;
use super::includes::Sources;
use super::options::Options;
use crate::automata::SymbolSet;
use crate::finding::{Finding, Place};
use crate::limits::{Limit, Limits};
use crate::spec::{Pattern, Spec};
use crate::stable_sort::sorted_by_key;

/// What a rule counts against the limit on expansion, besides its characters.
const RULE_WEIGHT: usize = 10;

/// Reads the patterns of one file.
pub struct Patterns<'a, 't> {
    text: &'t str,
    declared: &'a Declared<'t>,
    latin1: Vec<usize>,
    options: Options,
    language: Language,
    reads_bytes: bool,
    limits: Limits,
    used: FxHashSet<&'t str>,
    /// How much all patterns so far have expanded to.
    expansion: Cell<usize>,
    /// The start and end of each escape that flex would read as a letter.
    changed_escapes: RefCell<FxHashSet<(usize, usize)>>,
}

impl<'a, 't> Patterns<'a, 't> {
    pub fn new(
        sources: &'t Sources,
        spec: &Spec,
        options: &Options,
        declared: &'a Declared<'t>,
        language: Language,
    ) -> Self {
        Self {
            text: &sources.text,
            declared,
            latin1: sources.latin1.clone(),
            options: options.clone(),
            language,
            reads_bytes: spec.reads_bytes,
            limits: spec.limits.clone(),
            used: FxHashSet::default(),
            expansion: Cell::new(0),
            changed_escapes: RefCell::default(),
        }
    }

    /// Reads the pattern that `room` starts with, and tells where it ends even if it is faulty.
    pub fn parse(&mut self, room: Place, findings: &mut Vec<Finding>) -> (Option<Pattern>, usize) {
        self.charge(RULE_WEIGHT);
        let known = findings.len();
        let (pieces, end) = pieces::cut(self, room.clone(), findings);
        let (whole, mut pattern) = (room.start..end, None);
        if !findings[known..].iter().any(Finding::is_error) {
            findings.extend(slips::in_pieces(self, &pieces));
            pattern = grammar::parse(self, pieces, whole.clone(), findings)
                .map_err(|error| findings.push(*error))
                .ok();
        }
        if let Some(warning) = slips::wrong_quotes(self, whole) {
            // Warnings are not shown beside errors, so one that explains an error lends it its help.
            match findings[known..].iter_mut().find(|found| found.is_error()) {
                Some(error) => error.help = warning.help,
                None => findings.push(warning),
            }
        }
        (pattern, end)
    }

    pub fn is_used(&self, definition: &str) -> bool {
        self.used.contains(definition)
    }

    pub fn changed_escapes(&self) -> Vec<Place> {
        let escapes = self.changed_escapes.borrow();
        let places = escapes.iter().map(|&(start, end)| start..end).collect();
        sorted_by_key(places, |place: &Place| place.start)
    }

    /// Counts work against the limit on expansion.
    fn charge(&self, weight: usize) {
        self.expansion.set(self.expansion.get() + weight);
    }

    fn check_expansion(&self, place: Place) -> Result<(), Box<Finding>> {
        self.limits
            .check(Limit::Expansion, self.expansion.get())
            .map_err(|too_big| Finding::too_big(place, &too_big).into())
    }

    /// Every symbol that the input can hold.
    fn all_symbols(&self) -> SymbolSet {
        match (self.options.ascii_only, self.reads_bytes) {
            (true, _) => SymbolSet::range(0, 0x7F),
            (_, true) => crate::automata::Units::Bytes.all(),
            _ => crate::automata::Units::Characters.all(),
        }
    }
}

pub fn any_symbol(reads_bytes: bool) -> Hir {
    Hir::dot(if reads_bytes {
        Dot::AnyByte
    } else {
        Dot::AnyChar
    })
}

type Failure = Box<Finding>;

fn fail<T>(place: Place, message: impl Into<String>) -> Result<T, Failure> {
    Err(Box::new(Finding::error(place, message)))
}
