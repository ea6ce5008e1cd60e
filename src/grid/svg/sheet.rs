//! Draws a pencil puzzle: its clues, and the marks that a solver makes.

use super::canvas::{BORDER, Canvas, Layer, Point, UNIT, centre, chevron, middle};
use crate::csp::Value;
use crate::grid::graphs::corners_between;
use crate::grid::{Board, Cell, Direction, Look, PrintedClue, Sheet, Site, Spot};

const INK: &str = "#000";
/// A solver's marks.
const PENCIL: &str = "#1d5fbf";
/// The room for each number of a list outside the grid.
const PITCH: f64 = 0.62 * UNIT;

/// How far the clues reach past the grid: above, right, below and left.
pub(super) fn margins(sheet: &Sheet) -> [f64; 4] {
    Direction::STRAIGHT.map(|out| {
        let there = sheet
            .clues
            .iter()
            .filter(|clue| matches!(clue.spot, Spot::Side(_, way) if way.turned().turned() == out));
        there
            .map(
                |clue| {
                    if clue.look == Look::Text { clue.labels.len() as f64 * PITCH } else { UNIT }
                },
            )
            .fold(0.0, f64::max)
    })
}

fn corner(above_left: Cell) -> Point {
    (above_left.column() as f64 * UNIT, above_left.row() as f64 * UNIT)
}

pub(super) fn ends_of_edge(site: Site, sides: [Cell; 2]) -> [Point; 2] {
    if site == Site::Lines { sides.map(centre) } else { corners_between(sides).map(corner) }
}

fn polygon((x, y): Point, points: impl IntoIterator<Item = Point>) -> String {
    let points = points.into_iter().map(|(dx, dy)| format!("{:.1} {:.1}", x + dx, y + dy));
    format!("M{}z", Vec::from_iter(points).join("L"))
}

pub(super) fn square(centre: Point, half: f64) -> String {
    polygon(centre, [(-half, -half), (half, -half), (half, half), (-half, half)])
}

/// Points evenly spaced around a centre, from the top, at these distances in turn.
fn spokes(count: usize, distances: &[f64]) -> impl Iterator<Item = Point> {
    let angles = (0..count).map(move |at| at as f64 / count as f64 * std::f64::consts::TAU);
    angles
        .zip(distances.iter().cycle())
        .map(|(angle, distance)| (distance * angle.sin(), -distance * angle.cos()))
}

impl Canvas {
    /// `size` is 1 for a whole cell.
    fn look(&mut self, look: Look, layer: Layer, at @ (x, y): Point, size: f64, ink: &str) {
        let (radius, solid) = (0.37 * UNIT * size, format!("fill=\"{ink}\""));
        let hollow = format!("fill=\"#fff\" stroke=\"{ink}\" stroke-width=\"2\"");
        match look {
            Look::Shade => {
                self.path(Layer::Shade, &square(at, UNIT * size / 2.0), "fill=\"#9299a3\"")
            }
            Look::Block | Look::Split => {
                self.path(Layer::Bands, &square(at, UNIT * size / 2.0), "fill=\"#222\"")
            }
            Look::Circle => self.disc(layer, at, radius, &hollow),
            Look::Disc => self.disc(layer, at, radius + 1.0, &solid),
            Look::Square => self.path(layer, &square(at, 0.9 * radius), &hollow),
            Look::Triangle => {
                self.path(layer, &polygon((x, y + radius / 4.0), spokes(3, &[radius])), &solid)
            }
            Look::Star => {
                self.path(layer, &polygon(at, spokes(10, &[radius, 0.42 * radius])), &solid)
            }
            Look::Cross => {
                let (arm, span) = (0.7 * radius, 1.4 * radius);
                let path = format!(
                    "M{:.1} {:.1}l{span:.1} {span:.1}m0 -{span:.1}l-{span:.1} {span:.1}",
                    x - arm,
                    y - arm
                );
                self.path(layer, &path, &format!("stroke=\"{ink}\" stroke-width=\"3\""));
            }
            Look::Bar => self.path(
                layer,
                &format!("M{:.1} {y}h{:.1}", x - radius, 2.0 * radius),
                &format!("stroke=\"{ink}\" stroke-width=\"5\""),
            ),
            Look::Text | Look::Blank | Look::Arrow => {}
        }
    }

    fn pointer(&mut self, (x, y): Point, way: Direction, half: f64, ink: &str) {
        let (down, right) = (way.step().0 as f64, way.step().1 as f64);
        let (dx, dy) = (right / right.hypot(down), down / right.hypot(down));
        let head = chevron((x + half * dx, y + half * dy), (dx, dy), 0.4 * half);
        let path = format!(
            "M{:.1} {:.1}l{:.1} {:.1}{head}",
            x - half * dx,
            y - half * dy,
            2.0 * half * dx,
            2.0 * half * dy
        );
        self.path(Layer::Values, &path, &format!("stroke=\"{ink}\" stroke-width=\"2\""));
    }

    fn lettering(&mut self, at: Point, most: f64, ink: &str, text: &str) {
        if !text.is_empty() {
            let size = (2.3 * most / text.chars().count() as f64).min(most).round();
            self.text(Layer::Values, at, size, &format!("fill=\"{ink}\""), text);
        }
    }

    /// With `is_crowded`, the cells also hold written values, so a clue there moves to a corner.
    pub fn clue(&mut self, clue: &PrintedClue, is_crowded: bool) {
        let (text, look) = (clue.text(), clue.look);
        let (at, size) = match clue.spot {
            Spot::Between(a, b) if look == Look::Bar && a.touches(b) => {
                let [(x, y), (x2, y2)] = corners_between([a, b]).map(corner);
                return self.path(Layer::Borders, &format!("M{x} {y}L{x2} {y2}"), BORDER);
            }
            Spot::Side(cell, way) if look == Look::Text => {
                return self.list_outside(cell, way, &clue.labels);
            }
            Spot::Region(cell) if look == Look::Text && clue.arrow.is_none() => {
                return self.in_corner(cell, &text);
            }
            Spot::Cell(cell)
                if is_crowded && !text.is_empty() && !look.fills_cell() && clue.arrow.is_none() =>
            {
                self.look(look, Layer::Caps, centre(cell), 1.0, "#bbb");
                return self.in_corner(cell, &text);
            }
            Spot::Cell(cell) | Spot::Region(cell) | Spot::Side(cell, _) => (centre(cell), 1.0),
            Spot::Between(a, b) => (middle(&[a, b]), if text.is_empty() { 0.4 } else { 0.6 }),
        };
        let is_beneath = size == 1.0 && text.is_empty();
        self.look(
            look,
            if is_beneath { Layer::Caps } else { Layer::Marks },
            at,
            size,
            if is_beneath && is_crowded { "#aaa" } else { INK },
        );
        let ink =
            if matches!(look, Look::Block | Look::Split | Look::Disc | Look::Triangle | Look::Star)
            {
                "#fff"
            } else {
                INK
            };
        match (look, clue.arrow, &clue.labels[..]) {
            (Look::Blank, ..) => {}
            (Look::Split, ..) => self.split(clue, at),
            (_, Some(way), _) if text.is_empty() => self.pointer(at, way, 15.0 * size, ink),
            (_, Some(way), _) => {
                let (dx, dy) = if way.step().0 == 0 { (0.0, -15.0) } else { (14.0, 0.0) };
                self.pointer(
                    (at.0 + dx * size, at.1 + dy * size),
                    way,
                    if way.step().0 * way.step().1 == 0 { 14.0 } else { 8.0 } * size,
                    ink,
                );
                self.lettering(
                    (at.0 - dx * size / 3.0, at.1 - dy * size / 3.0),
                    24.0 * size,
                    ink,
                    &text,
                );
            }
            (Look::Text, ..) if size < 1.0 => self.label(at, 18.0, &text),
            (.., labels @ [_, _, ..]) if labels.len() <= 4 => {
                let places = if labels.len() == 2 {
                    vec![(-9.0, -9.0), (9.0, 9.0)]
                } else {
                    spokes(labels.len(), &[13.0]).collect()
                };
                labels.iter().zip(places).for_each(|(label, (dx, dy))| {
                    self.lettering((at.0 + dx * size, at.1 + dy * size), 19.0 * size, ink, label)
                });
            }
            _ => {
                self.lettering(at, if look == Look::Text { 28.0 } else { 25.0 } * size, ink, &text)
            }
        }
    }

    fn in_corner(&mut self, cell: Cell, text: &str) {
        let (x, y) = centre(cell);
        self.text(
            Layer::Values,
            (x - UNIT / 2.0 + 4.0, y - UNIT / 2.0 + 10.0),
            13.0,
            "text-anchor=\"start\"",
            text,
        );
    }

    /// The numbers read downward or rightward, whichever side they are on.
    fn list_outside(&mut self, cell: Cell, way: Direction, labels: &[String]) {
        let ((x, y), (down, right)) = (centre(cell), way.step());
        for (label, at) in labels.iter().zip(0..) {
            let from_rim = if down + right > 0 { labels.len() - 1 - at } else { at };
            let inward = UNIT / 2.0 - (from_rim as f64 + 0.6) * PITCH;
            self.lettering((x + right as f64 * inward, y + down as f64 * inward), 24.0, INK, label);
        }
    }

    /// A black cell cut from corner to corner, with a label below the cut and one to its right.
    fn split(&mut self, clue: &PrintedClue, (x, y): Point) {
        let is_across =
            matches!(clue.spot, Spot::Side(_, way) if way.step().0 == 0) && clue.labels.len() == 1;
        for (label, (dx, dy)) in clue
            .labels
            .iter()
            .zip([(-10.0, 12.0), (10.0, -12.0)].into_iter().skip(is_across.into()))
        {
            self.lettering((x + dx, y + dy), 17.0, "#fff", label);
        }
        let cut = if clue.labels.iter().all(String::is_empty) {
            String::new()
        } else {
            format!("l{UNIT} {UNIT}")
        };
        self.path(Layer::Caps, &(square((x, y), UNIT / 2.0) + &cut), "stroke=\"#aaa\"");
    }

    /// A value in a cell that is not written out.
    pub fn mark(&mut self, cell: Cell, look: Look, value: Value, is_given: bool, is_crowded: bool) {
        let ink = if is_crowded {
            "#9db8e0"
        } else if is_given {
            INK
        } else {
            PENCIL
        };
        self.look(look, Layer::Caps, centre(cell), 1.0, ink);
        if let (Look::Arrow, Some(way)) = (look, Direction::numbered(value.into())) {
            self.pointer(centre(cell), way, 15.0, ink);
        }
    }

    /// A 2 is a double stroke, and any other value but 0 or 1 is written on a single one.
    pub fn edge(&mut self, site: Site, sides: [Cell; 2], value: Value, is_crowded: bool) {
        let [(x, y), (x2, y2)] = ends_of_edge(site, sides);
        let (layer, ink, width) = if is_crowded && site == Site::Lines {
            (Layer::Lines, "#7fc99a", 9)
        } else {
            (Layer::Borders, PENCIL, 5)
        };
        let offsets: &[f64] =
            [&[][..], &[0.0], &[-5.0, 5.0]].get(value as usize).unwrap_or(&&[0.0][..]);
        for offset in offsets {
            let (dx, dy) = if x == x2 { (*offset, 0.0) } else { (0.0, *offset) };
            let style =
                format!("stroke=\"{ink}\" stroke-width=\"{}\"", if value == 2 { 4 } else { width });
            self.path(layer, &format!("M{} {}L{} {}", x + dx, y + dy, x2 + dx, y2 + dy), &style);
        }
        if !(0..=2).contains(&value) {
            self.label(middle(&sides), 14.0, &value.to_string());
        }
    }

    /// The points that fences run between.
    pub fn lattice(&mut self, board: &Board) {
        let ends = board
            .edges(Site::Fences)
            .into_iter()
            .flat_map(|fences| fences.sides())
            .flat_map(|&sides| corners_between(sides));
        std::collections::BTreeSet::from_iter(ends)
            .into_iter()
            .for_each(|own| self.disc(Layer::Marks, corner(own), 3.0, ""));
    }
}
