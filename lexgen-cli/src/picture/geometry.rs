//! Points, and the shape of a state. Lengths are pixels, and `y` grows downwards.

use std::fmt;

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

/// A rectangle whose left and right sides are half circles. At its narrowest it is a circle.
#[derive(Clone, Copy)]
pub(super) struct Pill {
    pub(super) center: Point,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Point {
    pub(super) fn moved(self, right: f64, down: f64) -> Self {
        Self {
            x: self.x + right,
            y: self.y + down,
        }
    }

    pub(super) fn distance(self, other: Self) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    /// The point that lies `share` of the way from here to `other`.
    pub(super) fn toward(self, other: Self, share: f64) -> Self {
        self.moved((other.x - self.x) * share, (other.y - self.y) * share)
    }
}

/// As SVG's paths have it.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

impl Pill {
    fn contains(&self, point: Point) -> bool {
        let half_straight = (self.width - self.height) / 2.0;
        let beyond_straight = ((point.x - self.center.x).abs() - half_straight).max(0.0);
        beyond_straight.hypot(point.y - self.center.y) <= self.height / 2.0
    }

    /// Where the line from the center to `outside` crosses the border.
    pub(super) fn border_toward(&self, mut outside: Point) -> Point {
        const HALVINGS: usize = 20;
        let mut inside = self.center;
        for _ in 0..HALVINGS {
            let middle = inside.toward(outside, 0.5);
            if self.contains(middle) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        outside
    }
}
