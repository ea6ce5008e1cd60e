use crate::csp::constraints::count::Tallies;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Domain, Value, Var};
use std::ops::Range;
use std::sync::Arc;

/// Each group of variables holds the same values, as often, in any order.
#[derive(Clone, Debug)]
pub struct SameValues {
    vars: Vec<Var>,
    groups: Vec<Range<usize>>,
}

impl SameValues {
    /// Groups of different sizes never match.
    pub fn new<G: IntoIterator<Item = Var>>(groups: impl IntoIterator<Item = G>) -> SameValues {
        let mut same = SameValues { vars: Vec::new(), groups: Vec::new() };
        for group in groups {
            let start = same.vars.len();
            same.vars.extend(group);
            same.groups.push(start..same.vars.len());
        }
        same
    }

    pub(crate) fn groups(&self) -> impl Iterator<Item = &[Var]> {
        self.groups.iter().map(|range| &self.vars[range.clone()])
    }
}

impl Constraint for SameValues {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let sorted = |range: &Range<usize>| {
            let mut group = values[range.clone()].to_vec();
            group.sort_unstable();
            group
        };
        self.groups.windows(2).all(|pair| sorted(&pair[0]) == sorted(&pair[1]))
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        // An open interval has too many values to go through.
        if self.vars.iter().any(|&var| domains.is_interval(var) && !domains.is_fixed(var)) {
            return Ok(());
        }
        let all: Domain = self.vars.iter().flat_map(|&var| domains.values(var)).collect();
        let mut required: Vec<Value> = Vec::new();
        let mut tallies: Vec<(usize, usize)> = Vec::with_capacity(self.groups.len());
        for (tried, value) in all.iter().enumerate() {
            if tried % 1024 == 1023 && domains.is_stopped() {
                return Ok(());
            }
            tallies.clear();
            tallies.extend(self.groups().map(|group| {
                let places = group.iter().filter(|&&var| domains.contains(var, value));
                places.fold((0, 0), |(sure, all), &var| {
                    (sure + usize::from(domains.is_fixed(var)), all + 1)
                })
            }));
            let least = tallies.iter().map(|&(sure, _)| sure).max().unwrap_or(0);
            let most = tallies.iter().map(|&(_, possible)| possible).min().unwrap_or(0);
            require(least <= most)?;
            required.extend(std::iter::repeat_n(value, least));
            // A change may touch a later group's tally, so the next call goes on from here.
            let mut groups = self.groups().zip(&tallies).filter(|(_, (sure, all))| sure < all);
            if let Some((group, &(sure, _))) = groups.find(|(_, t)| t.0 == most || t.1 == least) {
                for &var in group {
                    if domains.contains(var, value) && !domains.is_fixed(var) {
                        if sure == most {
                            domains.remove(var, value)
                        } else {
                            domains.assign(var, value)
                        }?;
                    }
                }
            }
        }
        let size = self.groups().map(<[Var]>::len).min().unwrap_or(0);
        require(required.len() <= size)?;
        if required.len() == size {
            let required = Domain::from(required);
            self.vars.iter().try_for_each(|&var| domains.keep(var, &required))?;
        }
        Ok(())
    }

    /// One group holds a value more often than another can.
    fn explain(&self, why: &mut Explanation) -> bool {
        let domains = why.domains();
        let fixed: Domain = self.vars.iter().filter_map(|&var| domains.value(var)).collect();
        fixed.iter().any(|value| {
            let (is_sure, can) = (
                |var: &&Var| domains.value(**var) == Some(value),
                |var: &&Var| domains.contains(**var, value),
            );
            let most = self.groups().max_by_key(|group| group.iter().filter(is_sure).count());
            let fewest = self.groups().min_by_key(|group| group.iter().filter(can).count());
            let (most, fewest) = (most.unwrap_or_default(), fewest.unwrap_or_default());
            let is_over = most.iter().filter(is_sure).count() > fewest.iter().filter(can).count();
            if is_over {
                most.iter().filter(is_sure).for_each(|&var| why.domain(var));
                fewest.iter().filter(|var| !can(var)).for_each(|&var| why.lacks(var, value));
            }
            is_over
        })
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for SameValues {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let sets = Vec::from_iter(self.groups());
        Some(Arc::new(Tallies::new(&sets, |_, _| true, &[Vec::new()], lowering)?))
    }
}
