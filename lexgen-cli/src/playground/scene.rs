//! Pictures, and the frames that the page steps through on them.

use lexgen_cli::inspect;
use lexgen_compiler::diagram::{Diagram, EdgeId};
use lexgen_compiler::text::printable;
use serde::{Deserialize, Serialize};

use super::offsets::PageSpan;
use crate::console::count;
use crate::picture::{built_in_svg, edge_name};

/// A picture with more states or edges than this cannot be read.
const MOST_STATES: usize = 120;
const MOST_EDGES: usize = 240;
/// How many frames one walk has, at most.
pub(super) const MOST_FRAMES: usize = 2000;

/// One of the automata on the way from a pattern to a table.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Stage {
    Enfa,
    Nfa,
    Dfa,
    Min,
}

#[derive(Default, Serialize)]
pub(super) struct Scene {
    pub(super) pictures: Vec<Picture>,
    pub(super) frames: Vec<Frame>,
    /// The table beside each frame that has none of its own.
    pub(super) table: Option<Table>,
    /// In a lexer, the number of the first token that the frames cover, and that after the last.
    pub(super) tokens: [usize; 2],
    /// Why there is nothing to see, or not everything.
    pub(super) message: Option<String>,
}

#[derive(Clone, Serialize)]
pub(super) struct Picture {
    title: String,
    svg: String,
}

#[derive(Default, Serialize)]
pub(super) struct Frame {
    pub(super) caption: String,
    /// The pictures to show.
    pub(super) views: Vec<View>,
    pub(super) table: Option<Table>,
    pub(super) reading: Option<Reading>,
}

/// A picture, with some of its parts marked.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct View {
    pub(super) picture: usize,
    pub(super) states: Vec<usize>,
    pub(super) edges: Vec<String>,
    /// The parts that a construction has not found yet.
    pub(super) hidden_states: Vec<usize>,
    pub(super) hidden_edges: Vec<String>,
    /// Whether the marked states are a dead end.
    pub(super) is_stuck: bool,
}

#[derive(Serialize)]
pub(super) struct Table {
    pub(super) head: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    /// The row and the column of each cell that the frame is about.
    pub(super) changed: Vec<[usize; 2]>,
}

/// How far an automaton has come in the sample.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Reading {
    /// The number of the token, in a lexer, or of the first of those that the frame passes over.
    pub(super) token: Option<usize>,
    pub(super) read: PageSpan,
    /// Where the text after `read` ends that was refused, or is given back.
    pub(super) refused_end: usize,
}

impl Stage {
    pub(super) fn in_core(self) -> inspect::Stage {
        match self {
            Self::Enfa => inspect::Stage::EpsilonNfa,
            Self::Nfa => inspect::Stage::TrimmedNfa,
            Self::Dfa => inspect::Stage::Dfa,
            Self::Min => inspect::Stage::Minimal,
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Enfa => "ε-NFA",
            Self::Nfa => "NFA without ε",
            Self::Dfa => "DFA",
            Self::Min => "Minimal DFA",
        }
    }
}

impl Scene {
    pub(super) fn of_message(message: String) -> Self {
        Self {
            message: Some(message),
            ..Self::default()
        }
    }
}

impl Picture {
    /// Draws `diagram`, or gives a sentence that says how much too big it is.
    pub(super) fn new(title: &str, diagram: &Diagram) -> Result<Self, String> {
        let (states, edges) = (diagram.states.len(), diagram.edges().count());
        let size = format!("{} and {}", count(states, "state"), count(edges, "edge"));
        if states > MOST_STATES || edges > MOST_EDGES {
            return Err(format!(
                "This automaton has {size}, which is too big to read as a picture."
            ));
        }
        Ok(Self {
            title: format!("{title}: {size}"),
            svg: built_in_svg(diagram),
        })
    }
}

impl View {
    pub(super) fn new(picture: usize, states: &[usize], edges: &[EdgeId]) -> Self {
        Self {
            picture,
            states: states.to_vec(),
            edges: edges.iter().copied().map(edge_name).collect(),
            ..Self::default()
        }
    }
}

/// The names of `states` in braces.
pub(super) fn set_of(diagram: &Diagram, states: &[usize]) -> String {
    const MOST_NAMED: usize = 16;
    let name = |&state: &usize| printable(&diagram.states[state].name);
    let mut names: Vec<String> = states.iter().take(MOST_NAMED).map(name).collect();
    if states.len() > MOST_NAMED {
        names.push(format!("and {} more", states.len() - MOST_NAMED));
    }
    format!("{{{}}}", names.join(", "))
}
