//! The levels `none` and `forward`, which react only to given and chosen values.

use super::fixpoint::{Engine, Halt};
use super::network::Network;
use crate::csp::constraints::AllDifferent;
use crate::csp::model::{Constraint, ConstraintId, prune_by_enumeration};
use crate::csp::store::{Cause, Domains, Pruned, require};
use crate::csp::value::{Var, unique};

/// A variable that inference has left with one value is not yet chosen: the search still has to
/// decide on it. That is what stops the chain reaction.
#[derive(Clone)]
pub(crate) struct ForwardChecking {
    /// Whether it removes values, or only checks.
    prunes: bool,
    pub chosen: Vec<bool>,
    /// The constraints to look at again.
    pending: Vec<ConstraintId>,
}

impl ForwardChecking {
    pub fn new(prunes: bool, network: &Network, domains: &Domains) -> ForwardChecking {
        ForwardChecking {
            prunes,
            chosen: domains.vars().map(|var| domains.is_fixed(var)).collect(),
            pending: (0..network.nodes.len() as u32).rev().map(ConstraintId).collect(),
        }
    }

    pub fn choose(&mut self, var: Var, network: &Network) {
        self.chosen[var.index()] = true;
        self.pending.extend(network.graph.constraints_on(var));
    }

    pub fn forget(&mut self, var: Var) {
        self.chosen[var.index()] = false;
        self.pending.clear();
    }

    /// Looks at one pending constraint, if there is one.
    pub fn step(&mut self, network: &Network, domains: &mut Domains) -> Option<Pruned> {
        let id = self.pending.pop()?;
        domains.cause = Cause::Node(id.0);
        Some(self.revise(&*network.constraints[id.index()], domains))
    }

    fn revise(&self, constraint: &dyn Constraint, domains: &mut Domains) -> Pruned {
        let is_chosen = |var: Var| self.chosen[var.index()];
        if let Some(distinct) = constraint.as_kind::<AllDifferent>() {
            let (chosen, open): (Vec<_>, Vec<_>) =
                distinct.0.terms().partition(|term| is_chosen(term.0));
            let mut taken: Vec<i64> =
                chosen.iter().map(|&(var, by)| i64::from(domains.min(var)) + by).collect();
            taken.sort_unstable();
            require(taken.windows(2).all(|pair| pair[0] != pair[1]))?;
            return open.into_iter().filter(|_| self.prunes).try_for_each(|(var, offset)| {
                domains
                    .retain(var, |value| taken.binary_search(&(i64::from(value) + offset)).is_err())
            });
        }
        let open = unique(constraint.scope()).into_iter().filter(|&var| !is_chosen(var)).count();
        if open <= usize::from(self.prunes) {
            prune_by_enumeration(constraint, domains)
        } else {
            Ok(())
        }
    }
}

impl Engine<'_> {
    pub(super) fn check_forward(&mut self) -> Result<(), Halt> {
        let network = self.network;
        // At these levels the only clauses are learned ones.
        self.clauses.propagate(&mut self.domains)?;
        while let Some(pruned) =
            self.forward_checking.as_mut().and_then(|own| own.step(network, &mut self.domains))
        {
            self.stats.propagations += 1;
            pruned.and_then(|()| self.clauses.propagate(&mut self.domains))?;
            self.work += 200;
            self.look_at_clock().map_err(Halt::Stopped)?;
        }
        Ok(())
    }
}
