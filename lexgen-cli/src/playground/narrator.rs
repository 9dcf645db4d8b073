//! Turns a walk through an automaton into frames, one for each symbol.

use lexgen_cli::inspect::WalkStep;
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::text::printable;
use lexgen_runtime::Span;

use super::offsets::PageOffsets;
use super::scene::{Frame, Reading, View, set_of};
use super::tokens::excerpt;

/// Tells of walks through the first picture of a scene.
pub(super) struct Narrator<'a> {
    pub(super) diagram: &'a Diagram,
    pub(super) sample: &'a str,
    offsets: PageOffsets,
}

impl<'a> Narrator<'a> {
    pub(super) fn new(diagram: &'a Diagram, sample: &'a str) -> Self {
        Self {
            diagram,
            sample,
            offsets: PageOffsets::new(sample),
        }
    }

    /// A frame for each of `steps`, which are one walk.
    pub(super) fn frames(&self, steps: &[WalkStep], token: Option<usize>) -> Vec<Frame> {
        let start = steps[0].end;
        let opening = format!("Start in {}.", self.describe(&steps[0].states));
        let mut frames = vec![self.frame(opening, &steps[0], start, steps[0].end, token)];
        for (before, step) in steps.iter().zip(&steps[1..]) {
            let symbol = excerpt(self.sample, before.end..step.end);
            if step.states.is_empty() {
                let mut frame = self.frame(
                    format!("No arc reads {symbol}."),
                    before,
                    start,
                    step.end,
                    token,
                );
                frame.views[0].edges.clear();
                frame.views[0].is_stuck = token.is_none() || !self.accepts(&before.states);
                frames.push(frame);
            } else {
                let caption = format!("Read {symbol}, and go to {}.", self.describe(&step.states));
                frames.push(self.frame(caption, step, start, step.end, token));
            }
        }
        frames
    }

    /// A frame that stands at `step`, with the text from there to `refused_end` marked as refused.
    pub(super) fn frame(
        &self,
        caption: String,
        step: &WalkStep,
        start: usize,
        refused_end: usize,
        token: Option<usize>,
    ) -> Frame {
        Frame {
            caption,
            views: vec![View::new(0, &step.states, &step.edges)],
            table: None,
            reading: Some(self.reading(start..step.end, refused_end, token)),
        }
    }

    pub(super) fn reading(&self, read: Span, refused_end: usize, token: Option<usize>) -> Reading {
        Reading {
            token,
            read: self.offsets.covering(&read),
            refused_end: self.offsets.covering(&(read.end..refused_end))[1],
        }
    }

    pub(super) fn accepts(&self, states: &[usize]) -> bool {
        states
            .iter()
            .any(|&state| self.diagram.states[state].is_accepting)
    }

    fn describe(&self, states: &[usize]) -> String {
        let nodes = || states.iter().map(|&state| &self.diagram.states[state]);
        let names = match states {
            [only] => printable(&self.diagram.states[*only].name),
            _ => set_of(self.diagram, states),
        };
        match nodes()
            .find(|node| node.is_accepting)
            .map(|node| &node.rule)
        {
            Some(Some(rule)) => format!("{names}, which accepts `{}`", printable(rule)),
            Some(None) => format!("{names}, which accepts"),
            None => names,
        }
    }
}
