use super::quantity::Quantity;
use super::timetable::{self, Task};
use crate::csp::constraints::generic::Trusted;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Value, Var};

/// At no time do the tasks that are running demand more than a capacity. A task runs from its start
/// up to, but not at, its start plus its duration. No duration, demand or capacity is negative.
///
/// ```
/// use arcwise::{Cumulative, Model};
///
/// let mut model = Model::new();
/// let [a, b, c] = model.variables(0..=2);
/// // Each task is a start, a duration and a demand.
/// model.add(Cumulative::new([(a, 2, 1), (b, 2, 1), (c, 2, 2)], 2));
/// assert_eq!(model.count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Cumulative {
    tasks: Vec<Task>,
    capacity: Quantity,
    vars: Vec<Var>,
}

impl Cumulative {
    /// Each task is a start, a duration and a demand.
    pub fn new<S: Into<Quantity>, D: Into<Quantity>, R: Into<Quantity>>(
        tasks: impl IntoIterator<Item = (S, D, R)>,
        capacity: impl Into<Quantity>,
    ) -> Cumulative {
        let task = |(start, duration, demand): (S, D, R)| Task {
            start: start.into(),
            duration: duration.into(),
            demand: demand.into(),
        };
        let (tasks, capacity) = (Vec::from_iter(tasks.into_iter().map(task)), capacity.into());
        let parts = tasks.iter().flat_map(Task::parts).chain([capacity]);
        Cumulative { vars: parts.filter_map(Quantity::var).collect(), tasks, capacity }
    }
}

impl Constraint for Cumulative {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let (mut values, mut changes) = (values.iter(), Vec::new());
        for task in &self.tasks {
            let [start, duration, demand] = task.parts().map(|own| own.read(&mut values));
            if duration < 0 || demand < 0 {
                return false;
            }
            changes.extend([(start, demand), (start + duration, -demand)]);
        }
        changes.sort_unstable();
        let loads = changes.iter().scan(0, |load, change| {
            *load += change.1;
            Some(*load)
        });
        loads.fold(0, i64::max) <= self.capacity.read(&mut values)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        timetable::prune(&self.tasks, self.capacity, domains)
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        timetable::explain(&self.tasks, self.capacity, why)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Cumulative {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn propagator(&self, _: &Lowering) -> Option<Handle> {
        Trusted::handle(self.clone(), 160 + 20 * self.tasks.len())
    }
}
