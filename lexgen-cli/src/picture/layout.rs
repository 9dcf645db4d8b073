//! Places the states and edges of a diagram, from left to right.
//!
//! The crate `dagre` does the layered layout. It is given a box for each state and for each
//! label. An edge from a state to itself is kept from it and drawn above the state, whose box
//! grows to leave room for that.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, GraphLabel, LayoutOptions, NodeLabel, RankDir};
use lexgen_compiler::diagram::{Diagram, Edge, EdgeId, shorten};
use lexgen_compiler::text::printable;
use unicode_width::UnicodeWidthStr;

use super::geometry::{Pill, Point};

pub(super) const FONT_SIZE: f64 = 13.0;
pub(super) const LINE_HEIGHT: f64 = 15.0;
/// Monospaced fonts are all about this wide.
const CHARACTER_WIDTH: f64 = 0.6 * FONT_SIZE;
const LONGEST_LABEL: usize = 32;
/// How far each loop rises above the state, or above the label of the loop below it.
const LOOP_HEIGHT: f64 = 22.0;

type BoxGraph = Graph<NodeLabel, EdgeLabel>;

pub(super) struct Picture {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) starts: Vec<Arrow>,
    pub(super) states: Vec<State>,
    pub(super) edges: Vec<(EdgeId, Arrow)>,
}

pub(super) struct State {
    pub(super) shape: Pill,
    pub(super) lines: Vec<String>,
    /// What to show when the pointer rests on it.
    pub(super) hint: String,
    pub(super) is_accepting: bool,
}

pub(super) struct Arrow {
    /// Its two ends, and between them the points that it bends toward.
    pub(super) route: Vec<Point>,
    pub(super) label: String,
    /// The label before it was shortened.
    pub(super) hint: String,
    pub(super) label_center: Point,
}

pub(super) fn lay_out(diagram: &Diagram) -> Picture {
    let mut states: Vec<State> = (0..diagram.states.len())
        .map(|index| unplaced_state(diagram, index))
        .collect();
    let mut graph = boxes(diagram, &states);
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 14.0,
        edgesep: 10.0,
        ranksep: 36.0,
        marginx: 10.0,
        marginy: 10.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));
    for (index, state) in states.iter_mut().enumerate() {
        state.shape.center = center_of(&graph, &state_key(index));
    }
    let start = |(index, (mode, state)): (usize, &(Option<String>, usize))| {
        let label = mode.as_deref().unwrap_or_default();
        start_arrow(&graph, index, label, *state, &states)
    };
    let arrow = |(id, edge): (EdgeId, &Edge)| {
        let arrow = if edge.target == id.state {
            let earlier = &diagram.states[id.state].edges[..id.index];
            let loops_below = earlier.iter().filter(|own| own.target == id.state);
            loop_arrow(&states[id.state].shape, edge, loops_below.count())
        } else {
            edge_arrow(&graph, id, edge, &states)
        };
        (id, arrow)
    };
    let size = graph.graph_label::<GraphLabel>();
    Picture {
        width: size.map_or(0.0, |size| size.width),
        height: size.map_or(0.0, |size| size.height),
        starts: diagram.starts.iter().enumerate().map(start).collect(),
        edges: diagram.edges().map(arrow).collect(),
        states,
    }
}

fn text_width(text: &str) -> f64 {
    text.width() as f64 * CHARACTER_WIDTH
}

fn shown(label: &str) -> String {
    shorten(label, LONGEST_LABEL)
}

/// A lone dot or comma would be lost among the lines, so punctuation stands in quotes.
fn shown_on_edge(edge: &Edge) -> String {
    match edge.label.as_bytes() {
        [b'\''] => r#""'""#.into(),
        [only] if only.is_ascii_punctuation() => format!("'{}'", edge.label),
        _ => shown(&edge.label),
    }
}

fn state_key(index: usize) -> String {
    format!("state {index}")
}

fn start_key(index: usize) -> String {
    format!("start {index}")
}

fn unplaced_state(diagram: &Diagram, index: usize) -> State {
    let node = &diagram.states[index];
    let captions = diagram.captions(node);
    let lines: Vec<String> = captions.iter().map(|line| shown(line)).collect();
    let widest = lines
        .iter()
        .map(|line| text_width(line))
        .fold(0.0, f64::max);
    let ring = if node.is_accepting { 6.0 } else { 0.0 };
    let height = 19.0 + LINE_HEIGHT * lines.len() as f64 + ring;
    let width = widest + 6.0 + 10.0 * lines.len() as f64 + ring;
    let members = diagram
        .members_are
        .map(|title| format!("{title} {{{}}}", node.members.join(",")));
    let hint = [Some(node.name.clone()), node.rule.clone(), members];
    State {
        shape: Pill {
            center: Point::default(),
            width: width.max(height),
            height,
        },
        lines,
        hint: printable(&Vec::from_iter(hint.into_iter().flatten()).join("; ")),
        is_accepting: node.is_accepting,
    }
}

/// The graph that `dagre` lays out.
fn boxes(diagram: &Diagram, states: &[State]) -> BoxGraph {
    let mut graph = BoxGraph::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: false,
    });
    let node = |width, height| NodeLabel {
        width,
        height,
        ..NodeLabel::default()
    };
    // The starts come first, so that the edges which lead away from them point to the right.
    for (index, (mode, _)) in diagram.starts.iter().enumerate() {
        let width = text_width(&shown(mode.as_deref().unwrap_or_default()));
        graph.set_node(start_key(index), Some(node(width + 4.0, LINE_HEIGHT)));
    }
    for (index, state) in states.iter().enumerate() {
        let Pill {
            mut width,
            mut height,
            ..
        } = state.shape;
        let edges = diagram.states[index].edges.iter();
        for own_loop in edges.filter(|edge| edge.target == index) {
            width = width.max(text_width(&shown_on_edge(own_loop)));
            // The state stays in the middle of its box, so the box grows at both ends.
            height += 2.0 * (LOOP_HEIGHT + LINE_HEIGHT);
        }
        graph.set_node(state_key(index), Some(node(width, height)));
    }
    for (index, (_, state)) in diagram.starts.iter().enumerate() {
        graph.set_edge(
            start_key(index),
            state_key(*state),
            Some(EdgeLabel::default()),
            None,
        );
    }
    for (id, edge) in diagram.edges().filter(|(id, edge)| edge.target != id.state) {
        // The edge runs through the middle of this box, and the label fills the upper half.
        let label = EdgeLabel {
            width: text_width(&shown_on_edge(edge)),
            height: 1.5 * LINE_HEIGHT,
            labelpos: dagre::layout::types::LabelPos::Center,
            ..EdgeLabel::default()
        };
        let name = id.index.to_string();
        graph.set_edge(
            state_key(id.state),
            state_key(edge.target),
            Some(label),
            Some(&name),
        );
    }
    graph
}

fn center_of(graph: &BoxGraph, key: &str) -> Point {
    let node = graph.node(key).expect("each box was added");
    Point {
        x: node.x.unwrap_or_default(),
        y: node.y.unwrap_or_default(),
    }
}

/// The points that an edge passes between the boxes at its ends.
fn bends(edge: &EdgeLabel) -> Vec<Point> {
    let inner = edge
        .points
        .iter()
        .skip(1)
        .take(edge.points.len().saturating_sub(2));
    inner.map(|&dagre::Point { x, y }| Point { x, y }).collect()
}

fn start_arrow(
    graph: &BoxGraph,
    index: usize,
    label: &str,
    state: usize,
    states: &[State],
) -> Arrow {
    let label_center = center_of(graph, &start_key(index));
    let tail = label_center.moved(text_width(&shown(label)) / 2.0 + 4.0, 0.0);
    let edge = graph.edge(&start_key(index), &state_key(state), None);
    let mut route = vec![tail];
    route.extend(edge.map(bends).unwrap_or_default());
    route.push(states[state].shape.border_toward(route[route.len() - 1]));
    Arrow {
        route,
        label: shown(label),
        hint: printable(label),
        label_center,
    }
}

fn edge_arrow(graph: &BoxGraph, id: EdgeId, edge: &Edge, states: &[State]) -> Arrow {
    let (from, to) = (&states[id.state].shape, &states[edge.target].shape);
    let name = id.index.to_string();
    let placed = graph.edge(&state_key(id.state), &state_key(edge.target), Some(&name));
    let placed = placed.expect("each edge was added");
    let label = shown_on_edge(edge);
    let middle = from.center.toward(to.center, 0.5);
    let anchor = Point {
        x: placed.x.unwrap_or(middle.x),
        y: placed.y.unwrap_or(middle.y),
    };
    // The edge runs level under its label, so that it does not cut through the text.
    let rightward = (to.center.x - from.center.x).signum();
    let reach = rightward * (text_width(&label) / 2.0 + 8.0);
    let mut route = Vec::new();
    for bend in bends(placed) {
        if bend.distance(anchor) < 1.0 {
            route.extend([bend.moved(-reach, 0.0), bend.moved(reach, 0.0)]);
        } else {
            route.push(bend);
        }
    }
    route.insert(
        0,
        from.border_toward(route.first().copied().unwrap_or(middle)),
    );
    route.push(to.border_toward(route[route.len() - 1]));
    Arrow {
        route,
        label,
        hint: printable(&edge.label),
        label_center: anchor.moved(0.0, -0.6 * LINE_HEIGHT),
    }
}

fn loop_arrow(state: &Pill, edge: &Edge, loops_below: usize) -> Arrow {
    let levels = loops_below as f64;
    let rise = LOOP_HEIGHT + levels * (LOOP_HEIGHT + LINE_HEIGHT);
    let top = state.center.moved(0.0, -state.height / 2.0 - rise);
    let half_width = 14.0 + 12.0 * levels;
    let (left, right) = (top.moved(-half_width, 0.0), top.moved(half_width, 0.0));
    Arrow {
        route: vec![
            state.border_toward(left),
            left,
            right,
            state.border_toward(right),
        ],
        label: shown_on_edge(edge),
        hint: printable(&edge.label),
        label_center: top.moved(0.0, -0.6 * LINE_HEIGHT),
    }
}
