//! Distinct values that form one of some sets: killer cages, and runs of consecutive values.

use super::equation::Equation;
use super::house::Census;
use crate::csp::constraint::require;
use crate::csp::domain::{Var, is_single, ones};
use crate::csp::propagate::cliques::Cliques;
use crate::csp::propagate::history::{Literal, Past};
use crate::csp::propagate::propagator::{Propagator, Removal};
use crate::csp::store::{Conflict, Domains, Pruned};
use std::hint::select_unpredictable;

/// With more sets than this, bounds are the better buy.
const MOST_SETS: usize = 600;

pub struct Cage {
    vars: Vec<Var>,
    sets: Vec<u64>,
    crossings: Vec<Crossing>,
}

/// An all-different that holds several of the cage's variables.
struct Crossing {
    /// The cage's other variables.
    elsewhere: Vec<Var>,
    /// The all-different's other variables.
    beyond: Vec<Var>,
    /// The values that it must use. Those that have no place beyond must be in the cage.
    values: u64,
}

impl Cage {
    pub fn new(vars: &[Var], sets: Vec<u64>) -> Cage {
        Cage { vars: vars.to_vec(), sets, crossings: Vec::new() }
    }

    /// Lets a value that the cage must hold be removed from variables outside it.
    pub fn crossed_by(self, cliques: &Cliques) -> Cage {
        let vars = &self.vars;
        let crossings = cliques.overlapping(vars).into_iter().map(|(at, clique)| Crossing {
            values: clique.full.unwrap_or(0),
            elsewhere: vars.iter().copied().filter(|var| !cliques.holds(at, *var)).collect(),
            beyond: clique.vars.iter().copied().filter(|var| !vars.contains(var)).collect(),
        });
        let crossings = crossings.filter(|crossing| !crossing.beyond.is_empty()).collect();
        Cage { crossings, ..self }
    }

    /// The cage for a plain sum of variables that differ.
    pub fn summing(equation: &Equation, domains: &Domains) -> Option<Cage> {
        let (vars, mut sets) = (equation.vars(), Vec::new());
        let plain = equation.least == equation.most && equation.has_unit_weights();
        let values: Vec<i64> = ones(domains.union(&vars)).map(|bit| bit as i64).collect();
        let mut effort = 100 * MOST_SETS;
        (plain && collect_sets(&values, vars.len(), equation.least, 0, &mut sets, &mut effort))
            .then(|| Cage::new(&vars, sets))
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
    /// Narrows the open variables, at `places`, to what some set allows, and returns the values
    /// that every such set still needs.
    fn fit<const N: usize>(
        &self,
        places: u64,
        fixed: u64,
        domains: &mut Domains,
    ) -> Result<u64, Conflict> {
        let (mut open, mut supported, mut count) = ([0; N], [0; N], 0);
        for at in ones(places) {
            open[count % N] = domains.bits(self.vars[at]);
            count += 1;
        }
        let open = &open[..if N <= 4 { N } else { count }];
        let offered = open.iter().fold(fixed, |union, bits| union | bits);
        let (mut wanted, mut required) = (fixed, u64::MAX);
        for Crossing { beyond, values, .. } in &self.crossings {
            wanted |= values & !domains.union(beyond);
        }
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
        let (mut places, mut count, mut fixed, mut clashes) = (0, 0, 0, 0);
        for (at, &var) in self.vars.iter().enumerate() {
            let (bits, is_open) = (domains.bits(var), !is_single(domains.bits(var)));
            let own = select_unpredictable(is_open, 0, bits);
            (places, count) = (places | u64::from(is_open) << at, count + usize::from(is_open));
            (fixed, clashes) = (fixed | own, clashes | (fixed & own));
        }
        require(clashes == 0)?;
        // Known lengths let the loops over the open variables be unrolled.
        let required = match count {
            0 => return require(self.sets.contains(&fixed)),
            1 => self.fit::<1>(places, fixed, domains),
            2 => self.fit::<2>(places, fixed, domains),
            3 => self.fit::<3>(places, fixed, domains),
            4 => self.fit::<4>(places, fixed, domains),
            5..=8 => self.fit::<8>(places, fixed, domains),
            _ => self.fit::<64>(places, fixed, domains),
        }?;
        for Crossing { elsewhere, beyond, .. } in
            self.crossings.iter().filter(|_| required != 0 && count > 1)
        {
            let locked = required & !domains.union(elsewhere);
            if locked != 0 && locked & domains.union(beyond) != 0 {
                beyond.iter().try_for_each(|&var| domains.keep_bits(var, !locked))?;
            }
        }
        Ok(())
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
        for Crossing { beyond, values, .. } in &self.crossings {
            let absent = beyond.iter().fold(*values, |absent, &var| absent & !past.bits(var));
            let held = self
                .vars
                .iter()
                .map(|&var| past.bits(var))
                .filter(|&bits| is_single(bits))
                .fold(0, |held, bits| held | bits);
            why.extend(beyond.iter().map(|&var| Literal::of(var, absent & !held)));
        }
        Some(0)
    }
}
