//! An automaton as a picture. Each state stands in the column of its distance from the start.

use crate::output::grid::{shortened, visible};
use crate::output::picture::escape;

/// The most states in a picture that can still be read.
pub const MOST_DRAWN: usize = 50;

const RADIUS: f64 = 17.0;
const ROW: f64 = 96.0;
const MARGIN: f64 = 70.0;
const CHARACTER: f64 = 7.3;

const STYLE: &str = "
.automaton { font: 12px monospace; text-anchor: middle; background: #fff }
.automaton circle { fill: #e3ecfb; stroke: #4a72b8 }
.automaton path { fill: none; stroke: #8a929c }
.automaton marker path { fill: #8a929c }
.automaton text { fill: #16202c; paint-order: stroke; stroke: #fff; stroke-width: 3px; white-space: pre }
.automaton .state { stroke: none }
.automaton .accepts { fill: #2c6e38; font-weight: bold }
";

/// The token that a state accepts.
pub type Node<'a> = Option<&'a str>;

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

pub fn dot(nodes: &[Node<'_>], arrows: &[Arrow]) -> String {
    let quoted = |text: &str| visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut text =
        String::from("digraph {\n  rankdir=LR\n  node [shape=circle]\n  start [shape=point]\n  start -> 0\n");
    for (index, name) in nodes.iter().enumerate().filter_map(|(index, name)| Some((index, (*name)?))) {
        text += &format!("  {index} [shape=doublecircle, label=\"{index}\\n{}\"]\n", quoted(name));
    }
    text.extend(
        arrows.iter().map(|Arrow { from, to, label }| format!("  {from} -> {to} [label=\"{}\"]\n", quoted(label))),
    );
    text + "}"
}

type Point = (f64, f64);

/// The centre of each state. The states are numbered as they are met, so the first arrow to one is from its parent.
fn layout(count: usize, arrows: &[Arrow], column: f64) -> Vec<Point> {
    let mut depths = vec![0; count];
    let mut children = vec![Vec::new(); count];
    for state in 1..count {
        let parent = arrows.iter().find(|arrow| arrow.to == state).map_or(0, |arrow| arrow.from);
        depths[state] = depths[parent] + 1;
        children[parent].push(state);
    }
    // A state stands level with its first child, and each further child begins a row.
    let mut rows = vec![0; count];
    let mut pending = vec![0];
    let mut next_row = 0;
    while let Some(state) = pending.pop() {
        rows[state] = next_row;
        next_row += i32::from(children[state].is_empty());
        pending.extend(children[state].iter().rev());
    }
    depths
        .into_iter()
        .zip(rows)
        .map(|(depth, row)| (MARGIN + f64::from(depth) * column, MARGIN + f64::from(row) * ROW))
        .collect()
}

/// The path of an arrow, and the place of its label.
fn curve(from: Point, to: Point, is_straight: bool) -> (String, Point) {
    if from == to {
        let (x, y) = (from.0, from.1 - RADIUS + 2.0);
        return (
            format!("M{} {y}C{} {top} {} {top} {} {y}", x - 8.0, x - 24.0, x + 24.0, x + 8.0, top = y - 34.0),
            (x, y - 30.0),
        );
    }
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let bend = if is_straight { 0.0 } else { (30.0 + dx.hypot(dy) / 6.0).min(2.0 * MARGIN - 30.0) / dx.hypot(dy) };
    let control = (from.0 + dx / 2.0 + dy * bend, from.1 + dy / 2.0 - dx * bend);
    let on_rim = |centre: Point| {
        let share = (RADIUS + 1.0) / (control.0 - centre.0).hypot(control.1 - centre.1);
        (centre.0 + (control.0 - centre.0) * share, centre.1 + (control.1 - centre.1) * share)
    };
    let (start, end) = (on_rim(from), on_rim(to));
    // Arrows fan out from a state, so their labels are further apart near their ends.
    let t = if dy == 0.0 { 0.5 } else { 0.75 };
    let at = |a: f64, b: f64, c: f64| (1.0 - t) * (1.0 - t) * a + 2.0 * t * (1.0 - t) * b + t * t * c;
    let path = format!("M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}", start.0, start.1, control.0, control.1, end.0, end.1);
    (path, (at(start.0, control.0, end.0), at(start.1, control.1, end.1) - 4.0))
}

pub fn svg(nodes: &[Node<'_>], arrows: &[Arrow]) -> String {
    let label = |text: &str| visible(&shortened(text, 28));
    let longest = arrows.iter().map(|arrow| label(&arrow.label).chars().count()).max().unwrap_or(0);
    let column = 100.0 + longest as f64 * CHARACTER;
    let centres = layout(nodes.len(), arrows, column);
    let width = centres.iter().map(|centre| centre.0).fold(0.0, f64::max) + MARGIN.max(column / 2.0);
    let height = centres.iter().map(|centre| centre.1).fold(0.0, f64::max) + MARGIN;

    let text = |class: &str, (x, y): Point, text: &str| {
        format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escape(&label(text)))
    };
    let line = |path: &str| format!("<path d=\"{path}\" marker-end=\"url(#head)\"/>\n");
    let mut shapes = line(&format!("M{} {MARGIN}H{}", MARGIN - 3.0 * RADIUS, MARGIN - RADIUS));
    let mut texts = String::new();
    for arrow in arrows {
        let (from, to) = (centres[arrow.from], centres[arrow.to]);
        let (path, place) = curve(from, to, to.0 > from.0);
        shapes += &line(&path);
        texts += &text("on", place, &arrow.label);
    }
    for (index, (accepts, &(x, y))) in nodes.iter().zip(&centres).enumerate() {
        let radii = [RADIUS].into_iter().chain(accepts.map(|_| RADIUS - 3.0));
        shapes.extend(radii.map(|radius| format!("<circle cx=\"{x:.1}\" cy=\"{y}\" r=\"{radius}\"/>\n")));
        texts += &text("state", (x, y + 4.0), &index.to_string());
        texts.extend(accepts.map(|name| text("accepts", (x, y + RADIUS + 14.0), name)));
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"automaton\" role=\"img\" aria-label=\"The lexer's automaton\" \
         width=\"{width:.0}\" height=\"{height}\" viewBox=\"0 0 {width:.0} {height}\">\n<style>{STYLE}</style>\n\
         <marker id=\"head\" markerWidth=\"8\" markerHeight=\"8\" refX=\"7\" refY=\"4\" orient=\"auto\">\
         <path d=\"M0 1L7 4L0 7z\"/></marker>\n{shapes}{texts}</svg>"
    )
}
