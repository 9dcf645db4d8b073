//! Draws an automaton as SVG: with Graphviz where it is installed, or with a layout of our own.

mod geometry;
mod graphviz;
mod layout;
mod svg;

use lexgen_compiler::diagram::Diagram;

use crate::console::{Outcome, Stop};

#[cfg(feature = "playground")]
pub(crate) use self::svg::edge_name;

/// The built-in layout takes seconds at this many states or edges, and much longer beyond.
const MOST_BUILT_IN: usize = 600;

/// Graphviz's picture, or else the built-in one.
pub(crate) fn best_svg(diagram: &Diagram) -> Outcome<String> {
    if let Some(svg) = graphviz::draw(diagram)? {
        return Ok(svg);
    }
    let (states, edges) = (diagram.states.len(), diagram.edges().count());
    if states.max(edges) > MOST_BUILT_IN {
        return Err(Stop::Unable(format!(
            "{states} states and {edges} edges are too many for the built-in layout; \
             cut the picture down with `--rule` or `--mode`, or install Graphviz"
        )));
    }
    Ok(built_in_svg(diagram))
}

/// A picture in which each state has the attribute `data-state`, and each edge `data-edge`.
pub(crate) fn built_in_svg(diagram: &Diagram) -> String {
    svg::write(&layout::lay_out(diagram))
}
