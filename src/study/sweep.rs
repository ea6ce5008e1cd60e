//! Comparisons along a parameter, which show a phase transition.

use super::compare::{CSV_HEADING, Comparison, Trial, csv_row};
use super::plot::open_svg;
use super::{counted, joined};
use crate::grid::{escape_xml, printable};
use std::fmt::{self, Write};

/// A comparison for each value of a parameter, all with the same trials. It prints as a table of means.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    parameter: String,
    points: Vec<(f64, Comparison)>,
}

const COLOURS: [&str; 6] = ["#0b5cc4", "#c2410c", "#15803d", "#7e22ce", "#a16207", "#0e7490"];
const LEFT: f64 = 70.0;
const WIDTH: f64 = 520.0;

/// A plot's place on the page, and what it shows of a trial.
struct Panel<'p> {
    top: f64,
    height: f64,
    title: &'p str,
    figure: &'p dyn Fn(&Trial) -> f64,
}

fn mean(sum: u64, trial: &Trial) -> f64 {
    sum as f64 / trial.puzzles.max(1) as f64
}

/// Round numbers that cover a range, in about five steps.
fn ticks(least: f64, most: f64) -> Vec<f64> {
    let rough = if most > least { (most - least) / 5.0 } else { 1.0 };
    let unit = 10f64.powf(rough.log10().floor());
    let step = unit * [1.0, 2.0, 5.0].into_iter().find(|by| by * unit >= rough).unwrap_or(10.0);
    let (first, last) = ((least / step + 1e-9).floor() as i64, (most / step - 1e-9).ceil() as i64);
    (first..=last.max(first + 1)).map(|nth| (nth as f64 * step * 1e9).round() / 1e9).collect()
}

impl Sweep {
    /// With no points yet.
    pub fn new(parameter: impl Into<String>) -> Sweep {
        Sweep { parameter: printable(&parameter.into()).into(), points: Vec::new() }
    }

    /// Adds the comparison at one value.
    pub fn push(&mut self, value: f64, comparison: Comparison) {
        self.points.push((value, comparison));
    }

    /// Each trial, with its value.
    pub fn trials(&self) -> impl Iterator<Item = (f64, &Trial)> {
        self.points
            .iter()
            .flat_map(|(value, own)| own.trials().iter().map(move |trial| (*value, trial)))
    }

    /// A heading, and a line of sums for each value and trial.
    pub fn to_csv(&self) -> String {
        let rows = self.trials().map(|(value, trial)| format!("{value},{}\n", csv_row(trial)));
        let heading = format!("{},{CSV_HEADING}\n", self.parameter.replace([',', '"'], " "));
        [heading].into_iter().chain(rows).collect()
    }

    /// The effort above, and the share that is soluble below. Effort is in checks where every trial
    /// has an algorithm, and otherwise in nodes.
    pub fn to_svg(&self) -> String {
        let first = self.points.first().map_or(&[][..], |point| point.1.trials());
        let each = counted(first.first().map_or(0, |trial| trial.puzzles), "problem");
        let parameter = escape_xml(&self.parameter);
        let mut svg = open_svg(
            780,
            480.max(80 + 20 * first.len()),
            &format!("Effort by {parameter}, with {each} at each point"),
        );
        let has_checks = first.iter().all(|trial| trial.algorithm.is_some());
        let effort = |trial: &Trial| {
            mean(if has_checks { trial.stats.checks } else { trial.stats.nodes }, trial)
        };
        let title = if has_checks { "Mean checks" } else { "Mean nodes" };
        self.draw(&Panel { top: 60.0, height: 210.0, title, figure: &effort }, &mut svg);
        let soluble = |trial: &Trial| 100.0 * mean(trial.soluble, trial);
        self.draw(
            &Panel { top: 325.0, height: 100.0, title: "Soluble, %", figure: &soluble },
            &mut svg,
        );
        _ = writeln!(
            svg,
            r#"<text x="{}" y="464" text-anchor="middle">{parameter}</text>"#,
            LEFT + WIDTH / 2.0
        );
        for (at, trial) in first.iter().enumerate() {
            let (y, colour) = (70 + 20 * at, COLOURS[at % COLOURS.len()]);
            _ = writeln!(
                svg,
                r#"<path d="M610 {y}h22" {}/><text x="638" y="{}" fill="{colour}">{}, {}</text>"#,
                stroke(at),
                y + 4,
                trial.inference(),
                trial.search.name(),
            );
        }
        if self.trials().any(|(_, trial)| trial.stopped > 0) {
            svg += r##"<text x="12" y="42" fill="#555">A hollow point had runs that were stopped, and is a lower bound.</text>"##;
        }
        svg + "</svg>\n"
    }

    fn draw(&self, &Panel { top, height, title, figure }: &Panel, svg: &mut String) {
        let values = || self.points.iter().map(|point| point.0);
        let across = ticks(
            values().reduce(f64::min).unwrap_or(0.0),
            values().reduce(f64::max).unwrap_or(0.0),
        );
        let up = ticks(0.0, self.trials().map(|own| figure(own.1)).fold(0.0, f64::max));
        let part =
            |value: f64, ticks: &[f64]| (value - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0]);
        let (x, y) = (
            |own: f64| LEFT + WIDTH * part(own, &across),
            |own: f64| top + height * (1.0 - part(own, &up)),
        );
        _ = writeln!(
            svg,
            r#"<text x="{LEFT}" y="{}" font-weight="bold">{title}</text>"#,
            top - 6.0
        );
        for &tick in &up {
            let y = y(tick);
            _ = writeln!(
                svg,
                r##"<path d="M{LEFT} {y:.1}h{WIDTH}" stroke="#ddd"/><text x="{}" y="{y:.1}" dy="4" text-anchor="end">{tick}</text>"##,
                LEFT - 6.0
            );
        }
        for &tick in &across {
            _ = writeln!(
                svg,
                r#"<text x="{:.1}" y="{}" text-anchor="middle">{tick}</text>"#,
                x(tick),
                top + height + 18.0
            );
        }
        for at in 0..self.points.first().map_or(0, |point| point.1.trials().len()) {
            let series = || {
                self.points
                    .iter()
                    .filter_map(|(value, own)| Some((x(*value), own.trials().get(at)?)))
            };
            let line =
                joined(series().map(|(x, trial)| format!("{x:.1},{:.1}", y(figure(trial)))), " ");
            _ = writeln!(svg, r#"<polyline points="{line}" fill="none" {}/>"#, stroke(at));
            for (x, trial) in series() {
                let (y, colour) = (y(figure(trial)), COLOURS[at % COLOURS.len()]);
                let fill = if trial.stopped > 0 { "#fff" } else { colour };
                _ = writeln!(
                    svg,
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="{fill}" stroke="{colour}"/>"#
                );
            }
        }
    }
}

/// Once the colours are used up, lines are dashed.
fn stroke(series: usize) -> String {
    let dashes = ["none", "6 3", "2 3"][series / COLOURS.len() % 3];
    format!(
        r#"stroke="{}" stroke-width="2" stroke-dasharray="{dashes}""#,
        COLOURS[series % COLOURS.len()]
    )
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.parameter.chars().count().max(6);
        let searches = self.trials().map(|own| own.1.search.name().len()).fold(8, usize::max);
        let mut row = |value: &str, [level, search]: [&str; 2], figures: [String; 6]| {
            let figures = figures
                .iter()
                .zip([7, 7, 7, 11, 12, 9])
                .map(|(own, width)| format!("{own:>width$}"));
            writeln!(f, "{value:<first$} {level:<9} {search:<searches$} {}", joined(figures, " "))
        };
        let headings = ["puzzles", "soluble", "stopped", "mean nodes", "mean checks", "mean ms"];
        row(&self.parameter, ["level", "search"], headings.map(String::from))?;
        for (value, trial) in self.trials() {
            let at_least = if trial.stopped > 0 { ">" } else { "" };
            let figures = [
                trial.puzzles.to_string(),
                format!("{:.0}%", 100.0 * mean(trial.soluble, trial)),
                trial.stopped.to_string(),
                format!("{at_least}{:.1}", mean(trial.stats.nodes, trial)),
                trial.algorithm.map_or("-".into(), |_| {
                    format!("{at_least}{:.0}", mean(trial.stats.checks, trial))
                }),
                format!("{at_least}{:.3}", mean(trial.time.as_micros() as u64, trial) / 1e3),
            ];
            row(&value.to_string(), [trial.inference(), trial.search.name()], figures)?;
        }
        Ok(())
    }
}
