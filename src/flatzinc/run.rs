//! Solves an instance as the FlatZinc specification asks.

use super::instance::Instance;
use super::output::{COMPLETE, UNKNOWN, UNSATISFIABLE, statistics, write_solution};
use crate::csp::{Cancel, Limits, Phase, Plan, Scored, Search, Solution, Solver, Stats, Var};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread::ScopedJoinHandle;
use web_time::Instant;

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
    pub fn run(
        &self,
        settings: &Settings,
        out: &mut (dyn Write + Send),
    ) -> io::Result<Option<String>> {
        let (model, places) = self.model();
        let limits = Limits {
            deadline: settings.deadline,
            cancel: Some(settings.cancel.clone()),
            ..Limits::default()
        };
        let mut solvers = self.solvers(&model.solver().limits(limits.clone()), &places, settings);
        let (text, ready) = (String::new(), Instant::now());
        let mut printer = Printer {
            instance: self,
            places: &places,
            out,
            text,
            failure: None,
            solutions: 0,
            best: None,
        };
        let is_exhausted = match model.has_objective() || settings.most_solutions == 1 {
            true => race(&mut solvers, settings, &mut printer),
            false => list(&mut solvers[0], settings.most_solutions, &mut printer),
        };
        printer.flush();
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
            let mut stats = Stats::default();
            solvers.iter().for_each(|solver| stats += solver.stats());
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

    /// One for each thread, each with a search of its own. A search that is laid down has just one.
    fn solvers<'m>(
        &self,
        plain: &Solver<'m>,
        places: &[Var],
        settings: &Settings,
    ) -> Vec<Solver<'m>> {
        let placed = |phase: &Phase| Phase {
            vars: phase.vars.iter().map(|var| places[var.index()]).collect(),
            ..*phase
        };
        let phases = Vec::from_iter(self.problem.phases.iter().map(placed));
        let seed = settings.seed.unwrap_or(0);
        let planned =
            |is_binding| plain.clone().plan(Plan { phases: phases.clone(), is_binding, seed });
        if !settings.is_free && !phases.is_empty() {
            return vec![planned(true)];
        }
        let solver = |thread: u64| match (thread, phases.is_empty()) {
            (0, true) if settings.seed.is_none() => plain.clone(),
            (0 | 2, false) => planned(thread == 2),
            (1, _) => plain.clone().search(Search::Learning),
            _ => plain.clone().seed(seed.wrapping_add(thread)),
        };
        (0..settings.threads.max(1) as u64)
            .map(|thread| solver(thread).threads(settings.threads))
            .collect()
    }
}

/// Finds the best solution, or any if there is no objective. The first solver to finish stops the
/// others. It returns whether it has shown that there is no better solution, or none at all.
fn race(solvers: &mut [Solver], settings: &Settings, printer: &mut Printer) -> bool {
    let maximizes = printer.instance.objective().map(|own| own.1);
    let shared = Mutex::new((&mut *printer, None));
    let take = |Scored { solution, objective }: &Scored| {
        let (printer, held) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        let is_better =
            |best: i64| if maximizes == Some(true) { *objective > best } else { *objective < best };
        if held.is_none() || printer.best.is_some_and(is_better) {
            (printer.best, *held) = (maximizes.map(|_| *objective), Some(solution.clone()));
            if settings.shows_progress {
                printer.take(solution);
                printer.flush();
                printer.failure.iter().for_each(|_| settings.cancel.cancel());
            }
        }
    };
    let over = settings.cancel.within();
    let finish = |solver: &mut Solver| {
        *solver = solver.clone().cancel_on(over.clone());
        solver.optimize(take).inspect(|_| over.cancel()).is_ok()
    };
    let has_finished = std::thread::scope(|scope| {
        let (own, others) = solvers.split_first_mut().expect("there is a solver for each thread");
        let threads =
            Vec::from_iter(others.iter_mut().map(|solver| scope.spawn(|| finish(solver))));
        let joined =
            |thread: ScopedJoinHandle<bool>| thread.join().unwrap_or_else(|own| resume_unwind(own));
        threads.into_iter().fold(finish(own), |any, thread| any | joined(thread))
    });
    let (printer, held) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    held.iter().filter(|_| !settings.shows_progress).for_each(|best| printer.take(best));
    has_finished && (held.is_none() || maximizes.is_some())
}

/// Gives up to `most` solutions, and returns whether it has shown that there are no others.
fn list(solver: &mut Solver, most: u64, printer: &mut Printer) -> bool {
    let shared = Mutex::new(&mut *printer);
    let outcome = solver.for_each(|batch| {
        let mut printer = shared.lock().unwrap_or_else(PoisonError::into_inner);
        batch.iter().zip(printer.solutions..most).for_each(|(solution, _)| printer.take(solution));
        printer.flush();
        let is_done = printer.solutions >= most || printer.failure.is_some();
        if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    outcome.is_ok() && printer.solutions < most && printer.failure.is_none()
}
