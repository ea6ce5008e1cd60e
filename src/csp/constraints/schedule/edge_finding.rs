//! Edge finding (Carlier and Pinson, 1989): a task that cannot fit among some others before their
//! deadline starts after them all. It also finds a set that cannot fit at all.

use super::FAR;
use super::quantity::Quantity;
use crate::csp::store::{Conflict, Domains, Explanation, Pruned};
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// A start and a duration.
pub(super) type Task = [Quantity; 2];

/// The room that a task has, at its least duration.
#[derive(Clone, Copy)]
struct Window {
    task: usize,
    opens: i64,
    closes: i64,
    duration: i64,
}

/// The tasks, with time running one way or the other, in the order in which their windows open.
struct Side<'t> {
    tasks: &'t [Task],
    is_mirrored: bool,
    windows: SmallVec<[Window; 32]>,
}

/// The tasks that close by `deadline` and open from `busy_from` on cannot end before `done`.
struct Finding {
    deadline: i64,
    busy_from: i64,
    done: i64,
    /// A task that starts after them, as it has no room among those that open from this time on.
    /// With none, they pass their deadline by themselves.
    last: Option<(Window, i64)>,
}

impl<'t> Side<'t> {
    fn new(tasks: &'t [Task], is_mirrored: bool, domains: &Domains) -> Side<'t> {
        let window = |(task, [start, duration]): (usize, &Task)| {
            let ((earliest, latest), duration) =
                (start.bounds(domains), duration.bounds(domains).0);
            let (opens, closes) = (earliest, latest + duration);
            let (opens, closes) = if is_mirrored { (-closes, -opens) } else { (opens, closes) };
            (duration > 0).then_some(Window { task, opens, closes, duration })
        };
        let mut windows: SmallVec<[Window; 32]> =
            tasks.iter().enumerate().filter_map(window).collect();
        windows.sort_unstable_by_key(|window| window.opens);
        Side { tasks, is_mirrored, windows }
    }

    fn find<B>(&self, mut visit: impl FnMut(Finding) -> ControlFlow<B>) -> ControlFlow<B> {
        for deadline in self.windows.iter().map(|window| window.closes) {
            let (mut load, mut done, mut busy_from) = (0, -FAR, 0);
            for window in self.windows.iter().rev().filter(|window| window.closes <= deadline) {
                load += window.duration;
                if window.opens + load > done {
                    (done, busy_from) = (window.opens + load, window.opens);
                }
                if done > deadline {
                    return visit(Finding { deadline, busy_from, done, last: None });
                }
            }
            // The latest that the set ends, counted from a window that has been passed.
            let mut tightest = (-FAR, 0);
            for &window in self.windows.iter().take_while(|window| window.opens < done) {
                let from_here = tightest.max((window.opens + load, window.opens));
                if window.closes <= deadline {
                    (tightest, load) = (from_here, load - window.duration);
                } else if from_here.0 + window.duration > deadline {
                    visit(Finding {
                        deadline,
                        busy_from,
                        done,
                        last: Some((window, from_here.1)),
                    })?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The starts that keep a task from `opens` to `closes`, in real time.
    fn starts(&self, window: Window, opens: i64, closes: i64) -> (i64, i64) {
        let (opens, closes) = if self.is_mirrored { (-closes, -opens) } else { (opens, closes) };
        (opens, closes - window.duration)
    }

    fn blame(&self, window: Window, opens: i64, closes: i64, why: &mut Explanation) {
        let ([start, duration], (least, most)) =
            (self.tasks[window.task], self.starts(window, opens, closes));
        start.blame(least, most, why);
        duration.blame(window.duration, FAR, why);
    }

    fn explain(&self, finding: &Finding, why: &mut Explanation) {
        let crowded_from = finding.last.map_or(finding.busy_from, |last| last.1);
        let deadline = if finding.last.is_some() { finding.deadline } else { finding.done - 1 };
        for &window in self.windows.iter().filter(|window| window.closes <= finding.deadline) {
            let marks = [finding.busy_from, crowded_from].into_iter();
            if let Some(opens) = marks.filter(|&mark| mark <= window.opens).max() {
                self.blame(window, opens, deadline, why);
            }
        }
        if let Some((window, opens)) = finding.last {
            self.blame(window, opens, finding.done - 1 + window.duration, why);
        }
    }
}

pub(super) fn prune(tasks: &[Task], domains: &mut Domains) -> Pruned {
    for is_mirrored in [false, true] {
        let side = Side::new(tasks, is_mirrored, domains);
        let outcome = side.find(|Finding { done, last, .. }| {
            let pruned = last.ok_or(Conflict).and_then(|(window, _)| {
                let (least, most) = side.starts(window, done, FAR);
                tasks[window.task][0].clamp(least, most, domains)
            });
            if pruned.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(Conflict) }
        });
        outcome.break_value().map_or(Ok(()), Err)?;
    }
    Ok(())
}

pub(super) fn explain(tasks: &[Task], why: &mut Explanation) -> bool {
    [false, true].into_iter().any(|is_mirrored| {
        let side = Side::new(tasks, is_mirrored, why.domains());
        let failure = side.find(|finding| match finding.last {
            Some((own, _)) if finding.done + own.duration <= own.closes => {
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Break(finding),
        });
        failure.break_value().map(|finding| side.explain(&finding, why)).is_some()
    })
}
