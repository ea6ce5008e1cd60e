//! PC-2: two values may stand together only if each third variable has a value that suits them
//! both. As in Mackworth's paper, a path may end where it starts, and then it removes single values.
//!
//! The arcs are in the same queue. They bring in the constraints that are not between two open
//! variables of up to 64 values.

use super::ac3::{first_arcs, revise};
use super::arcs::Arc;
use super::check_size;
use super::run::{Item, Run};
use crate::csp::engine::fixpoint::Halt;
use crate::csp::limits::Stopped;
use crate::csp::store::{Cause, Conflict, Domains};
use crate::csp::value::{Var, ones};

/// For each two variables, the pairs of values that are ruled out.
#[derive(Clone)]
pub(super) struct Relations {
    /// In rising order.
    vars: Vec<Var>,
    /// For each of them, the first of its slots: one for each of its bits and each other variable.
    slots: Vec<usize>,
}

impl Relations {
    pub fn new(domains: &mut Domains) -> Result<Relations, Stopped> {
        let vars = Vec::from_iter(
            domains.vars().filter(|&var| domains.is_narrow(var) && domains.size(var) > 1),
        );
        check_size(vars.len().saturating_pow(3))?;
        let slots = vars
            .iter()
            .map(|&var| domains.add_slots((domains.bits(var).ilog2() as usize + 1) * vars.len()));
        Ok(Relations { slots: slots.collect(), vars })
    }

    /// The slot with the bits of `other` that cannot go with a bit of `var`.
    fn slot(&self, var: Var, bit: usize, other: Var) -> usize {
        let position = |var: Var| self.vars.partition_point(|&own| own < var);
        self.slots[position(var)] + bit * self.vars.len() + position(other)
    }

    /// The bits of `other` that can go with a bit of `var`.
    fn partners(&self, var: Var, bit: usize, other: Var, domains: &Domains) -> u64 {
        if var == other {
            1 << bit
        } else {
            domains.bits(other) & !domains.state_bits(self.slot(var, bit, other))
        }
    }

    fn forbid(&self, [x, y]: [Var; 2], [a, b]: [usize; 2], domains: &mut Domains) {
        for (slot, bit) in [(self.slot(x, a, y), b), (self.slot(y, b, x), a)] {
            domains.set_state_bits(slot, domains.state_bits(slot) | 1 << bit);
        }
    }

    fn has(&self, var: Var) -> bool {
        self.vars.binary_search(&var).is_ok()
    }

    /// Every path through one variable.
    fn through(&self, via: Var) -> impl Iterator<Item = Item> {
        let ends =
            move || self.vars.iter().copied().filter(move |&end| end != via && self.has(via));
        ends().flat_map(move |x| {
            ends().filter(move |&y| x <= y).map(move |y| Item::Path([x, y], via))
        })
    }

    /// Every path that has a step between two variables.
    fn along(&self, [x, y]: [Var; 2]) -> impl Iterator<Item = Item> {
        let paths = move |end: Var, via: Var| {
            let others = self.vars.iter().filter(move |&&other| other != via);
            others.map(move |&other| Item::Path([end.min(other), end.max(other)], via))
        };
        paths(x, y).chain(paths(y, x))
    }
}

pub(super) fn pc2(run: &mut Run, relations: &Relations) -> Result<(), Halt> {
    let (arcs, trail) = (run.arcs, &run.engine.domains.trail[run.engine.woken..]);
    let changed =
        Vec::from_iter(trail.iter().map(|own| run.engine.domains.owner(own.word as usize)));
    let (vias, first) = (if run.is_first { &relations.vars } else { &changed }, first_arcs(run));
    run.fill(first.into_iter().chain(vias.iter().flat_map(|&via| relations.through(via))));
    if run.is_first {
        tabulate(run, relations)?;
    }
    while let Some(item) = run.pop() {
        let changed = match item {
            Item::Arc(arc) => revise(run, arc)?.then_some([arcs.all[arc].var; 2]),
            Item::Path(ends, via) => revise_path(run, ends, via, relations)?.then_some(ends),
            Item::Deletion(..) => None,
        };
        match changed {
            Some([x, y]) if x == y => {
                run.requeue(arcs.towards(x, None).map(Item::Arc).chain(relations.through(x)))
            }
            Some(ends) => run.requeue(relations.along(ends)),
            None => {}
        }
    }
    Ok(())
}

/// Rules out the pairs that the binary constraints forbid.
fn tabulate(run: &mut Run, relations: &Relations) -> Result<(), Halt> {
    for (arc, &Arc { var: x, other, .. }) in run.arcs.all.iter().enumerate() {
        let Some(y) = other.filter(|&y| x < y && relations.has(x) && relations.has(y)) else {
            continue;
        };
        let (xs, ys) = (run.engine.domains.bits(x), run.engine.domains.bits(y));
        for (a, b) in ones(xs).flat_map(|a| ones(ys).map(move |b| (a, b))) {
            let [first, second] =
                [(x, a), (y, b)].map(|(var, bit)| run.engine.domains.value_at(var.index(), bit));
            if !run.check(arc, first, second) {
                relations.forbid([x, y], [a, b], &mut run.engine.domains);
            }
        }
        run.engine.spend(1000).map_err(Halt::Stopped)?;
    }
    run.leave_checks_unreported();
    Ok(())
}

/// Rules out each pair of the ends' values that no value of `via` suits, and says whether there was any.
fn revise_path(
    run: &mut Run,
    [x, y]: [Var; 2],
    via: Var,
    relations: &Relations,
) -> Result<bool, Halt> {
    let (domains, mut lost, mut has_any) = (&run.engine.domains, Vec::new(), false);
    for a in ones(domains.bits(x)) {
        for b in ones(relations.partners(x, a, y, domains)) {
            let suits =
                relations.partners(x, a, via, domains) & relations.partners(y, b, via, domains);
            // A check for each value of `via`, up to the first that suits.
            run.engine.stats.checks +=
                u64::from((domains.bits(via) & (suits ^ suits.wrapping_sub(1))).count_ones());
            has_any |= suits != 0;
            lost.extend((suits == 0).then_some([a, b]));
        }
    }
    let value = |var: Var, bit: usize| domains.value_at(var.index(), bit);
    let pairs = Vec::from_iter(lost.iter().map(|&[a, b]| (value(x, a), value(y, b))));
    if x == y {
        let values = Vec::from_iter(pairs.iter().map(|pair| pair.0));
        run.report(Item::Path([x, y], via), &values, &[])?;
        run.engine.domains.cause = Cause::Path;
        run.engine.domains.exclude(x, &values.into())?;
    } else {
        run.report(Item::Path([x, y], via), &[], &pairs)?;
        run.engine.domains.cause = Cause::Path;
        lost.iter().for_each(|&pair| relations.forbid([x, y], pair, &mut run.engine.domains));
    }
    if has_any { Ok(!lost.is_empty()) } else { Err(Conflict.into()) }
}
