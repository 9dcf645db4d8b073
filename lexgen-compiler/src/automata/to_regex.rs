//! From an automaton to a regular expression, by either method.

use super::derivation::{Progress, Step};
use super::nfa::Nfa;
use super::regex::Regex;
use super::{kleene, state_elimination};
use crate::limits::{Limits, TooBig};

/// A way to turn an automaton into a regular expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Take the states out of a generalized NFA one by one, the cheapest first.
    #[default]
    Eliminate,
    /// Kleene's recurrence for R(i,j,k).
    Kleene,
}

impl Nfa {
    /// A regular expression with the same language.
    ///
    /// # Errors
    ///
    /// If it would pass the default limit of 10,000 characters, or nest too deeply.
    pub fn to_regex(&self, method: Method) -> Result<Regex, TooBig> {
        self.to_regex_within(method, &Limits::default(), None)
    }

    pub fn to_regex_within(
        &self,
        method: Method,
        limits: &Limits,
        steps: Option<&mut Vec<Step>>,
    ) -> Result<Regex, TooBig> {
        let mut progress = Progress::new(limits, steps);
        let useful = self.useful();
        let regex = match method {
            Method::Eliminate => state_elimination::to_regex(self, useful, &mut progress)?,
            Method::Kleene => kleene::to_regex(self, &useful, &mut progress)?,
        };
        for arc in progress
            .steps
            .into_iter()
            .flatten()
            .flat_map(|step| &mut step.arcs)
        {
            arc.2 = arc.2.over(self.units);
        }
        Ok(regex.over(self.units))
    }
}
