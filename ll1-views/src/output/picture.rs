//! A tidy drawing of a tree as SVG: each parent is centred over its children, and subtrees sit as close as they can.

use crate::output::grid::{shortened, visible};
use ll1_runtime::{Event, Tree};
use unicode_width::UnicodeWidthStr;

const CHARACTER: f64 = 8.5;
const PADDING: f64 = 7.0;
const GAP: f64 = 10.0;
const LEVEL: usize = 52;
const HEIGHT: usize = 24;

const STYLE: &str = "
.tree { font: 14px monospace; text-anchor: middle }
.tree line { stroke: #8a929c }
.tree text { fill: #16202c; white-space: pre }
.tree rect { fill: #e3ecfb; stroke: #4a72b8 }
.tree .token rect { fill: #e4f5e4; stroke: #3c8648 }
.tree .empty rect { fill: #fff; stroke: #b4bac2 }
.tree .error rect { fill: #fde4e1; stroke: #c0362c; stroke-dasharray: 4 2 }
";

/// `text` as the content of an XML or HTML element or attribute.
pub fn escape(text: &str) -> String {
    let markup = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    markup.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

pub struct Figure {
    pub label: String,
    /// `rule`, `token`, `empty` or `error`.
    pub class: &'static str,
    pub parent: Option<usize>,
    /// The step of a trace at which it appears.
    pub born: usize,
}

/// Shapes in an order in which parents come before their children, and siblings from left to right.
#[derive(Default)]
pub struct Picture(pub Vec<Figure>);

/// The left and right edge of a subtree on each level, the deepest first, all to be moved by `shift`.
#[derive(Default)]
struct Contour {
    levels: Vec<(f64, f64)>,
    shift: f64,
}

impl Contour {
    /// Puts `next` to the right of this one, and returns by how much it moved it. The cost is the lesser height.
    fn append(&mut self, mut next: Self) -> f64 {
        let overlaps = self
            .levels
            .iter()
            .rev()
            .zip(next.levels.iter().rev())
            .map(|(left, right)| left.1 + self.shift + GAP - right.0 - next.shift);
        let moved = overlaps.reduce(f64::max).unwrap_or(0.0);
        next.shift += moved;
        if next.levels.len() > self.levels.len() {
            std::mem::swap(self, &mut next);
        }
        for (level, other) in self.levels.iter_mut().rev().zip(next.levels.iter().rev()) {
            *level = (level.0.min(other.0 + next.shift - self.shift), level.1.max(other.1 + next.shift - self.shift));
        }
        moved
    }
}

impl Picture {
    pub fn add(&mut self, label: &str, class: &'static str, parent: Option<usize>, born: usize) -> usize {
        self.0.push(Figure { label: visible(&shortened(label, 40)), class, parent, born });
        self.0.len() - 1
    }

    pub fn of_tree(tree: &Tree<'_>) -> Self {
        let (mut picture, mut open) = (Self::default(), Vec::new());
        for event in tree.walk() {
            let parent = open.last().copied();
            match event {
                Event::Enter(node) => {
                    open.push(picture.add(node.name(), if node.is_missing() { "error" } else { "rule" }, parent, 0))
                }
                Event::Leaf(leaf) if leaf.is_missing() => _ = picture.add(leaf.name(), "error", parent, 0),
                Event::Leaf(leaf) => {
                    let label = if leaf.text().is_empty() { leaf.name() } else { leaf.text() };
                    _ = picture.add(label, if leaf.is_skipped() { "error" } else { "token" }, parent, 0)
                }
                Event::Leave(node) => {
                    if open.pop() == Some(picture.0.len() - 1) && !node.is_missing() {
                        picture.add("ε", "empty", parent, 0);
                    }
                }
            }
        }
        picture
    }

    fn half_width(&self, index: usize) -> f64 {
        self.0[index].label.width() as f64 * CHARACTER / 2.0 + PADDING
    }

    /// The centre and the top of each shape.
    fn layout(&self) -> Vec<(f64, usize)> {
        let mut children = vec![Vec::new(); self.0.len()];
        self.0
            .iter()
            .enumerate()
            .filter_map(|(index, shape)| Some((shape.parent?, index)))
            .for_each(|(parent, child)| children[parent].push(child));
        let mut contours: Vec<Contour> = self.0.iter().map(|_| Contour::default()).collect();
        let mut offsets = vec![0.0; self.0.len()];
        for index in (0..self.0.len()).rev() {
            let mut contour = Contour::default();
            children[index]
                .iter()
                .for_each(|&child| offsets[child] = contour.append(std::mem::take(&mut contours[child])));
            let centre = children[index].last().map_or(0.0, |&last| offsets[last] / 2.0);
            children[index].iter().for_each(|&child| offsets[child] -= centre);
            contour.shift -= centre;
            contour.levels.push((-self.half_width(index) - contour.shift, self.half_width(index) - contour.shift));
            contours[index] = contour;
        }
        let left = contours[0].levels.iter().map(|level| level.0 + contours[0].shift).fold(0.0, f64::min);
        let mut places: Vec<(f64, usize)> = Vec::new();
        for (shape, offset) in self.0.iter().zip(offsets) {
            places.push(
                shape
                    .parent
                    .map_or((GAP - left, HEIGHT / 2), |parent| (places[parent].0 + offset, places[parent].1 + LEVEL)),
            );
        }
        places
    }

    pub fn svg(&self) -> String {
        let places = self.layout();
        let width =
            places.iter().enumerate().map(|(index, place)| place.0 + self.half_width(index)).fold(0.0, f64::max) + GAP;
        let height = places.iter().map(|place| place.1).max().unwrap_or(0) + HEIGHT * 3 / 2;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"tree\" role=\"img\" aria-label=\"Parse tree\" \
             width=\"{width:.0}\" height=\"{height}\" viewBox=\"0 0 {width:.0} {height}\">\n<style>{STYLE}</style>\n"
        );
        for (index, (shape, &(x, y))) in self.0.iter().zip(&places).enumerate() {
            svg += &format!("<g class=\"{}\" data-born=\"{}\">", shape.class, shape.born);
            if let Some((from_x, from_y)) = shape.parent.map(|parent| places[parent]) {
                svg += &format!("<line x1=\"{from_x:.1}\" y1=\"{}\" x2=\"{x:.1}\" y2=\"{y}\"/>", from_y + HEIGHT);
            }
            let (half, round) = (self.half_width(index), if shape.class == "rule" { 11 } else { 2 });
            svg += &format!(
                "<rect x=\"{:.1}\" y=\"{y}\" width=\"{:.1}\" height=\"{HEIGHT}\" rx=\"{round}\"/>",
                x - half,
                2.0 * half
            );
            svg += &format!("<text x=\"{x:.1}\" y=\"{}\">{}</text></g>\n", y + 17, escape(&shape.label));
        }
        svg + "</svg>"
    }
}
