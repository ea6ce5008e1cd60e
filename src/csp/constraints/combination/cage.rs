//! Distinct values that form one of some sets: killer cages, and runs of consecutive values.

use crate::csp::constraints::all_different::{Census, open_places};
use crate::csp::propagator::{Cliques, Group, Propagator};
use crate::csp::store::{Conflict, Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, is_single, ones};
use std::hint::select_unpredictable;

/// With more sets than this, bounds are the better buy.
const MOST_SETS: usize = 600;

/// At most 64 variables, each once.
pub struct Cage {
    pub(crate) vars: Vec<Var>,
    pub(crate) sets: Vec<u64>,
    pub(crate) crossings: Vec<Crossing>,
}

/// An all-different that holds several of the cage's variables.
pub(crate) struct Crossing {
    /// The positions, as bits, of the cage's other variables.
    elsewhere: u64,
    /// The all-different's other variables.
    beyond: Group<7>,
    /// The values that it must use. Those that have no place beyond must be in the cage.
    pub values: u64,
}

impl Cage {
    pub fn new(vars: &[Var], sets: Vec<u64>) -> Cage {
        Cage { vars: vars.to_vec(), sets, crossings: Vec::new() }
    }

    /// Lets a value that the cage must hold be removed from variables outside it.
    pub fn crossed_by(self, cliques: &Cliques) -> Cage {
        let vars = &self.vars;
        let crossings = cliques.overlapping(vars).filter_map(|(at, clique)| {
            let note = |others: u64, &var: &Var| others << 1 | u64::from(!cliques.holds(at, var));
            Some(Crossing {
                beyond: Group::of(clique.vars.iter().copied().filter(|var| !vars.contains(var)))?,
                elsewhere: vars.iter().rev().fold(0, note),
                values: clique.full.unwrap_or(0),
            })
        });
        Cage { crossings: crossings.collect(), ..self }
    }

    /// The cage of variables that differ, and whose bit positions add up to `total`.
    pub fn summing(vars: &[Var], total: i64, domains: &Domains) -> Option<Cage> {
        let values: Vec<i64> = ones(domains.union(vars)).map(|bit| bit as i64).collect();
        let (mut sets, mut effort) = (Vec::new(), 100 * MOST_SETS);
        collect_sets(&values, vars.len(), total, 0, &mut sets, &mut effort)
            .then(|| Cage::new(vars, sets))
    }
}

/// Lists the ways to add `count` of the rising `values` to `set`, unless there are too many.
fn collect_sets(
    values: &[i64],
    count: usize,
    total: i64,
    set: u64,
    sets: &mut Vec<u64>,
    effort: &mut usize,
) -> bool {
    let Some(spare) = values.len().checked_sub(count) else { return true };
    if total < values[..count].iter().sum() || total > values[spare..].iter().sum() {
        return true;
    }
    *effort = effort.saturating_sub(1);
    let Some((&value, rest)) = values.split_first().filter(|_| count > 0) else {
        sets.push(set);
        return sets.len() <= MOST_SETS;
    };
    *effort > 0
        && collect_sets(rest, count - 1, total - value, set | 1 << value, sets, effort)
        && collect_sets(rest, count, total, set, sets, effort)
}

impl Cage {
    /// The values that a crossing house has no place for outside the cage.
    #[inline]
    pub(crate) fn wanted(&self, domains: &Domains) -> u64 {
        let absent = |crossing: &Crossing| crossing.values & !crossing.beyond.union(domains);
        self.crossings.iter().fold(0, |wanted, crossing| wanted | absent(crossing))
    }

    /// A `required` value that the cage can hold only within a crossing goes from beyond it.
    /// `union` gives the values of the variables at some positions.
    #[inline]
    pub(crate) fn lock(
        &self,
        required: u64,
        union: impl Fn(u64) -> u64,
        domains: &mut Domains,
    ) -> Pruned {
        for Crossing { elsewhere, beyond, .. } in
            if required == 0 { &[][..] } else { &self.crossings }
        {
            let locked = required & !union(*elsewhere) & beyond.union(domains);
            if locked != 0 {
                beyond.keep(!locked, domains)?;
            }
        }
        Ok(())
    }

    /// Narrows the open variables, at `places`, to what some set allows, and returns the values
    /// that every such set still needs.
    fn fit(&self, places: u64, fixed: u64, domains: &mut Domains) -> Result<u64, Conflict> {
        let (mut open, mut supported) = ([0; 64], [0; 64]);
        ones(places).zip(&mut open).for_each(|(at, open)| *open = domains.bits(self.vars[at]));
        let open = &open[..places.count_ones() as usize];
        let offered = open.iter().fold(fixed, |union, bits| union | bits);
        let (wanted, mut required) = (fixed | self.wanted(domains), u64::MAX);
        for &set in self.sets.iter().filter(|&&set| (set & !offered) | (wanted & !set) == 0) {
            // One round of singles, within this set alone.
            let free = set & !fixed;
            let Census { twice, fixed: taken, clashes, .. } =
                Census::of(open.iter().map(|bits| bits & free));
            let left = |bits: u64| {
                let (bits, hidden) = (bits & free, bits & free & !twice);
                let shared = select_unpredictable(is_single(bits), bits, bits & !taken);
                select_unpredictable(
                    hidden == 0,
                    shared,
                    select_unpredictable(is_single(hidden), hidden, 0),
                )
            };
            let fits =
                u64::from(open.iter().fold(clashes == 0, |fits, &bits| fits & (left(bits) != 0)))
                    .wrapping_neg();
            supported
                .iter_mut()
                .zip(open)
                .for_each(|(supported, &bits)| *supported |= left(bits) & fits);
            required &= free | !fits;
        }
        ones(places)
            .zip(supported)
            .try_for_each(|(at, supported)| domains.keep_bits(self.vars[at], supported))?;
        Ok(required)
    }
}

impl Propagator for Cage {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let Census { fixed, clashes, .. } =
            Census::of(self.vars.iter().map(|&var| domains.bits(var)));
        require(clashes == 0)?;
        let places = open_places(&self.vars, u64::MAX, domains);
        if places == 0 {
            return require(self.sets.contains(&fixed));
        }
        let required = self.fit(places, fixed, domains)?;
        let mut kept = [0; 64];
        ones(places).for_each(|at| kept[at] = domains.bits(self.vars[at]));
        self.lock(required, |others| ones(others).fold(0, |union, at| union | kept[at]), domains)
    }

    fn cost(&self) -> usize {
        10 + self.vars.len() * (4 + self.sets.len() / 2)
    }

    /// One round of singles settles two variables.
    fn is_idempotent(&self) -> bool {
        self.vars.len() <= 2
    }

    fn explain(
        &self,
        past: &Past,
        _removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.blame_all(self.vars.iter().copied(), why);
        let held = Census::of(self.vars.iter().map(|&var| past.bits(var))).fixed;
        for Crossing { beyond, values, .. } in &self.crossings {
            let absent = values & !held & !beyond.union(past.now);
            let absent = beyond
                .vars()
                .fold(absent, |absent, var| if absent == 0 { 0 } else { absent & !past.bits(var) });
            why.extend(beyond.vars().filter(|_| absent != 0).map(|var| Literal::of(var, absent)));
        }
        Some(0)
    }
}
