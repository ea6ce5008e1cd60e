//! Counts of values.

use crate::csp::propagator::{Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Domain, Value, Var, is_single, wide_ones};
use std::ops::Range;

/// A set of counts, a bit each.
pub(super) type Counts = u128;
pub(super) const MOST_QUOTAS: usize = 17;

/// How many variables may take one of some values.
#[derive(Clone, Debug)]
pub(crate) struct Quota {
    pub values: Domain,
    pub counts: Domain,
}

pub struct Quotas {
    /// First come the groups whose members differ, then the variables that are in none.
    vars: Vec<Var>,
    groups: Vec<Range<usize>>,
    quotas: Vec<(u64, Counts)>,
    /// Whether each value counts towards exactly one quota, so that the counts add up.
    partition: bool,
}

impl Quotas {
    pub fn new(
        vars: &[Var],
        wanted: &[Quota],
        are_disjoint: bool,
        lowering: &Lowering,
    ) -> Option<Quotas> {
        let Lowering { domains, cliques, .. } = lowering;
        let (base, size) = (domains.shared_base(vars)?, vars.len());
        if size >= Counts::BITS as usize || wanted.len() >= MOST_QUOTAS {
            return None;
        }
        let mut quotas: Vec<(u64, Counts)> = Vec::new();
        for quota in wanted {
            let counts = (0..=size).filter(|&count| quota.counts.contains(count as Value));
            quotas.push((quota.values.window(base), counts.map(|count| 1 << count).sum()));
        }
        let partition = are_disjoint && quotas.len() > 1;
        if partition {
            quotas.push((
                quotas.iter().fold(domains.union(vars), |rest, quota| rest & !quota.0),
                Counts::MAX,
            ));
        }
        let (mut vars, mut groups) = (vars.to_vec(), Vec::new());
        cliques.partition(&mut vars, |group| groups.extend((group.len() > 1).then_some(group)));
        Some(Quotas { vars, groups, quotas, partition })
    }

    /// Each group, with the most of its variables that can take `values` at the same time.
    #[inline]
    fn groups(&self, values: u64) -> impl Iterator<Item = (&[Var], u32)> {
        let room = if is_single(values) { 1 } else { values.count_ones() };
        let loose = &self.vars[self.groups.last().map_or(0, |group| group.end)..];
        self.groups
            .iter()
            .map(move |group| (&self.vars[group.clone()], room))
            .chain([(loose, u32::MAX)])
    }

    /// How many variables must take one of `values`, may, and may at the same time.
    fn tally(&self, values: u64, domains: &Domains) -> [u32; 3] {
        let [mut sure, mut possible, mut most] = [0; 3];
        for (group, room) in self.groups(values) {
            let before = possible;
            for &var in group {
                sure += u32::from(domains.bits(var) & !values == 0);
                possible += u32::from(domains.bits(var) & values != 0);
            }
            most += room.min(possible - before);
        }
        [sure, possible, most]
    }
}

/// Keeps the counts that can add up to `total`.
pub(super) fn balance(counts: &mut [Counts], total: usize) {
    let each = |set: Counts| {
        std::iter::successors(Some(set), |set| Some(set & set.wrapping_sub(1)))
            .take_while(|&set| set != 0)
            .map(Counts::trailing_zeros)
    };
    let mut before: [Counts; MOST_QUOTAS + 1] = [1; MOST_QUOTAS + 1];
    for (at, &set) in counts.iter().enumerate() {
        before[at + 1] = each(set).fold(0, |totals, count| totals | before[at] << count);
    }
    let mut wanted: Counts = 1 << total;
    for (set, before) in counts.iter_mut().zip(before).rev() {
        let feasible = each(*set).filter(|count| wanted >> count & before != 0);
        (*set, wanted) =
            feasible.fold((0, 0), |(set, rest), count| (set | 1 << count, rest | wanted >> count));
    }
}

impl Propagator for Quotas {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let mut tallies = [[0; 3]; MOST_QUOTAS];
        let mut counts: [Counts; MOST_QUOTAS] = [0; MOST_QUOTAS];
        for (at, &(values, allowed)) in self.quotas.iter().enumerate() {
            tallies[at] = self.tally(values, domains);
            let [sure, _, most] = tallies[at];
            counts[at] = allowed & Counts::MAX << sure & Counts::MAX >> (Counts::BITS - 1 - most);
        }
        if self.partition {
            balance(&mut counts[..self.quotas.len()], self.vars.len());
        }
        for ((&(values, _), [sure, possible, most]), counts) in
            self.quotas.iter().zip(tallies).zip(counts)
        {
            require(counts != 0)?;
            let (is_met, is_tight) = (counts.ilog2() == sure, counts.trailing_zeros() == most);
            if sure == possible || !(is_met || is_tight) {
                continue;
            }
            // The domains may have shrunk since the tally, so this run makes one kind of change.
            let mark = domains.mark();
            for (group, room) in self.groups(values) {
                let places = group.iter().filter(|&&var| domains.bits(var) & values != 0).count();
                let all_needed = is_tight && places <= room as usize;
                for &var in group {
                    let bits = domains.bits(var);
                    if bits & values != 0 && bits & !values != 0 && (is_met || all_needed) {
                        domains.keep_bits(var, if is_met { !values } else { values })?;
                    }
                }
            }
            if domains.mark() > mark {
                break;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        10 + 2 * self.vars.len() * self.quotas.len()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        // One quota alone may be overrun, or out of reach, and then only that side is to blame.
        let bits_of = |var: Var| past.supposing(removal, var);
        for &(values, allowed) in &self.quotas {
            let (mut sure, mut absent): (Counts, Counts) = (0, 0);
            for &var in self.vars.iter().rev() {
                let bits = bits_of(var);
                sure = sure << 1 | Counts::from(bits & !values == 0);
                absent = absent << 1 | Counts::from(bits & values == 0);
            }
            let possible = self.vars.len() as u32 - absent.count_ones();
            let (culprits, lost) =
                match (allowed >> sure.count_ones() == 0, allowed.trailing_zeros() > possible) {
                    (true, _) => (sure, !values),
                    (_, true) => (absent, values),
                    _ => continue,
                };
            let others = wide_ones(culprits)
                .map(|at| self.vars[at])
                .filter(|&var| removal.is_none_or(|removal| removal.var != var));
            why.extend(others.map(|var| Literal::of(var, lost)));
            return Some(0);
        }
        for &(values, _) in &self.quotas {
            blame_membership(self.vars.iter(), values, past, why);
        }
        Some(0)
    }
}

/// Blames only that variables were known to be in `values`, or out.
pub(crate) fn blame_membership<'v>(
    vars: impl Iterator<Item = &'v Var>,
    values: u64,
    past: &Past,
    why: &mut Vec<Literal>,
) {
    for &var in vars {
        let bits = past.bits(var);
        let lost = [values, !values].into_iter().find(|&side| bits & side == 0);
        why.extend(lost.map(|side| Literal::of(var, side)));
    }
}
