//! Writes a picture as SVG. It is black on white by itself, and a page's style can recolour it.

use lexgen_compiler::diagram::EdgeId;

use super::geometry::{Pill, Point};
use super::layout::{Arrow, FONT_SIZE, LINE_HEIGHT, Picture, State};

const HEAD_LENGTH: f64 = 8.0;
const HEAD_HALF_WIDTH: f64 = 3.5;
/// The gap between the two rings of an accepting state.
const RING_GAP: f64 = 3.5;

/// The value of an edge's `data-edge`.
pub(crate) fn edge_name(id: EdgeId) -> String {
    format!("{}-{}", id.state, id.index)
}

pub(super) fn write(picture: &Picture) -> String {
    let (width, height) = (picture.width.ceil(), picture.height.ceil());
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="{FONT_SIZE}" text-anchor="middle">"#
        ),
        r#"<rect class="paper" width="100%" height="100%" fill="white"/>"#.into(),
    ];
    for start in &picture.starts {
        lines.push(format!(r#"<g class="edge">{}</g>"#, arrow(start)));
    }
    for (id, edge) in &picture.edges {
        let name = edge_name(*id);
        lines.push(format!(
            r#"<g class="edge" data-edge="{name}">{}</g>"#,
            arrow(edge)
        ));
    }
    for (index, own) in picture.states.iter().enumerate() {
        lines.push(format!(
            r#"<g class="state" data-state="{index}">{}</g>"#,
            state(own)
        ));
    }
    lines.join("\n") + "\n</svg>\n"
}

/// The layout has made each text printable, so these three are all that XML could misread.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn text(content: &str, center: Point) -> String {
    let baseline = center.y + 0.35 * FONT_SIZE;
    format!(
        r#"<text x="{:.1}" y="{baseline:.1}">{}</text>"#,
        center.x,
        escape(content)
    )
}

fn state(state: &State) -> String {
    let mut parts = format!("<title>{}</title>", escape(&state.hint));
    parts += &ring(&state.shape, 0.0);
    if state.is_accepting {
        parts += &ring(&state.shape, RING_GAP);
    }
    let middle_line = (state.lines.len() - 1) as f64 / 2.0;
    for (index, line) in state.lines.iter().enumerate() {
        let below_center = (index as f64 - middle_line) * LINE_HEIGHT;
        parts += &text(line, state.shape.center.moved(0.0, below_center));
    }
    parts
}

fn ring(shape: &Pill, inset: f64) -> String {
    let (width, height) = (shape.width - 2.0 * inset, shape.height - 2.0 * inset);
    let Point { x, y } = shape.center.moved(-width / 2.0, -height / 2.0);
    let radius = height / 2.0;
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius:.1}" fill="white" stroke="black"/>"#
    )
}

fn arrow(arrow: &Arrow) -> String {
    let [tail, bends @ .., tip] = arrow.route.as_slice() else {
        unreachable!("a route has two ends");
    };
    let last_bend = *bends.last().unwrap_or(tail);
    let neck = tip.toward(last_bend, HEAD_LENGTH / tip.distance(last_bend).max(1.0));
    let across = HEAD_HALF_WIDTH / HEAD_LENGTH;
    let (right, down) = ((tip.y - neck.y) * across, (neck.x - tip.x) * across);
    format!(
        r#"<title>{}</title><path d="{}" fill="none" stroke="black"/><polygon points="{tip} {} {}"/>{}"#,
        escape(&arrow.hint),
        smooth_path(*tail, bends, neck),
        neck.moved(right, down),
        neck.moved(-right, -down),
        text(&arrow.label, arrow.label_center),
    )
}

/// A line from `first` to `last`, in which each bend is rounded off from the middle of the piece
/// before it to the middle of the piece after it.
fn smooth_path(first: Point, bends: &[Point], last: Point) -> String {
    let mut path = format!("M{first}");
    for (index, &bend) in bends.iter().enumerate() {
        let end = bends
            .get(index + 1)
            .map_or(last, |&next| bend.toward(next, 0.5));
        path += &format!(" Q{bend} {end}");
    }
    if bends.is_empty() {
        path += &format!(" L{last}");
    }
    path
}
