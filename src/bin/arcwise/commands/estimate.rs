//! `count --estimate`.

use super::count;
use crate::args::{Count, Style};
use crate::batch::Task;
use crate::reply::{Failure, Reply};
use arcwise::{Estimate, Puzzle, Stopped};

/// The work that counting them all gets first: about a tenth of a second.
const COUNTING_WORK: u64 = 50_000_000;
const UNRELIABLE: &str = "a few samples outweigh the rest, so the true number may well lie above the interval; try more --samples";
const NOTHING_MET: &str =
    "no sample met a solution, which does not show that there is none; try `count`";

pub struct Estimating<'a>(pub &'a Count);

impl Task for Estimating<'_> {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        // On one thread, the work runs out at the same point in every run.
        reply.threads = 1;
        let counted = reply.ask(puzzle, |solver| {
            *solver = solver.clone().budget(COUNTING_WORK);
            solver.count(None)
        });
        match counted {
            Ok(tally) => count::show(puzzle, &tally, tally.to_u64(), true, reply),
            Err(Stopped::Budget) => self.estimate(puzzle, reply)?,
            Err(stopped) => return Err(stopped.into()),
        }
        Ok(())
    }
}

impl Estimating<'_> {
    fn estimate(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Stopped> {
        let mut latest = None;
        let outcome = reply.ask(puzzle, |solver| {
            *solver = solver.clone().seed(self.0.seed.unwrap_or(0));
            solver.estimate(self.0.samples, |so_far| latest = Some(so_far.clone()))
        });
        match outcome {
            Ok(estimate) => show(&estimate, None, reply),
            Err(stopped) => show(&latest.ok_or(stopped)?, Some(stopped), reply),
        }
        Ok(())
    }
}

fn show(estimate: &Estimate, stopped: Option<Stopped>, reply: &mut Reply) {
    let ([low, high], samples) = (estimate.log10_interval(), estimate.samples());
    let (mean, is_reliable) = (estimate.log10(), estimate.is_reliable());
    reply.open_answer("estimated", stopped);
    if !is_reliable {
        reply.note("warning", if mean.is_finite() { UNRELIABLE } else { NOTHING_MET });
    }
    let status = if stopped.is_some() { "stopped" } else { "estimated" };
    let [mean_text, low_text, high_text] = [mean, low, high].map(scientific);
    match reply.context.style {
        Style::Json => {
            reply.field("estimate", json(mean));
            reply.field("interval", format_args!("[{},{}]", json(low), json(high)));
            reply.field("samples", samples);
            reply.field("reliable", is_reliable);
            reply.close();
        }
        Style::Grid => reply.say(format_args!(
            "about {mean_text} solutions (95% interval {low_text} to {high_text}, from {samples} samples)"
        )),
        _ => reply.say(format_args!("{mean_text} # {status}, 95% interval {low_text} to {high_text}")),
    }
}

/// A number to four figures, from its logarithm.
fn scientific(log10: f64) -> String {
    if log10.is_infinite() {
        return if log10 < 0.0 { "0" } else { "infinity" }.into();
    }
    // Rounding can carry into the exponent.
    let figures = format!("{:.3e}", 10f64.powf(log10 - log10.floor()));
    let (mantissa, carry) = figures.split_once('e').unwrap_or((&figures, "0"));
    format!("{mantissa}e{}", log10.floor() + f64::from(carry == "1"))
}

/// Many readers of JSON refuse a number that no float holds, so such a one is a string.
fn json(log10: f64) -> String {
    match log10 {
        f64::INFINITY => "null".into(),
        308.0.. => format!("\"{}\"", scientific(log10)),
        _ => scientific(log10),
    }
}
