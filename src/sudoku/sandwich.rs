//! The constraint behind a sandwich clue.
//!
//! An automaton defines it. That would need very many states to know that the values differ, so where they
//! do, a propagator goes through the places of the two crusts, and the sets that can lie between them.

use crate::csp::{
    Automaton, BuiltIn, Conflict, Constraint, Domains, Explanation, Handle, Hooks, Lowering, Needs,
    Propagator, Pruned, Value, Var, ones,
};
use std::sync::Arc;

/// With more values there are too many sets.
const MOST_VALUES: usize = 12;

pub(super) struct Sandwich {
    automaton: Automaton,
    total: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bite {
    Before,
    /// The crust that is still to come, and the filling that is.
    Inside(Value, i64),
    After,
}

impl Sandwich {
    /// `values` are all that the variables can take, in rising order. Something else must make them differ.
    pub fn new(vars: Vec<Var>, values: &[Value], total: i64) -> Sandwich {
        // The machine guesses the two crusts, which have room for the other cells between them.
        let greater = |at: usize| values.iter().skip(at + vars.len() - 1);
        let starts = (0..values.len()).flat_map(|at| greater(at).map(move |&high| (at, high)));
        let starts = starts.map(|(at, high)| (values[at], high, Bite::Before)).collect();
        let step = move |&(low, high, bite): &(Value, Value, Bite), value: Value| {
            let next = match bite {
                Bite::Before if value == low => Bite::Inside(high, total),
                Bite::Before if value == high => Bite::Inside(low, total),
                Bite::Inside(crust, 0) if value == crust => Bite::After,
                _ if value <= low || value >= high => return None,
                Bite::Inside(_, rest) if low >= 0 && rest < value.into() => return None,
                Bite::Inside(crust, rest) => Bite::Inside(crust, rest.checked_sub(value.into())?),
                _ => bite,
            };
            Some((low, high, next))
        };
        let automaton = Automaton::with_starts(vars, starts, step, |state| state.2 == Bite::After);
        Sandwich { automaton, total }
    }
}

impl Constraint for Sandwich {
    fn scope(&self) -> &[Var] {
        self.automaton.scope()
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.automaton.is_satisfied(values)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        self.automaton.prune(domains)
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        self.automaton.explain(why)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Sandwich {
    fn needs(&self) -> Needs {
        Needs::SharedBase
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        match Fillings::new(self.scope(), self.total, lowering) {
            Some(fillings) => Some(Arc::new(fillings)),
            None => self.automaton.propagator(lowering),
        }
    }
}

/// Two crusts, and what can go with them.
struct Bread {
    low: u64,
    high: u64,
    /// The values between the two.
    between: u64,
    /// For each length of filling, the sets with the total.
    fillings: Vec<Vec<u64>>,
}

struct Fillings {
    vars: Vec<Var>,
    breads: Vec<Bread>,
}

impl Fillings {
    fn new(vars: &[Var], total: i64, lowering: &Lowering) -> Option<Fillings> {
        let (base, values) = (lowering.domains.shared_base(vars)?, lowering.domains.union(vars));
        (values >> MOST_VALUES == 0 && lowering.cliques.all_differ(vars)).then_some(())?;
        let crusts =
            ones(values).flat_map(|high| (0..high).map(move |low| (1u64 << low, 1u64 << high)));
        let bread = |(low, high): (u64, u64)| {
            let (between, mut fillings) =
                (values & (high - 2 * low), vec![Vec::new(); vars.len() - 1]);
            (low & values != 0 && between.count_ones() as usize + 2 >= vars.len()).then_some(())?;
            let subsets =
                std::iter::successors(Some(between), |set| Some(set.checked_sub(1)? & between));
            for set in
                subsets.filter(|&set| ones(set).map(|bit| base + bit as i64).sum::<i64>() == total)
            {
                fillings
                    .get_mut(set.count_ones() as usize)
                    .into_iter()
                    .for_each(|own| own.push(set));
            }
            Some(Bread { low, high, between, fillings })
        };
        Some(Fillings { vars: vars.to_vec(), breads: crusts.filter_map(bread).collect() })
    }
}

impl Bread {
    /// Adds to `supported` the values that each place has with these crusts at `first` and `last`.
    #[inline]
    fn support(&self, masks: &[u64], [first, last]: [usize; 2], supported: &mut [u64]) {
        let both = self.low | self.high;
        // Each end keeps a crust if the other end can be the other crust.
        let other = |bits: u64| if bits & both == both { both } else { both & !bits };
        let ends = [masks[first] & other(masks[last]), masks[last] & other(masks[first])];
        if ends[0] == 0 {
            return;
        }
        let (inside, outside) =
            (&masks[first + 1..last], || masks[..first].iter().chain(&masks[last + 1..]));
        let offered = [
            inside.iter().fold(0, |all, bits| all | bits),
            outside().fold(0, |all, bits| all | bits),
        ];
        let (mut within, mut beyond, mut fits) = (0, 0, false);
        for &set in self.fillings[inside.len()].iter().filter(|&&set| set & !offered[0] == 0) {
            let rest = self.between & !set & offered[1];
            if inside.iter().all(|bits| bits & set != 0)
                && outside().all(|bits| bits & rest != 0)
                && rest.count_ones() as usize + inside.len() + 2 >= masks.len()
            {
                (within, beyond, fits) = (within | set, beyond | rest, true);
            }
        }
        if fits {
            supported[first + 1..last].iter_mut().for_each(|own| *own |= within);
            supported[..first].iter_mut().for_each(|own| *own |= beyond);
            supported[last + 1..].iter_mut().for_each(|own| *own |= beyond);
            supported[first] |= ends[0];
            supported[last] |= ends[1];
        }
    }
}

impl Propagator for Fillings {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (masks, supported) = (&mut [0; MOST_VALUES], &mut [0; MOST_VALUES]);
        let masks = masks.get_mut(..self.vars.len()).ok_or(Conflict)?;
        masks.iter_mut().zip(&self.vars).for_each(|(bits, &var)| *bits = domains.bits(var));
        for bread in &self.breads {
            let holds_crust = |places: u64, bits: &u64| {
                places << 1 | u64::from(bits & (bread.low | bread.high) != 0)
            };
            let places = masks.iter().rev().fold(0, holds_crust);
            for last in ones(places) {
                for first in ones(places & ((1 << last) - 1))
                    .filter(|first| !bread.fillings[last - first - 1].is_empty())
                {
                    bread.support(masks, [first, last], supported);
                }
            }
        }
        self.vars.iter().zip(*supported).try_for_each(|(&var, bits)| domains.keep_bits(var, bits))
    }

    fn cost(&self) -> usize {
        60 + 15 * self.vars.len() * self.breads.len()
    }
}
