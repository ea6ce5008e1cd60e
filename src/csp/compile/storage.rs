//! Chooses how each variable is stored, from its own range and its own constraints.

use crate::csp::model::Shared;
use crate::csp::propagator::Needs;
use crate::csp::store::Storage;
use crate::csp::value::{Domain, Var, WIDEST_BITSET};
use petgraph::unionfind::UnionFind;

/// For those who watch values go, a mask may be this wide, while all of them fit in so many bits.
const WIDEST_LISTED: usize = 1 << 20;
const MOST_LISTED: usize = 1 << 27;

/// A variable of up to 64 values is a mask. A wider one is an interval, unless a constraint removes
/// single values from it and it is not very wide. An index is a mask if it can be, and with
/// `lists_values` so is every variable.
pub(crate) fn choose_storage(
    domains: &[Domain],
    constraints: &[Shared],
    lists_values: bool,
) -> Vec<Storage> {
    let (mut loses_values, mut sharing) = (vec![false; domains.len()], Vec::new());
    let mut is_index = vec![false; domains.len()];
    let mut pending: Vec<&Shared> = constraints.iter().rev().collect();
    while let Some(constraint) = pending.pop() {
        let (hooks, scope) = (constraint.hooks(), constraint.scope());
        pending.extend(hooks.parts());
        hooks.index().into_iter().for_each(|var| is_index[var.index()] = true);
        if hooks.parts().is_empty() && hooks.needs() > Needs::Bounds {
            scope.iter().for_each(|var| loses_values[var.index()] = true);
            sharing.extend((hooks.needs() == Needs::SharedBase).then_some(scope));
        }
    }
    let can_list = |is_wanted: &dyn Fn(usize) -> bool| {
        let spans = (0..domains.len()).filter(|&at| is_wanted(at)).map(|at| domains[at].span());
        spans.filter(|&span| span <= WIDEST_LISTED).sum::<usize>() <= MOST_LISTED
    };
    let lists_values = lists_values && can_list(&|_| true);
    let lists_indexes = can_list(&|at| is_index[at]);
    let is_mask = |var: Var| {
        let widest = if loses_values[var.index()] { WIDEST_BITSET } else { 64 };
        let is_listed = lists_values || (lists_indexes && is_index[var.index()]);
        domains[var.index()].span() <= if is_listed { WIDEST_LISTED } else { widest }
    };
    sharing.retain(|scope| scope.iter().all(|&var| is_mask(var)));
    // The largest constraints have the most to gain, so they choose first.
    sharing.sort_by_key(|scope| std::cmp::Reverse(scope.len()));
    let mut groups = Groups::new(domains);
    sharing.into_iter().for_each(|scope| groups.join(scope));
    let storage =
        |var| if is_mask(var) { Storage::Mask(groups.range(var).0) } else { Storage::Interval };
    (0..domains.len()).map(Var::at).map(storage).collect()
}

/// Variables that share a base, which is the least value of any of them.
struct Groups {
    sets: UnionFind<u32>,
    ranges: Vec<(i64, i64)>,
}

impl Groups {
    fn new(domains: &[Domain]) -> Groups {
        let range = |own: &Domain| (own.min().unwrap_or(0).into(), own.max().unwrap_or(0).into());
        Groups { sets: UnionFind::new(domains.len()), ranges: domains.iter().map(range).collect() }
    }

    fn range(&mut self, var: Var) -> (i64, i64) {
        self.ranges[self.sets.find_mut(var.0) as usize]
    }

    /// Joins the variables' groups, unless one of them would then take more words.
    fn join(&mut self, vars: &[Var]) {
        let Some(&first) = vars.first() else { return };
        let words = |(least, most): (i64, i64)| (most - least) / 64 + 1;
        let (mut whole, mut fewest) = (self.range(first), i64::MAX);
        for &var in vars {
            let own = self.range(var);
            (whole, fewest) = ((whole.0.min(own.0), whole.1.max(own.1)), fewest.min(words(own)));
        }
        if words(whole) == fewest {
            vars.iter().for_each(|var| _ = self.sets.union(first.0, var.0));
            self.ranges[self.sets.find_mut(first.0) as usize] = whole;
        }
    }
}
