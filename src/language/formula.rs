//! The constraint for a condition that is too large for a table and fits no other.

use super::term::{Interval, Term};
use crate::csp::{Constraint, Domains, Pruned, Value, Var};

/// The most parts of one domain that are tried in a pass, and the most steps in a pass.
const PARTS: usize = 128;
const STEPS: usize = 2_000_000;

/// Prunes by interval arithmetic: a stretch of values goes if the condition is false all over it.
pub(super) struct Formula {
    pub condition: Term,
    /// Whether the condition must be true, or false.
    pub holds: bool,
    /// Sorted.
    pub vars: Vec<Var>,
}

impl Formula {
    fn position(&self, var: Var) -> usize {
        self.vars.partition_point(|&other| other < var)
    }

    fn truth(&self, bounds: &[Interval]) -> Interval {
        let truth = self.condition.bounds(&|var| bounds[self.position(var)]);
        if self.holds { truth } else { Interval::new(1 - truth.most, 1 - truth.least) }
    }
}

impl Constraint for Formula {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.condition.value(&|var| values[self.position(var)].into()) == Some(self.holds.into())
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let mut bounds: Vec<Interval> = self
            .vars
            .iter()
            .map(|&var| Interval::new(domains.min(var), domains.max(var)))
            .collect();
        let mut steps = 0;
        for (at, &var) in self.vars.iter().enumerate() {
            let mut failing: Vec<(Value, Value)> = Vec::new();
            let mut parts =
                std::collections::VecDeque::from([(domains.min(var), domains.max(var))]);
            for _ in 0..if at > 0 && domains.is_fixed(var) { 0 } else { PARTS } {
                let Some((least, most)) = parts.pop_front().filter(|_| steps < STEPS) else {
                    break;
                };
                steps += self.condition.size;
                bounds[at] = Interval::new(least, most);
                let truth = self.truth(&bounds);
                if truth.most == 0 {
                    failing.push((least, most));
                } else if truth.least == 0 && least < most {
                    let middle = least + (most - least) / 2;
                    parts.extend([(least, middle), (middle + 1, most)]);
                }
            }
            if !failing.is_empty() {
                domains.retain(var, |value| {
                    !failing.iter().any(|&(least, most)| (least..=most).contains(&value))
                })?;
            }
            bounds[at] = Interval::new(domains.min(var), domains.max(var));
        }
        Ok(())
    }
}
