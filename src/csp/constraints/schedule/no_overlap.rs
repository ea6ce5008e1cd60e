use super::cumulative::Cumulative;
use super::edge_finding::{self, Task};
use super::quantity::Quantity;
use crate::csp::constraints::cnf::Formula;
use crate::csp::constraints::generic::Trusted;
use crate::csp::constraints::sum::CappedSum;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Flag, Pruned};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

/// Orders and edge finding take the square of the number of tasks. More get a timetable alone.
const MOST_TASKS: usize = 200;

/// No two tasks run at once: the disjunctive constraint. A task of no duration may stand anywhere,
/// and no duration is negative.
///
/// ```
/// use arcwise::{Model, NoOverlap};
///
/// let mut model = Model::new();
/// let [a, b] = model.variables(0..=3);
/// // Each task is a start and a duration.
/// model.add(NoOverlap::new([(a, 2), (b, 3)]));
/// assert_eq!(model.count(), 4);
/// ```
#[derive(Clone, Debug)]
pub struct NoOverlap {
    tasks: Vec<Task>,
    /// The same tasks, on a resource with room for one.
    resource: Cumulative,
    /// Whether other constraints say it all, pair by pair, so that this only adds edge finding.
    is_implied: bool,
}

impl NoOverlap {
    /// Each task is a start and a duration.
    pub fn new<S: Into<Quantity>, D: Into<Quantity>>(
        tasks: impl IntoIterator<Item = (S, D)>,
    ) -> NoOverlap {
        let tasks: Vec<Task> = tasks.into_iter().map(|own| [own.0.into(), own.1.into()]).collect();
        let resource = Cumulative::new(tasks.iter().map(|own| (own[0], own[1], 1)), 1);
        NoOverlap { tasks, resource, is_implied: false }
    }
}

impl Constraint for NoOverlap {
    fn scope(&self) -> &[Var] {
        self.resource.scope()
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.resource.is_satisfied(values)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        if !self.is_implied {
            self.resource.prune(domains)?;
        }
        if self.tasks.len() > MOST_TASKS {
            Ok(())
        } else {
            edge_finding::prune(&self.tasks, domains)
        }
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        (!self.is_implied && self.resource.explain(why))
            || (self.tasks.len() <= MOST_TASKS && edge_finding::explain(&self.tasks, why))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

/// Where the flag holds, the weighted quantities add up to at most `most`.
fn cap(terms: &[(i64, Quantity)], most: i64, guard: Option<Flag>, to: &mut dyn Decomposer) {
    let mut sum = (Vec::new(), 0);
    terms.iter().for_each(|&(weight, own)| own.add_to(weight, &mut sum));
    to.add_shared(CappedSum::of(&sum.0, most - sum.1, guard));
}

/// A flag that holds just when a duration is 0, if it can be.
fn is_instant(duration: Quantity, to: &mut dyn Decomposer) -> Option<Flag> {
    if duration.least(to) > 0 {
        return None;
    }
    let flag = to.boolean();
    cap(&[(-1, duration)], 0, None, to);
    cap(&[(1, duration)], 0, Some(flag), to);
    cap(&[(-1, duration)], -1, Some(!flag), to);
    Some(flag)
}

impl BuiltIn for NoOverlap {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    /// A flag for the order of each two tasks. Those are what search should decide and learn about.
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        (self.tasks.len() <= MOST_TASKS).then_some(())?;
        let instants: Vec<Option<Flag>> =
            self.tasks.iter().map(|own| is_instant(own[1], to)).collect();
        let gap = |first: Task, second: Task| [(1, first[0]), (1, first[1]), (-1, second[0])];
        let mut formula = Formula::default();
        for (at, &a) in self.tasks.iter().enumerate() {
            for (&b, instant) in self.tasks[..at].iter().zip(&instants) {
                let a_first = to.boolean();
                let excuses = Vec::from_iter(instants[at].into_iter().chain(*instant));
                let b_first = if excuses.is_empty() { !a_first } else { to.boolean() };
                for (flag, terms) in [(a_first, gap(a, b)), (b_first, gap(b, a))] {
                    cap(&terms, 0, Some(flag), to);
                    if !excuses.is_empty() {
                        cap(&terms.map(|(weight, own)| (-weight, own)), -1, Some(!flag), to);
                    }
                }
                if !excuses.is_empty() {
                    formula.clause(excuses.into_iter().chain([a_first, b_first]));
                }
            }
        }
        to.add_all(formula.finish());
        if self.tasks.len() > 2 {
            to.add_shared(Arc::new(NoOverlap { is_implied: true, ..self.clone() }));
        }
        Some(())
    }

    fn is_implied(&self) -> bool {
        self.is_implied
    }

    fn propagator(&self, _: &Lowering) -> Option<Handle> {
        let count = self.tasks.len();
        Trusted::handle(self.clone(), 200 + count * (20 + 2 * count.min(MOST_TASKS)))
    }
}
