//! A comparison as a chart.

use super::compare::{Comparison, Trial};
use super::counted;

const ROW: usize = 20;
const TOP: usize = 64;
const LABELS: usize = 180;
const PANEL: usize = 280;
const BAR: f64 = 180.0;

/// A title, a trial's figure, and whether the scale is logarithmic.
type Panel = (&'static str, fn(&Trial) -> f64, bool);

const PANELS: [Panel; 3] = [
    ("Solved without search", |trial| trial.solved_without_search as f64, false),
    ("Nodes (log scale)", |trial| trial.stats.nodes as f64, true),
    ("Milliseconds (log scale)", |trial| trial.time.as_secs_f64() * 1e3, true),
];

const CHECKS: Panel = ("Checks (log scale)", |trial| trial.stats.checks as f64, true);

/// Opens a picture with a title. The caller closes it.
pub(super) fn open_svg(width: usize, height: usize, title: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <text x=\"12\" y=\"24\" font-size=\"16\" font-weight=\"bold\">{title}</text>\n"
    )
}

impl Comparison {
    /// Bars for each trial. Those of a trial with stopped runs are hollow, and are lower bounds.
    pub fn to_svg(&self) -> String {
        let trials = self.trials();
        let has_checks = trials.iter().any(|trial| trial.algorithm.is_some());
        let panels = Vec::from_iter(PANELS.into_iter().chain(has_checks.then_some(CHECKS)));
        let (width, height) = (LABELS + panels.len() * PANEL, TOP + ROW * trials.len() + 36);
        let puzzles = trials.first().map_or(0, |trial| trial.puzzles);
        let mut svg = open_svg(
            width,
            height,
            &format!("Levels and search orders, over {}", counted(puzzles, "puzzle")),
        );
        svg += &format!(
            "<text x=\"12\" y=\"{}\" fill=\"#555\">A hollow bar had runs that were stopped, and is a lower bound.</text>\n",
            height - 12,
        );
        for (at, trial) in trials.iter().enumerate() {
            let y = TOP + ROW * at;
            if at == 0 || trials[at - 1].inference() != trial.inference() {
                svg += &format!("<path d=\"M12 {y}H{}\" stroke=\"#ccc\"/>\n", width - 12);
                svg += &format!(
                    "<text x=\"12\" y=\"{}\" font-weight=\"bold\">{}</text>\n",
                    y + 14,
                    trial.inference()
                );
            }
            svg += &format!("<text x=\"86\" y=\"{}\">{}</text>\n", y + 14, trial.search.name());
        }
        for (column, (title, figure, is_log)) in panels.into_iter().enumerate() {
            let scaled = |figure: f64| if is_log { figure.ln_1p() } else { figure };
            let most = trials
                .iter()
                .map(figure)
                .fold(if is_log { 1.0 } else { puzzles.max(1) as f64 }, f64::max);
            let x = LABELS + column * PANEL;
            svg += &format!(
                "<text x=\"{x}\" y=\"{}\" font-weight=\"bold\">{title}</text>\n",
                TOP - 10
            );
            for (at, trial) in trials.iter().enumerate() {
                let (y, length) = (TOP + ROW * at + 4, BAR * scaled(figure(trial)) / scaled(most));
                let (fill, sign) =
                    if is_log && trial.stopped > 0 { ("#fff", "&gt;") } else { ("#3b6fb6", "") };
                let places = usize::from(figure(trial).fract() != 0.0 && figure(trial) < 100.0);
                svg += &format!(
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{length:.1}\" height=\"12\" fill=\"{fill}\" stroke=\"#3b6fb6\"/>\
                     <text x=\"{:.1}\" y=\"{}\">{sign}{:.places$}</text>\n",
                    x as f64 + length + 5.0,
                    y + 10,
                    figure(trial),
                );
            }
        }
        svg + "</svg>\n"
    }
}
