//! Timetabling: a task surely runs from its latest start to its earliest end, and others must fit
//! around the load of those parts. Explanations name one point in time (Schutt, Feydy, Stuckey and
//! Wallace, 2011).

use super::FAR;
use super::quantity::Quantity;
use crate::csp::store::{Domains, Explanation, Pruned};
use smallvec::SmallVec;

#[derive(Clone, Debug)]
pub(super) struct Task {
    pub start: Quantity,
    pub duration: Quantity,
    pub demand: Quantity,
}

impl Task {
    pub fn parts(&self) -> [Quantity; 3] {
        [self.start, self.duration, self.demand]
    }

    #[inline]
    fn outlook(&self, domains: &Domains) -> Outlook {
        let ((earliest, latest), demand) =
            (self.start.bounds(domains), self.demand.bounds(domains));
        let duration = self.duration.bounds(domains);
        let is_settled = duration.0 == duration.1 && demand.0 == demand.1;
        Outlook { earliest, latest, duration: duration.0, demand: demand.0, is_settled }
    }
}

/// A task's starts, and the least that it lasts and demands.
#[derive(Clone, Copy)]
struct Outlook {
    earliest: i64,
    latest: i64,
    duration: i64,
    demand: i64,
    /// Whether its duration and demand are fixed.
    is_settled: bool,
}

impl Outlook {
    fn surely_runs_at(&self, time: i64) -> bool {
        self.latest <= time && time < self.earliest + self.duration
    }
}

/// A stretch of time under one load, which is not 0.
#[derive(Clone, Copy)]
struct Step {
    start: i64,
    end: i64,
    load: i64,
}

type List<T> = SmallVec<[T; 64]>;

fn profile(outlooks: &[Outlook]) -> List<Step> {
    let mut changes: List<(i64, i64)> = List::new();
    for own in outlooks.iter().filter(|own| own.demand > 0 && own.surely_runs_at(own.latest)) {
        changes.extend([(own.latest, own.demand), (own.earliest + own.duration, -own.demand)]);
    }
    changes.sort_unstable_by_key(|change| change.0);
    let (mut steps, mut load) = (List::new(), 0);
    for pair in changes.windows(2) {
        load += pair[0].1;
        if pair[0].0 < pair[1].0 && load > 0 {
            steps.push(Step { start: pair[0].0, end: pair[1].0, load });
        }
    }
    steps
}

pub(super) fn prune(tasks: &[Task], capacity: Quantity, domains: &mut Domains) -> Pruned {
    let mut outlooks: List<Outlook> = List::with_capacity(tasks.len());
    for task in tasks {
        let own = task.outlook(domains);
        if own.duration < 0 || own.demand < 0 {
            task.duration.clamp(0, FAR, domains)?;
            task.demand.clamp(0, FAR, domains)?;
        }
        outlooks.push(own);
    }
    let steps = profile(&outlooks);
    let peak = steps.iter().map(|step| step.load).max().unwrap_or(0);
    capacity.clamp(peak, FAR, domains)?;
    let most = capacity.bounds(domains).1;
    for (task, own) in tasks.iter().zip(&outlooks) {
        if own.duration > 0 && (own.demand > most || !own.is_settled) {
            task.demand.clamp(0, most, domains)?;
        } else if own.demand > most {
            task.duration.clamp(0, 0, domains)?;
        }
        if own.duration > 0 && own.earliest < own.latest && peak + own.demand > most {
            fit_start(task, own, &steps, most, domains)?;
        }
        if !own.is_settled {
            fit_size(task, own, &steps, most, domains)?;
        }
    }
    Ok(())
}

/// Moves each end past the steps that have no room. It goes by at most the duration at a time, so
/// that one point explains each move.
fn fit_start(
    task: &Task,
    own: &Outlook,
    steps: &[Step],
    most: i64,
    domains: &mut Domains,
) -> Pruned {
    /// A longer step is passed at once, and its explanation names all of it.
    const MOST_MOVES: i64 = 8;
    let is_full = |step: &&Step| step.load + own.demand > most && !own.surely_runs_at(step.start);
    let stride = |step: &Step| match step.end - step.start {
        length if length > MOST_MOVES * own.duration => FAR,
        _ => own.duration,
    };
    let (mut earliest, mut latest) = (own.earliest, own.latest);
    for step in steps[steps.partition_point(|step| step.end <= earliest)..].iter().filter(is_full) {
        if step.start >= earliest + own.duration {
            break;
        }
        while earliest < step.end {
            earliest = step.end.min(earliest + stride(step));
            task.start.clamp(earliest, FAR, domains)?;
        }
    }
    let before = steps.partition_point(|step| step.start < latest + own.duration);
    for step in steps[..before].iter().rev().filter(is_full) {
        if step.end <= latest {
            break;
        }
        while latest + own.duration > step.start {
            latest = (step.start - own.duration).max(latest - stride(step));
            task.start.clamp(-FAR, latest, domains)?;
        }
    }
    Ok(())
}

/// A task demands no more than is left where it surely runs, and ends before a step with no room
/// that it surely starts before.
fn fit_size(
    task: &Task,
    own: &Outlook,
    steps: &[Step],
    most: i64,
    domains: &mut Domains,
) -> Pruned {
    let later = &steps[steps.partition_point(|step| step.end <= own.latest)..];
    for step in later {
        if own.surely_runs_at(step.start.max(own.latest)) {
            task.demand.clamp(0, most - step.load + own.demand.max(0), domains)?;
        } else if step.load + own.demand > most {
            return task.duration.clamp(0, step.start.max(own.latest) - own.earliest, domains);
        }
    }
    Ok(())
}

pub(super) fn explain(tasks: &[Task], capacity: Quantity, why: &mut Explanation) -> bool {
    let domains = why.domains();
    let sizes = tasks.iter().flat_map(|task| [task.duration, task.demand]).chain([capacity]);
    if let Some(negative) = sizes.into_iter().find(|own| own.bounds(domains).1 < 0) {
        negative.blame(-FAR, -1, why);
        return true;
    }
    let outlooks: List<Outlook> = tasks.iter().map(|task| task.outlook(domains)).collect();
    let (steps, most) = (profile(&outlooks), capacity.bounds(domains).1);
    // Blames enough of the tasks that run all through `first..=last` to pass what is `spare`.
    let blame_load = |first: i64, last: i64, mut spare: i64, why: &mut Explanation| {
        let runs =
            |own: &Outlook| own.demand > 0 && own.surely_runs_at(first) && own.surely_runs_at(last);
        let mut running: List<(&Task, &Outlook)> =
            tasks.iter().zip(&outlooks).filter(|task| runs(task.1)).collect();
        running.sort_unstable_by_key(|task| -task.1.demand);
        for (task, own) in running {
            if spare >= 0 {
                spare -= own.demand;
                task.start.blame(last + 1 - own.duration, first, why);
                task.duration.blame(own.duration, FAR, why);
                task.demand.blame(own.demand, FAR, why);
            }
        }
        capacity.blame(-FAR, most - spare - 1, why);
    };
    if let Some(step) = steps.iter().find(|step| step.load > most) {
        let middle = step.start.midpoint(step.end - 1);
        blame_load(middle, middle, most, why);
        return true;
    }
    // A task that meets a step with no room, wherever it starts.
    tasks.iter().zip(&outlooks).filter(|task| task.1.duration > 0).any(|(task, own)| {
        let (last, first) = (own.latest, own.earliest + own.duration - 1);
        if own.demand > most {
            task.duration.blame(1, FAR, why);
            capacity.blame(-FAR, own.demand - 1, why);
        } else {
            let step = steps.get(steps.partition_point(|step| step.end <= last));
            let is_full = |step: &Step| step.start <= first && step.load + own.demand > most;
            if first >= last || !step.is_some_and(is_full) {
                return false;
            }
            blame_load(first, last, most - own.demand, why);
            task.start.blame(own.earliest, last, why);
            task.duration.blame(own.duration, FAR, why);
        }
        task.demand.blame(own.demand, FAR, why);
        true
    })
}
