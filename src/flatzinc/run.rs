//! Solves an instance as the FlatZinc specification asks.

use super::instance::Instance;
use super::output::{COMPLETE, UNKNOWN, UNSATISFIABLE, statistics, write_solution};
use crate::csp::{Cancel, Limits, Model, Phase, Plan, Solution, Solver, Stopped, Var};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// The standard options of a FlatZinc solver.
#[derive(Clone)]
pub struct Settings {
    /// How many solutions to give where there is no objective.
    pub most_solutions: u64,
    /// Whether to give each better solution as it is found, and not just the best.
    pub shows_progress: bool,
    /// Whether the search annotations are only advice.
    pub is_free: bool,
    /// Whether to end with statistics.
    pub shows_statistics: bool,
    /// How many threads may search.
    pub threads: usize,
    /// Decides all random choices.
    pub seed: Option<u64>,
    /// When reading began.
    pub start: Instant,
    /// When to stop.
    pub deadline: Option<Instant>,
    /// Stops it sooner.
    pub cancel: Cancel,
}

/// Where solutions go, from any thread.
struct Printer<'a> {
    instance: &'a Instance,
    places: &'a [Var],
    out: &'a mut (dyn Write + Send),
    /// What has yet to be written.
    text: String,
    failure: Option<io::Error>,
    solutions: u64,
    best: Option<i64>,
}

impl Printer<'_> {
    fn take(&mut self, solution: &Solution) {
        self.solutions += 1;
        let value_of = |var: Var| solution[self.places[var.index()]];
        write_solution(self.instance.outputs(), value_of, &mut self.text);
    }

    fn flush(&mut self) {
        let written = self.out.write_all(self.text.as_bytes()).and_then(|()| self.out.flush());
        self.failure = self.failure.take().or(written.err());
        self.text.clear();
    }
}

impl Instance {
    /// Searches, and writes the solutions and the verdict. It returns a warning if the search ended
    /// and still gave no verdict.
    pub fn run(&self, settings: &Settings, out: &mut (dyn Write + Send)) -> io::Result<Option<String>> {
        let (model, places) = self.model();
        let limits =
            Limits { deadline: settings.deadline, cancel: Some(settings.cancel.clone()), budget: None };
        let mut solver = self.solver(&model, &places, settings).limits(limits.clone());
        let (text, ready) = (String::new(), Instant::now());
        let mut printer =
            Printer { instance: self, places: &places, out, text, failure: None, solutions: 0, best: None };
        let outcome = match model.has_objective() {
            true => optimize(&mut solver, settings, &mut printer),
            false => satisfy(&mut solver, settings, &mut printer),
        };
        printer.flush();
        let is_exhausted = outcome == Ok(true);
        let doubt = match is_exhausted {
            true if printer.solutions > 0 && printer.best.is_none() => self.unbounded(),
            true => self.doubt(printer.best, &limits),
            false => None,
        };
        printer.text.push_str(match (is_exhausted && doubt.is_none(), printer.solutions) {
            (true, 0) => UNSATISFIABLE,
            (true, _) => COMPLETE,
            (false, 0) => UNKNOWN,
            (false, _) => "",
        });
        if settings.shows_statistics {
            let stats = solver.stats();
            let mut figures = vec![
                ("initTime", format!("{:.6}", (ready - settings.start).as_secs_f64())),
                ("solveTime", format!("{:.6}", ready.elapsed().as_secs_f64())),
                ("solutions", printer.solutions.to_string()),
                ("variables", model.vars().len().to_string()),
                ("propagators", model.constraint_ids().len().to_string()),
                ("propagations", stats.propagations.to_string()),
                ("nodes", stats.nodes.to_string()),
                ("failures", stats.failures.to_string()),
            ];
            figures.extend(printer.best.map(|best| ("objective", best.to_string())));
            printer.text.push_str(&statistics(&figures));
        }
        printer.flush();
        let warning = doubt.map(|(name, line)| {
            format!("line {line}: {name} has no bounds, and only its 32-bit values were searched; give it a range to get a verdict")
        });
        printer.failure.map_or(Ok(warning), Err)
    }

    fn solver<'m>(&self, model: &'m Model, places: &[Var], settings: &Settings) -> Solver<'m> {
        let placed = |phase: &Phase| Phase {
            vars: phase.vars.iter().map(|var| places[var.index()]).collect(),
            ..*phase
        };
        let (phases, seed) = (Vec::from_iter(self.problem.phases.iter().map(placed)), settings.seed);
        let is_binding = !settings.is_free && !phases.is_empty();
        let solver = model.solver().threads(if is_binding { 1 } else { settings.threads });
        match seed {
            _ if !phases.is_empty() => solver.plan(Plan { phases, is_binding, seed: seed.unwrap_or(0) }),
            Some(seed) => solver.seed(seed),
            None => solver,
        }
    }
}

/// Each of these returns whether it searched to the end.
fn optimize(solver: &mut Solver, settings: &Settings, printer: &mut Printer) -> Result<bool, Stopped> {
    let mut held = None;
    let outcome = solver.optimize(|better| {
        printer.best = Some(better.objective);
        if settings.shows_progress {
            printer.take(&better.solution);
            printer.flush();
            printer.failure.iter().for_each(|_| settings.cancel.cancel());
        } else {
            held = Some(better.solution.clone());
        }
    });
    held.iter().for_each(|best| printer.take(best));
    outcome.map(|_| true)
}

fn satisfy(solver: &mut Solver, settings: &Settings, printer: &mut Printer) -> Result<bool, Stopped> {
    let most = settings.most_solutions;
    if most == 1 {
        return Ok(solver.optimize(|only| printer.take(&only.solution))?.is_none());
    }
    let shared = Mutex::new(&mut *printer);
    solver.for_each(|batch| {
        let mut printer = shared.lock().unwrap_or_else(PoisonError::into_inner);
        batch.iter().zip(printer.solutions..most).for_each(|(solution, _)| printer.take(solution));
        printer.flush();
        let is_done = printer.solutions >= most || printer.failure.is_some();
        if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(printer.solutions < most && printer.failure.is_none())
}
