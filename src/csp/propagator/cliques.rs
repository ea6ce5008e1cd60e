//! The sets of variables that are known to differ.

use crate::csp::store::Domains;
use crate::csp::value::{Var, wide_ones};
use std::cmp::Reverse;
use std::ops::Range;

pub(crate) struct Clique {
    pub vars: Vec<Var>,
    /// The position of its constraint.
    pub origin: usize,
    /// Whether its constraint also says which sets of values it may hold.
    pub is_cage: bool,
    /// If it must use all its values, and they are in one word: their bits.
    pub full: Option<u64>,
}

pub(crate) struct Cliques {
    pub all: Vec<Clique>,
    /// For each variable, a bit for each of the first 128 cliques that holds it, and a list of the others.
    memberships: Vec<(u128, Vec<usize>)>,
}

impl Cliques {
    pub fn new(variables: usize) -> Cliques {
        Cliques { all: Vec::new(), memberships: vec![(0, Vec::new()); variables] }
    }

    /// Only cliques within one word are of use to the propagators that ask.
    pub fn add(&mut self, vars: &[Var], origin: usize, is_cage: bool, domains: &Domains) {
        if vars.len() > 1 && domains.shared_base(vars).is_some() {
            let union = domains.union(vars);
            let full = (union.count_ones() as usize == vars.len()).then_some(union);
            for var in vars {
                let (early, later) = &mut self.memberships[var.index()];
                if self.all.len() < 128 {
                    *early |= 1 << self.all.len()
                } else {
                    later.push(self.all.len())
                }
            }
            self.all.push(Clique { vars: vars.to_vec(), origin, is_cage, full });
        }
    }

    pub fn differ(&self, a: Var, b: Var) -> bool {
        let (of_a, of_b) = (&self.memberships[a.index()], &self.memberships[b.index()]);
        a != b
            && (of_a.0 & of_b.0 != 0
                || of_a.1.iter().any(|clique| of_b.1.binary_search(clique).is_ok()))
    }

    pub fn holds(&self, clique: usize, var: Var) -> bool {
        let (early, later) = &self.memberships[var.index()];
        if clique < 128 { early >> clique & 1 == 1 } else { later.binary_search(&clique).is_ok() }
    }

    pub fn all_differ(&self, vars: &[Var]) -> bool {
        vars.iter().enumerate().all(|(at, &a)| vars[..at].iter().all(|&b| self.differ(a, b)))
    }

    /// The cliques that share at least two of `vars`, with their positions.
    pub fn overlapping(&self, vars: &[Var]) -> impl Iterator<Item = (usize, &Clique)> + use<'_> {
        let (mut once, mut twice, mut later) = (0, 0, Vec::<usize>::new());
        for (early, others) in vars.iter().map(|var| &self.memberships[var.index()]) {
            (once, twice) = (once | early, twice | (once & early));
            later.extend(others);
        }
        later.sort_unstable();
        let later = later.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).map(|run| run[0]);
        wide_ones(twice).chain(later.collect::<Vec<usize>>()).map(|at| (at, &self.all[at]))
    }

    /// Reorders `vars` into few groups whose members differ, largest first, and gives `found` the
    /// range of each.
    pub fn partition(&self, vars: &mut [Var], mut found: impl FnMut(Range<usize>)) {
        /// Beyond this, the quadratic search costs more than the groups save.
        const MOST_VARS: usize = 256;
        let mut start = 0;
        while start + 1 < vars.len() && vars.len() <= MOST_VARS {
            let rest = &mut vars[start..];
            let inside =
                |clique: usize| rest.iter().filter(|&&var| self.holds(clique, var)).count();
            let seeds = self.overlapping(rest).map(|(clique, _)| clique);
            let Some(seed) = seeds.min_by_key(|&clique| Reverse(inside(clique))) else { break };
            let mut size = 0;
            for seeding in [true, false] {
                let outside = size..rest.len();
                for at in outside {
                    let differs = |&member: &Var| self.differ(rest[at], member);
                    if (!seeding || self.holds(seed, rest[at])) && rest[..size].iter().all(differs)
                    {
                        rest.swap(size, at);
                        size += 1;
                    }
                }
            }
            found(start..start + size);
            start += size;
        }
        (start..vars.len()).for_each(|at| found(at..at + 1));
    }
}
