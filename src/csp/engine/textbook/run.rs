//! What the algorithms share: the queue, checks and removals, each counted and told to any observer.

use super::arcs::{Arc, ArcId, Arcs};
use crate::csp::engine::fixpoint::{Engine, Halt};
use crate::csp::engine::observer::{Event, QueueItem};
use crate::csp::model::ConstraintId;
use crate::csp::store::{Cause, Change, Domains};
use crate::csp::value::{Domain, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::VecDeque;

const CHECK_WORK: u64 = 4;
const REVISION_WORK: u64 = 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Arc(ArcId),
    Deletion(Var, Value),
    /// The two ends, and the variable between them.
    Path([Var; 2], Var),
}

/// One propagation, to its fixpoint.
pub(super) struct Run<'r, 'n> {
    pub engine: &'r mut Engine<'n>,
    pub arcs: &'r Arcs,
    /// Whether this is the first, in which everything is new.
    pub is_first: bool,
    queue: VecDeque<Item>,
    waiting: FxHashSet<Item>,
    /// Of the present revision: each value that was found a support, with that, and the checks before it.
    supports: Vec<(Value, Value)>,
    checks_before: u64,
    /// What each wider constraint leaves its variables, and the size of their domains when that is up to date.
    pruned: FxHashMap<u32, (u64, Vec<Domain>)>,
}

impl<'r, 'n> Run<'r, 'n> {
    pub fn new(engine: &'r mut Engine<'n>, arcs: &'r Arcs, is_first: bool) -> Run<'r, 'n> {
        let (queue, waiting, supports, pruned) = Default::default();
        Run {
            checks_before: engine.stats.checks,
            engine,
            arcs,
            is_first,
            queue,
            waiting,
            supports,
            pruned,
        }
    }

    pub fn values(&self, var: Var) -> SmallVec<[Value; 16]> {
        self.engine.domains.values(var).collect()
    }

    pub fn all_arcs(&self) -> impl Iterator<Item = Item> + use<> {
        (0..self.arcs.all.len()).map(Item::Arc)
    }

    /// The changes to the domains since this was last asked.
    pub fn changes(&mut self) -> Vec<(Var, Change)> {
        let domains = &self.engine.domains;
        let news = &domains.trail[std::mem::replace(&mut self.engine.woken, domains.mark())..];
        news.iter().map(|&change| (domains.owner(change.word as usize), change)).collect()
    }

    /// Puts items in the queue, with no revision to cause it.
    pub fn fill(&mut self, items: impl IntoIterator<Item = Item>) {
        self.engine.record(|_| Event::Queue { queued: Vec::new(), waiting: 0 });
        self.requeue(items);
    }

    /// Puts those that are not waiting already at the back of the queue, after a revision.
    pub fn requeue(&mut self, items: impl IntoIterator<Item = Item>) {
        let before = self.queue.len();
        self.queue.extend(items.into_iter().filter(|&item| self.waiting.insert(item)));
        let last = self.engine.log.as_mut().and_then(|log| log.events.last_mut());
        if let Some(Event::Queue { queued, waiting } | Event::Revise { queued, waiting, .. }) = last
        {
            queued.extend(self.queue.range(before..).map(|&item| describe(item, self.arcs)));
            *waiting = self.queue.len();
        }
    }

    pub fn pop(&mut self) -> Option<Item> {
        self.queue.pop_front().inspect(|item| _ = self.waiting.remove(item))
    }

    /// Whether the arc's constraint allows its variable to be `a` while the other is `b`.
    pub fn check(&mut self, arc: ArcId, a: Value, b: Value) -> bool {
        let Arc { var, constraint, offset, .. } = self.arcs.all[arc];
        self.engine.stats.checks += 1;
        if let Some(offset) = offset {
            return i64::from(a) + offset != i64::from(b);
        }
        let constraint = &self.engine.network.constraints[constraint as usize];
        let values = constraint.scope().iter().map(|&own| if own == var { a } else { b });
        constraint.is_satisfied(&SmallVec::<[Value; 4]>::from_iter(values))
    }

    /// Notes the support that a value has, if any, and returns whether it has one.
    pub fn note(&mut self, value: Value, support: Option<Value>) -> Result<bool, Halt> {
        self.supports.extend(support.filter(|_| self.engine.log.is_some()).map(|own| (value, own)));
        // One revision may be long where the domains are.
        self.engine.spend(CHECK_WORK * 8).map_err(Halt::Stopped)?;
        Ok(support.is_some())
    }

    /// Keeps the checks so far out of the next revision's event.
    pub fn leave_checks_unreported(&mut self) {
        self.checks_before = self.engine.stats.checks;
    }

    /// Counts a revision, and tells of it. Its removals are still to be made.
    pub fn report(
        &mut self,
        item: Item,
        removed: &[Value],
        pairs: &[(Value, Value)],
    ) -> Result<(), Halt> {
        let (stats, supports) = (&mut self.engine.stats, std::mem::take(&mut self.supports));
        let checks = stats.checks - std::mem::replace(&mut self.checks_before, stats.checks);
        (stats.revisions, stats.propagations) = (stats.revisions + 1, stats.propagations + 1);
        self.engine.record(|_| Event::Revise {
            item: describe(item, self.arcs),
            removed: removed.to_vec(),
            pairs: pairs.to_vec(),
            supports,
            checks,
            queued: Vec::new(),
            waiting: self.queue.len(),
        });
        self.engine.spend(REVISION_WORK + CHECK_WORK * checks).map_err(Halt::Stopped)
    }

    /// Ends the revision of an arc, and returns whether it removed anything.
    pub fn remove(&mut self, arc: ArcId, lost: &[Value]) -> Result<bool, Halt> {
        let Arc { var, constraint, .. } = self.arcs.all[arc];
        self.report(Item::Arc(arc), lost, &[])?;
        if !lost.is_empty() {
            self.engine.domains.cause = Cause::Revision(constraint);
            self.engine.domains.exclude(var, &lost.into())?;
        }
        Ok(!lost.is_empty())
    }

    /// Revises an arc that is not binary, by asking its constraint what it leaves the variable.
    pub fn revise_wide(&mut self, arc: ArcId) -> Result<bool, Halt> {
        let Arc { var, constraint, .. } = self.arcs.all[arc];
        let (node, domains) =
            (&self.engine.network.nodes[constraint as usize], &mut self.engine.domains);
        let size = |domains: &Domains| {
            let own = |&var: &Var| match domains.is_interval(var) {
                true => domains.domain(var).size(),
                false => domains.size(var) as u64,
            };
            node.scope.iter().map(own).sum::<u64>()
        };
        let (known_at, left) = self.pruned.entry(constraint).or_default();
        let mut work = 0;
        if *known_at != size(domains) {
            let (start, mut outcome, mut mark) = (domains.mark(), Ok(()), usize::MAX);
            while outcome.is_ok() && mark != domains.mark() && !domains.is_stopped() {
                (mark, work) = (domains.mark(), work + node.cost);
                outcome = node.propagator.run(domains);
            }
            *left = node
                .scope
                .iter()
                .map(|&own| outcome.map(|()| domains.domain(own)).unwrap_or_default())
                .collect();
            domains.undo(start);
        }
        let kept = left[node.scope.partition_point(|&own| own < var)].clone();
        let lost = domains.domain(var).without(&kept);
        *known_at = size(domains) - lost.size();
        let listed = Vec::from_iter(lost.iter().take_while(|_| !domains.is_interval(var)));
        self.engine.work += work;
        self.report(Item::Arc(arc), &listed, &[])?;
        self.engine.domains.cause = Cause::Revision(constraint);
        self.engine.domains.keep(var, &kept)?;
        Ok(!lost.is_empty())
    }
}

pub(super) fn describe(item: Item, arcs: &Arcs) -> QueueItem {
    match item {
        Item::Arc(arc) => {
            let Arc { var, other, constraint, .. } = arcs.all[arc];
            QueueItem::Arc { var, other, constraint: ConstraintId(constraint) }
        }
        Item::Deletion(var, value) => QueueItem::Deletion { var, value },
        Item::Path(ends, via) => QueueItem::Path { ends, via },
    }
}
